#pragma once

#include <cstdint>

namespace lcdsim::hd44780 {

/// Five dots, bit 4 on the left.
std::uint8_t rom_row(std::uint8_t code, int row);

/// A space for a blank glyph, and U+E000 + code for one from CGRAM or with no match.
char32_t to_unicode(std::uint8_t code);

}  // namespace lcdsim::hd44780
