#include "devices/i2c/target.hpp"

#include <utility>

namespace lcdsim {
namespace {

constexpr PinBits sda_bit = 0b10;

Pins bus_levels(PinBits high) {
  return Pins().drive(Pin::scl, (high & 1) != 0).drive(Pin::sda, (high & sda_bit) != 0);
}

}  // namespace

void I2cTarget::sense(Time now, const Nets& nets) {
  const PinBits before = std::exchange(high_, nets.high);
  if (((before ^ high_) & bus_pins) == 0) return;
  Observer nobody;
  const I2cPort::Event event = port_.step(now, bus_levels(before), bus_levels(high_), no_limits_,
                                          {nobody, no_limits_.sampling(), now});
  if (event == I2cPort::Event::acknowledge_clock) follow_acknowledge(now);
  if (event == I2cPort::Event::byte_received &&
      (port_.byte().is_address ? port_.address() == address_ : !port_.is_read()))
    port_.acknowledge();
  drive.low = (drive.low & ~sda_bit) | (port_.pulls_sda_low() ? sda_bit : 0);
}

void I2cTarget::follow_acknowledge(Time now) {
  const bool is_address = port_.byte().is_address;
  const bool has_had_enough = !is_address && port_.is_read() && (high_ & sda_bit) != 0;
  if (port_.address() != address_ || has_had_enough) return port_.ignore_rest();
  if (is_address) begin(port_.is_read(), now);
  if (port_.is_read()) return port_.send(read());
  if (!is_address) write(port_.byte().value, now);
}

void I2cTarget::drive_other_pins(const Drive& others) {
  drive = {(drive.low & bus_pins) | others.low << 2, others.high << 2, bus_pins | others.pulled_up << 2};
}

void RegisterTarget::write(std::uint8_t byte, Time now) {
  if (std::exchange(awaits_pointer_, false)) {
    pointer_ = static_cast<std::uint8_t>(byte % registers_.size());
  } else {
    store(step(), byte, now);
  }
}

std::uint8_t RegisterTarget::step() {
  return std::exchange(pointer_, static_cast<std::uint8_t>((pointer_ + 1) % registers_.size()));
}

}  // namespace lcdsim
