/* The I2C master, with real edges on SDA and SCL, or on the pins that a sketch chooses. */

#ifndef LCDSIM_WIRE_H
#define LCDSIM_WIRE_H
/* Libraries look for this to learn that Wire was included. */
#define TwoWire_h

#include <Arduino.h>

#define BUFFER_LENGTH 32
#define WIRE_HAS_END 1
#define WIRE_HAS_TIMEOUT 1

class LCDSIM_EXPORTED TwoWire : public Stream {
 public:
  /* Libraries call this too, so it leaves a bus on the sketch's own pins as it is. */
  bool begin();
  /* A pin of -1 stays as it was, and 0 Hz is 100 kHz. */
  bool begin(int sda, int scl);
  bool begin(int sda, int scl, uint32_t hertz);
  /* For the next begin(). It fails while the bus runs. */
  bool setPins(int sda, int scl);
  void end();
  void setClock(uint32_t hertz);

  /* There is no other master, so nothing calls on a sketch that takes an address. */
  void begin(int /*address*/) { begin(); }
  void onReceive(void (* /*handler*/)(int)) {}
  void onRequest(void (* /*handler*/)()) {}

  /* Nothing stretches the clock, so nothing times out. */
  void setWireTimeout(uint32_t /*microseconds*/ = 25000, bool /*reset*/ = false) {}
  bool getWireTimeoutFlag() { return false; }
  void clearWireTimeoutFlag() {}

  void beginTransmission(int address);
  /* 0 for success, 2 if the address was not acknowledged, 3 if a byte was not. */
  uint8_t endTransmission(bool stop = true);
  size_t write(uint8_t value) override;
  size_t write(const uint8_t* bytes, size_t size) override;
  size_t write(int value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned value) { return write(static_cast<uint8_t>(value)); }
  size_t write(long value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned long value) { return write(static_cast<uint8_t>(value)); }
  using Print::write;

  uint8_t requestFrom(int address, int size, bool stop = true);
  /* First writes the `register_size` low bytes of `register_address`, the highest first. */
  uint8_t requestFrom(int address, int size, uint32_t register_address, uint8_t register_size, bool stop);
  int available() override;
  int peek() override { return next_ < received_size_ ? received_[next_] : -1; }
  int read() override { return next_ < received_size_ ? received_[next_++] : -1; }

 private:
  uint8_t address_ = 0;
  uint8_t queued_[BUFFER_LENGTH] = {};
  uint8_t queued_size_ = 0;
  uint8_t received_[BUFFER_LENGTH] = {};
  uint8_t received_size_ = 0;
  uint8_t next_ = 0;
};
extern LCDSIM_EXPORTED TwoWire Wire;

#endif
