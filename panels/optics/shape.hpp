#pragma once

#include <algorithm>
#include <string>

#include "panels/glass_spec.hpp"

namespace lcdsim::artwork {

/// A rounded rectangle, in millimetres from the module's centre.
struct Shape {
  Millimetres centre;
  Millimetres size;
  double radius = 0;
};

inline Shape disc(Millimetres centre, double diameter) {
  return {centre, {diameter, diameter}, diameter / 2};
}

inline Shape grown(Shape shape, double margin) {
  return {shape.centre,
          {shape.size.x + 2 * margin, shape.size.y + 2 * margin},
          std::max(0.0, shape.radius + margin)};
}

inline Shape moved(Shape shape, double right, double down) {
  return {{shape.centre.x + right, shape.centre.y + down}, shape.size, shape.radius};
}

/// A line of print in the HD44780's font.
struct Label {
  static constexpr int glyph_width = 5;
  static constexpr int glyph_height = 7;
  static constexpr int advance = glyph_width + 1;
  static int dots_along(std::size_t characters) { return advance * static_cast<int>(characters) - 1; }

  std::string text;
  /// The text fills it.
  Shape box;
  /// It reads upward.
  bool is_turned = false;
};

}  // namespace lcdsim::artwork
