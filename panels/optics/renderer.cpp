#include "panels/optics/renderer.hpp"

#include <cmath>

#include "panels/optics/tilt.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// Room light passes a dot, falls on the reflector behind it, and shows there as a shadow.
constexpr double shadow_shift_mm = 0.16;
constexpr float shadow_strength = 0.45F;

/// Light across the window: the bezel shades its rim, and a lamp dims toward the edges.
struct Profile {
  std::vector<float> room;
  std::vector<float> lamp;
};

Profile profile(const Axis& axis, double pixels_per_mm, double slope) {
  Profile result;
  const int length = axis.window_end - axis.window_begin;
  for (int pixel = 0; pixel < length; ++pixel) {
    const double from_start = (pixel + 0.5) / pixels_per_mm;
    const double from_rim = std::min(from_start, (length - pixel - 0.5) / pixels_per_mm);
    const double off_centre = 2 * (pixel + 0.5) / length - 1;
    const double rim = 1 - 0.45 * std::exp(-from_rim / 0.35);
    result.room.push_back(static_cast<float>(rim * (1 - 0.6 * std::exp(-from_start / 0.7))));
    result.lamp.push_back(
        static_cast<float>(rim * (1 - 0.10 * std::pow(off_centre, 4) + slope * off_centre)));
  }
  return result;
}

}  // namespace

void check_picture_size(const GlassSpec& glass, double scale) {
  constexpr double most_megapixels = 64;
  const Geometry geometry(glass, scale);
  const double megapixels = 1e-6 * geometry.x.size * geometry.y.size;
  if (megapixels <= most_megapixels) return;
  refuse(
      "at scale {:g}, a picture of this {:g} x {:g} mm module would be {} x {} pixels, and the limit is {:g} "
      "million; use a scale of {:g} or less",
      scale, glass.body.outline.x, glass.body.outline.y, geometry.x.size, geometry.y.size, most_megapixels,
      std::floor(scale * std::sqrt(most_megapixels / megapixels)));
}

Renderer::Renderer(const GlassSpec& glass, double scale) : spec_(&glass), geometry_(glass, scale) {
  check_picture_size(glass, scale);
  const double shift = shadow_shift_mm * geometry_.pixels_per_mm;
  const double blur = std::max(1.0, 0.45 * scale);
  dots_ = {footprints(geometry_.x, 0, 1), footprints(geometry_.y, 0, 1)};
  shadows_ = {footprints(geometry_.x, shift * 0.7, blur), footprints(geometry_.y, shift, blur)};
}

// Exact area coverage, which keeps the gaps between dots even at any scale.
std::vector<Renderer::Footprint> Renderer::footprints(const Axis& axis, double shift, double width) {
  std::vector<Footprint> prints;
  const int last_first = static_cast<int>(axis.dot_begins.size() - Footprint{}.weights.size());
  for (int pixel = axis.window_begin; pixel < axis.window_end; ++pixel) {
    const double begin = pixel + 0.5 - shift - width / 2;
    const auto first =
        std::ranges::upper_bound(axis.dot_begins, begin - axis.dot_length) - axis.dot_begins.begin();
    Footprint print{std::min(static_cast<int>(first), last_first)};
    for (std::size_t i = 0; i < print.weights.size(); ++i) {
      const double dot = axis.dot_begins[print.first + i];
      const double overlap = std::min(begin + width, dot + axis.dot_length) - std::max(begin, dot);
      print.weights[i] = static_cast<float>(std::max(0.0, overlap) / width);
    }
    prints.push_back(print);
  }
  return prints;
}

void Renderer::spread_rows(const std::vector<float>& darkness, const Footprints& prints,
                           std::vector<float>& rows) const {
  rows.resize(spec_->height * prints.x.size());
  float* out = rows.data();
  for (int y = 0; y < spec_->height; ++y) {
    for (const Footprint& print : prints.x) {
      const float* dots = &darkness[y * spec_->width + print.first];
      *out++ = dots[0] * print.weights[0] + dots[1] * print.weights[1] + dots[2] * print.weights[2];
    }
  }
}

void Renderer::blend_rows(const std::vector<float>& rows, const Footprint& print, std::vector<float>& line) {
  const std::size_t width = line.size();
  const float* row = &rows[print.first * width];
  const auto [first, second, third] = print.weights;
  for (std::size_t x = 0; x < width; ++x)
    line[x] = row[x] * first + row[width + x] * second + row[2 * width + x] * third;
}

const Image& Renderer::render(const Module& module, const Glass& glass) {
  const Lighting light = lighting(*spec_, module.settings(), module.lamp_duty());
  if (room_light_ != light.room) image_ = draw_body(*spec_, geometry_, light.room);
  room_light_ = light.room;

  spread_rows(glass.darkness(), dots_, dot_rows_);
  spread_rows(glass.darkness(), shadows_, shadow_rows_);
  const Profile across = profile(geometry_.x, geometry_.pixels_per_mm, light.edge_lit ? 0.05 : 0);
  const Profile down = profile(geometry_.y, geometry_.pixels_per_mm, 0);
  const std::size_t width = dots_.x.size();
  std::vector<float> dots(width);
  std::vector<float> shadows(width);
  for (std::size_t y = 0; y < dots_.y.size(); ++y) {
    blend_rows(dot_rows_, dots_.y[y], dots);
    blend_rows(shadow_rows_, shadows_.y[y], shadows);
    const Shades reflected{light.reflected.ground * down.room[y], light.reflected.ink * down.room[y]};
    const Shades transmitted{light.transmitted.ground * down.lamp[y], light.transmitted.ink * down.lamp[y]};
    Pixel* out = &image_.at(geometry_.x.window_begin, geometry_.y.window_begin + static_cast<int>(y));
    for (std::size_t x = 0; x < width; ++x) {
      const float shaded = dots[x] + shadow_strength * std::max(0.0F, shadows[x] - dots[x]);
      out[x] = encode_(reflected.at(shaded) * across.room[x] + transmitted.at(dots[x]) * across.lamp[x]);
    }
  }
  const ViewAngle view = module.settings().view.value_or(ViewAngle{});
  if (view == ViewAngle{}) return image_;
  tilted_ = tilted(image_, view);
  return tilted_;
}

Image render_settled(const Module& module, double scale) {
  return Renderer(module.spec().glass, scale).render(module, Glass(module));
}

}  // namespace lcdsim
