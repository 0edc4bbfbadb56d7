// PNG by stb, which unlike libpng needs no library built for WebAssembly.

#include "panels/optics/image.hpp"
#include "sim/error.hpp"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>

namespace lcdsim {

std::string encode_png(const Image& image) {
  // Trying every filter on each row takes longer than drawing the picture.
  constexpr int from_row_above = 2;
  stbi_write_force_png_filter = from_row_above;
  std::string bytes;
  const auto take = [](void* to, void* data, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
  };
  if (stbi_write_png_to_func(take, &bytes, image.width, image.height, sizeof(Pixel), image.pixels.data(),
                             0) == 0)
    throw std::bad_alloc();
  return bytes;
}

Image decode_png(std::string_view /*bytes*/) {
  refuse("the page reads no pictures; the lcdsim command does");
}

}  // namespace lcdsim
