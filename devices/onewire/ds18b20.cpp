// The DS18B20 thermometer, with a supply of its own. It reads 85 degrees until its first conversion has
// ended.

#include <cmath>

#include "devices/kinds.hpp"
#include "devices/onewire/target.hpp"

namespace lcdsim {
namespace {

class Ds18b20 final : public DeviceOf<Ds18b20, OneWireTarget> {
 public:
  explicit Ds18b20(const PartSpec& part) : DeviceOf(0x28, part) {}

 private:
  enum Command : std::uint8_t {
    none = 0,
    convert = 0x44,
    copy_scratchpad = 0x48,
    write_scratchpad = 0x4E,
    recall = 0xB8,
    read_scratchpad = 0xBE,
  };

  void take(std::uint8_t byte, int index, Time now) override {
    if (index > 0) {
      if (command_ == write_scratchpad && index <= 3)
        kept_[index - 1] = index == 3 ? (byte & 0x60) | 0x1F : byte;
      return;
    }
    if (now >= converted_at_) sixteenths_ = converting_;
    command_ = byte;
    if (byte == convert) start_conversion(now);
    if (byte == copy_scratchpad) eeprom_ = kept_;
    if (byte == recall) kept_ = eeprom_;
    if (byte == read_scratchpad) send_scratchpad();
  }

  bool idle_bit(Time now) const override { return command_ != convert || now >= converted_at_; }

  void start_conversion(Time now) {
    const int lost_bits = 3 - (kept_[2] >> 5);
    converting_ = static_cast<std::uint16_t>(std::lround(values[0] * 16) >> lost_bits << lost_bits);
    converted_at_ = now + Duration{750ms} / (1 << lost_bits);
  }

  void send_scratchpad() {
    const auto low = static_cast<std::uint8_t>(sixteenths_);
    const auto high = static_cast<std::uint8_t>(sixteenths_ >> 8);
    std::array<std::uint8_t, 9> bytes{low, high, kept_[0], kept_[1], kept_[2], 0xFF, 0x0C, 0x10};
    bytes[8] = onewire_crc(std::span(bytes).first(8));
    send(bytes);
  }

  std::uint8_t command_ = none;
  /// TH, TL and the configuration.
  std::array<std::uint8_t, 3> kept_{0x4B, 0x46, 0x7F};
  std::array<std::uint8_t, 3> eeprom_ = kept_;
  std::uint16_t sixteenths_ = 85 * 16;
  std::uint16_t converting_ = sixteenths_;
  Time converted_at_;
};

constexpr std::array ds18b20_values{ValueSpec{"celsius", -55, 125, 22, 0.0625}};

}  // namespace

const DeviceKind ds18b20_kind{
    .name = "ds18b20", .example = "4", .make = Ds18b20::make, .values = ds18b20_values, .shares_pins = true};

}  // namespace lcdsim
