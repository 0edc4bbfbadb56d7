#pragma once

#include "diagnosis/faults/faults.hpp"

namespace lcdsim {

/// What the opening of a trace says of the trace itself, before it is replayed.
struct Assessment {
  /// `may_join` allows the conclusion that it begins in mid-stream.
  Assessment(const ModuleSpec& spec, std::span<const PinChange> changes, const Hookup& hookup, bool may_join);

  /// `moved` are the lines that moved anywhere in the trace.
  std::vector<Finding> findings(PinSet moved) const;

  Time first_instant;
  bool in_mid_stream = false;
  std::optional<WiringFault> wiring;
  std::optional<Explanation> undersampling;
  /// Of several I2C devices that answer, the one whose traffic is a display's.
  std::optional<std::uint8_t> address;
};

}  // namespace lcdsim
