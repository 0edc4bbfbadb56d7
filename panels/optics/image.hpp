#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "panels/optics/light.hpp"

namespace lcdsim {

/// sRGB with straight alpha.
struct Pixel {
  std::uint8_t r = 0;
  std::uint8_t g = 0;
  std::uint8_t b = 0;
  std::uint8_t a = 255;

  friend bool operator==(Pixel, Pixel) = default;
};

struct Image {
  Image(int columns, int rows, Pixel fill = {})
      : width(columns), height(rows), pixels(static_cast<std::size_t>(columns) * rows, fill) {}

  Pixel& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * width + x]; }
  Pixel at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * width + x]; }

  int width;
  int height;
  std::vector<Pixel> pixels;
};

/// Turns linear light into sRGB by table.
class SrgbEncoder {
 public:
  SrgbEncoder();

  Pixel operator()(Rgb light) const { return {channel(light.r), channel(light.g), channel(light.b)}; }

 private:
  static constexpr int levels = 4096;

  std::uint8_t channel(float light) const {
    return table_[std::clamp(static_cast<int>(light * (levels - 1)), 0, levels - 1)];
  }

  std::array<std::uint8_t, levels> table_{};
};

std::string encode_png(const Image& image);
/// Throws InputError.
Image decode_png(std::string_view bytes);

}  // namespace lcdsim
