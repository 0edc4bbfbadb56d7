#pragma once

#include <string_view>
#include <vector>

#include "sim/backpack_wiring.hpp"
#include "sim/limit.hpp"
#include "sim/pins.hpp"
#include "sim/strictness.hpp"

namespace lcdsim {

enum class BusFamily : std::uint8_t { mpu6800, mpu8080, serial };

/// The levels that select one chip. A floating line matches neither.
struct ChipSelect {
  PinSet high;
  PinSet low;

  bool matches(Pins pins) const { return pins.high().all(high) && pins.low().all(low); }
};

/// How one strobe reaches its chip or chips.
struct PortWiring {
  /// E on the 6800 bus, /RD on the 8080 bus, the clock on the serial bus.
  Pin strobe;
  /// R/W, /WR, or the serial data.
  Pin direction;
  /// An active-low select whose overlap with the strobe makes the cycle.
  PinSet gate;
  /// One for each chip. Their lines count as address lines.
  std::vector<ChipSelect> chip_selects;
  /// The chip behind a port that has no chip selects.
  std::uint8_t chip = 0;

  PinSet select_lines() const {
    PinSet lines;
    for (const ChipSelect& select : chip_selects) lines |= select.high | select.low;
    return lines;
  }
};

enum class ResetStyle : std::uint8_t {
  none,
  while_low,
  /// Either edge resets, and a steady level never does.
  on_edges,
};

/// A module's bus in one of its modes.
struct BusLayout {
  BusFamily family;
  std::vector<PortWiring> ports;
  std::vector<Limit> limits;
  ResetStyle reset = ResetStyle::none;
  /// The level of the register select that means data.
  bool data_when_high = true;
  /// Data lines that may be left open. Where there are any, every open data line reads as 1.
  std::uint8_t optional_lines = 0;
  /// For the 8080 mode of a chip that also has a 6800 mode. A 6800 host idles its lines low, which looks like
  /// endless strobes; until the bus has once been idle they are put down to that, not reported one by one.
  bool may_have_6800_host = false;
  /// On a module with several modes: which pins chose this one, and how to choose another.
  std::string_view chosen_by;
  std::string_view other_choices;
  Strictness strictness = Strictness::typical;
  /// What a host must go through to reach this bus, and the address if it is not the usual one.
  std::optional<BackpackWiring> backpack;
  std::optional<std::uint8_t> backpack_address;

  bool has_only_nibbles() const { return backpack && backpack->has_nibble_bus(); }
};

constexpr std::string_view to_string(BusFamily family) {
  return family == BusFamily::mpu6800 ? "6800" : family == BusFamily::mpu8080 ? "8080" : "serial";
}

}  // namespace lcdsim
