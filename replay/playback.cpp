#include "replay/playback.hpp"

#include <utility>

#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// Enough of a running host's traffic to find its byte boundaries.
constexpr std::size_t opening_changes = 2048;

bool names_only_i2c(const Trace& trace, const SetupOptions& setup, const ModuleSpec& spec) {
  const auto fits = [&](const Pinout& pinout) {
    try {
      wire(*trace.signals(), pinout, setup.wiring.pins, Ties(setup.wiring.ties, pinout));
      return true;
    } catch (const InputError&) {
      return false;
    }
  };
  return trace.signals() != nullptr && !fits(spec.pinout) && fits(backpack_pinout(Expander::pcf8574));
}

}  // namespace

ChosenModule connect_trace(Trace& trace, const SetupOptions& setup) {
  const TraceInfo& info = trace.info();
  ChosenModule module = at_place(info.name, [&] { return choose_module(setup, info.hints); });
  if (module.spec->has_setting("backpack") && !module.settings.build.backpack &&
      names_only_i2c(trace, setup, *module.spec)) {
    module.settings.build.backpack = named_backpacks().front().wiring;
    module.spec = module.spec->built_for(module.settings);
  }
  const ModuleSpec& spec = *module.spec;
  trace.connect({.pinout = &spec.pinout,
                 .has_nibble_bus = spec.display_pinout.has_nibble_bus,
                 .chips = spec.chip_count,
                 .layout = [module](Pins pins) { return module.spec->layout(pins, module.settings); },
                 .execution_time =
                     [module](bool data, std::uint8_t byte) {
                       return module.spec->wait_after(data, byte, module.settings);
                     },
                 .power_on_wait = spec.power_on_wait,
                 .reset_wait = spec.reset_wait,
                 .character = spec.character},
                setup.wiring);
  return module;
}

Playback::Playback(std::unique_ptr<Trace> trace, const SetupOptions& setup, Lookahead lookahead)
    : trace_(std::move(trace)), module_(connect_trace(*trace_, setup)) {
  const TraceInfo& info = trace_->info();
  hookup_ = {.start = setup.start.value_or(
                 info.hints.start.value_or(info.from_analyser ? Start::idle : Start::power_on)),
             .host = info.hints.live  ? Host::live
                     : info.is_script ? Host::scripted
                                      : Host::recorded,
             .sample_period = info.sample_period,
             .unwired = info.unwired};
  do {
    const auto changes = trace_->read();
    if (changes.empty()) break;
    opening_.insert(opening_.end(), changes.begin(), changes.end());
  } while (hookup_.start == Start::running && (lookahead == Lookahead::enough || !info.is_stream) &&
           opening_.size() < opening_changes);
}

std::span<const PinChange> Playback::read() {
  if (std::exchange(opening_read_, true) || opening_.size() == 1) return trace_->read();
  return std::span(opening_).subspan(1);
}

Ending ending_of(const TraceInfo& info, Duration quiet_at_end) {
  if (info.truncation) return Ending::interrupted;
  if (info.ending) return *info.ending;
  return info.from_analyser ? ending_after(quiet_at_end) : Ending::complete;
}

void QuietTimer::see(std::span<const PinChange> changes) {
  if (changes.empty()) return;
  const Pins last = changes.back().pins;
  const auto other = std::find_if(changes.rbegin(), changes.rend(),
                                  [&](const PinChange& change) { return change.pins != last; });
  if (other != changes.rend() || last != pins_) since_ = other.base()->time;
  pins_ = last;
}

void conclude_trace(const Module& module, const TraceInfo& info, Ending ending, FindingLog& log) {
  for (const Finding& finding : info.host_findings) {
    if (finding.first <= module.now()) log.add(finding);
  }
  conclude(module, ending, log);
  const Reporter reporter(log, module.bus().checker.sampling(), module.now());
  for (const Gap& gap : info.gaps) {
    if (gap.from >= module.now()) break;
    reporter.at(gap.from).raise(Rule::capture, "gap", [&] {
      return Explanation{
          fmt::format(
              "Nothing was recorded for {}, from {} to {} ({}). Whatever the host sent then is missing, so "
              "the picture and later findings may be wrong.",
              to_string(gap.to - gap.from), to_string(gap.from), to_string(gap.to), gap.place),
          "Record again without a break: in a simulation, leave out $dumpoff; on an analyser, use fewer "
          "channels "
          "or a lower rate."};
    });
  }
  if (!info.truncation) return;
  reporter.raise(Rule::truncated_trace, "", [&] {
    return Explanation{
        fmt::format("The file is cut off at {}; it was replayed up to there.", *info.truncation),
        "Export or copy the capture again if the rest matters."};
  });
}

}  // namespace lcdsim
