// The options that each kind of program adds to LiveOptions.

#pragma once

#include "engine/options/live_options.hpp"

namespace lcdsim {

/// Those of a program that can take --libraries.
struct LibraryOptions : LiveOptions {
  /// In the order of search, in which a later layer comes first.
  std::vector<std::string> libraries;
  std::ptrdiff_t earlier_libraries = 0;

  void add_library(const std::string& folder);
  void override_with(const OptionLayer& layer);
};

/// The options of `lcdsim run` for a sketch or AVR firmware.
struct AvrOptions : LibraryOptions {
  std::string board;
  std::string mcu;
  std::optional<Hertz> clock;
  std::optional<int> gdb_port;

  static OptionTable<AvrOptions> table();
};

/// The options of a sketch that was built for the host.
struct SketchOptions : LiveOptions {
  std::string pin_cost;

  static OptionTable<SketchOptions> table();
};

/// What Python's calls take on one kind of board. All are estimates, and allow for the statements between
/// the calls, which take no simulated time themselves.
struct CallCosts {
  std::string_view preset;
  /// On a pin or the clock.
  Duration call;
  /// Before an I2C or SPI transfer's first edge.
  Duration transfer;
  /// By which a sleep overruns.
  Duration oversleep;

  /// Throws InputError.
  static const CallCosts& named(std::string_view preset);
};

/// The options of `lcdsim run PROGRAM.py`.
struct PythonOptions : LibraryOptions {
  /// Otherwise the program's imports decide.
  std::string board;
  /// Otherwise that of the first hardware module that the program uses.
  const CallCosts* preset = nullptr;
  std::optional<Duration> call_cost;
  /// Real time.
  Duration patience = 5s;

  static OptionTable<PythonOptions> table();
};

/// The code.py or main.py of a folder that holds no sketch. Any other path is returned as it is.
std::string python_program_at(const std::string& path);

}  // namespace lcdsim
