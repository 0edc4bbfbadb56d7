/* An I2C bus with nothing on it: no address is acknowledged. Display libraries include it whatever bus they
 * use. */

#ifndef LCDSIM_WIRE_H
#define LCDSIM_WIRE_H

#include <Arduino.h>

class __attribute__((visibility("default"))) TwoWire : public Stream {
 public:
  void begin() {}
  void setClock(uint32_t /*hertz*/) {}
  void beginTransmission(int /*address*/) {}
  uint8_t endTransmission(bool /*stop*/ = true) { return 2; /* address not acknowledged */ }
  uint8_t requestFrom(int /*address*/, int /*size*/) { return 0; }
  size_t write(uint8_t /*value*/) override { return 1; }
  size_t write(int value) { return write(static_cast<uint8_t>(value)); }
  using Print::write;
};
extern __attribute__((visibility("default"))) TwoWire Wire;

#endif
