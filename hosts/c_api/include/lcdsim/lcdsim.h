/* lcdsim: a simulated LCD module for firmware that is built on the host. C99.
 *
 * Modules share nothing, so each thread may have its own. A call that fails returns LCDSIM_FAILED, NULL or
 * -1, and lcdsim_last_error() says why. A wrong bus cycle is no failure: it becomes a finding. Strings stay
 * valid until the next call that returns a string or findings for the same module. */

#ifndef LCDSIM_LCDSIM_H
#define LCDSIM_LCDSIM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct lcdsim_module lcdsim_module;

typedef enum lcdsim_status { LCDSIM_OK = 0, LCDSIM_FAILED = -1 } lcdsim_status;

typedef enum lcdsim_pin {
  LCDSIM_DB0,
  LCDSIM_DB1,
  LCDSIM_DB2,
  LCDSIM_DB3,
  LCDSIM_DB4,
  LCDSIM_DB5,
  LCDSIM_DB6,
  LCDSIM_DB7,
  LCDSIM_RS,
  LCDSIM_RW,
  LCDSIM_E1,
  LCDSIM_E2,
  LCDSIM_WR,
  LCDSIM_RD,
  LCDSIM_CS1,
  LCDSIM_CS2,
  LCDSIM_RESET,
  LCDSIM_PS,
  LCDSIM_C86,
  LCDSIM_IRS,
  LCDSIM_FS,
  LCDSIM_RV,
  LCDSIM_BL,
  LCDSIM_BLR,
  LCDSIM_BLG,
  LCDSIM_BLB,
  /* The same pins under other modules' names. */
  LCDSIM_DI = LCDSIM_RS,
  LCDSIM_A0 = LCDSIM_RS,
  LCDSIM_CD = LCDSIM_RS,
  LCDSIM_E = LCDSIM_E1,
  LCDSIM_CE = LCDSIM_CS1,
  LCDSIM_RST = LCDSIM_RESET,
  LCDSIM_RES = LCDSIM_RESET,
  LCDSIM_SCL = LCDSIM_DB6,
  LCDSIM_SI = LCDSIM_DB7
} lcdsim_pin;

typedef enum lcdsim_severity { LCDSIM_NOTE, LCDSIM_WARNING, LCDSIM_ERROR } lcdsim_severity;

/* Only the library makes these, so later releases may add fields at the end. */
typedef struct lcdsim_finding {
  const char* rule;
  lcdsim_severity severity;
  uint64_t count;
  int64_t first_ps;
  const char* message;
  /* 1 if lcdsim_waive has named the rule. */
  int waived;
} lcdsim_finding;

/* What an I2C transfer gives. Each but the first ends it with a stop. */
typedef enum lcdsim_i2c_result {
  LCDSIM_I2C_ACK = 0,
  LCDSIM_I2C_ADDRESS_NACK = 1,
  LCDSIM_I2C_DATA_NACK = 2,
  LCDSIM_I2C_FAILED = -1
} lcdsim_i2c_result;

typedef void (*lcdsim_finding_callback)(const lcdsim_finding* finding, void* context);

/* The calling thread's last failure. */
const char* lcdsim_last_error(void);

/* A module by id, part number or the path of its .json description, just powered on at time 0, with each pin
 * at its resting level. */
lcdsim_module* lcdsim_create(const char* module);
/* Completes a recording and waits for the window to be closed. Takes NULL. */
lcdsim_status lcdsim_destroy(lcdsim_module* lcd);
/* Any setting that `lcdsim modules ID` lists, or "start". That, "seed" and "backpack" must come before time
 * advances. */
lcdsim_status lcdsim_set(lcdsim_module* lcd, const char* name, const char* value);
/* These two must come before time advances. Watching holds the program to real time. */
lcdsim_status lcdsim_record_vcd(lcdsim_module* lcd, const char* path);
lcdsim_status lcdsim_watch(lcdsim_module* lcd);

/* Pins. Those set between two advances change together. `pin` is an lcdsim_pin, or what
 * lcdsim_pin_named gives for a name that `lcdsim modules ID` lists. A backpack's pins have only names. */
int lcdsim_pin_named(const lcdsim_module* lcd, const char* name);
lcdsim_status lcdsim_set_pin(lcdsim_module* lcd, int pin, int high);
lcdsim_status lcdsim_release_pin(lcdsim_module* lcd, int pin);
lcdsim_status lcdsim_set_bus(lcdsim_module* lcd, uint8_t byte);
/* Drives DB4-DB7 from the low four bits. */
lcdsim_status lcdsim_set_nibble(lcdsim_module* lcd, uint8_t nibble);
lcdsim_status lcdsim_release_bus(lcdsim_module* lcd);
/* DB as the host would read it now. Lines with no valid level read as 1, and are set in *undefined unless
 * that is NULL. */
int lcdsim_sample_bus(lcdsim_module* lcd, uint8_t* undefined);
/* One pin likewise: 0 or 1. */
int lcdsim_sample_pin(lcdsim_module* lcd, int pin);

/* I2C to a backpack, edge by edge at the set clock (100 kHz at first). Transfers advance time. An address has
 * seven bits. With `stop` 0, the next transfer begins with a repeated start. */
lcdsim_status lcdsim_i2c_configure(lcdsim_module* lcd, double hertz);
lcdsim_i2c_result lcdsim_i2c_write(lcdsim_module* lcd, int address, const uint8_t* bytes, size_t size,
                                   int stop);
lcdsim_i2c_result lcdsim_i2c_read(lcdsim_module* lcd, int address, uint8_t* bytes, size_t size, int stop);

/* SPI likewise (4 MHz, mode 0, at first), to a chip's serial bus or a shift register. The mode is twice CPOL
 * plus CPHA; setting it puts the clock at its idle level. Selects and latches are pins like any other. No
 * module answers on this bus. */
lcdsim_status lcdsim_spi_configure(lcdsim_module* lcd, double hertz, int mode, int lsb_first);
lcdsim_status lcdsim_spi_write(lcdsim_module* lcd, const uint8_t* bytes, size_t size);

/* Time. */
lcdsim_status lcdsim_advance_ns(lcdsim_module* lcd, int64_t nanoseconds);
lcdsim_status lcdsim_advance_to_ps(lcdsim_module* lcd, int64_t picoseconds);
int64_t lcdsim_now_ps(const lcdsim_module* lcd);

/* Whole cycles with legal timing, on the bus that the mode pins choose. They advance time. */
lcdsim_status lcdsim_write_command(lcdsim_module* lcd, uint8_t byte);
lcdsim_status lcdsim_write_data(lcdsim_module* lcd, uint8_t byte);
/* One command strobe on DB4-DB7, for the start-up of a 4-bit bus. */
lcdsim_status lcdsim_write_nibble(lcdsim_module* lcd, uint8_t nibble);
int lcdsim_read_status(lcdsim_module* lcd);
int lcdsim_read_data(lcdsim_module* lcd);
lcdsim_status lcdsim_reset(lcdsim_module* lcd);
/* 1 (the default), 2, or 3 for both. */
lcdsim_status lcdsim_select_chips(lcdsim_module* lcd, unsigned chips);
lcdsim_status lcdsim_use_nibbles(lcdsim_module* lcd, int on);
/* On by default: the calls above wait out the power-on and execution times. Off, that is the driver's job. */
lcdsim_status lcdsim_auto_wait(lcdsim_module* lcd, int on);

/* What the module shows and holds. */
int lcdsim_width(const lcdsim_module* lcd);
int lcdsim_height(const lcdsim_module* lcd);
/* Fills width x height bytes, row by row, with 1 for a dot that is on. */
lcdsim_status lcdsim_dots(lcdsim_module* lcd, uint8_t* dots, size_t size);
/* 0 for a module that has no characters. */
int lcdsim_text_rows(lcdsim_module* lcd);
/* One row of characters in UTF-8, counted from 0. */
const char* lcdsim_text(lcdsim_module* lcd, int row);
/* Copies up to `size` bytes and returns the memory's whole size. Chips count from 1. Memory 0 is the display
 * RAM, page after page; on the HD44780 memory 1 is CGRAM. */
int lcdsim_ram(lcdsim_module* lcd, int chip, int memory, uint8_t* bytes, size_t size);
lcdsim_status lcdsim_save_dots(lcdsim_module* lcd, const char* path);
/* The module as the eye would see it once settled, at `scale` pixels a dot (1 to 16). */
lcdsim_status lcdsim_save_png(lcdsim_module* lcd, const char* path, int scale);

/* Findings, as a replay that ended now would give them: errors first, repeats folded. */
int lcdsim_finding_count(lcdsim_module* lcd);
/* Indexes the list that the last lcdsim_finding_count made. */
const lcdsim_finding* lcdsim_finding_at(lcdsim_module* lcd, int index);
/* Calls back when a finding first occurs, from inside the call that ends the instant in which it arose: most
 * often a delay. The finding lasts only as long as the callback, which must not use this module. What can be
 * judged only at the end, such as a blank display, is not called back. NULL stops the calls. */
lcdsim_status lcdsim_on_finding(lcdsim_module* lcd, lcdsim_finding_callback callback, void* context);
/* As --waive: the rule's findings, earlier ones too, are still listed and called back, but no longer fail
 * lcdsim_check_findings. */
lcdsim_status lcdsim_waive(lcdsim_module* lcd, const char* rule);

/* For assertions. Each returns "" if all is well, and otherwise what is wrong, drawn in plain text. They
 * never return NULL: a failure's message comes back the same way. */
const char* lcdsim_check_findings(lcdsim_module* lcd, int least_severity);
const char* lcdsim_check_text(lcdsim_module* lcd, const char* rows);
/* A .pbm, .png or .txt reference, as for `lcdsim replay --expect`. */
const char* lcdsim_check_file(lcdsim_module* lcd, const char* path);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
