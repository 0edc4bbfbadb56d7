// Stands in for any other I2C chip: 256 registers that hold 0, or what they were given, until the host writes
// them.

#include "devices/i2c/target.hpp"
#include "devices/kinds.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

class Registers final : public DeviceOf<Registers, RegisterTarget> {
 public:
  explicit Registers(const PartSpec& part) : DeviceOf(part, 256) {}

  /// "0x3B=0x12", or "0x3B=0x12+0x34" for that register and the next.
  bool set(std::string_view name, std::string_view text, Time /*now*/) override {
    if (name.empty() || name[0] < '0' || name[0] > '9') return false;
    std::size_t index = parse_unsigned(name, 0xFF);
    if (text.empty()) refuse("the register's value is missing");
    for (const std::string_view byte : split(text, '+'))
      registers_[index++ % registers_.size()] = static_cast<std::uint8_t>(parse_unsigned(byte, 0xFF));
    return true;
  }
};

}  // namespace

const DeviceKind registers_kind{
    .name = "registers", .example = "address=0x68:0x75=0x68", .make = Registers::make, .address = 0x68};

}  // namespace lcdsim
