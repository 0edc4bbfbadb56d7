// How likely each command is in the traffic of ordinary drivers.

#pragma once

#include <span>

#include "controllers/instruction_set.hpp"
#include "panels/description/description.hpp"

namespace lcdsim {

struct OpcodePrior {
  struct Command {
    /// The base-2 logarithm of how much likelier it is than a random byte.
    float bits;
    Role role = Role::plain;
    std::uint8_t operands = 0;
  };

  std::string_view name;
  /// Whose bus and framing it has.
  ChipFamily like;
  /// lcdsim does not simulate it, but its traffic must not be mistaken.
  bool foreign;
  std::array<Command, 256> commands;

  /// Its data are character codes. A graphic chip's may be anything, and so say nothing.
  bool takes_text() const { return like == ChipFamily::hd44780; }
};

/// The five families' in their order, then the foreign ones.
std::span<const OpcodePrior> all_priors();
inline const OpcodePrior& prior_of(ChipFamily family) {
  return all_priors()[static_cast<std::size_t>(family)];
}

/// As Command::bits, for a character code.
float text_bits(std::uint8_t code);

}  // namespace lcdsim
