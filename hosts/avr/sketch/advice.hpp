// What to tell someone whose sketch cannot be built.

#pragma once

#include "hosts/avr/sketch/build.hpp"

namespace lcdsim::avr {

inline constexpr std::string_view about_32_bit_boards =
    "lcdsim simulates only AVR processors, so build the sketch for this computer instead: see \"An Arduino "
    "sketch, built for the host\" in the manual (docs/arduino.md)";

/// For the name of a board, or of a PlatformIO platform.
bool is_32_bit_board(std::string_view name);

/// The header that the compiler's output says is missing, or nothing if none is.
std::string_view missing_header(std::string_view output);
std::string how_to_get_missing_header(std::string_view header, const Sketch& sketch,
                                      const std::vector<Library>& libraries);

/// If the compiler's output shows that the sketch needs more than an Uno has.
std::optional<BetterBoard> board_that_suits(std::string_view output);

/// The first register or register bit that the compiler's output calls undeclared, or nothing.
std::string undeclared_register(std::string_view output);

/// For an error about a library's class. Otherwise nothing.
std::string which_library_was_used(std::string_view output, const Sketch& sketch,
                                   const std::vector<Library>& libraries);

}  // namespace lcdsim::avr
