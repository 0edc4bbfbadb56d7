// Each adds to the core all the units of one kind that its chip has.

#pragma once

#include "hosts/avr/units/ports.hpp"

namespace lcdsim::avr {

/// A unit, with what it works with.
class ChipUnit : public Unit {
 protected:
  explicit ChipUnit(const Chip& chip) : chip_(chip), registers_(chip.registers) {}

  Chip chip_;
  Registers& registers_;
};

/// The unit that takes the serial input.
class SerialReceiver {
 public:
  virtual void notice_input() = 0;
  /// Whether the firmware itself has turned the receiver on.
  virtual bool is_listening() const { return false; }

 protected:
  ~SerialReceiver() = default;
};

/// Timer 1's input capture unit.
class CaptureInput {
 public:
  /// The comparator's output, while ACIC puts that in the place of the ICP pin.
  virtual void take_comparator(std::optional<bool> output) = 0;

 protected:
  ~CaptureInput() = default;
};

/// The unit that gives pins to reset, the crystals and JTAG.
class PinHolder {
 public:
  /// The firmware has stopped, and so will free no more pins.
  virtual void conclude() = 0;

 protected:
  ~PinHolder() = default;
};

/// `fuses` are the low and the high byte, as far as they are known.
PinHolder& add_held_pins(const Chip& chip, std::span<const std::uint8_t> fuses);
void add_pin_interrupts(const Chip& chip);
/// Returns null if timer 1 has no input capture.
CaptureInput* add_timers(const Chip& chip);
/// Timer 1 of the ATtiny25/45/85, which add_timers() adds too.
void add_high_speed_timer(const Chip& chip, const avr_timer_t& described);
void add_comparator(const Chip& chip, CaptureInput* capture);
void add_spi(const Chip& chip);
void add_twi(const Chip& chip);
void add_adc(const Chip& chip);
void add_eeprom(const Chip& chip);
/// Self-programming, and reading the fuses, the lock bits and the signature. Add it after the EEPROM.
void add_flash(const Chip& chip);
void add_watchdog(const Chip& chip);
/// What raises `unsupported` in place of a unit.
void add_omissions(const Chip& chip);

// These return the first serial port, or null if there is none.
SerialReceiver* add_usarts(const Chip& chip);
SerialReceiver* add_usb(const Chip& chip);

}  // namespace lcdsim::avr
