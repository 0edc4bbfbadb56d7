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

/// Enough traffic to judge the wiring by, and to find a running host's byte boundaries.
inline constexpr std::size_t fewest_changes_to_assess = 1 << 14;
/// How many it takes for a recording that begins with those.
std::size_t changes_to_assess(const ModuleSpec& spec, std::span<const PinChange> first, PinSet unwired);

/// Faults are sought in `unbroken`, a subspan of `changes` with no gap. `has_more` says that it took more
/// than the fewest changes. `may_join` allows the conclusion that it begins in mid-stream.
Assessment assess(const ModuleSpec& spec, std::span<const PinChange> changes,
                  std::span<const PinChange> unbroken, const BusSetup& bus, bool has_more, bool may_join);

}  // namespace lcdsim
