#pragma once

#include <algorithm>

#include "gui/views/style.hpp"
#include "sim/units.hpp"

namespace lcdsim {

/// A stretch of time laid out across a rectangle of the screen.
struct Plot {
  ImVec2 min;
  ImVec2 max;
  Time begin;
  Duration span;

  float width() const { return max.x - min.x; }
  Time end() const { return begin + span; }
  /// Far-off times stay near the rectangle, where a float is still exact.
  float x_of(Time time) const {
    return min.x +
           width() * static_cast<float>(std::clamp(to_seconds(time - begin) / to_seconds(span), -1.0, 2.0));
  }
  Time time_at(float x) const { return begin + scale(span, std::clamp((x - min.x) / width(), -1.0F, 2.0F)); }
};

}  // namespace lcdsim
