// What the bytes of a chip's RAM stand for.

#pragma once

#include "panels/module.hpp"

namespace lcdsim {

/// Rows of bytes that have one meaning.
struct RamArea {
  enum class Kind {
    characters,
    /// Each byte is `dots_a_byte` dots across, and each row one glyph from its top down.
    glyphs,
    /// Each byte is `dots_a_byte` dots across.
    lines,
    /// Each byte is eight dots down, bit 0 at the top.
    pages,
    /// Only its bytes can be shown.
    bytes,
  };

  /// It wraps round the end of the RAM.
  std::size_t address(int column, int row) const { return (first + row * stride + column) % bytes.size(); }

  std::string name;
  Kind kind;
  /// Of the whole RAM.
  std::span<const std::uint8_t> bytes;
  std::span<const std::uint8_t> known;
  int columns;
  int rows;
  int stride = columns;
  int first = 0;
  int dots_a_byte = 8;
  /// False while every character takes its glyph from RAM.
  bool has_rom = true;
};

/// As the chip's registers lay them out now. Valid until the module changes.
std::vector<RamArea> ram_areas(const Module& module, std::size_t chip);

/// A row of characters, with a middle dot for a glyph from RAM or one that Unicode lacks.
std::u32string characters_in(const RamArea& area, int row, const ModuleSpec& spec);

/// Glyphs, lines or pages as dots, with the address behind each.
struct RamPicture {
  static constexpr int gap = -1;

  explicit RamPicture(const RamArea& area);

  Dots dots;
  /// One for each dot, or `gap` between glyphs.
  std::vector<int> addresses;
};

}  // namespace lcdsim
