#pragma once

#include <optional>

#include "sim/backpack_wiring.hpp"
#include "sim/i2c_master.hpp"

namespace lcdsim {

/// A backpack's own pins, as a host has them.
class BackpackLines : public I2cLines {
 public:
  virtual void drive(PinSet pins, Pins levels) = 0;
  void set(bool scl, bool sda) final {
    drive({Pin::scl, Pin::sda},
          Pins().drive(Pin::scl, scl).set(Pin::sda, sda ? Level::floating : Level::low));
  }

 protected:
  ~BackpackLines() = default;
};

/// Puts levels on a display's pins through its backpack, at 100 kHz, or 1 MHz for a shift register.
class BackpackMaster {
 public:
  BackpackMaster(const BackpackWiring& wiring, std::uint8_t address) : wiring_(wiring), address_(address) {}

  /// Sends nothing if the port already has them.
  void write(Pins display, BackpackLines& lines);
  /// DB. The lines that are defined in `recorded` are put on SDA in the backpack's place.
  std::uint8_t read(Pins recorded, BackpackLines& lines);

 private:
  void write_port(PortBits port, BackpackLines& lines) const;
  /// To each port whose byte differs from `before`.
  void write_registers(std::uint8_t index, PortBits bits, std::optional<PortBits> before,
                       I2cMaster& i2c) const;

  BackpackWiring wiring_;
  std::uint8_t address_;
  std::optional<PortBits> port_;
  std::optional<PortBits> inputs_;
};

}  // namespace lcdsim
