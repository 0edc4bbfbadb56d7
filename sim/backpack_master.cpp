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

void BackpackMaster::write_registers(std::uint8_t index, PortBits bits, std::optional<PortBits> before,
                                     I2cMaster& i2c) const {
  const std::size_t ports = wiring_.kind().ports();
  for (std::size_t port = 0; port < ports; ++port) {
    const auto byte_of = [&](PortBits both) { return static_cast<std::uint8_t>(both >> 8 * port); };
    if (!before || byte_of(*before) != byte_of(bits))
      send(address_, {static_cast<std::uint8_t>(index * ports + port), byte_of(bits)}, i2c);
  }
}

void BackpackMaster::write_port(PortBits port, BackpackLines& lines) const {
  const ExpanderKind& kind = wiring_.kind();
  const auto byte = static_cast<std::uint8_t>(port);
  I2cMaster i2c(lines, i2c_clock);
  if (!kind.is_i2c()) {
    shift_out(byte, lines);
  } else if (kind.has_registers) {
    write_registers(mcp23008::gpio, port, port_, i2c);
  } else if (!kind.is_on_chip) {
    send(address_, {byte}, i2c);
  } else if ((port & ~port_.value_or(0) & aip31068::strobe_line) != 0) {
    send(address_, {(port & aip31068::rs_line) != 0 ? aip31068::data : std::uint8_t{0}, byte}, i2c);
  }
}

void BackpackMaster::write(Pins display, BackpackLines& lines) {
  const PortBits inputs = wiring_.port_bits(display.floating() & data_pins);
  const PortBits port = wiring_.port_bits(all_pins - display.low()) ^ wiring_.inverted_bits();
  // A line is let go before the display may drive it, and driven only once it has its level.
  const auto set_directions = [&] {
    I2cMaster i2c(lines, i2c_clock);
    if (wiring_.kind().has_registers) write_registers(mcp23008::iodir, inputs, inputs_, i2c);
    inputs_ = inputs;
  };
  if (inputs != 0 && port_) set_directions();
  if (port != port_) write_port(port, lines);
  port_ = port;
  set_directions();
}

std::uint8_t BackpackMaster::read(Pins recorded, BackpackLines& lines) {
  const ExpanderKind& kind = wiring_.kind();
  I2cMaster i2c(lines, i2c_clock);
  unsigned levels = 0;
  for (std::size_t port = 0; port < kind.ports(); ++port) {
    const auto bits_of = [&](PinSet pins) {
      return static_cast<std::uint8_t>(wiring_.port_bits(pins) >> 8 * port);
    };
    if (bits_of(data_pins) == 0) continue;
    if (kind.has_registers)
      send(address_, {static_cast<std::uint8_t>(mcp23008::gpio * kind.ports() + port)}, i2c, false);
    i2c.start();
    i2c.write_byte(static_cast<std::uint8_t>(address_ << 1 | 1));
    levels |= read_byte(bits_of(data_pins - recorded.undefined()), bits_of(recorded.high()), lines)
              << 8 * port;
    i2c.stop();
  }
  return wiring_.pins_of(static_cast<PortBits>(levels)).data();
}

}  // namespace lcdsim
