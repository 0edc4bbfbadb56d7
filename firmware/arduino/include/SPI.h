/* The SPI master, with real clock edges on pins 13 (SCK) and 11 (MOSI). */

#ifndef LCDSIM_SPI_H
#define LCDSIM_SPI_H

#include <Arduino.h>

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0x00
#define SPI_MODE1 0x04
#define SPI_MODE2 0x08
#define SPI_MODE3 0x0C
#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128

struct SPISettings {
  SPISettings(uint32_t clock = 4000000, uint8_t order = MSBFIRST, uint8_t mode = SPI_MODE0)
      : hertz(clock), bitOrder(order), dataMode(mode) {}

  uint32_t hertz;
  uint8_t bitOrder;
  uint8_t dataMode;
};

/* The clock runs at exactly the rate asked for. Nothing answers, so every transfer returns 0. */
class __attribute__((visibility("default"))) SPIClass {
 public:
  void begin();
  void end() {}
  void beginTransaction(SPISettings settings);
  void endTransaction() {}

  uint8_t transfer(uint8_t value);
  uint16_t transfer16(uint16_t value);
  void transfer(void* bytes, size_t size);

  void setBitOrder(uint8_t order) { beginTransaction({settings_.hertz, order, settings_.dataMode}); }
  void setDataMode(uint8_t mode) { beginTransaction({settings_.hertz, settings_.bitOrder, mode}); }
  void setClockDivider(uint8_t divider) {
    beginTransaction(
        {static_cast<uint32_t>(F_CPU / max(divider, 1)), settings_.bitOrder, settings_.dataMode});
  }

 private:
  SPISettings settings_;
};
extern __attribute__((visibility("default"))) SPIClass SPI;

#endif
