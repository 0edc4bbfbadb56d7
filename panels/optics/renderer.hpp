#pragma once

#include "panels/optics/geometry.hpp"
#include "panels/optics/glass.hpp"
#include "panels/optics/image.hpp"

namespace lcdsim {

inline constexpr int default_scale = 6;
inline constexpr int largest_scale = 16;

/// Throws InputError if a picture of the module would have too many pixels.
void check_picture_size(const GlassSpec& glass, double scale);

/// The board and bezel, or the frame, lit by the room and transparent outside the outline. The outline and
/// the window are the datasheet's; the rest is an illustration.
Image draw_body(const GlassSpec& glass, const Geometry& geometry, float room_light);

/// Draws one kind of module at one size, as the eye would see it.
class Renderer {
 public:
  /// `scale` is the pixels from one dot to the next across the glass. Throws InputError.
  Renderer(const GlassSpec& glass, double scale);

  /// Valid until the next call. With a `view` the module is tilted within it; `geometry` is of the flat one.
  const Image& render(const Module& module, const Glass& glass);
  const Geometry& geometry() const { return geometry_; }

 private:
  /// How much of one pixel of the window each of a run of dots covers.
  struct Footprint {
    int first = 0;
    std::array<float, 3> weights{};
  };
  struct Footprints {
    std::vector<Footprint> x;
    std::vector<Footprint> y;
  };

  static std::vector<Footprint> footprints(const Axis& axis, double shift, double width);
  void spread_rows(const std::vector<float>& darkness, const Footprints& prints,
                   std::vector<float>& rows) const;
  static void blend_rows(const std::vector<float>& rows, const Footprint& print, std::vector<float>& line);

  const GlassSpec* spec_;
  Geometry geometry_;
  Footprints dots_;
  Footprints shadows_;
  SrgbEncoder encode_;
  std::optional<float> room_light_;
  Image image_{0, 0};
  Image tilted_{0, 0};
  std::vector<float> dot_rows_;
  std::vector<float> shadow_rows_;
};

/// A picture of the module once its liquid crystal has settled.
Image render_settled(const Module& module, double scale);

}  // namespace lcdsim
