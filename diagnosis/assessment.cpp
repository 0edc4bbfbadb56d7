#include "diagnosis/assessment.hpp"

#include "diagnosis/detect/backpack_search.hpp"

namespace lcdsim {
namespace {

Glitches glitches_in(const ModuleSpec& spec, std::span<const PinChange> changes, const BusSetup& bus) {
  // A strobe that has only such pulses is the host's own.
  const PulseIndex signals(changes);
  PinSet suspects = all_pins;
  for (const PinSet strobe : lines_of(signals.moving() & spec.pinout.strobes)) {
    for (const bool high : {true, false}) {
      if (signals.pulses(strobe, high).share_of_single_samples(bus.sample_period) > 0.95)
        suspects = suspects - strobe;
    }
  }
  const Glitches glitches = find_glitches(changes, bus.sample_period, suspects);
  const auto bits_of = [&](std::span<const PinChange> traffic) {
    return score_as_wired(spec, PulseIndex(traffic), bus.unwired).bits();
  };
  return glitches.any() && reads_as_well(bits_of(without(glitches, changes)), bits_of(changes)) ? glitches
                                                                                                : Glitches{};
}

}  // namespace

// A byte takes many more changes through a backpack, or from a host that polls.
std::size_t changes_to_assess(const ModuleSpec& spec, std::span<const PinChange> first, PinSet unwired) {
  constexpr std::size_t many_reads = 256;
  if (spec.pinout.is_backpack()) return 4 * fewest_changes_to_assess;
  const PulseIndex signals(first, many_reads);
  const BusLayout layout = AsWired(spec, signals, unwired).layout;
  const PortWiring& port = layout.ports.front();
  const PinSet read_line = layout.family == BusFamily::mpu8080 ? port.strobe : port.direction;
  const bool reads_often =
      layout.family != BusFamily::serial && signals.pulses(read_line, true).pulses.size() == many_reads;
  return (reads_often ? 8 : 1) * fewest_changes_to_assess;
}

Assessment assess(const ModuleSpec& spec, std::span<const PinChange> changes,
                  std::span<const PinChange> unbroken, const BusSetup& bus, bool has_more, bool may_join) {
  Assessment result{.glitches = glitches_in(spec, unbroken, bus)};
  const auto add = [&](Layer layer, const char* cause, const Explanation& explanation) {
    result.findings.push_back({.rule = Rule::capture,
                               .layer = layer,
                               .cause = cause,
                               .first = changes.front().time,
                               .explanation = explanation});
  };
  const std::vector<PinChange> clean = without(result.glitches, changes);
  const auto clean_and_unbroken = std::span(clean).subspan(unbroken.data() - changes.data(), unbroken.size());
  const Build& build = spec.defaults.build;
  const PulseIndex signals(clean_and_unbroken, has_more ? 1 << 14 : 1 << 11);
  if (build.backpack && build.backpack->kind().is_i2c() && !build.address && bus.host == Host::recorded) {
    if (const auto guess =
            guess_i2c_backpack(read_i2c(clean, Pin::scl, Pin::sda), build.backpack, std::nullopt))
      result.address = guess->address;
  }

  std::optional<WiringFault>& fault = result.fault;
  fault = build.backpack ? find_backpack_fault(spec, signals)
                         : find_wiring_fault(spec, AsWired(spec, signals, bus.unwired), signals, bus);
  // Lost pulses can look like a stuck line, but never like a fault whose fix makes all the traffic right.
  const auto undersampling = fault && fault->can_be_replayed()
                                 ? std::nullopt
                                 : find_undersampling(spec, signals, bus.unwired, bus.sample_period);
  if (undersampling) {
    add(Layer::recording, "sampling", *undersampling);
    fault.reset();
    result.glitches = {};
  }

  // A line that is lost may have carried the start-up.
  const bool hides_start_up = fault && !fault->can_be_replayed();
  result.in_mid_stream = may_join && !hides_start_up && begins_in_mid_stream(spec, clean, bus.unwired);
  result.fixed_in_mid_stream = may_join && fault
                                   ? begins_in_mid_stream(*spec.built_for(fault->fixed(spec.defaults)),
                                                          fault->fixed(clean), bus.unwired)
                                   : result.in_mid_stream;
  if (result.in_mid_stream) {
    add(Layer::none, "mid-stream",
        {"The capture has correct traffic but no start-up, so it began in mid-stream. The module is assumed "
         "to be set up in the usual way, and blank where the capture does not write.",
         "Capture from power-on or reset to see everything; --start running accepts this, and --start idle "
         "shows a module that was never set up."});
  }
  return result;
}

}  // namespace lcdsim
