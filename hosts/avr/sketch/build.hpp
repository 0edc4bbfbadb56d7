#pragma once

#include <set>

#include "hosts/avr/sketch/sketch.hpp"
#include "hosts/avr/source_lines.hpp"
#include "hosts/boards.hpp"
#include "sim/units.hpp"

namespace lcdsim::avr {

/// Arduino's tools choose among libraries that have the same header by their names. To make them keep to our
/// order, they are shown each library without the headers that an earlier one is to supply.
struct Library {
  std::filesystem::path folder;
  /// The place where it was found; the lowest is preferred. Within one place the tools choose.
  int rank;
  /// The headers that the sketch needs, and gets from a library of a lower rank.
  std::set<std::filesystem::path> hidden_headers{};
  /// For a layout that only PlatformIO knows: the folders with its headers and sources, by their names.
  std::vector<std::filesystem::path> platformio_folders{};
};

std::vector<std::filesystem::path> header_folders(const Library& library);
bool has_header(const Library& library, const std::filesystem::path& name);
/// Those with plain file names.
std::set<std::filesystem::path> headers_included_by(const Sketch& sketch);

/// Each library that a sketch may use, the most preferred first: its own, those in or at `given`, the
/// one that the sketch is an example of, and those in the usual folders. Throws InputError.
std::vector<Library> find_libraries(const Sketch& sketch, const std::vector<std::string>& given);

/// Fills `shown` with the libraries as the tools are to see them, and `originals` with a link to each under
/// the same name.
void link_libraries(const std::vector<Library>& libraries, const std::filesystem::path& shown,
                    const std::filesystem::path& originals);

/// A board that has what a sketch needs.
struct BetterBoard {
  const BoardSpec* board;
  /// "it uses Serial1"
  std::string reason;
};

struct BuiltSketch {
  std::string elf;
  SourceLines::OwnFiles own_files;
  /// Its folder in the cache, if that lasts.
  std::filesystem::path entry;
  /// If set, nothing was built.
  std::optional<BetterBoard> better{};
};

/// Builds the sketch, unless the cache has it. The compiler's errors go to
/// standard error, unless `board_is_assumed` and they show that it is for another board. Throws InputError.
BuiltSketch build_sketch(const Sketch& sketch, const BoardSpec& board, Hertz clock,
                         const std::vector<Library>& libraries, bool board_is_assumed);

}  // namespace lcdsim::avr
