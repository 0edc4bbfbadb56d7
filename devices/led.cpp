// An output to watch: a lamp, a relay or a buzzer. It does not load its pin.

#include <utility>

#include "devices/kinds.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

class Led final : public DeviceOf<Led> {
 public:
  void sense(Time now, const Nets& nets) override {
    nets_ = nets;
    if (is_lit() && !was_lit_) earlier_start_ = std::exchange(start_, now);
    was_lit_ = is_lit();
  }

  bool set(std::string_view name, std::string_view text, Time /*now*/) override {
    if (name != "active") return false;
    if (text != "high" && text != "low") refuse("{} is not high or low", quote(text));
    is_active_low_ = text == "low";
    return true;
  }

  // PWM and tones count as on, down to 50 Hz.
  std::optional<bool> is_on(Time now) const override {
    constexpr Duration longest_period = 20ms;
    const Duration period = start_ - earlier_start_;
    return is_lit() || (period <= longest_period && now - start_ <= 2 * period);
  }

 private:
  bool is_lit() const { return (is_active_low_ ? nets_.held_low : nets_.high) != 0; }

  Nets nets_;
  bool is_active_low_ = false;
  bool was_lit_ = false;
  /// Of the last two pulses.
  Time start_ = never;
  Time earlier_start_ = never;
};

}  // namespace

const DeviceKind led_kind{.name = "led", .example = "13", .make = Led::make, .shares_pins = true};

}  // namespace lcdsim
