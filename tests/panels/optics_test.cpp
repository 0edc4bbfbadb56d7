#include <cmath>

#include "panels/optics/renderer.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

Rgb linear(Pixel pixel) {
  const auto channel = [](int level) {
    return static_cast<float>(level <= 10 ? level / 255.0 / 12.92
                                          : std::pow((level / 255.0 + 0.055) / 1.055, 2.4));
  };
  return {channel(pixel.r), channel(pixel.g), channel(pixel.b)};
}

/// The light from the middle of a dot, by default one near the middle of the glass.
Rgb light_at(const Module& module, int x = 60, int y = 12) {
  const Geometry geometry(module.spec().glass, 4);
  return linear(render_settled(module, 4).at(static_cast<int>(geometry.x.dot_begins[x] + 2),
                                             static_cast<int>(geometry.y.dot_begins[y] + 2)));
}

/// A running module, with every dot off until `light_up`.
struct Panel : Rig {
  explicit Panel(std::string_view id, const std::vector<std::string>& settings = {})
      : Rig(id, settings, Start::running) {}

  void light_up(bool on = true) {
    const std::string_view id = live.spec().id;
    if (id == "nhd-0440") cmd({0xC0}).fill(40, on ? 0xFF : ' ');
    if (id == "lwm12864a") cmd({0xB9, 0x40 + 56}).fill(8, on ? 0xFF : 0);
    if (id == "nhd-12232" || id == "nhd-c12864") cmd({on ? 0xA5 : 0xA4});
    if (id == "nhd-240128") pin(Pin::rv, on).wait(1us);
  }
};

}  // namespace

TEST_CASE("RMS voltages follow duty and bias") {
  const auto [duty, bias, on, off] = GENERATE(table<int, int, double, double>({{16, 5, 0.3162, 0.2449},
                                                                               {32, 6, 0.2412, 0.2020},
                                                                               {64, 9, 0.1667, 0.1470},
                                                                               {65, 9, 0.1660, 0.1465},
                                                                               {65, 7, 0.1884, 0.1672},
                                                                               {128, 12, 0.1213, 0.1110}}));
  const auto rms = rms_voltages({{}, Volts{1}, duty, bias});
  CHECK(rms.on.value == Approx(on).margin(0.00006));
  CHECK(rms.off.value == Approx(off).margin(0.00006));
}

TEST_CASE("at the rated voltage the picture has the datasheet's contrast ratio") {
  const auto [id, ratio, negative] = GENERATE(table<const char*, double, bool>({{"nhd-0440", 3, false},
                                                                                {"lwm12864a", 3, false},
                                                                                {"nhd-12232", 5, false},
                                                                                {"nhd-c12864", 6, false},
                                                                                {"nhd-240128", 5, true}}));
  Panel panel(id, {negative || GENERATE(true, false) ? "ambient=0%" : "backlight=0%"});
  const double off = luminance(light_at(panel.module()));
  panel.light_up();
  const double on = luminance(light_at(panel.module()));
  CHECK((negative ? on / off : off / on) == Approx(ratio).epsilon(0.04));
}

TEST_CASE("at a viewing limit the picture has the datasheet's lesser ratio") {
  Panel panel("nhd-240128", {"ambient=0%", GENERATE("view=30,0", "view=-60,0", "view=0,45")});
  const auto first_dot = [&] {
    const Lighting light = lighting(panel.live.spec().glass, panel.module().settings(), {1, 1, 1});
    return luminance(light.transmitted.at(Glass(panel.module()).darkness()[0]));
  };
  const double off = first_dot();
  panel.light_up();
  CHECK(first_dot() / off == Approx(2).epsilon(0.01));
}

TEST_CASE("too little voltage fades, and too much blackens") {
  const GlassSpec& glass = find_module("lwm12864a").glass;
  const Fluid fluid(glass, {});
  const auto at = [&](double volts) { return DriveZone{{}, Volts{volts}, 64, 9}; };
  CHECK(fluid.darkness(at(0)).on == 0);
  CHECK(fluid.darkness(at(7)).on < 0.01);
  CHECK(fluid.darkness(at(11.5)).off > 0.99);
  for (int tenths = 70; tenths < 115; ++tenths) {
    const DriveZone lower = at(tenths / 10.0);
    const DriveZone higher = at((tenths + 1) / 10.0);
    CHECK(fluid.darkness(higher).off > fluid.darkness(lower).off);
    CHECK(fluid.darkness(lower).on > fluid.darkness(lower).off);
    if (tenths < 90) CHECK(fluid.contrast_ratio(higher) > fluid.contrast_ratio(lower));
    if (tenths > 93) CHECK(fluid.contrast_ratio(higher) < fluid.contrast_ratio(lower));
  }
}

TEST_CASE("the voltage wanted follows the datasheets' temperature figures") {
  const auto [id, cold, room, hot] =
      GENERATE(table<const char*, double, double, double>({{"nhd-0440", 5.7, 4.5, 3.8},
                                                           {"lwm12864a", 10.6, 9.1, 7.6},
                                                           {"nhd-240128", 20.1, 18.0, 16.3},
                                                           {"nhd-12232", 5.5 * 1.09, 5.5, 5.5 * 0.91},
                                                           {"nhd-c12864", 9.5 * 1.09, 9.5, 9.5 * 0.91}}));
  const GlassSpec& glass = find_module(id).glass;
  CHECK(rated_voltage(glass, Celsius{-20}).value == Approx(cold));
  CHECK(rated_voltage(glass, Celsius{25}).value == Approx(room));
  CHECK(rated_voltage(glass, Celsius{70}).value == Approx(hot));
}

TEST_CASE("an uninitialised nhd-0440 shows blocks in rows 1 and 3") {
  Rig rig("nhd-0440");
  const Glass glass(rig.module());
  for (int row = 0; row < 4; ++row) {
    const float darkness = glass.darkness()[(row * 8 + 3) * 200 + 100];
    CHECK((row % 2 == 0 ? darkness > 0.5F : darkness < 0.01F));
  }
}

TEST_CASE("dots cover 90 % of their way in the response time, and more slowly in the cold") {
  const auto [id, setting, rise, fall] = GENERATE(
      table<const char*, const char*, Duration, Duration>({{"nhd-0440", "temperature=25C", 150ms, 150ms},
                                                           {"lwm12864a", "temperature=25C", 200ms, 200ms},
                                                           {"nhd-12232", "temperature=25C", 100ms, 150ms},
                                                           {"nhd-c12864", "temperature=25C", 150ms, 150ms},
                                                           {"nhd-240128", "temperature=25C", 200ms, 200ms},
                                                           {"nhd-12232", "temperature=0C", 350ms, 525ms},
                                                           {"nhd-12232", "temperature=-20C", 1100ms, 1650ms},
                                                           {"nhd-12232", "temperature=50C", 35ms, 52ms}}));
  Panel panel(id, {setting});
  const std::size_t dot = 12 * panel.live.spec().glass.width + 60;
  for (const bool on : {true, false}) {
    Glass glass(panel.module());
    const float from = glass.darkness()[dot];
    panel.light_up(on);
    Module module = panel.module();
    const float to = Glass(module).darkness()[dot];
    Observer nobody;
    glass.follow(module);
    glass.play(module, {}, module.now() + (on ? rise : fall), nobody);
    CHECK((glass.darkness()[dot] - from) / (to - from) == Approx(0.9).margin(0.008));
  }
}

TEST_CASE("pictures have the datasheets' proportions") {
  const auto [id, outline, window, active] =
      GENERATE(table<const char*, Millimetres, Millimetres, Millimetres>(
          {{"nhd-0440", {190, 54}, {147, 29.5}, {140.45, 23.16}},
           {"lwm12864a", {93, 70}, {72, 40}, {66.52, 33.24}},
           {"nhd-12232", {65.8, 27.2}, {59.2, 18.3}, {48.76, 14.04}},
           {"nhd-c12864", {71.3, 54.9}, {65.5, 40}, {58.84, 35.79}},
           {"nhd-240128", {170, 103.5}, {129, 75}, {119.97, 63.97}}}));
  const Geometry geometry(find_module(id).glass, 100);
  const auto check = [&](const Axis& axis, double whole, double seen, double dots) {
    CHECK(axis.size / geometry.pixels_per_mm == Approx(whole).margin(0.01));
    CHECK((axis.window_end - axis.window_begin) / geometry.pixels_per_mm == Approx(seen).margin(0.01));
    CHECK((axis.dot_begins.back() + axis.dot_length - axis.dot_begins.front()) / geometry.pixels_per_mm ==
          Approx(dots).margin(0.01));
  };
  check(geometry.x, outline.x, window.x, active.x);
  check(geometry.y, outline.y, window.y, active.y);
}

TEST_CASE("negative glass is nearly black without its lamp, and transflective glass is not") {
  const auto share_unlit = [](const char* id) {
    return luminance(light_at(Panel(id, {"backlight=0%"}).module())) /
           luminance(light_at(Panel(id).module()));
  };
  CHECK(share_unlit("nhd-240128") < 0.03);
  CHECK(share_unlit("nhd-c12864") > 0.3);
  CHECK(luminance(light_at(Panel("lwm12864a", {"polariser=reflective", "ambient=0%"}).module())) < 0.001);
}

TEST_CASE("the backlight follows its pin's duty, unless that is slow enough to see") {
  const auto [period, expected] = GENERATE(table<Duration, double>({{1ms, 0.25}, {100ms, 1}}));
  Panel panel("nhd-12232", {"ambient=0%"});
  const double full = luminance(light_at(panel.module()));
  for (int i = 0; i < 4; ++i)
    panel.pin(Pin::backlight, false).wait(period * 3 / 4).pin(Pin::backlight, true).wait(period / 4);
  CHECK(luminance(light_at(panel.module())) / full == Approx(expected).margin(0.01));
  CHECK(luminance(light_at(panel.pin(Pin::backlight, false).wait(1s).module())) < 0.001);
}

TEST_CASE("the three-colour lamp mixes its setting and its pins") {
  Panel panel("lwm12864a", {"lamp=rgb", "glass=fstn", "colour=FF00FF", "ambient=0%"});
  const Rgb magenta = light_at(panel.module());
  CHECK((magenta.r > 0.2F && magenta.g < 0.001F && magenta.b > 0.2F));
  const Rgb red = light_at(panel.pin(Pin::blue, false).module());
  CHECK((red.r > 0.2F && red.b < 0.001F));
}

TEST_CASE("a dot casts a shadow only in room light") {
  const auto shadow = [](const char* setting) {
    Panel panel("nhd-12232", {setting});
    const Geometry geometry(panel.live.spec().glass, 8);
    const auto below = [&] {
      return luminance(linear(render_settled(panel.module(), 8)
                                  .at(static_cast<int>(geometry.x.dot_begins[0] + 5),
                                      static_cast<int>(geometry.y.dot_begins[1] + 2))));
    };
    const float before = below();
    panel.data({0x01});
    return 1 - below() / before;
  };
  CHECK(shadow("backlight=0%") > 0.03);
  CHECK(shadow("ambient=0%") == 0);
}
