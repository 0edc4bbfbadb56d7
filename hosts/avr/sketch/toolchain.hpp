#pragma once

#include "hosts/avr/sketch/process.hpp"
#include "hosts/avr/sketch/sketch.hpp"
#include "sim/units.hpp"

namespace lcdsim::avr {

struct Compilation {
  /// In a folder of its own name.
  std::filesystem::path main_file;
  /// A folder of libraries.
  std::filesystem::path libraries;
  /// Gets the main file's name with ".elf" added, and a .d file for each source.
  std::filesystem::path output;
  /// Where the compiled Arduino core may be kept for other sketches. The tools' temporary files go there too.
  std::filesystem::path core_cache;
  std::string_view fqbn;
  Hertz clock;
  BuildFlags flags;
  /// If there are any, avr-gcc builds these alone.
  std::vector<std::filesystem::path> plain_sources;
};

/// The files that would be different if the tools were.
std::vector<std::filesystem::path> toolchain_files();

/// With arduino-cli if it is there and knows the board, or else with arduino-builder. Throws InputError, with
/// the command to type, if neither can be used.
ProcessResult compile(const Compilation& compilation);

}  // namespace lcdsim::avr
