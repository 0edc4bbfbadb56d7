#pragma once

#include <cmath>

#include "sim/units.hpp"

namespace lcdsim {

/// What a trace's sample period lets one conclude. Edges n samples apart are really between n - 1 and n + 1
/// periods apart. The thresholds lie half a period off the grid, so that rounded timestamps do not matter.
class Sampling {
 public:
  explicit Sampling(SamplePeriod period = {}) : period_(period) {}

  SamplePeriod period() const { return period_; }
  bool exact() const { return period_ == SamplePeriod{}; }

  /// The shortest measured interval that proves `minimum` met.
  Duration met_from(Duration minimum) const {
    return exact() ? minimum : samples(std::ceil(minimum / period_ - rounding) + 0.5);
  }
  /// Measured intervals below this prove `minimum` broken.
  Duration broken_below(Duration minimum) const {
    return exact() ? minimum : samples(std::floor(minimum / period_ + rounding) - 0.5);
  }
  bool provably_shorter(Duration measured, Duration minimum) const {
    return measured < minimum && measured < broken_below(minimum);
  }

  /// A round sample rate that settles an undecidable interval, if it really is as long as measured.
  Hertz deciding_rate(Duration measured, Duration minimum) const;

 private:
  static constexpr double rounding = 1e-6;

  Duration samples(double count) const { return Duration{std::llround(count * period_.count())}; }

  SamplePeriod period_;
};

}  // namespace lcdsim
