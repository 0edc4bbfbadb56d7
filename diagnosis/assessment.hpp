#pragma once

#include "diagnosis/faults/faults.hpp"
#include "diagnosis/signals/glitches.hpp"

namespace lcdsim {

/// What the first changes of a recording say of the recording itself, before it is replayed.
struct Assessment {
  bool in_mid_stream = false;
  /// Of several I2C devices that answer, the one whose traffic is a display's.
  std::optional<std::uint8_t> address;
  std::vector<Finding> findings;

  // The replay has yet to bear these out.
  std::optional<WiringFault> fault;
  Glitches glitches;
  /// Whether it begins in mid-stream once both are fixed.
  bool fixed_in_mid_stream = false;
};

/// Whether many of the host's cycles are reads, which leaves a prefix few writes to judge by.
bool polls(const ModuleSpec& spec, std::span<const PinChange> changes, PinSet unwired);

/// Faults are sought in `unbroken`, a part of `changes` with no gap. `may_join` allows the conclusion that it
/// begins in mid-stream.
Assessment assess(const ModuleSpec& spec, std::span<const PinChange> changes,
                  std::span<const PinChange> unbroken, const BusSetup& bus, bool may_join);

}  // namespace lcdsim
