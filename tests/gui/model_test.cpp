#include <random>

#include "gui/model/playhead.hpp"
#include "tests/support/catch.hpp"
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

}  // namespace

TEST_CASE("a seek in either direction gives what a replay to there gives") {
  const std::vector<PinChange> changes = long_trace();
  Timeline timeline(running(changes), {});
  timeline.append(changes);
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
  Timeline timeline(running(changes), {}, 50'000);
  Playhead playhead(timeline);
  timeline.append(changes);
  CHECK((timeline.has_forgotten() && timeline.size() <= 50'000 &&
         timeline.cycles().front().end >= timeline.begin()));
  playhead.seek(Time{});
  CHECK(playhead.time() == timeline.begin());
  playhead.seek(timeline.end());
  CHECK((playhead.module().dots() == timeline.head().dots()));
}

TEST_CASE("a dot leads to the last write of its byte") {
  const std::vector<PinChange> changes = long_trace();
  Timeline timeline(running(changes), {});
  timeline.append(changes);
  const RamSources dot = timeline.head().board().sources(2, 0);
  CHECK(timeline.last_write(dot, Time{59us}) == nullptr);
  CHECK(timeline.last_write(dot, Time{1ms})->end == Time{3 * 20us});
  CHECK(timeline.last_write(dot, Time{2ms})->end == Time{67 * 20us});
}
