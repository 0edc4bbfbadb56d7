// How likely each command is in the traffic of ordinary drivers. The shares are estimates, and only their
// rough sizes matter.

#pragma once

#include <span>

#include "panels/description/description.hpp"

namespace lcdsim {

enum class Role : std::uint8_t {
  plain,
  page,
  column,
  column_low,
  scroll,
  /// An address in text RAM, or a T6963C's pointer.
  address,
  glyph_address,
  /// Sent at start-up, and hardly ever after.
  set_up,
  display_on,
  display_off,
};

struct Dialect {
  struct Command {
    /// The base-2 logarithm of how much likelier it is than a random byte.
    float bits;
    Role role = Role::plain;
    /// Bytes that follow it as commands; on the T6963C, that precede it as data.
    std::uint8_t operands = 0;
  };

  std::string_view name;
  /// Whose bus and framing it has.
  ChipFamily like;
  /// lcdsim does not simulate it, but its traffic must not be mistaken.
  bool foreign;
  std::array<Command, 256> commands;
};

/// The five families' in their order, then the foreign ones.
std::span<const Dialect> all_dialects();
inline const Dialect& dialect_of(ChipFamily family) {
  return all_dialects()[static_cast<std::size_t>(family)];
}

/// As Command::bits, for a character code.
float text_bits(std::uint8_t code);

}  // namespace lcdsim
