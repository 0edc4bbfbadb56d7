// The chips of backpacks: PCF8574, MCP23008 and 74HC595. Not modelled: interrupt outputs, and the few
// microseconds that a port may lag behind its bus.

#pragma once

#include "sim/backpack_wiring.hpp"
#include "sim/chip.hpp"
#include "sim/inspection.hpp"

namespace lcdsim {

class PortExpander {
 public:
  /// A line that is neither floats.
  struct Outputs {
    std::uint8_t high = 0;
    std::uint8_t low = 0;
    /// Of the high ones, those that anything else may pull low.
    std::uint8_t weak = 0;
  };

  /// A running one holds `running_port`.
  PortExpander(Expander kind, Start start, std::uint8_t running_port);

  /// An I2C transfer to this chip begins.
  void begin_write() { awaits_register_ = true; }
  /// A byte of an I2C write, or what a shift register latches.
  void write(std::uint8_t byte);
  /// Whether the next byte read comes from the port's lines.
  bool reads_lines() const { return kind_ == Expander::pcf8574 || pointer_ == mcp23008::gpio; }
  std::uint8_t read(std::uint8_t lines);
  // An MCP23008's, past its pointer.
  void write_register(std::uint8_t index, std::uint8_t byte);
  std::uint8_t read_register(std::uint8_t index, std::uint8_t lines) const;
  /// The bits that a read of the lines inverts.
  std::uint8_t inverted_inputs() const { return registers_[mcp23008::ipol] & registers_[mcp23008::iodir]; }

  Outputs outputs() const;
  Inspection inspect() const;

 private:
  void step_pointer();

  Expander kind_;
  /// The other two use only OLAT, and the 74HC595 also IODIR until its first byte.
  std::array<std::uint8_t, mcp23008::register_count> registers_{};
  std::uint8_t pointer_ = 0;
  bool awaits_register_ = false;
};

}  // namespace lcdsim
