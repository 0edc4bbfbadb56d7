/* Writes "Hi" on an 8-bit bus, and asks simavr to trace its ports. */

#include <avr/avr_mcu_section.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay_basic.h>

AVR_MCU(16000000, "atmega328p");
AVR_MCU_VCD_FILE("hello.vcd", 1000);
const struct avr_mmcu_vcd_trace_t traces[] _MMCU_ = {
    {AVR_MCU_VCD_SYMBOL("PORTD"), .what = (void*)&PORTD},
    {AVR_MCU_VCD_SYMBOL("RS"), .mask = _BV(PB0), .what = (void*)&PORTB},
    {AVR_MCU_VCD_SYMBOL("E"), .mask = _BV(PB1), .what = (void*)&PORTB}};

int main(void) {
  static const uint8_t bytes[] = {0x38, 0x0C, 0x01, 0x80, 'H', 'i'};
  for (unsigned i = 0; i < sizeof bytes; ++i) {
    PORTB = i >= 4;
    PORTD = bytes[i];
    PORTB |= _BV(PB1);
    _delay_loop_1(1);
    PORTB &= ~_BV(PB1);
    _delay_loop_2(8000);
  }
  sleep_mode();
}
