#pragma once

#include "diagnosis/detect/opcode_prior.hpp"
#include "sim/chip.hpp"

namespace lcdsim {

/// Follows the cycles, to know how much the host has drawn and whether it took its picture away again.
class DrawingWatch {
 public:
  DrawingWatch(ChipFamily family, Start start)
      : prior_(&prior_of(family)), switched_on_(start == Start::running ? ~0U : 0) {}

  void see(const Cycle& cycle) {
    constexpr Duration long_enough_to_see = 20ms;
    if ((drawn_on_ & switched_on_) != 0 && cycle.start - last_cycle_ >= long_enough_to_see) {
      shown_until_ = cycle.start;
      is_taken_away_ = false;
    }
    last_cycle_ = cycle.end;
    if (cycle.stored == 1 && cycle.memory == 0) {
      see_byte(cycle);
    } else if (cycle.transfer == Transfer::command && cycle.outcome == Outcome::executed) {
      see_command(cycle);
    }
  }

  /// Into the display's RAM.
  std::int64_t stored_bytes() const { return stored_bytes_; }
  Time first_stored() const { return first_stored_; }
  /// The end of the last pause with something drawn and switched on, if the host has since drawn nothing, and
  /// has sent something that can hide a picture. Otherwise `never`.
  Time shown_until() const { return is_taken_away_ ? shown_until_ : never; }

 private:
  void see_byte(const Cycle& cycle) {
    if (stored_bytes_++ == 0) first_stored_ = cycle.end;
    if (cycle.value == 0 || cycle.value == ' ') {
      is_taken_away_ = true;
    } else {
      drawn_on_ |= 1U << cycle.chip;
      shown_until_ = never;
    }
  }

  void see_command(const Cycle& cycle) {
    const unsigned chip = 1U << cycle.chip;
    const Role role = prior_->commands[cycle.value].role;
    const bool clears = cycle.stored > 0;
    if (role == Role::display_on) switched_on_ |= chip;
    if (role == Role::display_off) switched_on_ &= ~chip;
    if (clears) drawn_on_ &= ~chip;
    // A shift has no role of its own.
    is_taken_away_ =
        is_taken_away_ || clears || role == Role::display_off || role == Role::scroll || role == Role::plain;
  }

  const OpcodePrior* prior_;
  // One bit a chip.
  unsigned switched_on_;
  unsigned drawn_on_ = 0;
  bool is_taken_away_ = false;
  std::int64_t stored_bytes_ = 0;
  Time first_stored_ = no_event;
  Time last_cycle_ = never;
  Time shown_until_ = never;
};

}  // namespace lcdsim
