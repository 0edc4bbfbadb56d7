// What a signal's name says about the pin that it belongs to.

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/pinout.hpp"

namespace lcdsim {

/// One way to read a name: "lcd_rst_n" as the prefix "lcd", the stem "rst" and a bar.
struct NameReading {
  /// Empty if there is none, or it says nothing ("io_", "pin_").
  std::string prefix;
  std::string stem;
  bool barred = false;

  bool names_display() const;
};

/// The likeliest first.
std::vector<NameReading> readings_of(std::string_view name);

enum class Likeness { exact, alias, weak };

struct PinGuess {
  Pin pin;
  Likeness likeness;
};

/// The control pin, or the serial clock or data pin, that a stem can mean on this module.
std::optional<PinGuess> guess_pin(std::string_view stem, const Pinout& pinout);
/// For a stem such as "db" or "data", without its number.
std::optional<Likeness> guess_data_bus(std::string_view stem);

/// Lower-case letters and digits only.
std::string compact_name(std::string_view name);

/// Pins as a user names them: "RS", an alias, "DB", "DB[7:4]" or "DB4-DB7". The first is the leftmost bit of
/// a value. Throws InputError.
std::vector<Pin> parse_pins(std::string_view text, const Pinout& pinout);

/// Applies "PIN=LEVEL", where a level is 0, 1, z or x, or a number for several pins. Returns the pins.
PinSet assign_levels(std::string_view assignment, const Pinout& pinout, Pins& levels);

}  // namespace lcdsim
