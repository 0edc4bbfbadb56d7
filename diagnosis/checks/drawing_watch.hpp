#pragma once

#include <bit>

#include "diagnosis/conclude.hpp"

namespace lcdsim {

/// Follows the cycles, to know how much the host has drawn, and whether that was on show for a while.
class DrawingWatch {
 public:
  static constexpr Duration long_enough_to_see = 20ms;

  void see(const Cycle& cycle) {
    if (is_read(cycle.transfer)) return;
    if (cycle.stored == 1 && cycle.memory == 0) {
      if (stored_bytes_++ == 0) first_stored_ = cycle.end;
      if (cycle.value != 0 && cycle.value != ' ') {
        awaits_showing_ = true;
        last_drawn_ = cycle.end;
        shown_until_ = never;
        next_look_ = no_event;
      }
    }
    if (cycle.stored > 1) cleared_chips_ |= 1U << cycle.chip;
    if (awaits_showing_ && next_look_ == no_event) next_look_ = cycle.end + long_enough_to_see;
  }
  /// Before `module` gets a change at `time`.
  void look(const Module& module, Time time) {
    if (time < next_look_) return;
    next_look_ = no_event;
    awaits_showing_ = !shows_anything(module);
    if (!awaits_showing_) shown_until_ = time;
  }

  /// Into the display's RAM.
  std::int64_t stored_bytes() const { return stored_bytes_; }
  Time first_stored() const { return first_stored_; }
  /// Anything but a blank.
  Time last_drawn() const { return last_drawn_; }
  /// How many a command has cleared.
  int cleared_chips() const { return std::popcount(cleared_chips_); }
  /// A time when what the host drew last had been on show for a while, or `never`.
  Time shown_until() const { return shown_until_; }

 private:
  bool awaits_showing_ = false;
  unsigned cleared_chips_ = 0;
  std::int64_t stored_bytes_ = 0;
  Time first_stored_ = no_event;
  Time last_drawn_ = never;
  Time next_look_ = no_event;
  Time shown_until_ = never;
};

}  // namespace lcdsim
