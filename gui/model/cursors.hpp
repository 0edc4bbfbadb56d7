#pragma once

#include <array>
#include <optional>
#include <string>

#include "gui/model/levels.hpp"

namespace lcdsim {

/// Two marks on a waveform, A and B, that measure the time between them.
struct Cursors {
  static constexpr std::array names{"A", "B"};

  /// The one that a click at `time` takes: any within `reach`, else one that is not set, else the nearer.
  std::size_t taken_at(Time time, Duration reach) const;
  /// "A at 1 ms, B at 1.25 ms: 250 us apart (4 kHz)". Empty if neither is set.
  std::string reading() const;

  std::array<std::optional<Time>, 2> times;
};

/// The nearest edge on any of `lines` within `reach` of `time`, or else `time`.
Time nearest_edge(const Levels& levels, PinSet lines, Time time, Duration reach);

}  // namespace lcdsim
