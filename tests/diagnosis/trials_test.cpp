// Seeded trials of the diagnosis. docs/diagnosis.md gives the rates that `diagnosis_tests "[rates]"` prints.

#include "diagnosis/detect/reading.hpp"
#include "sim/text.hpp"
#include "tests/support/captures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_scripts.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

struct Tally {
  int right = 0;
  /// Or for a fault, not found.
  int refused = 0;
  int wrong = 0;
  std::string details;
};

class Trials : RandomScripts {
 public:
  using RandomScripts::RandomScripts;

  void identify(Tally& tally) {
    const Capture capture(script());
    try {
      const Report report = replay_text(capture.shuffled(random_));
      const bool right =
          shows_the_same(report.module.value(), capture.truth.module.value()) && !cries_wolf(report);
      ++(right ? tally.right : tally.wrong);
      if (!right)
        tally.details += fmt::format("{} taken for {}: {}\n", kind_, report.module.value().spec().id,
                                     report.source.remarks.back());
    } catch (const InputError& error) {
      ++tally.refused;
      tally.details += fmt::format("{} refused: {}\n", kind_, error.what());
    }
  }

  void leave_alone(Tally& tally) {
    const Capture capture(script());
    const Report report = replay_text(capture.named(), setup_for(capture));
    ++(cries_wolf(report) ? tally.wrong : tally.right);
    if (cries_wolf(report))
      tally.details +=
          fmt::format("{} accused: {}\n", kind_,
                      findings_of(report).message("wiring") + findings_of(report).message("capture"));
  }

  void find_fault(Tally& tally) {
    const Capture capture(script(false));
    const auto [remap, words] = fault_for(capture);
    const Report report = replay_text(capture.named(remap), setup_for(capture));
    const std::string message = findings_of(report).message("wiring");
    const auto says = [&](const std::string& word) { return message.find(word) < message.find(". "); };
    const bool right = std::ranges::all_of(words, says) &&
                       (!report.fixed || report.fixed->module.dots() == capture.truth.module.value().dots());
    ++(right ? tally.right : message.empty() ? tally.refused : tally.wrong);
    if (!right)
      tally.details += fmt::format("{} with {}: {}\n", kind_, join_list(words, "/"),
                                   message.empty() ? "not found" : message);
  }

 private:
  static bool cries_wolf(const Report& report) {
    return findings_of(report).count("wiring") + findings_of(report).count("capture") > 0;
  }

  static SetupOptions setup_for(const Capture& capture) {
    SetupOptions setup{.module = capture.spec->id};
    if (const auto& backpack = capture.spec->defaults.build.backpack)
      setup.settings = {"backpack=" + to_string(*backpack)};
    return setup;
  }

  /// Text may be on a smaller panel than it came from.
  static bool shows_the_same(const Module& found, const Module& truth) {
    if (truth.spec().family() != ChipFamily::hd44780) return found.dots() == truth.dots();
    const auto words = [](const Module& module) {
      std::vector<std::string> rows;
      for (const std::u32string& row : module.text()) rows.emplace_back(trim(to_utf8(row)));
      while (!rows.empty() && rows.back().empty()) rows.pop_back();
      return rows;
    };
    return words(found) == words(truth);
  }

  /// The fault, and the words that must name it.
  std::pair<Remap, std::vector<std::string>> fault_for(const Capture& capture) {
    const ModuleSpec& spec = *capture.spec;
    const BusLayout& layout = capture.truth.module.value().bus().layout;
    const bool serial = layout.family == BusFamily::serial;
    const PinSet strobe =
        layout.family == BusFamily::mpu8080 ? layout.ports[0].direction : layout.ports[0].strobe;
    const std::vector<PinSet> data = lines_of(serial                                ? Pin::db7
                                              : capture.moving.any(low_nibble_pins) ? data_pins
                                                                                    : high_nibble_pins);
    const PinSet line = pick(data);
    const PinSet other = serial ? strobe : pick(lines_of((capture.moving & data_pins) - line));
    const PinSet selects = (layout.ports[0].select_lines() | layout.ports[0].gate) & spec.pinout.all();
    const auto name = [&](PinSet pin) { return spec.pinout.names_of(pin); };
    Remap remap = Remap::unchanged();
    const bool high = random_() % 2 == 0;
    for (;;) {
      switch (random_() % 7) {
        case 0: return {remap.tie(line, high), {name(line), "stuck"}};
        case 1: return {remap.tie(Pin::rs, high), {name(Pin::rs), "stuck"}};
        case 2: return {remap.feed(line, other).feed(other, line), {name(line), name(other), "exchanged"}};
        case 3:
          return {remap.feed(Pin::rs, strobe).feed(strobe, Pin::rs),
                  {name(Pin::rs), name(strobe), "exchanged"}};
        case 4:
          if (serial) continue;
          for (std::size_t i = 0; i < data.size(); ++i) remap.feed(data[i], data[data.size() - 1 - i]);
          return {remap, {"reversed"}};
        case 5:
          if (serial || layout.ports.size() > 1) continue;
          return {remap.feed(strobe, strobe, true), {name(strobe), "inverted"}};
        default:
          if (const PinSet moving = selects & capture.moving;
              spec.family() == ChipFamily::ks0108 || (serial && !moving.empty())) {
            const PinSet select = pick(lines_of(moving));
            return {remap.tie(select, serial || high), {name(select), "stuck"}};
          }
      }
    }
  }
};

Tally run(void (Trials::*trial)(Tally&), int count) {
  Trials trials(1);
  Tally tally;
  for (int i = 0; i < count; ++i) (trials.*trial)(tally);
  return tally;
}

}  // namespace

TEST_CASE("shuffled and renamed channels give the right picture, or a refusal") {
  const Tally tally = run(&Trials::identify, 60);
  INFO(tally.details);
  CHECK(tally.wrong == 0);
  CHECK(tally.right >= 57);
}

TEST_CASE("a correct capture is not accused") {
  const Tally tally = run(&Trials::leave_alone, 60);
  INFO(tally.details);
  CHECK(tally.wrong == 0);
}

TEST_CASE("one fault of the wiring is named, or passed over") {
  const Tally tally = run(&Trials::find_fault, 60);
  INFO(tally.details);
  CHECK(tally.wrong == 0);
  CHECK(tally.right >= 54);
}

TEST_CASE("the rates over many trials", "[.rates]") {
  constexpr int count = 500;
  for (const auto& [name, trial] : {std::pair("shuffled", &Trials::identify),
                                    {"correct", &Trials::leave_alone},
                                    {"one fault", &Trials::find_fault}}) {
    const Tally tally = run(trial, count);
    fmt::print("{}{}: {} right, {} refused or not found, {} wrong\n", tally.details, name, tally.right,
               tally.refused, tally.wrong);
    CHECK(tally.wrong * 100 < count);
  }
}
