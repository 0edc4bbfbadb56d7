#pragma once

#include "hosts/avr/missing_pins.hpp"
#include "hosts/avr/program.hpp"
#include "hosts/live/launch.hpp"

namespace lcdsim::avr {

/// The signs that a program needs a larger board. Each is called once at most.
struct BoardWatchers {
  /// As for watch_for_missing_pin.
  std::function<void(std::optional<MissingPin>)> missing_pin;
  /// The variables are large, and the stack has used up most of what they leave.
  std::function<void()> full_ram;
};

/// Runs a program that has a board, in a dry run's process. Throws InputError.
void run_watched(const AvrOptions& options, const Program& program, const RunRole& role,
                 const BoardWatchers& watchers);

/// Runs the program to the end, reports, and returns the exit status. Throws InputError.
int run_program(AvrOptions options, Program program);

}  // namespace lcdsim::avr
