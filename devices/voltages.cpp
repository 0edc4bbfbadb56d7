// Parts that put a voltage on one pin. It reads as high above half the supply.

#include <bit>

#include "devices/kinds.hpp"

namespace lcdsim {
namespace {

class VoltageSource : public Device {
 public:
  VoltageSource(const PartSpec& /*part*/, Volts supply) : supply_(supply) {}

  void update(Time /*now*/) final { drive = voltage() > supply_ * 0.5 ? Drive{.high = 1} : Drive{.low = 1}; }

 protected:
  Volts supply_;
};

class Analog final : public DeviceOf<Analog, VoltageSource> {
 public:
  using DeviceOf::DeviceOf;

  std::optional<Volts> voltage() const override { return Volts{values[0]}; }
};

/// 2 k to VCC, and from the pin to ground, through each key in turn, 0, 330, 620, 1 k and 3.3 k in series.
class KeypadShield final : public DeviceOf<KeypadShield, VoltageSource> {
 public:
  using DeviceOf::DeviceOf;

  std::optional<Volts> voltage() const override {
    constexpr double pull_up = 2000;
    constexpr std::array<double, 5> ladder{0, 330, 950, 1950, 5250};
    if (closed == 0) return supply_;
    const double ohms = ladder.at(std::countr_zero(closed));
    return supply_ * (ohms / (ohms + pull_up));
  }
};

constexpr std::array analog_values{ValueSpec{"volts", 0, 0, 0, 0.01}};

}  // namespace

const DeviceKind analog_kind{
    .name = "analog", .example = "A0", .make = Analog::make, .values = analog_values};
const DeviceKind keypad_shield_kind{.name = "keypad-shield", .example = "A0", .make = KeypadShield::make};

}  // namespace lcdsim
