#pragma once

#include <optional>

#include "hosts/avr/sketch/sketch.hpp"
#include "hosts/boards.hpp"

namespace lcdsim::avr {

/// One environment of a PlatformIO project, as a sketch that the Arduino tools can build.
struct PlatformioProject {
  /// A platformio.ini, or a folder that has one and is not itself a sketch.
  static bool is_named_by(const std::string& path);
  /// The nearest platformio.ini in the file's folder or one that holds it.
  static std::optional<std::filesystem::path> above(const std::string& file);
  /// `wanted` may be null. What it leaves out is told on standard error. Throws InputError.
  static PlatformioProject read(const std::string& path, const BoardSpec* wanted);

  Sketch sketch;
  const BoardSpec* board = nullptr;
  std::optional<Hertz> clock;
};

}  // namespace lcdsim::avr
