#include "sim/bus.hpp"

namespace lcdsim {

void Bus::begin(const PinChange& first, BusLayout layout, const Chips& chips) {
  pins_ = first.pins;
  now_ = first.time;
  state_.layout = std::move(layout);
  state_.checker.use(state_.layout.limits, state_.layout.strictness);
  state_.reset_held = state_.layout.reset == ResetStyle::while_low && pins_.low().any(Pin::reset);
  build_ports();
  awaiting_idle_ = awaiting_idle_ && !is_idle_8080(pins_, true);
  for (ParallelPort& port : ports_) port.begin(now_, pins_);
  if (!state_.reset_held) return;
  ++state_.traffic.resets;
  for (Chip* chip : chips) {
    if (chip != nullptr) chip->enter_reset();
  }
}

void Bus::use(BusLayout layout) {
  const bool same_family = layout.family == state_.layout.family;
  state_.layout = std::move(layout);
  state_.checker.use(state_.layout.limits, state_.layout.strictness);
  if (same_family) return;
  build_ports();
  awaiting_idle_ = awaiting_idle_ && !is_idle_8080(pins_, false);
  for (ParallelPort& port : ports_) port.begin(now_, pins_);
}

void Bus::build_ports() {
  const BusLayout& layout = state_.layout;
  ports_.clear();
  serial_ports_.clear();
  for (const PortWiring& wiring : layout.ports) {
    if (layout.family == BusFamily::serial) {
      serial_ports_.emplace_back(wiring);
    } else {
      ports_.emplace_back(layout.family, wiring);
    }
  }
  awaiting_idle_ = layout.may_have_6800_host;
}

void Bus::find_serial_phase(std::span<const PinChange> prefix) {
  for (SerialPort& port : serial_ports_) port.find_phase(prefix);
}

bool Bus::is_idle_8080(Pins pins, bool at_first_instant) const {
  PinSet reads;
  for (const PortWiring& wiring : state_.layout.ports) reads |= wiring.strobe;
  if (at_first_instant && (pins.high() | state_.unwired).all(reads)) return true;
  return !pins.low().any(reads) && pins.high().any(state_.layout.ports[0].direction);
}

void Bus::step_ports(const Step& step) {
  if (step.changed.any(Pin::reset)) follow_reset(step);
  if (!serial_ports_.empty()) {
    for (SerialPort& port : serial_ports_) port.step(step);
  } else if (awaiting_idle_) {
    await_idle(step);
  } else {
    for (ParallelPort& port : ports_) port.step(step);
    if (std::ranges::count_if(ports_, &ParallelPort::is_reading) > 1) {
      for (ParallelPort& port : ports_) port.note_joint_read();
    }
  }
}

void Bus::await_idle(const Step& step) {
  PinSet reads;
  for (const PortWiring& wiring : state_.layout.ports) {
    reads |= wiring.strobe;
    if (!(step.before.high() & step.after.low()).any(wiring.strobe) || !step.before.low().all(wiring.gate))
      continue;
    ++state_.traffic.foreign_pulses;
    step.observer.on_cycle(
        {.start = step.now, .end = step.now, .chip = wiring.chip, .outcome = Outcome::other_bus_family});
  }
  awaiting_idle_ = !is_idle_8080(pins_, false);
  // A /WR that has idled low latches as it rises, once the host drives the rest of the bus.
  const bool latches = !awaiting_idle_ && (step.before.high() | state_.unwired).all(reads) &&
                       !step.before.undefined().any(data_pins | Pin::rs) && !step.changed.any(Pin::reset);
  for (ParallelPort& port : ports_) latches ? port.step(step) : port.begin(now_, pins_);
}

void Bus::judge_reset_pulse(const Step& step) {
  constexpr std::size_t most_glitches = 64;
  const Duration least = limit_for(state_.layout.limits, Interval::reset_pulse);
  const bool too_short = state_.checker.sampling().provably_shorter(step.now - state_.reset_edge, least);
  if (too_short && glitches_.size() < most_glitches) {
    glitches_.emplace_back(state_.reset_edge, step.now);
    return;
  }
  if (!too_short) glitches_.clear();
  state_.checker.check(Interval::reset_pulse, state_.reset_edge, step.now,
                       {step.observer, state_.checker.sampling(), step.now});
}

TimingChecker Bus::with_glitches_judged(const Reporter& reporter) const {
  TimingChecker checker = state_.checker;
  for (const auto& [from, to] : glitches_) checker.check(Interval::reset_pulse, from, to, reporter.at(to));
  return checker;
}

std::vector<TimingRow> Bus::timing() const {
  Observer nobody;
  return with_glitches_judged({nobody, state_.checker.sampling(), now_}).rows();
}

void Bus::follow_reset(const Step& step) {
  const bool low = step.after.low().any(Pin::reset);
  if (state_.layout.reset == ResetStyle::none || low == step.before.low().any(Pin::reset)) return;
  const bool on_edges = state_.layout.reset == ResetStyle::on_edges;
  if (on_edges || !low) judge_reset_pulse(step);
  state_.reset_edge = step.now;
  for (ParallelPort& port : ports_) port.forget_timing();
  for (SerialPort& port : serial_ports_) port.reset();
  if (on_edges || low) {
    ++state_.traffic.resets;
    state_.reset_held = true;
    for (Chip* chip : step.chips) {
      if (chip != nullptr) chip->enter_reset();
    }
  }
  if (on_edges || !low) end_reset(step.now, step.chips);
}

void Bus::end_reset(Time now, const Chips& chips) {
  state_.reset_held = false;
  state_.recovering = true;
  const Duration listed = limit_for(state_.layout.limits, Interval::reset_recovery);
  for (Chip* chip : chips) {
    if (chip != nullptr) state_.ready_at = now + chip->leave_reset(now, listed);
  }
}

Pins Bus::output(Time now, const ConstChips& chips) const {
  Pins bus;
  for (const ParallelPort& port : ports_) port.drive(bus, now, pins_, state_, chips);
  return bus;
}

bool Bus::judge_sample(Time now, Intent intent, const Chips& chips, Observer& observer) {
  // The look is meant for the chip being read, or else for the one accessed last.
  const auto relevance = [this](const ParallelPort& port) {
    return std::pair(!port.reading_chips(pins_).empty(), port.last_cycle_end());
  };
  const auto port = std::ranges::max_element(ports_, {}, relevance);
  return port != ports_.end() && port->judge_sample(intent, {now, pins_, pins_, {}, state_, chips, observer});
}

void Bus::take_answer(const PinChange& recorded, Host host, const Chips& chips, Observer& observer) {
  for (const ParallelPort& port : ports_)
    port.take_answer(recorded.pins, host, {recorded.time, pins_, pins_, {}, state_, chips, observer});
}

void Bus::conclude(const Reporter& reporter) const {
  for (const ParallelPort& port : ports_) port.conclude(reporter);
  with_glitches_judged(reporter);
}

}  // namespace lcdsim
