// What a Makefile or an Atmel Studio project says in plain words. Nothing in either is run.

#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lcdsim::avr {

/// Each is empty where the file does not say.
struct BuildSettings {
  static BuildSettings of_makefile(const std::filesystem::path& file);
  /// A .cproj or .cppproj, in its Debug configuration.
  static BuildSettings of_studio_project(const std::filesystem::path& file);

  std::string mcu;
  std::string clock;
  std::vector<std::string> flags;
  /// Sources or their objects, as written.
  std::vector<std::string> sources;
};

}  // namespace lcdsim::avr
