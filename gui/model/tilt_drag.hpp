#pragma once

#include <algorithm>
#include <cmath>

#include "panels/settings.hpp"

namespace lcdsim {

/// The view, in whole degrees, once the module's face has been dragged `right` and `down` by so many lines of
/// text. The face turns with the pointer, so the eye goes the other way.
inline ViewAngle dragged_view(ViewAngle from, double right, double down) {
  constexpr double degrees_a_line = 4;
  constexpr double steepest = 75;
  // Adding zero keeps "-0" out of the setting.
  const auto turn = [&](double angle, double lines) {
    return std::clamp(std::round(angle + lines * degrees_a_line), -steepest, steepest) + 0.0;
  };
  return {turn(from.vertical, down), turn(from.horizontal, -right)};
}

}  // namespace lcdsim
