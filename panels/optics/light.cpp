// The colours are chosen by eye. Only the ratio of ground to ink comes from the datasheets.

#include "panels/optics/light.hpp"

namespace lcdsim {
namespace {

/// In the order of Lamp.
constexpr std::array<Rgb, 10> lamp_colours{{
    {0, 0, 0},
    {0.94F, 1.00F, 1.16F},
    {0.78F, 1.12F, 0.03F},
    {1.50F, 0.55F, 0.01F},
    {1.60F, 0.04F, 0.02F},
    {0.05F, 1.10F, 0.12F},
    {0.04F, 0.22F, 1.70F},
    {1.10F, 1.00F, 1.20F},
    {0.50F, 0.54F, 0.44F},
    {0.95F, 1.00F, 1.10F},
}};

struct Tint {
  Rgb bright;
  /// Only its hue counts.
  Rgb dark;
};

/// In the order of GlassColour.
constexpr std::array<Tint, 4> tints{{
    {{0.62F, 0.78F, 0.13F}, {0.08F, 0.20F, 0.24F}},
    {{0.68F, 0.76F, 0.70F}, {0.12F, 0.18F, 0.42F}},
    {{0.80F, 0.86F, 0.90F}, {0.04F, 0.11F, 0.75F}},
    {{0.80F, 0.82F, 0.78F}, {0.13F, 0.19F, 0.38F}},
}};

struct Passage {
  float reflectance;
  float transmittance;
};

/// In the order of Polariser.
constexpr std::array<Passage, 3> passages{{{0.9F, 0}, {0.52F, 0.40F}, {0.025F, 0.72F}}};

}  // namespace

Rgb lamp_light(const Settings& settings, const std::array<double, 3>& duty) {
  const Rgb full =
      lamp_colours.at(static_cast<std::size_t>(settings.lamp)) * static_cast<float>(settings.backlight);
  if (settings.lamp != Lamp::rgb) return full * static_cast<float>(std::ranges::max(duty));
  const auto level = [&](std::size_t index) {
    return static_cast<float>(duty[index] * settings.colour[index] / 255);
  };
  return full * Rgb{level(0), level(1), level(2)};
}

Lighting lighting(const GlassSpec& glass, const Settings& settings, const std::array<double, 3>& duty) {
  const bool negative = is_negative(settings);
  const Tint& tint = tints.at(static_cast<std::size_t>(settings.glass));
  const Fluid fluid(glass, settings);
  const auto leakage = static_cast<float>(fluid.leakage());
  const auto washout = static_cast<float>(1 - fluid.contrast_share());
  const auto shades = [&](Rgb light) {
    const Rgb bright = light * tint.bright;
    const Rgb hue = light * tint.dark;
    const Rgb darkest = luminance(hue) > 0 ? hue * (leakage * luminance(bright) / luminance(hue)) : Rgb{};
    const Rgb dark = darkest + (bright - darkest) * washout;
    return negative ? Shades{dark, bright} : Shades{bright, dark};
  };
  const Passage& passage =
      passages.at(static_cast<std::size_t>(negative ? Polariser::transmissive : settings.polariser));
  const auto room = static_cast<float>(settings.ambient);
  return {shades(Rgb{1, 1, 1} * (room * passage.reflectance)),
          shades(lamp_light(settings, duty) * passage.transmittance), room,
          settings.lamp != Lamp::el && settings.lamp != Lamp::ccfl};
}

}  // namespace lcdsim
