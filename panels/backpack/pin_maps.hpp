#pragma once

#include <span>
#include <string>

#include "sim/backpack_wiring.hpp"
#include "sim/pinout.hpp"

namespace lcdsim {

struct NamedBackpack {
  std::string_view name;
  BackpackWiring wiring;
  /// The names of the buttons on its port bits from 0 on.
  std::array<std::string_view, 5> buttons{};
  /// Where other chips on the board answer, such as a lamp's driver.
  std::array<std::uint8_t, 5> other_addresses{};
};

/// The commonest first.
std::span<const NamedBackpack> named_backpacks();

/// A name, or a chip and the pins of its port bits from 0 on: "pcf8574:RS+RW+E+!BL+DB4+DB5+DB6+DB7". Throws
/// InputError.
BackpackWiring parse_backpack(std::string_view text);
/// As `parse_backpack` takes it.
std::string to_string(const BackpackWiring& wiring);

/// The commonest on that chip.
const BackpackWiring& usual_wiring(Expander expander);
/// As a part's pin.
std::string name_of_spare_line(int bit);
/// What else is on the board, as --part has it.
std::vector<std::string> parts_on_board(const BackpackWiring& wiring);
/// Whether one of those answers at this I2C address.
bool has_part_at(const BackpackWiring& wiring, std::uint8_t address);

Pinout backpack_pinout(const ExpanderKind& kind);

}  // namespace lcdsim
