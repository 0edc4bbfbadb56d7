/* The SPI master, with real edges on SCK and MOSI, or on the pins that a sketch chooses. */

#ifndef LCDSIM_SPI_H
#define LCDSIM_SPI_H

#include <Arduino.h>

#define SPI_HAS_TRANSACTION 1
#define SPI_HAS_NOTUSINGINTERRUPT 1
#define SPI_MODE0 0x00
#define SPI_MODE1 0x04
#define SPI_MODE2 0x08
#define SPI_MODE3 0x0C

/* The low three bits are the ATmega's SPI2X, SPR1 and SPR0. The rest tell these from a plain divisor, which
 * faster boards take. */
#define LCDSIM_SPI_CODE 0xF8
#define SPI_CLOCK_DIV4 (LCDSIM_SPI_CODE | 0)
#define SPI_CLOCK_DIV16 (LCDSIM_SPI_CODE | 1)
#define SPI_CLOCK_DIV64 (LCDSIM_SPI_CODE | 2)
#define SPI_CLOCK_DIV128 (LCDSIM_SPI_CODE | 3)
#define SPI_CLOCK_DIV2 (LCDSIM_SPI_CODE | 4)
#define SPI_CLOCK_DIV8 (LCDSIM_SPI_CODE | 5)
#define SPI_CLOCK_DIV32 (LCDSIM_SPI_CODE | 6)

/* Libraries expect this of any board but an AVR. */
typedef uint8_t BitOrder;

struct SPISettings {
  SPISettings(uint32_t rate = 4000000, uint8_t order = MSBFIRST, uint8_t mode = SPI_MODE0)
      : hertz(rate), bitOrder(order), dataMode(mode) {}

  uint32_t hertz;
  uint8_t bitOrder;
  uint8_t dataMode;
};

class LCDSIM_EXPORTED SPIClass {
 public:
  static void begin();
  /* As on an ESP32. The select is the sketch's to work. */
  static void begin(int8_t sck, int8_t miso = -1, int8_t mosi = -1, int8_t ss = -1);
  static void end() {}
  static void beginTransaction(SPISettings settings);
  static void endTransaction() {}
  static void usingInterrupt(uint8_t /*interrupt*/) {}
  static void notUsingInterrupt(uint8_t /*interrupt*/) {}

  static uint8_t transfer(uint8_t value);
  static uint16_t transfer16(uint16_t value);
  static void transfer(void* bytes, size_t size);
  static void write(uint8_t value) { transfer(value); }

  static void setFrequency(uint32_t hertz);
  static void setBitOrder(uint8_t order);
  static void setDataMode(uint8_t mode);
  static void setClockDivider(uint8_t divider) { set_divider(divider, F_CPU); }

 private:
  static void set_divider(uint8_t divider, unsigned long processor_hertz);
};
extern LCDSIM_EXPORTED SPIClass SPI;

#endif
