#pragma once

#include "panels/optics/geometry.hpp"
#include "panels/optics/image.hpp"

namespace lcdsim {

/// The board and bezel, or the frame, lit by the room and transparent outside the outline. The outline and
/// the window are the datasheet's; the rest is an illustration.
Image draw_body(const GlassSpec& glass, const Geometry& geometry, float room_light);

}  // namespace lcdsim
