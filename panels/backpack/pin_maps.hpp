#pragma once

#include <span>
#include <string>

#include "sim/backpack_wiring.hpp"
#include "sim/pinout.hpp"

namespace lcdsim {

struct NamedBackpack {
  std::string_view name;
  BackpackWiring wiring;
};

/// The commonest first.
std::span<const NamedBackpack> named_backpacks();

/// A name, or a chip and the pins of its port bits 0 to 7: "pcf8574:RS+RW+E+!BL+DB4+DB5+DB6+DB7". Throws
/// InputError.
BackpackWiring parse_backpack(std::string_view text);
/// As `parse_backpack` takes it.
std::string to_string(const BackpackWiring& wiring);

Pinout backpack_pinout(Expander expander);

}  // namespace lcdsim
