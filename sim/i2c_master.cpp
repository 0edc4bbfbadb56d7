#include "sim/i2c_master.hpp"

#include <utility>

#include "sim/error.hpp"

namespace lcdsim {

void I2cMaster::set_clock(Hertz clock) {
  if (!(clock >= Hertz{1} && clock <= Hertz{1e8})) refuse("{} is not a usable I2C clock", to_string(clock));
  // Whole nanoseconds keep a recording's timescale coarse.
  const auto period = std::chrono::ceil<std::chrono::nanoseconds>(scale(1s, 1 / clock.value));
  high_ = period * 45 / 100;
  low_ = period - high_;
}

// SCL has just fallen.
void I2cMaster::raise_clock(bool sda) {
  const Duration hold = std::chrono::floor<std::chrono::nanoseconds>(low_ / 4);
  lines_->wait(hold);
  lines_->set(false, sda);
  lines_->wait(low_ - hold);
  lines_->set(true, sda);
}

bool I2cMaster::clock_bit(bool sda) {
  raise_clock(sda);
  lines_->wait(high_);
  const bool level = sda && lines_->sda();
  lines_->set(false, sda);
  return level;
}

void I2cMaster::start() {
  open_ ? raise_clock(true) : lines_->set(true, true);
  lines_->wait(low_);
  lines_->set(true, false);
  lines_->wait(high_);
  lines_->set(false, false);
  open_ = awaits_address_ = true;
}

void I2cMaster::stop() {
  if (!open_) return;
  raise_clock(false);
  lines_->wait(high_);
  lines_->set(true, true);
  open_ = false;
}

bool I2cMaster::write_byte(std::uint8_t byte) {
  for (int bit = 7; bit >= 0; --bit) clock_bit((byte >> bit & 1) != 0);
  const bool is_acknowledged = !clock_bit(true);
  if (std::exchange(awaits_address_, false)) lines_->addressed(byte >> 1, is_acknowledged);
  return is_acknowledged;
}

std::uint8_t I2cMaster::read_byte(bool acknowledge) {
  unsigned byte = 0;
  for (int bit = 0; bit < 8; ++bit) byte = byte << 1 | (clock_bit(true) ? 1 : 0);
  clock_bit(!acknowledge);
  return static_cast<std::uint8_t>(byte);
}

I2cResult I2cMaster::write(std::uint8_t address, std::span<const std::uint8_t> bytes, bool then_stop) {
  start();
  I2cResult result = write_byte(static_cast<std::uint8_t>(address << 1)) ? I2cResult::acknowledged
                                                                         : I2cResult::address_refused;
  for (std::size_t i = 0; i < bytes.size() && result == I2cResult::acknowledged; ++i) {
    if (!write_byte(bytes[i])) result = I2cResult::data_refused;
  }
  if (then_stop || result != I2cResult::acknowledged) stop();
  return result;
}

I2cResult I2cMaster::read(std::uint8_t address, std::span<std::uint8_t> bytes, bool then_stop) {
  start();
  const bool answered = write_byte(static_cast<std::uint8_t>(address << 1 | 1));
  for (std::size_t i = 0; answered && i < bytes.size(); ++i) bytes[i] = read_byte(i + 1 < bytes.size());
  if (then_stop || !answered) stop();
  return answered ? I2cResult::acknowledged : I2cResult::address_refused;
}

}  // namespace lcdsim
