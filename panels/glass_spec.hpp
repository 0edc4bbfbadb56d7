#pragma once

#include <optional>
#include <string>
#include <vector>

#include "panels/dots.hpp"
#include "sim/units.hpp"

namespace lcdsim {

struct Millimetres {
  double x = 0;
  double y = 0;
};

/// The module's body around the glass.
struct Body {
  Millimetres outline;
  /// Zero for chip-on-glass, which has a plastic frame instead of a board and a bezel.
  Millimetres bezel;
  /// Chip-on-glass has a flexible tail if it has no pins.
  int header_pins = 0;
  /// 1 for a row along the top edge, 2 for a block at the left.
  int header_rows = 1;
  /// From pin 1 on. Empty if their order is not known.
  std::vector<std::string> pin_names;
};

/// The degrees from the normal at which the contrast has fallen to `contrast_ratio`.
struct ViewLimits {
  double above = 0;
  double below = 0;
  double sideways = 0;
  double contrast_ratio = 0;
  bool is_assumed = false;
};

/// The glass as its datasheet gives it.
struct GlassSpec {
  int width;
  int height;
  Body body;
  Millimetres window;
  Millimetres dot;
  Millimetres pitch;
  /// On a character module: dots in a cell, and the cells' pitch.
  int cell_width = 0;
  int cell_height = 0;
  Millimetres cell_pitch;

  int duty;
  int bias;
  /// At 25 C, and where given at -20 C and 70 C.
  Volts rated;
  std::optional<Volts> rated_cold;
  std::optional<Volts> rated_hot;
  double contrast_ratio;
  Duration rise;
  Duration fall;
  /// The ratio of the voltages for 90 % and 10 % darkness. An estimate.
  double steepness;
  ViewLimits view;
};

/// How a part of the glass is being driven.
struct DriveZone {
  Rect area;
  Volts voltage;
  int duty;
  int bias;
  /// Rows that the chip does not scan see only the bias level.
  bool scanned = true;
  /// The chip means to show something here.
  bool showing = true;
};

}  // namespace lcdsim
