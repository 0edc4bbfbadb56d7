#pragma once

#include <optional>
#include <vector>

#include "panels/glass_spec.hpp"

namespace lcdsim {

/// Where a row or a column of dots lies along one side of a picture, in pixels.
struct Axis {
  int size;
  /// The viewing area, from its first pixel to just past its last.
  int window_begin;
  int window_end;
  std::vector<double> dot_begins;
  double dot_length;
  double pitch;

  /// The dot whose pitch covers `pixel`.
  std::optional<int> dot_at(double pixel) const;
};

/// A module's proportions at one magnification.
struct Geometry {
  /// `scale` is the pixels from one dot to the next across the glass.
  Geometry(const GlassSpec& glass, double scale);

  double pixels_per_mm;
  Axis x;
  Axis y;
};

}  // namespace lcdsim
