#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/pins.hpp"

namespace lcdsim {

/// The signal that carries Pin::host_read.
inline constexpr std::string_view host_read_name = "HOST_READ";

struct PinSpec {
  Pin pin;
  std::string name;
  std::string purpose;
  /// Where nothing is wired to it. A strobe that serves two bus families rests floating, which is inactive on
  /// both.
  Level rest = Level::floating;
  /// What that level means to the user: "write", "idle", "open".
  std::string_view rest_meaning;
  /// It is, or can be, so a signal named with a bar is the pin itself and not its inverse.
  bool active_low = false;
};

/// A module's connector, as far as a trace or a host needs to know it.
struct Pinout {
  std::vector<PinSpec> pins;
  /// A trace needs at least one of these, unless it uses the serial bus.
  PinSet strobes;
  /// Selects of which a host with none wired is taken to hold the first.
  PinSet chip_selects;
  Pins first_chip;
  /// DB4-DB7 are enough.
  bool has_nibble_bus = false;
  /// DB6 as clock and DB7 as data are enough, with PS at 0.
  bool has_serial_bus = false;

  bool is_backpack() const { return find(Pin::sda) != nullptr; }
  /// Whether a change may end a cycle on a character module: E falls, or a backpack's clock does.
  bool ends_cycle(Pins before, Pins after) const {
    return (after.low() - before.low()).any(is_backpack() ? Pin::scl : strobes);
  }
  /// Null where the module lacks the pin.
  const PinSpec* find(Pin pin) const;
  /// Ignores case. Throws InputError that lists the pins.
  Pin named(std::string_view name) const;
  std::string_view name_of(Pin pin) const;
  /// "RS, RW and E1", with `last` as the final joining word.
  std::string names_of(PinSet set, std::string_view last = "and") const;
  PinSet all() const;
  /// The levels of the pins that are not among `wired`.
  Pins rest_levels(PinSet wired) const;
  /// Whether `wired` can only be meant for the serial bus.
  bool implies_serial(PinSet wired) const;
};

/// DB0-DB7, then `control`, then the backlight pin.
std::vector<PinSpec> with_common_pins(const std::vector<PinSpec>& control);

/// The clock and data pins by which a module hangs on a serial bus.
struct BusPins {
  Pin clock;
  Pin data;
};

/// Those of a backpack with a port expander.
std::optional<BusPins> i2c_pins(const Pinout& pinout);
/// Those of a backpack with a shift register, or of a chip's own serial bus.
std::optional<BusPins> spi_pins(const Pinout& pinout);

}  // namespace lcdsim
