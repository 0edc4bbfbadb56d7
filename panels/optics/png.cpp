#include <png.h>

#include "panels/optics/image.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::uint64_t most_pixels = 16'000'000;

struct PngHandle : png_image {
  PngHandle() : png_image{} { version = PNG_IMAGE_VERSION; }
  PngHandle(const PngHandle&) = delete;
  PngHandle& operator=(const PngHandle&) = delete;
  ~PngHandle() { png_image_free(this); }
};

}  // namespace

std::string encode_png(const Image& image) {
  PngHandle png;
  png.width = image.width;
  png.height = image.height;
  png.format = PNG_FORMAT_RGBA;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, image.pixels.data(), 0, nullptr) == 0) {
    refuse("cannot encode the PNG: {}", png.message);
  }
  bytes.resize(size);
  return bytes;
}

Image decode_png(std::string_view bytes) {
  PngHandle png;
  if (png_image_begin_read_from_memory(&png, bytes.data(), bytes.size()) == 0) {
    refuse("not a readable PNG: {}", printable(png.message));
  }
  if (std::uint64_t{png.width} * png.height > most_pixels) {
    refuse("the picture is {} x {}; the limit is {} pixels", png.width, png.height, most_pixels);
  }
  png.format = PNG_FORMAT_RGBA;
  Image image(static_cast<int>(png.width), static_cast<int>(png.height));
  if (png_image_finish_read(&png, nullptr, image.pixels.data(), 0, nullptr) == 0) {
    refuse("not a readable PNG: {}", printable(png.message));
  }
  return image;
}

}  // namespace lcdsim
