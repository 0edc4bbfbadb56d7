#pragma once

#include <cstdint>

namespace lcdsim::t6963c {

/// For codes 00-7F: five dots, bit 4 on the left.
std::uint8_t rom_row(std::uint8_t code, int row);
/// U+E000 + code for those of CG RAM.
char32_t to_unicode(std::uint8_t code);

}  // namespace lcdsim::t6963c
