#include "panels/optics/image.hpp"

#include <cmath>

namespace lcdsim {

SrgbEncoder::SrgbEncoder() {
  for (int level = 0; level < levels; ++level) {
    const double light = (level + 0.5) / (levels - 1);
    const double encoded = light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
    table_[level] = static_cast<std::uint8_t>(std::lround(255 * std::min(encoded, 1.0)));
  }
}

}  // namespace lcdsim
