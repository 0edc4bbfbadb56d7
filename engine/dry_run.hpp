// A dry run is a first run of a program, with no display and no report, to see what it drives.

#pragma once

#include <functional>
#include <span>

#include "sim/backpack_wiring.hpp"
#include "sim/units.hpp"
#include "traces/matching/signals.hpp"

namespace lcdsim {

inline constexpr Duration longest_dry_run = 30s;

/// A backpack for a dry run to talk to, since a program gives up where nobody answers.
struct TrialBackpack {
  Expander expander = Expander::pcf8574;
  std::uint8_t address = 0;
  /// The host's lines.
  std::size_t scl = 0;
  std::size_t sda = 0;
};

/// What a dry run gives the program, besides its parts.
struct Trial {
  std::optional<TrialBackpack> backpack;
  /// Every input goes up and down, and not just those that have been outputs.
  bool moves_all_inputs = false;
};

struct DryRun {
  struct Change {
    Time time;
    std::uint8_t line;
    Level level;
  };

  /// Whether lines that changed so many times each may have drawn a first screen.
  static bool may_be_a_screen(std::span<const std::size_t> change_counts);
  bool may_have_drawn() const;

  std::vector<Change> changes;
  Time end;
  /// Those that the program may have been looking for, the likeliest first.
  std::vector<TrialBackpack> wanted_backpacks;
  /// Set if it crashed, or asked for something that it did not get. A real run can explain that.
  std::string trouble;
};

/// What `resolve` needs of a running program.
struct ProgramSource {
  /// Each signal's channel is its line.
  const SignalList& lines;
  /// Its user says PB0, and not 8.
  bool names_ports = false;
  /// Unless `host-vdd` gives another.
  Volts supply{5};
  /// Not set where the program can be run only once.
  std::function<DryRun(const Trial&)> dry_run;

  /// Each line once, under its usual name, in the order in which its user counts them.
  std::vector<Signal> usual_names() const;
  std::string name_of(std::size_t line) const;
};

}  // namespace lcdsim
