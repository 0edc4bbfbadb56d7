// Plain pictures of dots, and of how two sets of them differ.

#pragma once

#include "panels/dots.hpp"
#include "panels/optics/image.hpp"

namespace lcdsim {

inline constexpr Pixel both_off{245, 245, 245};
inline constexpr Pixel both_on{110, 110, 110};
inline constexpr Pixel only_shown{220, 30, 30};
inline constexpr Pixel only_expected{30, 90, 235};
inline constexpr Pixel wrong_cell{255, 200, 200};

template <class ColourOf>
Image paint_dots(const Dots& dots, ColourOf colour_of, int picture_scale = 4) {
  Image image(dots.width * picture_scale, dots.height * picture_scale);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) image.at(x, y) = colour_of(x / picture_scale, y / picture_scale);
  }
  return image;
}

}  // namespace lcdsim
