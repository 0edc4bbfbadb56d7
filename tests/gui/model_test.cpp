#include <random>

#include "gui/model/instructions.hpp"
#include "gui/model/live_state.hpp"
#include "gui/model/pixel_fit.hpp"
#include "gui/model/playhead.hpp"
#include "gui/model/wiring_choice.hpp"
#include "panels/optics/geometry.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/outcome.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// Several snapshots' worth of writes to an lwm12864a, 20 us apart.
std::vector<PinChange> long_trace() {
  Waves waves("lwm12864a");
  for (int i = 1; i <= 40'000; ++i)
    waves.write(i * 20us, i % 100 != 0, static_cast<std::uint8_t>(i % 100 != 0 ? i : 0xB8 + i / 100 % 8));
  return waves.changes();
}

Module running(std::span<const PinChange> changes) {
  const ModuleSpec& spec = find_module("lwm12864a");
  return {spec, spec.defaults, {.start = Start::running}, changes};
}

Setup running_setup(const std::vector<PinChange>& changes) {
  const Module module = running(changes);
  return {.spec = module.spec().shared_from_this(),
          .settings = module.settings(),
          .bus = module.bus_setup(),
          .first_changes = changes};
}

}  // namespace

TEST_CASE("a seek in either direction gives what a replay to there gives") {
  const std::vector<PinChange> changes = long_trace();
  Timeline timeline(running_setup(changes), {});
  timeline.append({changes});
  Playhead playhead(timeline);
  std::mt19937 random(1);
  for (const std::size_t index : {std::size_t{32'767}, std::size_t{32'768}, std::size_t{32'769},
                                  changes.size() - 1, std::size_t{0}, random() % changes.size()}) {
    Module module = running(changes);
    Glass glass(module);
    Observer nobody;
    glass.play(module, std::span(changes).first(index + 1), changes[index].time, nobody);
    playhead.seek(changes[index].time);
    CHECK((playhead.module().dots() == module.dots()));
    CHECK(playhead.module().pins() == changes[index].pins);
    CHECK(playhead.glass().darkness()[700] == Approx(glass.darkness()[700]).margin(0.15));
  }
}

TEST_CASE("a timeline that is full lets its oldest part go") {
  const std::vector<PinChange> changes = long_trace();
  Timeline timeline(running_setup(changes), {}, 50'000);
  Playhead playhead(timeline);
  timeline.append({changes});
  CHECK(timeline.has_forgotten());
  CHECK(timeline.size() <= 50'000);
  CHECK(timeline.cycles().front().end >= timeline.begin());
  playhead.seek(Time{});
  CHECK(playhead.time() == timeline.begin());
  playhead.seek(timeline.end());
  CHECK((playhead.module().dots() == timeline.head().dots()));
}

TEST_CASE("an export has a line for each cycle that is kept, and says when some are not") {
  const std::vector<PinChange> changes = long_trace();
  Timeline whole(running_setup(changes), {});
  whole.append({changes});
  const Scratch scratch;
  OutputFile file(scratch.path("list"));
  write_instructions(whole, file);
  file.commit();
  CHECK(std::ranges::count(scratch.read("list"), '\n') == 40'000);
  CHECK(missing_instructions(whole).empty());

  Timeline full(running_setup(changes), {}, 50'000);
  full.append({changes});
  CHECK_THAT(missing_instructions(full), ContainsSubstring("before " + brief(full.begin())));
}

TEST_CASE("a dot leads to the last write of its byte") {
  const std::vector<PinChange> changes = long_trace();
  Timeline timeline(running_setup(changes), {});
  timeline.append({changes});
  const RamSources dot = timeline.head().board().sources(2, 0);
  CHECK(timeline.last_write(dot, Time{59us}) == nullptr);
  CHECK(timeline.last_write(dot, Time{1ms})->end == Time{3 * 20us});
  CHECK(timeline.last_write(dot, Time{2ms})->end == Time{67 * 20us});
}

TEST_CASE("a seek through dense traffic leaves the glass close to a replay's") {
  // The page is rewritten as fast as the chip allows, dark and clear by turns for 150 ms each.
  Waves waves("lwm12864a");
  for (int i = 1; i <= 200'000; ++i) waves.write(i * 5us, true, i / 30'000 % 2 == 0 ? 0xFF : 0x00);
  const std::vector<PinChange> changes = waves.changes();
  Timeline timeline(running_setup(changes), {});
  timeline.append({changes});
  const Time time{GENERATE(620ms, 800ms, 990ms)};
  Playhead playhead(timeline);
  playhead.seek(time);
  Module module = running(changes);
  Glass glass(module);
  Observer nobody;
  std::span<const PinChange> rest(changes);
  glass.play(module, take_until(rest, time), time, nobody);
  CHECK((playhead.module().dots() == module.dots()));
  CHECK(playhead.glass().darkness()[10] == Approx(glass.darkness()[10]).margin(0.15));
}

TEST_CASE("at any size, dots are a whole number of pixels apart or have no gaps to beat") {
  const GlassSpec& glass = find_module(GENERATE("nhd-0440", "nhd-12232", "nhd-c12864", "nhd-240128")).glass;
  const double largest = GENERATE(0.6, 1.9, 2.5, 3.4, 5.99, 7.3);
  const PixelFit fit = fit_to_pixels(glass, largest);
  const Geometry geometry(fit.glass, fit.scale);
  const auto can_beat = [](const Axis& axis) {
    return axis.dot_length < axis.pitch && std::abs(axis.pitch - std::round(axis.pitch)) > 1e-6;
  };
  CHECK_FALSE(can_beat(geometry.x));
  CHECK_FALSE(can_beat(geometry.y));
  CHECK(fit.scale <= largest);
  CHECK(fit.scale > 0.7 * largest);
  CHECK(geometry.y.dot_begins.front() >= geometry.y.window_begin - 1);
}

TEST_CASE("a wiring starts from the names, even if they are not enough, and a choice swaps two pins") {
  SignalList list;
  for (const char* name : {"rs", "e", "probe"})
    list.signals.push_back({.name = name, .channel = list.signals.size()});
  WiringChoice choice(list, find_module("nhd-0440").pinout, {.pins = {"DB4=probe"}}, {});
  const auto row = [&](std::string_view pin) {
    return std::ranges::find(choice.rows, pin, &WiringChoice::Row::pin) - choice.rows.begin();
  };
  choice.choose(row("RS"), "e");
  choice.rows[row("RW")].tie = false;
  WiringOptions options;
  choice.write_to(options);
  CHECK(options.pins == std::vector<std::string>{"DB4=probe", "RS=e", "E1=rs"});
  CHECK(options.ties == std::vector<std::string>{"RW=0"});
}

TEST_CASE("a saved scenario stops at the moment on show") {
  LiveState state;
  for (const char* message : {"step 10000000000 wait 10ms", "step 10000000000 hold ok",
                              "step 90000000000 wait 80ms", "step 90000000000 release ok"})
    state.take(message);
  Module module = running(Waves("lwm12864a").changes());
  module.advance(Time{35ms});
  CHECK(state.scenario(module, "a.pbm") ==
        "lcdsim-scenario 1\nwait 10ms\nhold ok\nwait 25ms\nexpect picture \"a.pbm\"\n");
}
