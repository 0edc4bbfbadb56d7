// Viewing angles, and how readable a picture is.

#include "engine/sample_script.hpp"
#include "panels/optics/renderer.hpp"
#include "panels/optics/tilt.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

double ratio_from(const ModuleSpec& spec, ViewAngle view, double share_of_rated = 1) {
  Settings settings = spec.defaults;
  settings.view = view;
  const GlassSpec& glass = spec.glass;
  return Fluid(glass, settings).contrast_ratio({{}, glass.rated * share_of_rated, glass.duty, glass.bias});
}

Report sample_with(std::string_view id, const std::vector<std::string>& settings) {
  return replay_text(sample_script(find_module(id)), {.settings = settings});
}

int opaque_pixels(const Image& image, Rect area) {
  int count = 0;
  for (int y = area.y; y < area.y + area.height; ++y) {
    for (int x = area.x; x < area.x + area.width; ++x) count += image.at(x, y).a > 127 ? 1 : 0;
  }
  return count;
}

}  // namespace

TEST_CASE("contrast falls to the datasheet's ratio at its viewing limits") {
  const auto [id, above, below, side, ratio, rated] =
      GENERATE(table<const char*, double, double, double, double, double>({{"nhd-0440", 20, 40, 30, 2, 3},
                                                                           {"lwm12864a", 15, 80, 30, 2, 3},
                                                                           {"nhd-12232", 10, 60, 45, 3, 5},
                                                                           {"nhd-c12864", 35, 60, 40, 2, 6},
                                                                           {"nhd-240128", 30, 60, 45, 2, 5},
                                                                           {"16x2", 20, 60, 40, 2, 5}}));
  const ModuleSpec& spec = find_module(id);
  CHECK(ratio_from(spec, {0, 0}) == Approx(rated));
  for (const ViewAngle limit : {ViewAngle{above, 0}, {-below, 0}, {0, side}, {0, -side}}) {
    CHECK(ratio_from(spec, limit) == Approx(ratio).epsilon(0.001));
    CHECK(ratio_from(spec, {limit.vertical * 0.8, limit.horizontal * 0.8}) > ratio);
    CHECK(ratio_from(spec, {limit.vertical * 1.1, limit.horizontal * 1.1}) < ratio);
  }
}

TEST_CASE("less voltage moves the best angle down") {
  const ModuleSpec& spec = find_module(GENERATE("16x2", "nhd-c12864", "nhd-240128"));
  const auto best_angle = [&](double share) {
    double best = -89;
    for (int angle = -88; angle < 90; ++angle) {
      if (ratio_from(spec, {1.0 * angle, 0}, share) > ratio_from(spec, {best, 0}, share)) best = angle;
    }
    return best;
  };
  CHECK(best_angle(0.94) < best_angle(1));
  CHECK(best_angle(1) < best_angle(1.08));
}

TEST_CASE("no module has a contrast finding at its viewing limits") {
  for (const ModuleSpec& spec : all_modules()) {
    const ViewLimits& limits = spec.glass.view;
    for (const ViewAngle view : {ViewAngle{limits.above, 0}, {-limits.below, 0}, {0, limits.sideways}}) {
      const std::string setting = fmt::format("view={},{}", view.vertical, view.horizontal);
      INFO(spec.id << " " << setting);
      CHECK(findings_of(sample_with(spec.id, {setting})).count("contrast") == 0);
    }
  }
}

TEST_CASE("the contrast finding judges from the view, and says so") {
  const Report steep = sample_with("16x2", {"view=70,-30"});
  CHECK(findings_of(steep).rules() == "contrast");
  CHECK_THAT(
      findings_of(steep).message("contrast"),
      ContainsSubstring("Seen from 70 degrees above and 30 degrees to the left, the picture is too faint") &&
          ContainsSubstring("20 degrees above, 60 below and 40 to either side (assumed)"));
  CHECK(findings_of(sample_with("16x2", {"vlcd=3.8V", "view=-40,0"})).count("contrast") == 0);
}

TEST_CASE("a barely readable picture gets a note") {
  const auto [setting, words] =
      GENERATE(table<const char*, const char*>({{"vlcd=3.8V", "vlcd=4.5V"},
                                                {"vdd=3.8V", "cannot exceed the 3.8 V supply"},
                                                {"vlcd=5.4V", "too dark"}}));
  const Report report = sample_with("16x2", {setting});
  CHECK_THAT(findings_of(report).message("contrast"),
             ContainsSubstring("barely readable") && ContainsSubstring(words));
  CHECK(findings_of(report).rules().empty());
  for (const char* usual : {"vlcd=4.1V", "vlcd=5V"})
    CHECK(findings_of(sample_with("16x2", {usual})).count("contrast") == 0);
}

TEST_CASE("a view is two angles, or none") {
  Rig rig("16x2");
  const auto shown = [&] { return setting_spec("view").show(rig.module().settings()); };
  CHECK(shown() == "none");
  rig.live.configure("view=20.5, -30");
  CHECK(rig.module().settings().view == ViewAngle{20.5, -30});
  CHECK(shown() == "20.5,-30");
  rig.live.configure("view=none");
  CHECK(!rig.module().settings().view);
  for (const char* wrong : {"view=20", "view=20,", "view=,20", "view=1,5,30", "view="})
    CHECK_THROWS_WITH(rig.live.configure(wrong), ContainsSubstring("is not two angles"));
  CHECK_THROWS_WITH(rig.live.configure("view=0,90"),
                    ContainsSubstring("'90' is outside the range -89 to 89"));
}

TEST_CASE("a view keeps its comma in options, settings files, scripts and recordings") {
  const Scratch scratch;
  const std::string head = "lcdsim-script 1\nmodule 16x2\nstart running\n";
  scratch.write("plain.lcd", head + "data 0xFF\n");
  scratch.write("tilted.lcd", head + "set view=20,-30,vdd=5V\ndata 0xFF\n");
  scratch.write("settings.json", R"({"version": 1, "set": ["view=20,-30,vdd=5V"]})");
  const auto picture = [&](const std::string& arguments) {
    const CommandResult result = scratch.run("lcdsim replay --scale 2 --png out.png " + arguments);
    INFO(arguments << result.err);
    REQUIRE(result.status == 0);
    return decode_png(scratch.read("out.png")).pixels;
  };
  const auto expected = picture("plain.lcd --set view=20,-30");
  CHECK((expected != picture("plain.lcd")));
  CHECK((picture("plain.lcd --set view=0,0") == picture("plain.lcd")));
  REQUIRE(scratch.run("lcdsim convert tilted.lcd tilted.vcd").status == 0);
  for (const char* arguments :
       {"plain.lcd --set view=20,-30,vdd=5V", "plain.lcd --config settings.json", "tilted.lcd", "tilted.vcd"})
    CHECK((picture(arguments) == expected));
}

TEST_CASE("a tilted picture is foreshortened, with its nearer edge the longer") {
  const Image flat(200, 100);
  const Image from_above = tilted(flat, {60, 0});
  REQUIRE((from_above.width == 200 && from_above.height == 100));
  // cos 60 degrees is a half, and perspective takes a few per cent more.
  CHECK(opaque_pixels(from_above, {100, 0, 1, 100}) == Approx(50).margin(4));
  CHECK(opaque_pixels(from_above, {0, 30, 200, 1}) > opaque_pixels(from_above, {0, 69, 200, 1}));
  const Image from_right = tilted(flat, {0, 60});
  CHECK(opaque_pixels(from_right, {0, 50, 200, 1}) == Approx(100).margin(12));
  CHECK(opaque_pixels(from_right, {135, 0, 1, 100}) > opaque_pixels(from_right, {64, 0, 1, 100}));
}

TEST_CASE("blue glass brings a white lamp, unless a lamp is given") {
  const auto lamp = [](const std::vector<std::string>& settings) {
    return Rig("16x2", settings).module().settings().lamp;
  };
  CHECK(lamp({"glass=blue"}) == Lamp::white);
  CHECK(lamp({"glass=blue", "lamp=yellow-green"}) == Lamp::yellow_green);
  CHECK(lamp({"lamp=yellow-green", "glass=blue"}) == Lamp::yellow_green);
  CHECK(lamp({"glass=blue", "glass=grey"}) == Lamp::yellow_green);
  CHECK(lamp({"glass=blue", "backpack=mcp23017"}) == Lamp::rgb);
  CHECK(lamp({"backpack=mcp23017", "glass=blue"}) == Lamp::rgb);
}

TEST_CASE("a module's description gives the currents that are known, and its viewing angles") {
  const Scratch scratch;
  CHECK_THAT(scratch.run("lcdsim modules lwm12864a").out,
             ContainsSubstring("2.5 mA (at most 3 mA) at 5 V") &&
                 ContainsSubstring("80 mA (at most 100 mA) at 3.5 V") &&
                 ContainsSubstring("15 degrees above, 80 below and 30 to either side\n"));
  CHECK_THAT(scratch.run("lcdsim modules lwm12864a --set lamp=yellow-green").out,
             ContainsSubstring("120 mA at 4.2 V"));
  CHECK_THAT(scratch.run("lcdsim modules nhd-240128").out, ContainsSubstring("at 328 V RMS"));
  CHECK_THAT(scratch.run("lcdsim modules 16x2").out,
             !ContainsSubstring(" mA") && ContainsSubstring("side (assumed)"));
}
