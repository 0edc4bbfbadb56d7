// The chips that stand between two or three wires and a display's pins.

#pragma once

#include <array>
#include <string_view>

#include "sim/time.hpp"

namespace lcdsim {

enum class Expander : std::uint8_t { pcf8574, mcp23008, mcp23017, aip31068, hc595 };

/// One bit for each of an expander's lines.
using PortBits = std::uint16_t;

struct ExpanderKind {
  Expander id;
  std::string_view name;
  std::size_t lines;
  /// As the boards are sold. Zero for a shift register.
  std::uint8_t usual_address = 0;
  /// The first of each run of eight addresses that its pins can choose.
  std::array<std::uint8_t, 2> address_runs{};
  bool has_registers = false;
  /// It is the controller's own I2C port, and its lines are inside the chip.
  bool is_on_chip = false;
  /// Its inputs ignore a pulse of up to this length.
  Duration longest_spike{};
  /// The least level that reads as high, as a share of its supply.
  double input_high_share = 0.7;

  constexpr bool is_i2c() const { return usual_address != 0; }
  constexpr bool can_be_read() const { return is_i2c() && !is_on_chip; }
  constexpr bool can_have_address(std::uint8_t address) const {
    const int run = address & ~7;
    return address != 0 &&
           (address == usual_address || (run != 0 && (run == address_runs[0] || run == address_runs[1])));
  }
  constexpr std::size_t ports() const { return lines / 8; }
  /// What a user would call the board that it is on.
  constexpr std::string_view noun() const { return is_on_chip ? "display" : "backpack"; }
};

/// In the order of Expander. The PCF8574A has the PCF8574's second run of addresses.
inline constexpr auto expander_kinds = std::to_array<ExpanderKind>({
    {.id = Expander::pcf8574,
     .name = "PCF8574",
     .lines = 8,
     .usual_address = 0x27,
     .address_runs = {0x20, 0x38},
     .longest_spike = 70ns},
    {.id = Expander::mcp23008,
     .name = "MCP23008",
     .lines = 8,
     .usual_address = 0x20,
     .address_runs = {0x20},
     .has_registers = true,
     .longest_spike = 50ns,
     .input_high_share = 0.8},
    {.id = Expander::mcp23017,
     .name = "MCP23017",
     .lines = 16,
     .usual_address = 0x20,
     .address_runs = {0x20},
     .has_registers = true,
     .longest_spike = 50ns,
     .input_high_share = 0.8},
    {.id = Expander::aip31068,
     .name = "AiP31068",
     .lines = 10,
     .usual_address = 0x3E,
     .is_on_chip = true,
     .longest_spike = 50ns},
    {.id = Expander::hc595, .name = "74HC595", .lines = 8},
});

constexpr const ExpanderKind& kind_of(Expander expander) {
  return expander_kinds[static_cast<std::size_t>(expander)];
}

/// Registers of the MCP23008. The MCP23017 has each twice.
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
/// In IOCON: the pointer does not step; and on an MCP23017, each port's registers lie together.
inline constexpr std::uint8_t seqop = 0x20;
inline constexpr std::uint8_t bank = 0x80;
}  // namespace mcp23008

namespace aip31068 {
/// In a control byte: only one byte follows before the next control byte; and what follows is data.
inline constexpr std::uint8_t one_byte = 0x80;
inline constexpr std::uint8_t data = 0x40;
/// The lines after DB0 to DB7.
inline constexpr PortBits rs_line = 0x100;
inline constexpr PortBits strobe_line = 0x200;
}  // namespace aip31068

}  // namespace lcdsim
