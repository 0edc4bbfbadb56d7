#pragma once

#include "engine/options/program_options.hpp"
#include "hosts/avr/chip/family.hpp"
#include "hosts/avr/firmware_image.hpp"
#include "hosts/avr/sketch/build.hpp"
#include "hosts/avr/source_lines.hpp"

namespace lcdsim::avr {

/// The firmware that the options name, and what it runs on.
struct Program {
  /// Builds it, if it is a sketch or a project; for `better`, if that is given. Throws InputError.
  explicit Program(const AvrOptions& options, const std::optional<BetterBoard>& better = {});

  /// For a sketch's folder, its main file.
  std::string path;
  /// All of a sketch's own.
  std::vector<std::string> files;
  FirmwareImage image;
  SourceLines lines;
  std::string mcu;
  const Model* model = nullptr;
  /// Null unless the program is a sketch, or --board was given.
  const BoardSpec* board = nullptr;
  Hertz clock;
  /// It was built here, for a clock that its board, its project or the user gives.
  bool clock_is_known = false;
  /// Nothing but the default speaks for its board.
  bool board_is_assumed = false;
  /// Where it was built.
  std::filesystem::path cache_entry;
  std::vector<std::string> remarks;

 private:
  void load_file();
  void build(const Sketch& sketch, const BoardSpec& target, const std::vector<Library>& libraries);
  void build_gcc_project(const AvrOptions& options);
  void change_board(const BetterBoard& better);
};

/// The board that carries this microcontroller, or one with the same pins; or null.
const BoardSpec* board_with(const Model& model);

/// "PB0", and "PORTB" and "PB" as vectors; "SCL", "MOSI" and the like; and a board's "8", "D8" and "A0".
SignalList pin_names(avr_t& avr, const McuFamily& family, const BoardSpec* board);

}  // namespace lcdsim::avr
