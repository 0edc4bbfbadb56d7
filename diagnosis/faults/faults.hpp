// Faults of the wiring and of the capture, as the opening of a trace shows them.

#pragma once

#include "diagnosis/remap.hpp"
#include "diagnosis/sense/as_wired.hpp"
#include "panels/module.hpp"

namespace lcdsim {

struct WiringFault {
  /// The problem and its evidence, and the fix.
  Explanation explanation;
  /// The sense that the traffic would make without it.
  double mended_bits = 0;
  /// Lines that never moved. If one does later, there was no such fault.
  PinSet stuck;
  /// The mend, where the trace still holds what the host meant.
  std::optional<Remap> remap;
  std::optional<BackpackWiring> backpack;
};

std::optional<WiringFault> find_wiring_fault(const ModuleSpec& spec, const AsWired& as_wired,
                                             const Opening& opening, PinSet unwired);
/// Of a module whose chips share a strobe and have selects.
std::optional<WiringFault> find_select_fault(const ModuleSpec& spec, const AsWired& as_wired,
                                             const Opening& opening, PinSet unwired);
/// `opening` holds the backpack's pins.
std::optional<WiringFault> find_backpack_fault(const ModuleSpec& spec, const Opening& opening);

/// For a strobe or clock that is sampled too slowly for its bytes to be trusted.
std::optional<Explanation> find_undersampling(const ModuleSpec& spec, const Opening& opening, PinSet unwired,
                                              SamplePeriod period);

/// The sense that a module makes of its pins, through its backpack if it has one.
Sense sense_as_wired(const ModuleSpec& spec, const Opening& opening, PinSet unwired);
/// Whether sound traffic has no start-up before it.
bool begins_in_mid_stream(const ModuleSpec& spec, std::span<const PinChange> changes, PinSet unwired);

}  // namespace lcdsim
