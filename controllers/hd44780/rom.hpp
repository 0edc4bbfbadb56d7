#pragma once

#include <cstdint>

namespace lcdsim::hd44780 {

enum class Rom : std::uint8_t { a00, a02 };

// Five dots, bit 4 on the left.
std::uint8_t a00_row(std::uint8_t code, int row);
std::uint8_t a02_row(std::uint8_t code, int row);
inline std::uint8_t rom_row(Rom rom, std::uint8_t code, int row) {
  return rom == Rom::a00 ? a00_row(code, row) : a02_row(code, row);
}

// A space for a blank glyph, and U+E000 + code for one from CGRAM or with no match.
char32_t a00_to_unicode(std::uint8_t code);
char32_t a02_to_unicode(std::uint8_t code);
inline char32_t to_unicode(Rom rom, std::uint8_t code) {
  return rom == Rom::a00 ? a00_to_unicode(code) : a02_to_unicode(code);
}

}  // namespace lcdsim::hd44780
