#pragma once

#include <vector>

#include "panels/optics/shape.hpp"

namespace lcdsim::artwork {

inline constexpr double usual_pin_pitch = 2.54;

/// What lies on a board around its bezel. Nothing overlaps; what has no room is made smaller or left out.
struct BoardLayout {
  /// The plated rings of the mounting holes.
  std::vector<Shape> holes;
  /// From pin 1 on.
  std::vector<Shape> pads;
  /// The pins' names, or else the numbers of the first and the last.
  std::vector<Label> labels;
};

BoardLayout lay_out_board(const Body& body);

}  // namespace lcdsim::artwork
