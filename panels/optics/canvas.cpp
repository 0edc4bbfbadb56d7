#include "panels/optics/canvas.hpp"

#include <cmath>

#include "controllers/hd44780/rom.hpp"

namespace lcdsim::artwork {
namespace {

bool has_ink(const Label& label, Millimetres point) {
  const double right = (point.x - label.box.centre.x) / label.box.size.x + 0.5;
  const double down = (point.y - label.box.centre.y) / label.box.size.y + 0.5;
  if (right <= 0 || right >= 1 || down <= 0 || down >= 1) return false;
  const auto column =
      static_cast<int>((label.is_turned ? 1 - down : right) * Label::dots_along(label.text.size()));
  const auto row = static_cast<int>((label.is_turned ? right : down) * Label::glyph_height);
  const unsigned dots = hd44780::a00_row(static_cast<std::uint8_t>(label.text[column / Label::advance]), row);
  return (dots << column % Label::advance & 1U << (Label::glyph_width - 1)) != 0;
}

}  // namespace

Canvas::Canvas(const Geometry& geometry)
    : geometry_(geometry),
      colours_(static_cast<std::size_t>(geometry.x.size) * geometry.y.size),
      alphas_(colours_.size()) {}

template <class Apply>
void Canvas::cover(const Shape& shape, double softness, Apply apply) {
  const double scale = geometry_.pixels_per_mm;
  const double blur = std::max(1.0, softness * scale);
  const double radius = shape.radius * scale;
  const double centre_x = geometry_.x.size / 2.0 + shape.centre.x * scale;
  const double centre_y = geometry_.y.size / 2.0 + shape.centre.y * scale;
  const double half_x = shape.size.x * scale / 2;
  const double half_y = shape.size.y * scale / 2;
  const auto clip = [](double pixel, int size) { return std::clamp(static_cast<int>(pixel), 0, size); };
  const int x_end = clip(centre_x + half_x + blur + 1, geometry_.x.size);
  const int y_end = clip(centre_y + half_y + blur + 1, geometry_.y.size);
  for (int y = clip(centre_y - half_y - blur, geometry_.y.size); y < y_end; ++y) {
    const double dy = std::abs(y + 0.5 - centre_y) - half_y + radius;
    const bool crosses_window = y >= geometry_.y.window_begin && y < geometry_.y.window_end;
    for (int x = clip(centre_x - half_x - blur, geometry_.x.size); x < x_end; ++x) {
      // The glass is drawn over the window anyway.
      if (crosses_window && x >= geometry_.x.window_begin && x < geometry_.x.window_end)
        x = geometry_.x.window_end;
      const double dx = std::abs(x + 0.5 - centre_x) - half_x + radius;
      const double outside = (dx > 0 && dy > 0 ? std::sqrt(dx * dx + dy * dy) : std::max(dx, dy)) - radius;
      apply(static_cast<std::size_t>(y) * geometry_.x.size + x,
            static_cast<float>(std::clamp(0.5 - outside / blur, 0.0, 1.0)));
    }
  }
}

void Canvas::blend(std::size_t pixel, Rgb colour, float share) {
  colours_[pixel] = colours_[pixel] + (colour - colours_[pixel]) * share;
}

void Canvas::lay(const Shape& shape, Rgb colour) {
  cover(shape, 0, [&](std::size_t pixel, float coverage) {
    if (coverage > alphas_[pixel]) colours_[pixel] = colour;
    alphas_[pixel] = std::max(alphas_[pixel], coverage);
  });
}

void Canvas::paint(const Shape& shape, Rgb colour, float opacity, double softness) {
  cover(shape, softness,
        [&](std::size_t pixel, float coverage) { blend(pixel, colour, coverage * opacity); });
}

void Canvas::print(const Label& label, Rgb colour) {
  // The font's dots are about a pixel wide, so each pixel is sampled on a grid.
  constexpr std::array offsets{0.125, 0.375, 0.625, 0.875};
  cover(label.box, 0, [&](std::size_t pixel, float /*coverage*/) {
    const int x = static_cast<int>(pixel) % geometry_.x.size;
    const int y = static_cast<int>(pixel) / geometry_.x.size;
    float share = 0;
    for (const double down : offsets) {
      for (const double right : offsets) {
        if (has_ink(label, {(x + right - geometry_.x.size / 2.0) / geometry_.pixels_per_mm,
                            (y + down - geometry_.y.size / 2.0) / geometry_.pixels_per_mm}))
          share += 1.0F / (offsets.size() * offsets.size());
      }
    }
    blend(pixel, colour, share);
  });
}

void Canvas::drill(const Shape& shape) {
  cover(shape, 0, [&](std::size_t pixel, float coverage) { alphas_[pixel] *= 1 - coverage; });
}

Image Canvas::develop(float light) const {
  const SrgbEncoder encode;
  Image image(geometry_.x.size, geometry_.y.size);
  for (int y = 0; y < image.height; ++y) {
    const float from_above =
        light * (1.12F - 0.24F * static_cast<float>(y) / static_cast<float>(image.height));
    for (int x = 0; x < image.width; ++x) {
      const std::size_t pixel = static_cast<std::size_t>(y) * image.width + x;
      image.pixels[pixel] = encode(colours_[pixel] * from_above);
      image.pixels[pixel].a = static_cast<std::uint8_t>(255 * alphas_[pixel]);
    }
  }
  return image;
}

}  // namespace lcdsim::artwork
