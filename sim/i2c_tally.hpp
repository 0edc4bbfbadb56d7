#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "sim/time.hpp"

namespace lcdsim {

/// What came to one I2C address.
struct AddressTally {
  std::uint32_t acknowledged = 0;
  std::uint32_t refused = 0;
  Time first_refused = never;
  Time last_refused = never;

  void count(bool was_acknowledged, Time time) {
    if (was_acknowledged) {
      ++acknowledged;
      return;
    }
    if (refused++ == 0) first_refused = time;
    last_refused = time;
  }
};
using AddressTallies = std::array<AddressTally, 128>;

/// A host stops at an address that nobody answers, so a transfer and a probe look alike. A scan tries many
/// addresses equally often; this is how often, or 0 if there was none.
inline std::uint32_t probes_per_address(const AddressTallies& tallies) {
  constexpr std::size_t least_scan = 4;
  std::vector<std::uint32_t> counts;
  for (const AddressTally& tally : tallies) {
    if (tally.refused > 0) counts.push_back(tally.refused);
  }
  if (counts.size() < least_scan) return 0;
  std::ranges::sort(counts);
  // The last scan may have been cut short.
  return counts[counts.size() - least_scan] + 1;
}

}  // namespace lcdsim
