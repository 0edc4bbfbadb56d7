#pragma once

#include "hosts/avr/chip/core.hpp"
#include "hosts/boards.hpp"

namespace lcdsim::avr {

/// A pin that a Mega has, and the board does not.
struct MissingPin {
  std::size_t number;
  /// As Core::source_location() gives it.
  std::string origin;
};

/// Calls `done` once at most: with the first such pin that the firmware uses, or with nothing when it has
/// looked for long enough.
void watch_for_missing_pin(Core& core, const BoardSpec& board,
                           std::function<void(std::optional<MissingPin>)> done);

}  // namespace lcdsim::avr
