// A chip on an I2C bus, on a board with the bus's pull-ups. It never stretches the clock, and its timing is
// not judged.

#pragma once

#include "devices/device.hpp"
#include "sim/i2c_port.hpp"

namespace lcdsim {

class I2cTarget : public Device {
 public:
  /// SCL and SDA come first.
  static constexpr PinBits bus_pins = 0b11;

  explicit I2cTarget(const PartSpec& part) : address_(part.address) { drive.pulled_up = bus_pins; }

  void sense(Time now, const Nets& nets) final;

 protected:
  /// The host has addressed this chip.
  virtual void begin(bool is_read, Time now) = 0;
  virtual void write(std::uint8_t byte, Time now) = 0;
  virtual std::uint8_t read() = 0;

  PinBits high_pins() const { return high_; }
  /// What it does to the pins after SCL and SDA, the first of which is bit 0.
  void drive_other_pins(const Drive& others);

 private:
  void follow_acknowledge(Time now);

  std::uint8_t address_;
  PinBits high_ = bus_pins;
  I2cPort port_;
  TimingChecker no_limits_{Sampling{}};
};

/// The first byte of a write sets a pointer, which steps after each byte that is written or read.
class RegisterTarget : public I2cTarget {
 public:
  RegisterTarget(const PartSpec& part, std::size_t count) : I2cTarget(part), registers_(count) {}

 protected:
  void begin(bool is_read, Time /*now*/) override {
    awaits_pointer_ = !is_read;
    latched_ = registers_;
  }
  virtual void store(std::uint8_t index, std::uint8_t byte, Time /*now*/) { registers_[index] = byte; }

  std::vector<std::uint8_t> registers_;

 private:
  void write(std::uint8_t byte, Time now) final;
  std::uint8_t read() final { return latched_[step()]; }
  /// Returns where it was.
  std::uint8_t step();

  /// As they were when the transfer began, so that a clock cannot tick between two of its bytes.
  std::vector<std::uint8_t> latched_;
  std::uint8_t pointer_ = 0;
  bool awaits_pointer_ = false;
};

}  // namespace lcdsim
