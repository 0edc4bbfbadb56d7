#pragma once

#include "sim/parallel_port.hpp"
#include "sim/serial_port.hpp"

namespace lcdsim {

/// A module's whole bus: its ports, its reset line and its timing checker.
class Bus {
 public:
  Bus(const Pinout& pinout, Host host, Sampling sampling, PinSet unwired)
      : state_{&pinout, unwired, host, TimingChecker(sampling)} {}

  /// Takes the levels of the first instant.
  void begin(const PinChange& first, BusLayout layout, const Chips& chips);
  /// Changes to another bus family, or to other limits, before the change that asks for it is applied.
  void use(BusLayout layout);
  void apply(const PinChange& change, const Chips& chips, Observer& observer) {
    const Step step{change.time, pins_, change.pins, pins_.differences(change.pins), state_, chips, observer};
    pins_ = change.pins;
    now_ = change.time;
    // Most changes on most modules concern one parallel port and nothing else.
    if (ports_.size() == 1 && !awaiting_idle_ && !step.changed.any(Pin::reset)) {
      ports_.front().step(step);
    } else {
      step_ports(step);
    }
  }
  void find_serial_phase(std::span<const PinChange> prefix);

  /// What the chips drive on DB.
  Pins output(Time now, const ConstChips& chips) const;
  /// False if the look was not meant for the display.
  bool judge_sample(Time now, Intent intent, const Chips& chips, Observer& observer);
  /// DB as a capture shows that it was read through a backpack, during the strobe that is still under way.
  void take_answer(const PinChange& recorded, Host host, const Chips& chips, Observer& observer);
  bool would_read(Pins pins) const {
    bool reads = false;
    for (const ParallelPort& port : ports_) reads = reads || !port.reading_chips(pins).empty();
    return reads;
  }
  void conclude(const Reporter& reporter) const;
  std::vector<TimingRow> timing() const;

  Pins pins() const { return pins_; }
  PinChange last_change() const { return {now_, pins_}; }
  const BusState& state() const { return state_; }

 private:
  void build_ports();
  void step_ports(const Step& step);
  void await_idle(const Step& step);
  void follow_reset(const Step& step);
  void end_reset(Time now, const Chips& chips);
  void judge_reset_pulse(const Step& step);
  TimingChecker with_glitches_judged(const Reporter& reporter) const;
  bool is_idle_8080(Pins pins, bool at_first_instant) const;

  BusState state_;
  Pins pins_;
  Time now_ = never;
  std::vector<ParallelPort> ports_;
  std::vector<SerialPort> serial_ports_;
  /// See BusLayout::may_have_6800_host.
  bool awaiting_idle_ = false;
  /// Reset pulses that were too short. A proper one after them makes them harmless.
  std::vector<std::pair<Time, Time>> glitches_;
};

}  // namespace lcdsim
