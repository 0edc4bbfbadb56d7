// Faults of the wiring and of the capture, as a recording's first changes show them.

#pragma once

#include "diagnosis/detect/as_wired.hpp"
#include "panels/module.hpp"
#include "traces/remap.hpp"

namespace lcdsim {

/// What it takes to name a fault.
enum class Proof : std::uint8_t {
  /// The signals have shown it.
  signals,
  /// Correct traffic could look the same, so something must also be wrong with the run.
  symptom,
  /// A replay with the fix must remove findings and show a picture.
  replay,
};

struct WiringFault {
  /// The problem and its evidence, and the fix.
  Explanation explanation;
  /// The traffic's score without it, in bits.
  double fixed_bits = 0;
  /// Lines that never moved. If one does later, there was no such fault.
  PinSet stuck;
  /// The fix, where the trace still holds what the host meant.
  std::optional<Remap> remap;
  std::optional<BackpackWiring> backpack;
  Proof proof = Proof::signals;
  /// Lines that never differed. If they do later, there was no such fault.
  PinSet shorted;
  /// Those of `stuck` that were high.
  PinSet stuck_high;

  bool can_be_replayed() const { return remap || backpack; }
  Settings fixed(Settings settings) const {
    if (backpack) settings.build.backpack = backpack;
    return settings;
  }
  std::vector<PinChange> fixed(std::span<const PinChange> changes) const {
    std::vector<PinChange> result;
    remap.value_or(Remap::unchanged()).apply(changes, result);
    return result;
  }
  /// By two changes that follow each other. One sample may be a glitch, or skew.
  bool is_disproved_by(const PinChange& earlier, const PinChange& later, SamplePeriod period) const {
    const PinSet high = earlier.pins.high();
    return !is_single_sample(later.time - earlier.time, period) &&
           ((high.any(shorted) && !high.all(shorted)) || (high & stuck) != stuck_high) &&
           !earlier.pins.undefined().any(stuck | shorted);
  }
};

std::optional<WiringFault> find_wiring_fault(const ModuleSpec& spec, const AsWired& as_wired,
                                             const PulseIndex& signals, const BusSetup& bus);
/// Faults that lose what the host meant: lines that are stuck or shorted, and a serial bus of nine bits.
std::optional<WiringFault> find_dead_line(const AsWired& as_wired, const PulseIndex& signals,
                                          SamplePeriod period);
/// Of a module whose chips share a strobe and have selects.
std::optional<WiringFault> find_select_fault(const ModuleSpec& spec, const AsWired& as_wired,
                                             const PulseIndex& signals, PinSet unwired);
/// `signals` holds the backpack's pins.
std::optional<WiringFault> find_backpack_fault(const ModuleSpec& spec, const PulseIndex& signals);

/// For a strobe or clock that is sampled too slowly for its bytes to be trusted.
std::optional<Explanation> find_undersampling(const ModuleSpec& spec, const PulseIndex& signals,
                                              PinSet unwired, SamplePeriod period);

/// The score of the traffic as a module reads its pins, through its backpack if it has one.
Score score_as_wired(const ModuleSpec& spec, const PulseIndex& signals, PinSet unwired);
/// Whether correct traffic has no start-up before it.
bool begins_in_mid_stream(const ModuleSpec& spec, std::span<const PinChange> changes, PinSet unwired);

}  // namespace lcdsim
