/* Redraws an nhd-240128 for ever, as fast as its busy time allows. It never polls, so that it runs the same
 * instructions with and without a display. DB is PORTD, CD is PC0 and WR is PC1. */

#include <avr/io.h>
#include <util/delay_basic.h>

static void write(uint8_t is_command, uint8_t byte) {
  PORTD = byte;
  PORTC = _BV(PC1) | is_command;
  _delay_loop_1(1);
  PORTC &= ~_BV(PC1);
  PORTC |= _BV(PC1);
  _delay_loop_1(12);
}

static void command_with(uint8_t operand, uint8_t code) {
  write(0, operand);
  write(0, 0);
  write(1, code);
}

int main(void) {
  PORTC = _BV(PC1);
  DDRC = _BV(PC0) | _BV(PC1);
  DDRD = 0xFF;
  command_with(0, 0x42);
  command_with(40, 0x43);
  write(1, 0x98);
  for (uint8_t frame = 0;; ++frame) {
    command_with(0, 0x24);
    write(1, 0xB0);
    for (uint16_t i = 0; i < 40 * 128; ++i) write(0, (uint8_t)((i >> 5) * frame ^ i));
    write(1, 0xB2);
  }
}
