#pragma once

#include "tests/support/files.hpp"

namespace lcdsim::testing {

/// Runs tests/hosts/live/programs/counter, whose first row is "Count N". `ok` adds one, and the knob
/// its detents; a line on the serial port sets it. It keeps the count in the EEPROM, and prints it.
struct Counter : Scratch {
  CommandResult start(const std::string& options) const {
    return run("'" LCDSIM_BINARY_DIR "/tests/counter_sketch' --quiet " + options);
  }
  CommandResult play(const std::string& steps, const std::string& options = "") const {
    write("a.scenario", "lcdsim-scenario 1\n" + steps);
    return start("--scenario a.scenario " + options);
  }
  bool has(std::string_view name) const { return std::filesystem::exists(path(name)); }
};

}  // namespace lcdsim::testing
