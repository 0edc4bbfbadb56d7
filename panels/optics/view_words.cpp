#include "panels/optics/view_words.hpp"

#include <fmt/core.h>

#include <cmath>

namespace lcdsim {

std::string to_string(ViewAngle view) {
  if (view == ViewAngle{}) return "straight ahead";
  const std::string vertical =
      fmt::format("{:g} degrees {}", std::abs(view.vertical), view.vertical > 0 ? "above" : "below");
  const std::string horizontal = fmt::format("{:g} degrees to the {}", std::abs(view.horizontal),
                                             view.horizontal > 0 ? "right" : "left");
  return view.horizontal == 0 ? vertical : view.vertical == 0 ? horizontal : vertical + " and " + horizontal;
}

std::string to_string(const ViewLimits& limits) {
  return fmt::format("a contrast ratio of {:g} at {:g} degrees above, {:g} below and {:g} to either side{}",
                     limits.contrast_ratio, limits.above, limits.below, limits.sideways,
                     limits.is_assumed ? " (assumed)" : "");
}

}  // namespace lcdsim
