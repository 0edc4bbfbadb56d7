#pragma once

#include "hosts/avr/sketch/sketch.hpp"
#include "sim/units.hpp"

namespace lcdsim::avr {

/// A folder of C or C++ for avr-gcc, with a main() of its own.
struct GccProject {
  static bool is_named_by(const std::filesystem::path& folder);
  /// `mcu` and `clock`, if given, override the project's. Throws InputError.
  static GccProject read(const std::filesystem::path& folder, const std::string& mcu,
                         std::optional<Hertz> clock);

  Sketch sketch;
  std::string mcu;
  Hertz clock;
  /// How it is built, and where each choice came from.
  std::string remark;
  bool chip_is_assumed;
  bool clock_is_assumed;
};

}  // namespace lcdsim::avr
