// What to tell someone whose sketch cannot be built.

#pragma once

#include "hosts/avr/sketch/sketch.hpp"

namespace lcdsim::avr {

inline constexpr std::string_view about_32_bit_boards =
    "lcdsim simulates only AVR processors, so build the sketch for this computer instead: see \"An Arduino "
    "sketch, built for the host\" in the manual (docs/arduino.md)";

/// For the name of a board, or of a PlatformIO platform.
bool is_32_bit_board(std::string_view name);

/// How to get the header that the compiler's output says is missing, or nothing if none is.
std::string how_to_get_missing_header(std::string_view output, const Sketch& sketch);

}  // namespace lcdsim::avr
