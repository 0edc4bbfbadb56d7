#pragma once

#include "panels/optics/geometry.hpp"
#include "panels/optics/image.hpp"
#include "panels/optics/shape.hpp"

namespace lcdsim::artwork {

/// Paints a module's body in linear light, everywhere but in its window.
class Canvas {
 public:
  explicit Canvas(const Geometry& geometry);

  /// Lays down the material that everything else is painted on.
  void lay(const Shape& shape, Rgb colour);
  void paint(const Shape& shape, Rgb colour, float opacity = 1, double softness = 0);
  void print(const Label& label, Rgb colour);
  void drill(const Shape& shape);

  Image develop(float light) const;

 private:
  template <class Apply>
  void cover(const Shape& shape, double softness, Apply apply);
  void blend(std::size_t pixel, Rgb colour, float share);

  const Geometry& geometry_;
  std::vector<Rgb> colours_;
  std::vector<float> alphas_;
};

}  // namespace lcdsim::artwork
