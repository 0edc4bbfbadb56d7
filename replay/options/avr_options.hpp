#pragma once

#include "replay/options/live_options.hpp"

namespace lcdsim {

/// The options of `lcdsim run` for a sketch or AVR firmware.
struct AvrOptions : LiveOptions {
  std::string board;
  std::vector<std::string> libraries;
  std::string mcu;
  std::optional<Hertz> clock;
  std::optional<int> gdb_port;

  static OptionTable<AvrOptions> table();
};

}  // namespace lcdsim
