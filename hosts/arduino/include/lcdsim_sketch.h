/* What the Arduino headers and the main() of lcdsim_add_sketch need from the library. Sketches do not. */

#ifndef LCDSIM_SKETCH_H
#define LCDSIM_SKETCH_H

#include <stdbool.h>
#include <stdint.h>

/* lcdsim_add_sketch writes this file. It defines LCDSIM_NODEMCU for a sketch that needs D0 to D10, and
 * LCDSIM_PRINTF for one that needs Print::printf. */
#ifdef LCDSIM_BOARD_FILE
#include LCDSIM_BOARD_FILE
#endif

#define LCDSIM_EXPORTED __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Comes ahead of lcdsim_sketch_begin. */
void lcdsim_sketch_use_nodemcu(void);
/* `defaults` ends with NULL. */
void lcdsim_sketch_begin(const char* const* defaults);
/* Lets a scenario reset the sketch: memory is put back as it is now, and the constructors that follow
 * `running_constructor` run again. */
void lcdsim_sketch_restart_from(void (*running_constructor)(void), void (*setup_function)(void),
                                void (*loop_function)(void));
void lcdsim_sketch_run(void (*setup_function)(void), void (*loop_function)(void));

/* Bit 7 enables interrupts. */
volatile uint8_t* lcdsim_status_register(void);
int lcdsim_interrupt_of(int pin);
void lcdsim_delay_seconds(double seconds);
unsigned long millis(void);

/* avr-libc's conversions, and two wider ones. Outside base 10 a negative number shows as its bits. */
char* itoa(int value, char* text, int base);
char* utoa(unsigned value, char* text, int base);
char* ltoa(long value, char* text, int base);
char* ultoa(unsigned long value, char* text, int base);
char* lltoa(long long value, char* text, int base);
char* ulltoa(unsigned long long value, char* text, int base);
char* dtostrf(double value, signed char width, unsigned char decimals, char* text);
char* dtostre(double value, char* text, unsigned char decimals, unsigned char flags);
#define DTOSTR_ALWAYS_SIGN 1
#define DTOSTR_PLUS_SIGN 2
#define DTOSTR_UPPERCASE 4

/* Room for any number's text. */
#define LCDSIM_NUMBER_SIZE 600
/* As Print shows it, which is not quite as dtostrf does. */
char* lcdsim_printed_real(double value, unsigned char decimals, char* text);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
