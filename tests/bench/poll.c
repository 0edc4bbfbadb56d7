/* Redraws an nhd-240128 for ever, and reads its status before each byte. DB is PORTD, CD is PC0, WR is PC1
 * and RD is PC2. With no display it runs the same instructions, as the pull-ups then read as ready. */

#include <avr/io.h>

enum { cd = _BV(PC0), wr = _BV(PC1), rd = _BV(PC2) };

static void await(uint8_t ready) {
  uint8_t status;
  DDRD = 0;
  PORTD = 0xFF;
  PORTC = cd | wr | rd;
  do {
    PORTC &= ~rd;
    __asm__ volatile("rjmp .+0\n nop");
    status = PIND;
    PORTC |= rd;
  } while ((status & ready) != ready);
}

static void write(uint8_t ready, uint8_t is_command, uint8_t byte) {
  await(ready);
  PORTC = wr | rd | is_command;
  PORTD = byte;
  DDRD = 0xFF;
  PORTC &= ~wr;
  PORTC |= wr;
}

static void command_with(uint8_t operand, uint8_t code) {
  write(3, 0, operand);
  write(3, 0, 0);
  write(3, cd, code);
}

int main(void) {
  PORTC = wr | rd;
  DDRC = cd | wr | rd;
  command_with(0, 0x42);
  command_with(40, 0x43);
  write(3, cd, 0x98);
  for (uint8_t frame = 0;; ++frame) {
    command_with(0, 0x24);
    write(3, cd, 0xB0);
    for (uint16_t i = 0; i < 40 * 128; ++i) write(8, 0, (uint8_t)((i >> 5) * frame ^ i));
    write(8, cd, 0xB2);
  }
}
