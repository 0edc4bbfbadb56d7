#pragma once

#include <array>

#include "panels/optics/fluid.hpp"

namespace lcdsim {

/// In linear light, with the sRGB primaries.
struct Rgb {
  float r = 0;
  float g = 0;
  float b = 0;

  friend Rgb operator+(Rgb a, Rgb c) { return {a.r + c.r, a.g + c.g, a.b + c.b}; }
  friend Rgb operator-(Rgb a, Rgb c) { return {a.r - c.r, a.g - c.g, a.b - c.b}; }
  friend Rgb operator*(Rgb a, Rgb c) { return {a.r * c.r, a.g * c.g, a.b * c.b}; }
  friend Rgb operator*(Rgb a, float factor) { return {a.r * factor, a.g * factor, a.b * factor}; }
  friend bool operator==(Rgb, Rgb) = default;
};

inline float luminance(Rgb colour) { return 0.2126F * colour.r + 0.7152F * colour.g + 0.0722F * colour.b; }

/// The lamp's light at the settings' level, with its red, green and blue pins at `duty`.
Rgb lamp_light(const Settings& settings, const std::array<double, 3>& duty);

/// What one source of light makes of the glass where nothing is switched, and of a fully switched dot.
struct Shades {
  Rgb ground;
  Rgb ink;

  Rgb at(float darkness) const { return ground + (ink - ground) * darkness; }
  friend bool operator==(const Shades&, const Shades&) = default;
};

struct Lighting {
  Shades reflected;
  Shades transmitted;
  /// Falls on the module's body.
  float room = 0;
  /// LEDs shine in from the side, so their light is uneven.
  bool edge_lit = false;

  friend bool operator==(const Lighting&, const Lighting&) = default;
};

Lighting lighting(const GlassSpec& glass, const Settings& settings, const std::array<double, 3>& duty);

}  // namespace lcdsim
