#include "sim/bus.hpp"

namespace lcdsim {

void Bus::begin(const PinChange& first, BusLayout layout, const Chips& chips) {
  pins_ = first.pins;
  now_ = first.time;
  state_.layout = std::move(layout);
  state_.checker.use(state_.layout.limits);
  state_.reset_held = state_.layout.reset == ResetStyle::while_low && pins_.low().any(Pin::reset);
  build_ports();
  awaiting_idle_ = awaiting_idle_ && !is_idle_8080(pins_, true);
  for (ParallelPort& port : ports_) port.begin(now_, pins_, state_.reset_held);
  if (!state_.reset_held) return;
  ++state_.traffic.resets;
  for (Chip* chip : chips) {
    if (chip != nullptr) chip->enter_reset();
  }
}

void Bus::use(BusLayout layout) {
  const bool same_family = layout.family == state_.layout.family;
  state_.layout = std::move(layout);
  state_.checker.use(state_.layout.limits);
  if (same_family) return;
  build_ports();
  awaiting_idle_ = awaiting_idle_ && !is_idle_8080(pins_, false);
  for (ParallelPort& port : ports_) port.begin(now_, pins_, true);
}

void Bus::build_ports() {
  const BusLayout& layout = state_.layout;
  ports_.clear();
  serial_.reset();
  for (const PortWiring& wiring : layout.ports) {
    if (layout.family == Family::serial) {
      serial_.emplace(wiring);
    } else {
      ports_.emplace_back(layout.family, wiring);
    }
  }
  awaiting_idle_ = layout.may_have_6800_host;
}

void Bus::find_serial_phase(std::span<const PinChange> opening) {
  if (serial_) serial_->find_phase(opening);
}

bool Bus::is_idle_8080(Pins pins, bool at_first_instant) const {
  PinSet reads;
  for (const PortWiring& wiring : state_.layout.ports) reads |= wiring.strobe;
  if (at_first_instant && (pins.high() | state_.unwired).all(reads)) return true;
  return !pins.low().any(reads) && pins.high().any(state_.layout.ports[0].direction);
}

void Bus::step_ports(const Step& step) {
  if (step.changed.any(Pin::reset)) follow_reset(step);
  if (serial_) {
    serial_->step(step);
  } else if (awaiting_idle_) {
    await_idle(step);
  } else {
    for (ParallelPort& port : ports_) port.step(step);
    if (ports_.size() > 1 && ports_[0].is_reading() && ports_[1].is_reading()) {
      for (ParallelPort& port : ports_) port.note_joint_read();
    }
  }
}

void Bus::await_idle(const Step& step) {
  for (const PortWiring& wiring : state_.layout.ports) {
    if ((step.before.high() & step.after.low()).any(wiring.strobe)) ++state_.traffic.foreign_pulses;
  }
  awaiting_idle_ = !is_idle_8080(pins_, false);
  for (ParallelPort& port : ports_) port.begin(now_, pins_, true);
}

void Bus::follow_reset(const Step& step) {
  const bool low = step.after.low().any(Pin::reset);
  if (state_.layout.reset == ResetStyle::none || low == step.before.low().any(Pin::reset)) return;
  const bool on_edges = state_.layout.reset == ResetStyle::on_edges;
  if (on_edges || !low) {
    const Reporter reporter{step.observer, state_.checker.sampling(), step.now};
    state_.checker.check(Interval::reset_pulse, state_.reset_edge, step.now, reporter);
  }
  state_.reset_edge = step.now;
  void_open_cycles();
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

void Bus::void_open_cycles() {
  for (ParallelPort& port : ports_) port.void_open_cycles();
  if (serial_) serial_->reset();
}

Pins Bus::output(Time now, const ConstChips& chips) const {
  Pins bus;
  for (const ParallelPort& port : ports_) port.drive(bus, now, pins_, state_, chips);
  return bus;
}

void Bus::judge_sample(Time now, Intent intent, const Chips& chips, Observer& observer) {
  // The look is meant for the chip being read, or else for the one accessed last.
  const auto relevance = [this](const ParallelPort& port) {
    return std::pair(port.reading_chips(pins_) != 0, port.last_cycle_end());
  };
  const auto port = std::ranges::max_element(ports_, {}, relevance);
  if (port != ports_.end()) port->judge_sample(intent, {now, pins_, pins_, {}, state_, chips, observer});
}

bool Bus::would_read(Pins pins) const {
  return std::ranges::any_of(ports_, [&](const ParallelPort& port) { return port.reading_chips(pins) != 0; });
}

void Bus::conclude(const Reporter& reporter) const {
  for (const ParallelPort& port : ports_) port.conclude(reporter);
}

}  // namespace lcdsim
