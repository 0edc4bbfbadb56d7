#pragma once

#include "sim/time.hpp"

namespace lcdsim {

/// The brightness of a lamp on a pin: its level, or its duty while it is switched too fast to see.
class PwmMeter {
 public:
  explicit PwmMeter(bool lit = true) : lit_(lit) {}

  void set(Time now, bool lit) {
    if (lit == lit_) return;
    lit_ = lit;
    (lit ? dark_time_ : lit_time_) = last_edge_ == never ? slowest_period : now - last_edge_;
    last_edge_ = now;
  }

  double level(Time now) const {
    const Duration period = lit_time_ + dark_time_;
    if (period > slowest_period || period == Duration{} || now - last_edge_ > 2 * period) return lit_ ? 1 : 0;
    return to_seconds(lit_time_) / to_seconds(period);
  }

 private:
  /// Slower than 40 Hz, the eye sees blinking.
  static constexpr Duration slowest_period = 25ms;

  bool lit_;
  Time last_edge_ = never;
  Duration lit_time_ = slowest_period;
  Duration dark_time_ = slowest_period;
};

}  // namespace lcdsim
