#include "sim/backpack_master.hpp"

namespace lcdsim {
namespace {

constexpr Hertz i2c_clock{100e3};
constexpr Duration half_shift_clock = 500ns;

void shift_out(std::uint8_t byte, BackpackLines& lines) {
  const auto hold = [&](PinSet high) {
    lines.drive(backpack_pins, Pins::from_planes(high.bits(), 0));
    lines.wait(half_shift_clock);
  };
  for (int bit = 7; bit >= 0; --bit) {
    const PinSet data = (byte >> bit & 1) != 0 ? Pin::sda : PinSet{};
    hold(data);
    hold(data | Pin::scl);
  }
  hold({});
  hold(Pin::latch);
}

/// It goes on without an acknowledge, which a script cannot see.
void send(std::uint8_t address, std::initializer_list<std::uint8_t> bytes, I2cMaster& i2c,
          bool then_stop = true) {
  i2c.start();
  i2c.write_byte(static_cast<std::uint8_t>(address << 1));
  for (const std::uint8_t byte : bytes) i2c.write_byte(byte);
  if (then_stop) i2c.stop();
}

/// Stands in for the backpack while it sends a byte, as in a capture.
std::uint8_t read_byte(std::uint8_t driven, std::uint8_t levels, BackpackLines& lines) {
  constexpr Duration low = 5500ns;
  constexpr Duration high = 4500ns;
  unsigned byte = 0;
  for (int bit = 7; bit >= -1; --bit) {
    const bool recorded = bit >= 0 && (driven >> bit & 1) != 0;
    lines.wait(low / 2);
    lines.drive(Pin::sda, recorded ? Pins().drive(Pin::sda, (levels >> bit & 1) != 0) : Pins());
    lines.wait(low / 2);
    lines.drive(Pin::scl, Pins().drive(Pin::scl, true));
    lines.wait(high);
    if (bit >= 0) byte = byte << 1 | (lines.sda() ? 1 : 0);
    lines.drive(Pin::scl, Pins().drive(Pin::scl, false));
  }
  return static_cast<std::uint8_t>(byte);
}

}  // namespace

void BackpackMaster::write(Pins display, BackpackLines& lines) {
  const std::uint8_t inputs = wiring_.port_bits(display.floating() & data_pins);
  const auto port =
      static_cast<std::uint8_t>(wiring_.port_bits(all_pins - display.low()) ^ wiring_.inverted_bits());
  I2cMaster i2c(lines, i2c_clock);
  const bool has_directions = wiring_.expander == Expander::mcp23008;
  // A line is let go before the display may drive it, and driven only once it has its level.
  const auto set_directions = [&] {
    if (has_directions && inputs != inputs_) send(address_, {mcp23008::iodir, inputs}, i2c);
    inputs_ = inputs;
  };
  if (inputs != 0 && port_) set_directions();
  if (port != port_) {
    switch (wiring_.expander) {
      case Expander::pcf8574: send(address_, {port}, i2c); break;
      case Expander::mcp23008: send(address_, {mcp23008::gpio, port}, i2c); break;
      case Expander::hc595: shift_out(port, lines); break;
    }
  }
  port_ = port;
  set_directions();
}

std::uint8_t BackpackMaster::read(Pins recorded, BackpackLines& lines) {
  I2cMaster i2c(lines, i2c_clock);
  if (wiring_.expander == Expander::mcp23008) send(address_, {mcp23008::gpio}, i2c, false);
  i2c.start();
  i2c.write_byte(static_cast<std::uint8_t>(address_ << 1 | 1));
  const std::uint8_t port = read_byte(wiring_.port_bits(data_pins - recorded.undefined()),
                                      wiring_.port_bits(recorded.high()), lines);
  i2c.stop();
  return wiring_.pins_of(port).data();
}

}  // namespace lcdsim
