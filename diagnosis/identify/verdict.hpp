#pragma once

#include "diagnosis/identify/side_pins.hpp"
#include "diagnosis/identify/suspects.hpp"

namespace lcdsim {

/// Which kind of module the traffic is for, and on which lines.
struct BusVerdict {
  const Suspect* suspect = nullptr;
  PinPlan plan;
  /// As for --set.
  std::vector<std::string> settings;
  std::vector<std::string> remarks;
};

/// Throws InputError that says what was seen.
BusVerdict find_bus(const Channels& channels, std::span<const PinChange> changes,
                    std::span<const Suspect> suspects, const Question& question);

}  // namespace lcdsim
