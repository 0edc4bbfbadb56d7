#pragma once

#include <bit>

#include "sim/expander.hpp"
#include "sim/pins.hpp"

namespace lcdsim {

/// The pins that a backpack puts in the place of its display's.
inline constexpr PinSet backpack_pins{Pin::scl, Pin::sda, Pin::latch};

/// How a port expander's lines reach a display.
struct BackpackWiring {
  Expander expander = Expander::pcf8574;
  /// For each port bit, its pin or none.
  std::array<PinSet, 16> lines{};
  bool lamp_lit_when_low = false;

  constexpr const ExpanderKind& kind() const { return kind_of(expander); }
  constexpr PinSet pins() const { return pins_of(0xFFFF); }
  constexpr PinSet pins_of(PortBits port_bits) const {
    PinSet set;
    for (unsigned rest = port_bits; rest != 0; rest &= rest - 1) set |= lines[std::countr_zero(rest)];
    return set;
  }
  constexpr PortBits port_bits(PinSet set) const {
    unsigned bits = 0;
    for (std::size_t bit = 0; bit < kind().lines; ++bit) bits |= lines[bit].any(set) ? 1U << bit : 0;
    return static_cast<PortBits>(bits);
  }
  constexpr PortBits inverted_bits() const { return lamp_lit_when_low ? port_bits(lamp_pins) : 0; }
  /// The lines that lead to no pin of the display, and that a host can read.
  constexpr PortBits spare_bits() const {
    return kind().can_be_read() ? static_cast<PortBits>(((1U << kind().lines) - 1) & ~port_bits(all_pins))
                                : 0;
  }
  constexpr bool has_nibble_bus() const { return !pins().any(low_nibble_pins); }

  friend bool operator==(const BackpackWiring&, const BackpackWiring&) = default;
};

}  // namespace lcdsim
