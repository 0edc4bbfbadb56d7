// Each adds to the core all the units of one kind that its chip has.

#pragma once

#include "firmware/avr/units/ports.hpp"

namespace lcdsim::avr {

/// The unit that takes the serial input.
class SerialReceiver {
 public:
  virtual void notice_input() = 0;

 protected:
  ~SerialReceiver() = default;
};

void add_pin_interrupts(const Chip& chip);
void add_timers(const Chip& chip);
void add_spi(const Chip& chip);
void add_twi(const Chip& chip);
/// `supply` is also taken for AVCC and AREF.
void add_adc(const Chip& chip, Volts supply);
void add_eeprom(const Chip& chip);
void add_watchdog(const Chip& chip);
/// What raises `unsupported` in place of a unit.
void add_omissions(const Chip& chip);

// These return the first serial port, or null if there is none.
SerialReceiver* add_usarts(const Chip& chip);
SerialReceiver* add_usb(const Chip& chip);

}  // namespace lcdsim::avr
