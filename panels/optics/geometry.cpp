#include "panels/optics/geometry.hpp"

#include <cmath>

namespace lcdsim {
namespace {

/// One direction of a GlassSpec, in millimetres.
struct Side {
  int dots;
  int cell_dots;
  double outline, window, dot, pitch, cell_pitch;
};

Axis lay_out(const Side& side, double pixels_per_mm) {
  const auto whole = [&](double mm) { return static_cast<int>(std::lround(mm * pixels_per_mm)); };
  const auto offset = [&](int dot) {
    if (side.cell_dots == 0) return dot * side.pitch * pixels_per_mm;
    const int cell = dot / side.cell_dots;
    // Cells start on whole pixels, so that every character is drawn alike.
    return whole(cell * side.cell_pitch) + dot % side.cell_dots * side.pitch * pixels_per_mm;
  };
  Axis axis{.size = whole(side.outline),
            .dot_length = side.dot * pixels_per_mm,
            .pitch = side.pitch * pixels_per_mm};
  axis.window_begin = whole((side.outline - side.window) / 2);
  axis.window_end = axis.size - axis.window_begin;
  const double first = std::round((axis.size - offset(side.dots - 1) - axis.dot_length) / 2);
  for (int dot = 0; dot < side.dots; ++dot) axis.dot_begins.push_back(first + offset(dot));
  return axis;
}

}  // namespace

std::optional<int> Axis::dot_at(double pixel) const {
  const auto next = std::ranges::upper_bound(dot_begins, pixel);
  if (next == dot_begins.begin() || pixel >= *(next - 1) + pitch) return std::nullopt;
  return static_cast<int>(next - dot_begins.begin() - 1);
}

Geometry::Geometry(const GlassSpec& glass, double scale)
    : pixels_per_mm(scale / glass.pitch.x),
      x(lay_out({glass.width, glass.cell_width, glass.body.outline.x, glass.window.x, glass.dot.x,
                 glass.pitch.x, glass.cell_pitch.x},
                pixels_per_mm)),
      y(lay_out({glass.height, glass.cell_height, glass.body.outline.y, glass.window.y, glass.dot.y,
                 glass.pitch.y, glass.cell_pitch.y},
                pixels_per_mm)) {}

}  // namespace lcdsim
