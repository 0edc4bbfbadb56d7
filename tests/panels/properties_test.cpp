// Seeded random tests of what must hold for every module.

#include <fmt/format.h>
#include "reports/job_files.hpp"

#include <random>

#include "diagnosis/conclude.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

const ModuleSpec& each_module() { return reference_modules()[GENERATE(range(0, 5))]; }

/// Mostly whole cycles with random contents and timing, now and then with a pin moved to any level.
std::vector<PinChange> noise(const ModuleSpec& spec, unsigned seed, std::size_t count) {
  std::mt19937 random(seed);
  std::vector<PinChange> changes{{Time{}, spec.pinout.rest_levels({}).drive_data(0).drive(Pin::rs, false)}};
  const PinSet rare = spec.mode_pins | Pin::reset;
  while (changes.size() < count) {
    PinChange next = changes.back();
    next.time += Duration{1} + Duration(random() % (random() % 8 == 0 ? 100'000'000 : 2'000'000));
    const Pin pin = spec.pinout.pins[random() % spec.pinout.pins.size()].pin;
    if (random() % 50 == 0) {
      if (!rare.any(pin) || random() % 20 == 0) next.pins.set(pin, static_cast<Level>(random() % 4));
    } else if (data_pins.any(pin)) {
      next.pins.drive_data(static_cast<std::uint8_t>(random()));
    } else if (!rare.any(pin) || (pin == Pin::reset && random() % 10 == 0 && !next.pins.high().any(pin))) {
      next.pins.drive(pin, !next.pins.high().any(pin));
    }
    changes.push_back(next);
  }
  return changes;
}

std::string summary(const Module& module, FindingLog log) {
  conclude(module, Ending::complete, log);
  std::string text = draw(module.dots(), {0, 0, module.spec().glass.width, module.spec().glass.height});
  for (const Finding& finding : log.sorted())
    text += fmt::format("\n{} {}", finding.count, finding.message(module.spec().vocabulary));
  for (const TimingRow& row : module.timing())
    text += fmt::format("\n{} {} {}", row.limit.symbol, row.checked, row.broken);
  for (const Inspection& chip : module.inspect()) {
    for (const RegisterView& entry : chip.registers) text += " " + entry.value;
  }
  return text;
}

}  // namespace

TEST_CASE("what is written reads back") {
  const ModuleSpec& spec = each_module();
  std::mt19937 random(GENERATE(1, 2, 3));
  Rig rig(spec.id);
  if (spec.id == "nhd-0440") rig.cmd({0x38});
  for (int round = 0; round < 20; ++round) {
    const int page = static_cast<int>(random() % 4);
    const int column = static_cast<int>(random() % 20);
    const auto go = [&](bool reading) {
      if (spec.id == "nhd-0440") rig.cmd({0x80 + page % 2 * 0x40 + column});
      if (spec.id == "lwm12864a") rig.cmd({0xB8 + page, 0x40 + column});
      if (spec.id == "nhd-12232") rig.cmd({0xB8 + page, column});
      if (spec.id == "nhd-c12864") rig.cmd({0xB0 + page, 0x10 + column / 16, column % 16});
      if (spec.id == "nhd-240128")
        rig.cmd({0xB2}).data({column, page * 16}).cmd({0x24, reading ? 0xB1 : 0xB0});
      if (reading && spec.character == nullptr) rig.read();
    };
    std::vector<int> bytes(1 + random() % 30);
    rig.chip(1 + random() % spec.vocabulary.chips.size());
    go(false);
    for (int& byte : bytes) rig.data({byte = static_cast<int>(random() % 256)});
    go(true);
    for (const int byte : bytes) REQUIRE(rig.read() == byte);
  }
  CHECK(rig.findings().rules(Severity::error).empty());
}

TEST_CASE("a copied module continues identically") {
  const ModuleSpec& spec = each_module();
  const std::vector<PinChange> changes = noise(spec, GENERATE(1, 2, 3), 40'000);
  const auto rest = std::span(changes).subspan(20'000);
  FindingLog log(spec.vocabulary);
  auto original = std::make_unique<Module>(spec, spec.defaults, BusSetup{}, changes);
  original->apply(std::span(changes).subspan(1, 19'999), log);
  Module copy = *original;
  FindingLog copied_log = log;
  original->apply(rest, log);
  const std::string expected = summary(*original, log);
  CHECK(original->bus().traffic.writes > 0);
  original.reset();
  copy.apply(rest, copied_log);
  CHECK(summary(copy, copied_log) == expected);
}

TEST_CASE("the order of changes within a timestamp never matters") {
  const ModuleSpec& spec = each_module();
  const std::vector<PinChange> changes = noise(spec, 7, 3000);
  const auto replay_shuffled = [&](unsigned seed) {
    std::mt19937 random(seed);
    std::vector<PinSpec> pins = spec.pinout.pins;
    std::string vcd = "$timescale 1ps $end\n";
    for (const PinSpec& pin : pins)
      vcd += fmt::format("$var wire 1 {} {} $end\n", static_cast<char>('A' + static_cast<int>(pin.pin)),
                         pin.name);
    vcd += "$enddefinitions $end\n";
    for (std::size_t i = 0; i < changes.size(); i += 3) {
      vcd += fmt::format("#{}\n", changes[i].time.time_since_epoch().count());
      std::ranges::shuffle(pins, random);
      for (const PinSpec& pin : pins)
        vcd += {to_char(changes[i].pins[pin.pin]), static_cast<char>('A' + static_cast<int>(pin.pin)), '\n'};
    }
    const Report report = replay_text(vcd, {.module = std::string(spec.id)});
    return to_json(report);
  };
  CHECK(replay_shuffled(1) == replay_shuffled(2));
}

// Under the sanitizers, this is what shows that no order of pins can upset a module.
TEST_CASE("millions of random pin changes leave a module consistent") {
  struct Describer : FindingLog {
    explicit Describer(const Vocabulary& words) : FindingLog(words), vocabulary(words) {}
    void on_cycle(const Cycle& cycle) override {
      in_order =
          in_order && cycle.start <= cycle.end && cycle.end >= latest && !vocabulary.describe(cycle).empty();
      latest = cycle.end;
    }
    const Vocabulary& vocabulary;
    Time latest = never;
    bool in_order = true;
  };
  const ModuleSpec& spec = each_module();
  const unsigned seed = GENERATE(range(0U, 6U));
  const std::vector<PinChange> changes = noise(spec, seed, 350'000);
  const BusSetup bus_setup{static_cast<Start>(seed % 3), static_cast<Host>(seed / 2),
                           SamplePeriod(seed == 1 ? 41'666.67 : 0)};
  Describer log(spec.vocabulary);
  Module module(spec, spec.defaults, bus_setup, changes);
  for (std::size_t i = 1; i < changes.size(); ++i) {
    module.apply(changes[i], log);
    if (bus_setup.host == Host::live && i % 7 == 0) {
      module.judge_sample(static_cast<Intent>(i % 2), log);
      module.output();
    }
    if (i % 50'000 == 0) summary(module, log);
  }
  CHECK(log.in_order);
  CHECK(module.bus().traffic.writes > 100);
  for (const TimingRow& row : module.timing()) {
    CHECK(row.broken + row.undecidable <= row.checked);
    if (bus_setup.sample_period == SamplePeriod{})
      CHECK((row.broken > 0) == (row.margin().value_or(0ns) < 0ns));
  }
}

TEST_CASE("undefined RAM follows the seed") {
  const auto junk = [](const char* seed) {
    return Rig("lwm12864a", {seed}).chip(3).cmd({0x3F}).module().dots();
  };
  CHECK(junk("seed=5") == junk("seed=5"));
  CHECK(junk("seed=5") != junk("seed=6"));
  CHECK(draw(junk("seed=5"), {0, 0, 64, 8}) != draw(junk("seed=5"), {64, 0, 64, 8}));
  CHECK(std::ranges::count(junk("seed=0").cells, 1) == Approx(4096).margin(300));
}
