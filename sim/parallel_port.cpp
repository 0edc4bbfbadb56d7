#include "sim/parallel_port.hpp"

#include "sim/answer.hpp"

namespace lcdsim {
namespace {

constexpr unsigned both_windows = 3;
constexpr unsigned both_chips = 3;

void report_overlap(const Reporter& reporter) {
  reporter.say(Rule::bus_contention,
               "The read and write strobes were active together; the cycle was dropped.",
               "Keep the read strobe high while writing; tie it high if the host never reads.");
}

}  // namespace

ParallelPort::ParallelPort(Family family, const PortWiring& wiring)
    : family_(family),
      strobe_(wiring.strobe),
      direction_(wiring.direction),
      gate_(wiring.gate),
      fixed_chips_(wiring.chip_selects.empty() ? 1U << wiring.chip : 0),
      address_(Pin::rs),
      strobe_pins_(gate_ | strobe_) {
  for (std::size_t chip = 0; chip < wiring.chip_selects.size(); ++chip) {
    chip_selects_.at(chip) = wiring.chip_selects[chip];
    any_select_ |= wiring.chip_selects[chip];
  }
  address_ |= any_select_;
  (family == Family::mpu6800 ? address_ : strobe_pins_) |= direction_;
}

unsigned ParallelPort::active_windows(Pins pins) const {
  const PinSet low = pins.low();
  if (!low.all(gate_)) return 0;
  if (family_ == Family::mpu6800) return pins.high().any(strobe_) ? 1 : 0;
  return (low.any(direction_) ? 1 : 0) | (low.any(strobe_) ? 2 : 0);
}

unsigned ParallelPort::selected_chips(Pins pins) const {
  return fixed_chips_ | (pins.high().any(chip_selects_[0]) ? 1 : 0) |
         (pins.high().any(chip_selects_[1]) ? 2 : 0);
}

bool ParallelPort::reads_with(unsigned active, Pins pins) const {
  return family_ == Family::mpu8080 ? active == 2 : active != 0 && pins.high().any(direction_);
}

unsigned ParallelPort::reading_chips(Pins pins) const {
  return reads_with(active_windows(pins), pins) ? selected_chips(pins) : 0;
}

void ParallelPort::begin(Time now, Pins pins, bool voided) {
  active_ = active_windows(pins);
  reading_ = reads_with(active_, pins);
  // Both strobes low from the very start is a host that has not set up its pins yet.
  for (Window& window : windows_) window.open(now, false, voided || active_ == both_windows);
  driven_since_ = pins.floating().all(high_nibble_pins) ? never : now;
}

void ParallelPort::void_open_cycles() {
  for (Window& window : windows_) window.voided = true;
  cycles_[last_index_] = {never, never};
  held_address_ = held_data_ = {};
  awaiting_release_ = false;
}

void ParallelPort::step(const Step& step) {
  unsigned opened = 0;
  if (step.changed.any(strobe_pins_)) {
    const unsigned before = active_;
    active_ = active_windows(step.after);
    opened = active_ & ~before;
    const unsigned closed = before & ~active_;
    if ((closed & 1) != 0) close(0, before, step);
    if ((closed & 2) != 0) close(1, before & ~(closed & 1), step);
    if (before == active_) note_stray_pulses(step);
  } else if (active_ != 0) {
    note_stray_pulses(step);
  }
  note_changes(step);
  if ((opened & 1) != 0) windows_[0].open(step.now, true, step.bus.reset_held);
  if ((opened & 2) != 0) windows_[1].open(step.now, true, step.bus.reset_held);
  if (opened != 0 && active_ == both_windows) windows_[0].overlapped = windows_[1].overlapped = true;
  reading_ = reads_with(active_, step.after);
  if ((reading_ || awaiting_release_) && step.bus.host == Host::live) watch_host_driving(step);
}

// Edges that make no cycle are counted, to explain a blank display.
inline void ParallelPort::note_stray_pulses(const Step& step) const {
  const bool write_line_rose = (step.before.low() & step.after.high()).any(direction_);
  Traffic& traffic = step.bus.traffic;
  if (family_ == Family::mpu8080) {
    if (write_line_rose && active_ == 0) ++traffic.unselected_strobes;
  } else if (active_ != 0) {
    if (write_line_rose) ++traffic.foreign_pulses;
  } else if ((step.before.high() & step.after.low()).any(strobe_)) {
    ++traffic.unselected_strobes;
  }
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
  if (moved.any(low_nibble_pins)) data_change_[0] = step.now;
  if (moved.any(high_nibble_pins)) data_change_[1] = step.now;

  const bool driven = !step.after.floating().all(high_nibble_pins);
  if (driven == (driven_since_ != never)) return;
  Window& window = windows_[read_window()];
  if (!driven) window.driven += step.now - std::max(driven_since_, window.start);
  driven_since_ = driven ? step.now : never;
}

void ParallelPort::close(std::size_t which, unsigned active_before, const Step& step) {
  const Window& window = windows_[which];
  const Pins levels = step.before;
  const bool reading = family_ == Family::mpu8080 ? which == 1 : levels.high().any(direction_);
  const bool data = levels.high().any(Pin::rs) == step.bus.layout.data_when_high;
  const unsigned chips = selected_chips(levels);
  Cycle& cycle = cycles_[last_index_ ^ 1];
  cycle = {};
  cycle.start = window.start;
  cycle.end = step.now;
  cycle.chip = chips == 2 ? 1 : 0;
  cycle.transfer = transfer_of(reading, data);
  cycle.value = reading ? 0 : levels.high().data();

  if (window.voided) {
    if (reading || chips == 0 || !step.bus.reset_held) return;
    ++step.bus.traffic.writes_in_reset;
    cycle.outcome = Outcome::in_reset;
    step.observer.on_cycle(cycle);
  } else if (chips == 0) {
    ++step.bus.traffic.unselected_strobes;
    cycle.outcome = Outcome::ignored;
    if (window.timed && select_change_ > window.start) {
      step.bus.checker.check(Interval::address_setup, select_change_, window.start, step.about(cycle));
    }
  } else if (window.overlapped) {
    close_overlapped(which, active_before, cycle, step);
  } else {
    latch(window, chips, cycle, step);
  }
}

// The first of two overlapping strobes to end is reported and timed. Neither has an effect.
void ParallelPort::close_overlapped(std::size_t which, unsigned active_before, Cycle& cycle,
                                    const Step& step) {
  if (active_before != both_windows || windows_[1 - which].voided) return;
  cycle.outcome = Outcome::contention;
  report_overlap(step.about(cycle));
  ++step.bus.traffic.writes_lost;
  if (windows_[which].timed) time_cycle(windows_[which], cycle, 0xFF, step);
  step.observer.on_cycle(cycle);
}

inline void ParallelPort::latch(const Window& window, unsigned chips, Cycle& cycle, const Step& step) {
  const std::uint8_t lines = step.chips[cycle.chip]->data_lines();
  const bool reading = is_read(cycle.transfer);
  const PinSet undefined_control = step.before.undefined() & (address_ - any_select_ - step.bus.unwired);
  if (!undefined_control.empty()) {
    cycle.outcome = Outcome::floating;
    report_floating(undefined_control, true, cycle, step);
    ++step.bus.traffic.writes_lost;
    step.observer.on_cycle(cycle);
  } else {
    const bool joint = reading && (window.joint || chips == both_chips);
    if (reading) last_output_ = {};
    if (chips == both_chips) {
      Cycle second = cycle;
      second.chip = 1;
      hand_over(window, joint, cycle, step);
      hand_over(window, joint, second, step);
    } else {
      hand_over(window, joint, cycle, step);
    }
    if (joint) {
      step.about(cycle).say(Rule::bus_contention, "Both chips were read at once, so both drove the data bus.",
                            "Read one chip at a time; only writes may go to both.");
    }
  }
  if (window.timed) time_cycle(window, cycle, lines, step);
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
  merge_output(last_output_, lines, settled ? std::optional(answer.value) : std::nullopt);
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
    const Time settled = lines == 0xFF ? std::max(data_change_[0], data_change_[1]) : data_change_[1];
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
  if (active_ == both_windows && !windows_[0].voided && !windows_[1].voided) {
    report_overlap(reporter.at(std::max(windows_[0].start, windows_[1].start)));
  }
}

}  // namespace lcdsim
