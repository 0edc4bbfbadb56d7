// The chip's side of the data bus, which only a live host can see or fight.

#include "sim/bus_state.hpp"
#include "sim/parallel_port.hpp"

namespace lcdsim {
namespace {

/// A port read this long after a strobe that nobody sampled is still taken to be meant for the display.
constexpr Duration late_sample_horizon = 50us;

/// Where the datasheet gives no latest release, the bus is free once the hold time is over.
const Limit& release_limit(const TimingChecker& checker) {
  const Limit* release = checker.limit(Interval::output_release);
  return release != nullptr ? *release : *checker.limit(Interval::output_hold);
}

}  // namespace

Cycle ParallelPort::read_under_way(Pins pins, const Step& step) const {
  const bool data = pins.high().any(Pin::rs) == step.bus.layout.data_when_high;
  const std::uint8_t chip = reading_chips(pins).first();
  return {.start = window(read_strobe()).start,
          .end = step.now,
          .chip = chip,
          .transfer = transfer_of(true, data),
          .value = step.chips[chip]->answer(data, step.now).value};
}

void ParallelPort::drive(Pins& bus, Time now, Pins host, const BusState& state,
                         const ConstChips& chips) const {
  const TimingChecker& checker = state.checker;
  if (const ChipSet reading = reading_chips(host); !reading.empty()) {
    const Time asked = std::max(window(read_strobe()).start, address_change_);
    const bool valid =
        now - asked >= answer_time(checker.limit(Interval::access)->value, state.layout.strictness) &&
        !host.undefined().any(Pin::rs);
    const bool data = host.high().any(Pin::rs) == state.layout.data_when_high;
    for (std::uint8_t chip = 0; chip < most_chips; ++chip) {
      if (!reading.has(chip)) continue;
      merge_output(bus, PinSet::from_bits(chips[chip]->data_lines()),
                   valid ? std::optional(chips[chip]->answer(data, now).value) : std::nullopt);
    }
  } else if (is_read(last().transfer)) {
    const PinSet lines = data_pins - last_output_.floating();
    if (now - last().end <= checker.limit(Interval::output_hold)->value) {
      bus.take(lines, last_output_);
    } else if (now - last().end < release_limit(checker).value) {
      bus.set(lines, Level::unknown);
    }
  }
}

bool ParallelPort::judge_sample(Intent intent, const Step& step) {
  TimingChecker& checker = step.bus.checker;
  if (!reading_chips(step.after).empty()) {
    Window& read = window(read_strobe());
    read.sampled = true;
    if (!read.timed) return true;
    const Cycle cycle = read_under_way(step.after, step);
    checker.check(Interval::access, std::max(read.start, address_change_), step.now, step.about(cycle));
    return true;
  }
  if (!is_read(last().transfer)) return false;
  const bool missed =
      !last_sampled_ && step.now - last().end < late_sample_horizon && step.after.floating().any(Pin::db7);
  if (intent == Intent::incidental && !missed) return false;
  last_sampled_ = true;
  checker.check_maximum(Interval::output_hold, last().end, step.now, step.about(last()));
  return true;
}

void ParallelPort::take_answer(Pins recorded, Host host, const Step& step) const {
  if (reading_chips(step.after).empty()) return;
  const Cycle cycle = read_under_way(step.after, step);
  Chip& chip = *step.chips[cycle.chip];
  const PinSet lines = PinSet::from_bits(chip.data_lines()) - recorded.undefined();
  if (host == Host::recorded && shows_ready(chip.answer(is_data(cycle.transfer), step.now), recorded, lines))
    chip.finish_early(step.now);
  Answer answer = chip.answer(is_data(cycle.transfer), step.now);
  if (host == Host::scripted) answer.certain = 0xFF;
  compare_answer(answer, recorded, lines, step.about(cycle));
}

void ParallelPort::watch_host_driving(const Step& step) {
  const PinSet driven = data_pins - step.after.floating();
  if (driven.empty()) return;
  if (const ChipSet reading = reading_chips(step.after); !reading.empty()) {
    Window& read = window(read_strobe());
    const PinSet fought = driven & PinSet::from_bits(step.chips[reading.first()]->data_lines());
    if (step.bus.reset_held || read.overlapped || read.fought || fought.empty()) return;
    read.fought = true;
    const Cycle cycle = read_under_way(step.after, step);
    // A spoiled status does not reach the picture.
    const bool is_status = cycle.transfer == Transfer::status;
    step.about(cycle)
        .in(is_status ? Layer::none : Layer::lost_bytes)
        .raise(Rule::bus_contention, is_status ? "host in a status read" : "host", [&] {
          return Explanation{
              fmt::format("The host drove {} while the chip was answering a read.",
                          step.bus.pinout->names_of(fought)),
              "Keep the data pins inputs from before the read strobe starts until it has ended."};
        });
  } else if (awaiting_release_ && !last_output_.floating().all(driven)) {
    awaiting_release_ = false;
    const Limit& release = release_limit(step.bus.checker);
    if (release.interval == Interval::output_release) {
      step.bus.checker.check(Interval::output_release, last().end, step.now, step.about(last()));
    } else if (step.now - last().end < release.value) {
      const Measurement measured{release.symbol, last().end, step.now, release.value};
      step.about(last()).raise(Rule::bus_contention, measured, [&] {
        return Explanation{
            fmt::format("The host drove the bus {} after a read; the chip drives it for {} ({}).",
                        brief(step.now - last().end), to_string(release.value), release.symbol),
            "End the strobe and wait before making the data pins outputs."};
      });
    }
  }
}

}  // namespace lcdsim
