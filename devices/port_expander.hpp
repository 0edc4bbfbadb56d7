// What a byte does to an expander's lines. Not modelled: interrupt outputs, and the few microseconds that a
// port may lag behind its bus.

#pragma once

#include "sim/chip.hpp"
#include "sim/expander.hpp"
#include "sim/inspection.hpp"

namespace lcdsim {

class PortExpander {
 public:
  /// A line that is neither floats.
  struct Outputs {
    PortBits high = 0;
    PortBits low = 0;
    /// Of the high ones, those that anything else may pull low.
    PortBits weak = 0;
  };

  /// A running one holds `running_port`.
  PortExpander(Expander kind, Start start, PortBits running_port);

  /// An I2C write to this chip begins.
  void begin_write() { awaits_first_ = true; }
  /// A byte of an I2C write, or what a shift register latches.
  void write(std::uint8_t byte);
  /// A port on the controller's own chip strobes each byte itself. Ends that strobe, and says if there was
  /// one.
  bool end_strobe();
  /// The lines that the next byte read shows. None if it is a register.
  PortBits lines_to_read() const;
  std::uint8_t read(PortBits levels);
  /// The bits that a read of the lines inverts.
  PortBits inverted_inputs() const { return registers_[mcp23008::ipol] & registers_[mcp23008::iodir]; }

  Outputs outputs() const;
  Inspection inspect() const;

 private:
  bool is_banked() const {
    return kind_->ports() == 2 && (registers_[mcp23008::iocon] & mcp23008::bank) != 0;
  }
  /// The register and the port that the pointer is at.
  std::size_t index() const { return is_banked() ? pointer_ & 0x0F : pointer_ / kind_->ports(); }
  std::size_t port() const { return is_banked() ? pointer_ >> 4 & 1 : pointer_ % kind_->ports(); }
  void write_register(std::uint8_t byte);
  void step_pointer();

  const ExpanderKind* kind_;
  /// Port B is the high byte. Chips without registers use OLAT, and the 74HC595 also IODIR until its first
  /// byte.
  std::array<PortBits, mcp23008::register_count> registers_{};
  /// The register pointer, or an AiP31068's control byte.
  std::uint8_t pointer_ = 0;
  /// The next byte is that.
  bool awaits_first_ = false;
};

}  // namespace lcdsim
