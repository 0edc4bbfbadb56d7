#pragma once

#include "sim/bus_layout.hpp"
#include "sim/chip.hpp"
#include "sim/pinout.hpp"
#include "sim/timing_checker.hpp"

namespace lcdsim {

/// What DB is during a read: a record of a real chip's answer, a script's expected answer, or a second
/// driver.
enum class Host : std::uint8_t { recorded, scripted, live };

/// Counts of what came over the bus, from which a blank display is explained.
struct Traffic {
  std::uint64_t writes = 0;
  std::uint64_t reads = 0;
  std::uint64_t writes_in_reset = 0;
  std::uint64_t writes_lost = 0;
  std::uint64_t unselected_strobes = 0;
  /// Pulses that make sense only on another bus family.
  std::uint64_t foreign_pulses = 0;
  std::uint64_t resets = 0;

  /// Setting up a host's pins can make a write or two that were never meant as such.
  bool has_meant_writes() const { return writes > 2; }
};

/// What the ports of one bus share.
struct BusState {
  const Pinout* pinout;
  /// Pins that the trace or the host does not have.
  PinSet unwired;
  Host host;
  TimingChecker checker;
  BusLayout layout{};
  Traffic traffic{};
  bool reset_held = false;
  /// The reset line's last active or releasing edge, and when the chips obey again.
  Time reset_edge = never;
  Time ready_at = never;
  /// No access has been accepted since then.
  bool recovering = false;
};

/// One timestamp's changes, and where their effects go.
struct Step {
  Time now;
  Pins before;
  Pins after;
  PinSet changed;
  BusState& bus;
  const Chips& chips;
  Observer& observer;

  Reporter about(const Cycle& cycle) const { return {observer, bus.checker.sampling(), cycle}; }
};

/// Judges an access that may have come too soon after a reset.
bool refused_after_reset(Cycle& cycle, const Step& step);

/// Hands a latched cycle to its chip, unless the chip is still recovering from a reset.
inline void deliver(Cycle& cycle, const Step& step) {
  if (step.bus.recovering && refused_after_reset(cycle, step)) return;
  step.chips[cycle.chip]->execute(cycle, step.about(cycle));
}

/// Reports that `pins` had no level when latched.
void report_floating(PinSet pins, bool dropped, const Cycle& cycle, const Step& step);

/// Whether the `lines` of a recorded status say "not busy".
inline bool shows_ready(const Answer& model, Pins recorded, PinSet lines) {
  return model.ready_bits != 0 && lines.all(PinSet::from_bits(model.ready_bits)) &&
         (recorded.high().data() & model.ready_bits) == model.ready_value;
}

/// Raises read-mismatch if the `lines` of a recorded answer differ from the model's.
void compare_answer(const Answer& model, Pins recorded, PinSet lines, const Reporter& reporter);

/// Adds one chip's output to the bus: unknown where there is no value yet, or another chip disagrees.
void merge_output(Pins& bus, PinSet lines, std::optional<std::uint8_t> value);

}  // namespace lcdsim
