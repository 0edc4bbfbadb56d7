#include "sim/sampling.hpp"

#include <algorithm>

namespace lcdsim {

Hertz Sampling::deciding_rate(Duration measured, Duration minimum) const {
  // Sampling can move an interval by one period, and the verdict needs one more to spare.
  const double margin = std::abs(to_seconds(measured - minimum));
  const double present = sample_rate(period_).value;
  const double needed = std::max(margin > 0 ? 2 / margin : 10 * present, 2 * present);
  const double decade = std::pow(10.0, std::floor(std::log10(needed)));
  for (const double step : {1.0, 2.0, 5.0}) {
    if (step * decade >= needed * (1 - rounding)) return Hertz{step * decade};
  }
  return Hertz{10 * decade};
}

}  // namespace lcdsim
