#pragma once

#include <array>
#include <string_view>

#include "sim/pins.hpp"

namespace lcdsim {

enum class Expander : std::uint8_t { pcf8574, mcp23008, hc595 };

constexpr std::string_view to_string(Expander expander) {
  return expander == Expander::pcf8574 ? "PCF8574" : expander == Expander::mcp23008 ? "MCP23008" : "74HC595";
}

/// The pins that a backpack puts in the place of its display's.
inline constexpr PinSet backpack_pins{Pin::scl, Pin::sda, Pin::latch};

/// How a port expander's eight lines reach a display.
struct BackpackWiring {
  Expander expander = Expander::pcf8574;
  /// For each port bit, its pin or none.
  std::array<PinSet, 8> lines{};
  bool lamp_lit_when_low = false;

  constexpr PinSet pins() const { return pins_of(0xFF); }
  constexpr PinSet pins_of(std::uint8_t port_bits) const {
    PinSet set;
    for (std::size_t bit = 0; bit < lines.size(); ++bit) {
      if ((port_bits >> bit & 1) != 0) set |= lines[bit];
    }
    return set;
  }
  constexpr std::uint8_t port_bits(PinSet set) const {
    unsigned bits = 0;
    for (std::size_t bit = 0; bit < lines.size(); ++bit) bits |= lines[bit].any(set) ? 1U << bit : 0;
    return static_cast<std::uint8_t>(bits);
  }
  constexpr std::uint8_t inverted_bits() const { return lamp_lit_when_low ? port_bits(Pin::backlight) : 0; }
  /// As the boards are sold.
  constexpr std::uint8_t usual_address() const { return expander == Expander::pcf8574 ? 0x27 : 0x20; }
  /// The PCF8574A has the second range.
  constexpr bool can_have_address(std::uint8_t address) const {
    return address >> 3 == 0x20 >> 3 || (expander == Expander::pcf8574 && address >> 3 == 0x38 >> 3);
  }

  friend bool operator==(const BackpackWiring&, const BackpackWiring&) = default;
};

/// Registers of the MCP23008.
namespace mcp23008 {
enum Register : std::uint8_t {
  iodir,
  ipol,
  gpinten,
  defval,
  intcon,
  iocon,
  gppu,
  intf,
  intcap,
  gpio,
  olat,
  register_count
};
/// In IOCON: the pointer does not step.
inline constexpr std::uint8_t seqop = 0x20;
}  // namespace mcp23008

}  // namespace lcdsim
