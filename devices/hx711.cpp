// The HX711 load-cell converter at 10 samples a second. `counts` is what channel A gives at a gain of 128.
// Channel B reads 0, and there is no noise.

#include <cmath>

#include "devices/kinds.hpp"

namespace lcdsim {
namespace {

class Hx711 final : public DeviceOf<Hx711> {
 public:
  Hx711() {
    put(true);
    next_event = Time{settling};
  }

  void sense(Time now, const Nets& nets) override {
    constexpr Duration power_down = 60us;
    const bool is_high = (nets.high & clock) != 0;
    if (is_high == (high_since_ != no_event)) return;
    if (is_high) {
      shift();
    } else if (now - high_since_ > power_down) {
      pulses_ = pulses_at_128;
      put(true);
      next_event = now + settling;
    }
    high_since_ = is_high ? now : no_event;
  }

  void act(Time now) override {
    next_event = now + period;
    // A conversion waits while the last is being read, or while the chip is powered down.
    if ((pulses_ > 0 && pulses_ < pulses_at_128 && !has_waited_) || high_since_ != no_event) {
      has_waited_ = true;
      return;
    }
    // The pulses beyond 24 have chosen the input and the gain.
    if (pulses_ >= pulses_at_128)
      gain_ = pulses_ == pulses_at_128 ? 1 : pulses_ == pulses_at_128 + 1 ? 0 : 0.5;
    result_ = static_cast<std::uint32_t>(std::lround(values[0] * gain_));
    pulses_ = 0;
    has_waited_ = false;
    put(false);
  }

 private:
  static constexpr PinBits data = 1;
  static constexpr PinBits clock = 2;
  static constexpr int bits = 24;
  static constexpr int pulses_at_128 = bits + 1;
  static constexpr Duration period = 100ms;
  static constexpr Duration settling = 400ms;

  void put(bool high) { drive = high ? Drive{.high = data} : Drive{.low = data}; }

  void shift() {
    if (pulses_ == pulses_at_128 + 2) return;
    ++pulses_;
    put(pulses_ > bits || (result_ >> (bits - pulses_) & 1) != 0);
  }

  Time high_since_ = no_event;
  /// Since the last conversion.
  int pulses_ = pulses_at_128;
  bool has_waited_ = false;
  double gain_ = 1;
  std::uint32_t result_ = 0;
};

constexpr std::array hx711_values{ValueSpec{"counts", -0x800000, 0x7FFFFF, 0}};

}  // namespace

const DeviceKind hx711_kind{.name = "hx711",
                            .example = "2+3:counts=84000",
                            .make = Hx711::make,
                            .pin_count = 2,
                            .pins = "two pins, data and clock",
                            .values = hx711_values};

}  // namespace lcdsim
