#pragma once

#include <span>

#include "sim/units.hpp"

namespace lcdsim {

/// The two open-drain lines of an I2C bus, as a host has them.
class I2cLines {
 public:
  /// False pulls a line low; true lets it go.
  virtual void set(bool scl, bool sda) = 0;
  virtual void wait(Duration duration) = 0;
  /// The level on the wire.
  virtual bool sda() = 0;
  /// Is told how each address fared.
  virtual void addressed(std::uint8_t /*address*/, bool /*was_acknowledged*/) {}

 protected:
  ~I2cLines() = default;
};

enum class I2cResult : std::uint8_t { acknowledged, address_refused, data_refused };

/// Makes the edges of I2C transfers. The clock is low for 55 % of its period, which meets the bus's limits
/// at both 100 kHz and 400 kHz.
class I2cMaster {
 public:
  I2cMaster(I2cLines& lines, Hertz clock) : lines_(&lines) { set_clock(clock); }

  void set_clock(Hertz clock);

  /// Without `then_stop`, an acknowledged transfer stays open for a repeated start.
  I2cResult write(std::uint8_t address, std::span<const std::uint8_t> bytes, bool then_stop = true);
  I2cResult read(std::uint8_t address, std::span<std::uint8_t> bytes, bool then_stop = true);

  void start();
  void stop();
  /// Whether it was acknowledged.
  bool write_byte(std::uint8_t byte);
  std::uint8_t read_byte(bool acknowledge);

 private:
  void raise_clock(bool sda);
  bool clock_bit(bool sda);

  I2cLines* lines_;
  Duration low_{};
  Duration high_{};
  bool open_ = false;
  bool awaits_address_ = false;
};

}  // namespace lcdsim
