// The HC-SR04 rangefinder. After a pulse on its trigger, the echo pin is high for 58 us a centimetre, or for
// 38 ms if nothing is within 4 m. With both on one pin, it stands for sensors such as the PING))).

#include "devices/kinds.hpp"

namespace lcdsim {
namespace {

class HcSr04 final : public DeviceOf<HcSr04> {
 public:
  explicit HcSr04(const PartSpec& part)
      : has_one_pin_(part.lines[0] == part.lines[1]),
        at_rest_(has_one_pin_ ? Drive{.pulled_down = echo} : Drive{.low = echo}) {
    drive = at_rest_;
  }

  void sense(Time now, const Nets& nets) override {
    // Both are assumed: the datasheet asks for 10 us, and gives no time for the burst.
    constexpr Duration least_trigger = 5us;
    constexpr Duration burst = 450us;
    // Its own echo is no trigger.
    if (has_one_pin_ && drive.high != 0) return;
    if ((nets.high & trigger) != 0) {
      if (high_since_ == no_event) high_since_ = now;
      return;
    }
    if (now - high_since_ >= least_trigger && next_event == no_event) next_event = now + burst;
    high_since_ = no_event;
  }

  void act(Time now) override {
    constexpr double reach = 400;
    drive = drive.high != 0 ? at_rest_ : Drive{.high = echo};
    if (drive.high != 0) next_event = now + (values[0] > reach ? Duration{38ms} : scale(58us, values[0]));
  }

 private:
  static constexpr PinBits trigger = 1;
  static constexpr PinBits echo = 2;

  bool has_one_pin_;
  Drive at_rest_;
  Time high_since_ = no_event;
};

constexpr std::array hc_sr04_values{ValueSpec{"cm", 2, 500, 50}};

}  // namespace

const DeviceKind hc_sr04_kind{.name = "hc-sr04",
                              .example = "9+10:cm=50",
                              .make = HcSr04::make,
                              .pin_count = 2,
                              .pins = "two pins, trigger and echo",
                              .values = hc_sr04_values};

}  // namespace lcdsim
