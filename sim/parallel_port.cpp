#include "sim/parallel_port.hpp"

namespace lcdsim {
namespace {

void report_overlap(const Reporter& reporter) {
  reporter.say(Rule::bus_contention,
               "The read and write strobes were active together; the cycle was dropped.",
               "Keep the read strobe high while writing; tie it high if the host never reads.");
}

}  // namespace

ParallelPort::ParallelPort(BusFamily family, const PortWiring& wiring)
    : family_(family),
      strobe_(wiring.strobe),
      direction_(wiring.direction),
      gate_(wiring.gate),
      select_count_(static_cast<std::uint8_t>(wiring.chip_selects.size())),
      any_select_(wiring.select_lines()),
      fixed_chips_(ChipSet::of(wiring.chip, wiring.chip_selects.empty())),
      address_(any_select_ | Pin::rs),
      strobe_pins_(gate_ | strobe_) {
  std::ranges::copy(wiring.chip_selects, chip_selects_.begin());
  (family == BusFamily::mpu6800 ? address_ : strobe_pins_) |= direction_;
}

ParallelPort::Strobes ParallelPort::active_strobes(Pins pins) const {
  const PinSet low = pins.low();
  if (!low.all(gate_)) return {};
  if (family_ == BusFamily::mpu6800) return Strobes::of(Strobe::e_or_wr, pins.high().any(strobe_));
  return Strobes::of(Strobe::e_or_wr, low.any(direction_)) | Strobes::of(Strobe::rd, low.any(strobe_));
}

ChipSet ParallelPort::selected_chips(Pins pins) const {
  ChipSet chips = fixed_chips_;
  for (std::uint8_t chip = 0; chip < select_count_; ++chip)
    chips = chips | ChipSet::of(chip, chip_selects_[chip].matches(pins));
  return chips;
}

bool ParallelPort::reads_with(Strobes active, Pins pins) const {
  return family_ == BusFamily::mpu8080 ? active == Strobes::of(Strobe::rd)
                                       : !active.empty() && pins.high().any(direction_);
}

ChipSet ParallelPort::reading_chips(Pins pins) const {
  return reads_with(active_strobes(pins), pins) ? selected_chips(pins) : ChipSet{};
}

void ParallelPort::begin(Time now, Pins pins) {
  active_ = active_strobes(pins);
  reading_ = reads_with(active_, pins);
  never_driven_ = strobe_pins_ & pins.undefined();
  for (Window& each : windows_) {
    each.open(now, false);
    each.from_set_up = each.overlapped = active_.has_several();
  }
  driven_since_ = pins.floating().all(high_nibble_pins) ? never : now;
}

void ParallelPort::forget_timing() {
  for (Window& each : windows_) {
    each.timed = false;
    each.from_set_up = each.overlapped;
  }
  cycles_[last_index_] = {never, never};
  held_address_ = held_data_ = {};
  awaiting_release_ = false;
}

void ParallelPort::step(const Step& step) {
  Strobes opened;
  if (step.changed.any(strobe_pins_)) {
    const Strobes before = active_;
    active_ = active_strobes(step.after);
    opened = active_ - before;
    const Strobes closed = before - active_;
    if (closed.has(Strobe::e_or_wr)) close(Strobe::e_or_wr, before.has_several(), step);
    if (closed.has(Strobe::rd)) close(Strobe::rd, before.has_several() && !closed.has_several(), step);
    if (before == active_) note_stray_pulses(step);
  } else if (!active_.empty()) {
    note_stray_pulses(step);
  }
  note_changes(step);
  if (!opened.empty()) open(opened, step);
  never_driven_ = never_driven_ & step.after.undefined();
  reading_ = reads_with(active_, step.after);
  if ((reading_ || awaiting_release_) && step.bus.host == Host::live) watch_host_driving(step);
}

// A lone strobe that is active as soon as the host drives its pin merely idles there.
inline void ParallelPort::open(Strobes opened, const Step& step) {
  const bool idles = step.changed.any(never_driven_) && !opened.has_several();
  const bool timed = !idles && !step.bus.reset_held;
  for (; !opened.empty(); opened = opened.without_first()) window(opened.first()).open(step.now, timed);
  if (!active_.has_several()) return;
  for (Window& each : windows_) {
    each.overlapped = true;
    each.from_set_up = step.bus.reset_held;
  }
}

// Edges that make no cycle are counted, to explain a blank display.
inline void ParallelPort::note_stray_pulses(const Step& step) {
  const bool write_line_rose = (step.before.low() & step.after.high()).any(direction_);
  Traffic& traffic = step.bus.traffic;
  if (family_ == BusFamily::mpu6800 && !active_.empty()) {
    if (write_line_rose) ++traffic.foreign_pulses;
    return;
  }
  const bool strobe_ended =
      family_ == BusFamily::mpu8080 ? write_line_rose : (step.before.high() & step.after.low()).any(strobe_);
  if (!strobe_ended || !active_.empty()) return;
  ++traffic.unselected_strobes;
  // Once the chip has been reached, such strobes are other devices' traffic.
  if (traffic.writes > 0) return;
  Cycle& cycle = start_cycle(Strobe::e_or_wr, step.now, step);
  cycle.outcome = Outcome::unselected;
  step.observer.on_cycle(cycle);
}

inline void ParallelPort::note_changes(const Step& step) {
  TimingChecker& checker = step.bus.checker;
  if (step.changed.any(address_)) {
    if (!held_address_.empty())
      checker.check(Interval::address_hold, last().end, step.now, step.about(last()));
    held_address_ = {};
    address_change_ = step.now;
    if (step.changed.any(any_select_)) select_change_ = step.now;
  }
  if (!step.changed.any(data_pins)) return;

  // A pulled-up line does not move between open and high.
  const PinSet pulled_up = PinSet::from_bits(step.bus.layout.optional_lines) &
                           (step.before.floating() | step.before.high()) &
                           (step.after.floating() | step.after.high());
  const PinSet moved = step.changed - pulled_up;
  if (moved.any(held_data_)) {
    checker.check(Interval::data_hold, last().end, step.now, step.about(last()));
    held_data_ = {};
  }
  if (moved.any(low_nibble_pins)) low_nibble_change_ = step.now;
  if (moved.any(high_nibble_pins)) high_nibble_change_ = step.now;

  const bool driven = !step.after.floating().all(high_nibble_pins);
  if (driven == (driven_since_ != never)) return;
  Window& read = window(read_strobe());
  if (!driven) read.driven += step.now - std::max(driven_since_, read.start);
  driven_since_ = driven ? step.now : never;
}

inline Cycle& ParallelPort::start_cycle(Strobe strobe, Time start, const Step& step) {
  const Pins levels = step.before;
  const bool reading = family_ == BusFamily::mpu8080 ? strobe == Strobe::rd : levels.high().any(direction_);
  Cycle& cycle = cycles_[last_index_ ^ 1];
  cycle = {};
  cycle.start = start;
  cycle.end = step.now;
  cycle.transfer = transfer_of(reading, levels.high().any(Pin::rs) == step.bus.layout.data_when_high);
  cycle.value = reading ? 0 : levels.high().data();
  return cycle;
}

void ParallelPort::close(Strobe strobe, bool first_of_overlap, const Step& step) {
  const Window& closing = window(strobe);
  const ChipSet chips = selected_chips(step.before);
  Cycle& cycle = start_cycle(strobe, closing.start, step);
  cycle.chip = chips.first();
  if (chips.empty()) {
    if (!step.bus.reset_held) ++step.bus.traffic.unselected_strobes;
    cycle.outcome = Outcome::unselected;
    if (closing.timed && select_change_ > closing.start) {
      step.bus.checker.check(Interval::address_setup, select_change_, closing.start, step.about(cycle));
    }
    step.observer.on_cycle(cycle);
  } else if (step.bus.reset_held) {
    if (!is_read(cycle.transfer)) ++step.bus.traffic.writes_in_reset;
    if (cycle.transfer == Transfer::status) {
      cycle.value = step.chips[cycle.chip]->answer(false, step.now).value;
    } else {
      cycle.outcome = Outcome::in_reset;
    }
    step.observer.on_cycle(cycle);
  } else if (!closing.overlapped) {
    latch(closing, chips, cycle, step);
  } else if (first_of_overlap) {
    close_overlapped(closing, cycle, step);
  }
}

// The first of two overlapping strobes to end is reported and timed. Neither has an effect.
void ParallelPort::close_overlapped(const Window& window, Cycle& cycle, const Step& step) {
  cycle.outcome = Outcome::contention;
  if (!window.from_set_up) {
    report_overlap(step.about(cycle));
    ++step.bus.traffic.writes_lost;
    if (window.timed) time_cycle(window, cycle, 0xFF, step);
  }
  step.observer.on_cycle(cycle);
}

inline void ParallelPort::latch(const Window& window, ChipSet chips, Cycle& cycle, const Step& step) {
  const std::uint8_t lines = step.chips[cycle.chip]->data_lines();
  const bool reading = is_read(cycle.transfer);
  const PinSet undefined_control = step.before.undefined() & (address_ - any_select_ - step.bus.unwired);
  if (!undefined_control.empty()) {
    cycle.outcome = Outcome::floating;
    report_floating(undefined_control, true, cycle, step);
    ++step.bus.traffic.writes_lost;
    step.observer.on_cycle(cycle);
  } else {
    const bool joint = reading && (window.joint || chips.has_several());
    if (reading) last_output_ = {};
    if (chips.has_several()) {
      const Cycle latched = cycle;
      hand_over(window, joint, cycle, step);
      for (chips = chips.without_first(); !chips.empty(); chips = chips.without_first()) {
        Cycle other = latched;
        other.chip = chips.first();
        hand_over(window, joint, other, step);
      }
    } else {
      hand_over(window, joint, cycle, step);
    }
    if (joint) {
      step.about(cycle).say(Rule::bus_contention, "Two chips were read at once, so both drove the data bus.",
                            "Read one chip at a time; only writes may go to several.");
    }
  }
  // A capture cannot show a floating pin, so there a first strobe that idled is known by how long it waited.
  const bool idled =
      step.bus.traffic.writes <= 1 && last().end == never && address_change_ > window.start + 10ms;
  if (window.timed && !idled) time_cycle(window, cycle, lines, step);
}

inline void ParallelPort::hand_over(const Window& window, bool joint, Cycle& cycle, const Step& step) {
  is_read(cycle.transfer) ? read(window, joint, cycle, step) : write(cycle, step);
  step.observer.on_cycle(cycle);
}

inline void ParallelPort::write(Cycle& cycle, const Step& step) const {
  const auto lines = PinSet::from_bits(step.chips[cycle.chip]->data_lines());
  if (step.before.undefined().any(lines)) {
    const std::uint8_t optional = step.bus.layout.optional_lines;
    cycle.open_lines = (step.before.floating() & lines).data();
    if (optional != 0) cycle.value |= cycle.open_lines;
    const PinSet missing = (step.before.undefined() & lines) - PinSet::from_bits(cycle.open_lines & optional);
    if (!missing.empty()) report_floating(missing, false, cycle, step);
  }
  deliver(cycle, step);
  ++(cycle.outcome == Outcome::too_early ? step.bus.traffic.writes_lost : step.bus.traffic.writes);
}

void ParallelPort::read(const Window& window, bool joint, Cycle& cycle, const Step& step) {
  ++step.bus.traffic.reads;
  Chip& chip = *step.chips[cycle.chip];
  const auto lines = PinSet::from_bits(chip.data_lines());
  const Duration length = step.now - window.start;
  const Duration driven =
      window.driven +
      (driven_since_ == never ? Duration{} : step.now - std::max(driven_since_, window.start));
  const Limit* access = step.bus.checker.limit(Interval::access);
  const bool settled = !window.timed || length >= access->value;
  const bool recorded = step.bus.host != Host::live && !joint && settled && 2 * driven >= length;
  const PinSet recorded_lines = recorded ? lines - step.before.undefined() : PinSet{};

  Answer answer = chip.answer(is_data(cycle.transfer), step.now);
  if (step.bus.host == Host::scripted) {
    answer.certain = 0xFF;
  } else if (shows_ready(answer, step.before, recorded_lines)) {
    chip.finish_early(step.now);
    step.bus.recovering = false;
    answer = chip.answer(is_data(cycle.transfer), step.now);
  }
  const bool answered = settled || length >= answer_time(access->value, step.bus.layout.strictness);
  merge_output(last_output_, lines, answered ? std::optional(answer.value) : std::nullopt);
  cycle.value = answer.value;
  deliver(cycle, step);
  if (cycle.outcome != Outcome::too_early)
    compare_answer(answer, step.before, recorded_lines, step.about(cycle));
}

inline void ParallelPort::time_cycle(const Window& window, const Cycle& cycle, std::uint8_t lines,
                                     const Step& step) {
  TimingChecker& checker = step.bus.checker;
  const Reporter reporter = step.about(cycle);
  const bool reading = is_read(cycle.transfer);
  checker.check(Interval::address_setup, address_change_, cycle.start, reporter);
  checker.check(reading ? Interval::read_pulse : Interval::write_pulse, cycle.start, cycle.end, reporter);
  if (last().end <= cycle.start) {
    checker.check(is_read(last().transfer) ? Interval::read_gap : Interval::write_gap, last().end,
                  cycle.start, reporter);
    checker.check(Interval::cycle, last().start, cycle.start, reporter);
  }
  if (!reading) {
    const Time settled =
        lines == 0xFF ? std::max(low_nibble_change_, high_nibble_change_) : high_nibble_change_;
    checker.check(Interval::data_setup, settled, cycle.end, reporter);
  } else if (!window.sampled) {
    checker.check(Interval::access, cycle.start, cycle.end, reporter);
  }
  last_index_ ^= 1;
  held_address_ = address_;
  held_data_ = PinSet::from_bits(reading ? 0 : lines);
  last_sampled_ = window.sampled;
  awaiting_release_ = reading && !window.fought;
}

void ParallelPort::conclude(const Reporter& reporter) const {
  if (!active_.has_several() || window(Strobe::rd).from_set_up) return;
  report_overlap(reporter.at(std::max(window(Strobe::e_or_wr).start, window(Strobe::rd).start)));
}

}  // namespace lcdsim
