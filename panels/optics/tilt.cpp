#include "panels/optics/tilt.hpp"

#include <cmath>
#include <numbers>

namespace lcdsim {
namespace {

/// The eye's distance, in lengths of the module's longer side.
constexpr double eye_distance = 4;
constexpr int most_samples = 4;

/// In pixels from a picture's centre.
struct Offset {
  double x;
  double y;
};

/// Maps the tilted picture to the flat one. Rows stay level, so that a long module need hardly shrink.
class Perspective {
 public:
  Perspective(const Image& flat, ViewAngle view) {
    const double vertical = view.vertical * std::numbers::pi / 180;
    const double horizontal = view.horizontal * std::numbers::pi / 180;
    const double distance = eye_distance * std::max(flat.width, flat.height);
    squeeze_ = {std::cos(horizontal), std::cos(vertical)};
    shear_ = std::sin(horizontal) * std::sin(vertical);
    nearness_ = {std::sin(horizontal) / distance, -std::sin(vertical) * std::cos(horizontal) / distance};
    for (const double x : {-flat.width / 2.0, flat.width / 2.0}) {
      for (const double y : {-flat.height / 2.0, flat.height / 2.0}) {
        const double depth = 1 - x * nearness_.x - y * nearness_.y;
        shrink_ =
            std::max({shrink_, std::abs((x * squeeze_.x + y * shear_) / depth / x), squeeze_.y / depth});
      }
    }
  }

  /// Nothing beyond the horizon.
  std::optional<Offset> source(Offset seen) const {
    const double y = seen.y * shrink_ / squeeze_.y;
    const double x = (seen.x * shrink_ - y * shear_) / squeeze_.x;
    const double divisor = 1 + x * nearness_.x + y * nearness_.y;
    return divisor > 0 ? std::optional(Offset{x / divisor, y / divisor}) : std::nullopt;
  }

  /// Enough in each pixel that no gap between dots is skipped.
  int samples_across() const { return samples(squeeze_.x); }
  int samples_down() const { return samples(squeeze_.y); }

 private:
  int samples(double squeeze) const {
    return std::min(most_samples, static_cast<int>(shrink_ / squeeze + 0.7));
  }

  Offset squeeze_{};
  double shear_;
  Offset nearness_{};
  /// Keeps the nearest corner in the picture.
  double shrink_ = 1;
};

/// Sums samples of a picture, weighted by their opacity.
class PixelMixer {
 public:
  void add(const Image& image, Offset at) {
    const double x = at.x + (image.width - 1) / 2.0;
    const double y = at.y + (image.height - 1) / 2.0;
    if (x <= -1 || y <= -1 || x >= image.width || y >= image.height) return;
    const int left = static_cast<int>(x + 1) - 1;
    const int top = static_cast<int>(y + 1) - 1;
    for (int row = std::max(top, 0); row < std::min(top + 2, image.height); ++row) {
      for (int column = std::max(left, 0); column < std::min(left + 2, image.width); ++column) {
        const Pixel pixel = image.at(column, row);
        const double weight = (1 - std::abs(x - column)) * (1 - std::abs(y - row)) * pixel.a;
        red_ += weight * pixel.r;
        green_ += weight * pixel.g;
        blue_ += weight * pixel.b;
        opacity_ += weight;
      }
    }
  }

  Pixel mean(int samples) const {
    if (opacity_ <= 0) return {0, 0, 0, 0};
    const auto level = [](double value) { return static_cast<std::uint8_t>(std::lrint(value)); };
    return {level(red_ / opacity_), level(green_ / opacity_), level(blue_ / opacity_),
            level(opacity_ / samples)};
  }

 private:
  double red_ = 0;
  double green_ = 0;
  double blue_ = 0;
  double opacity_ = 0;
};

}  // namespace

Image tilted(const Image& flat, ViewAngle view) {
  const Perspective perspective(flat, view);
  const int across = perspective.samples_across();
  const int down = perspective.samples_down();
  Image image(flat.width, flat.height);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      PixelMixer mixer;
      for (int row = 0; row < down; ++row) {
        for (int column = 0; column < across; ++column) {
          const Offset seen{x + (column + 0.5) / across - image.width / 2.0,
                            y + (row + 0.5) / down - image.height / 2.0};
          if (const auto source = perspective.source(seen)) mixer.add(flat, *source);
        }
      }
      image.at(x, y) = mixer.mean(across * down);
    }
  }
  return image;
}

}  // namespace lcdsim
