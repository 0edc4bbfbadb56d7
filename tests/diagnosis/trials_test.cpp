// Seeded trials of the diagnosis. docs/diagnosis.md gives the rates that `diagnosis_tests "[rates]"` prints.

#include "diagnosis/sense/reading.hpp"
#include "replay/sample_script.hpp"
#include "sim/text.hpp"
#include "tests/diagnosis/captures.hpp"
#include "tests/support/catch.hpp"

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

class Trials {
 public:
  explicit Trials(unsigned seed) : random_(seed) {}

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
      tally.details += fmt::format("{} accused: {}\n", kind_, findings_of(report).message("wiring"));
  }

  void find_fault(Tally& tally) {
    const Capture capture(script(false));
    const auto [remap, words] = fault_for(capture);
    const Report report = replay_text(capture.named(remap), setup_for(capture));
    const std::string message = findings_of(report).message("wiring");
    const auto says = [&](const std::string& word) { return message.find(word) < message.find(". "); };
    const bool right = std::ranges::all_of(words, says) &&
                       (!report.mended || report.mended->dots() == capture.truth.module.value().dots());
    ++(right ? tally.right : message.empty() ? tally.refused : tally.wrong);
    if (!right)
      tally.details += fmt::format("{} with {}: {}\n", kind_, join_list(words, "/"),
                                   message.empty() ? "not found" : message);
  }

 private:
  template <class Item>
  Item pick(const std::vector<Item>& items) {
    return items[random_() % items.size()];
  }
  std::string one_of(const std::vector<std::string>& items) { return pick(items); }

  static bool cries_wolf(const Report& report) {
    return findings_of(report).count("wiring") + findings_of(report).count("capture") > 0;
  }

  static SetupOptions setup_for(const Capture& capture) {
    SetupOptions setup{.module = capture.spec->id};
    if (const auto& backpack = capture.spec->defaults.build.backpack)
      setup.settings = {"backpack=" + to_string(*backpack)};
    return setup;
  }

  /// Text may be on a smaller glass than it came from.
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

  std::string text_script(const ModuleSpec& spec, bool may_use_backpack) {
    const std::string backpack = may_use_backpack && spec.chip_count == 1
                                     ? one_of({"", "", "pcf8574", "mjkdz", "lcdxio", "mcp23008", "74hc595"})
                                     : "";
    const bool nibbles = !backpack.empty() || random_() % 3 != 0;
    kind_ += fmt::format(" {}-bit {}", nibbles ? 4 : 8, backpack);
    std::string text = (backpack.empty() ? "" : "set backpack=" + backpack + '\n') + timing() +
                       (spec.chip_count > 1 ? "chip all\n" : "");
    text += nibbles ? "bus 4-bit\nnibble cmd 3\nwait 5ms\nnibble cmd 3\nwait 1ms\nnibble cmd 3 2\ncmd 0x28\n"
                    : "cmd 0x30\nwait 5ms\ncmd 0x30\nwait 1ms\ncmd 0x30 0x38\n";
    text += one_of({"cmd 0x0C 0x01 0x06\n", "cmd 0x08 0x01 0x06 0x0C\n", "cmd 0x0E 0x06 0x01 0x02\n"});
    if (random_() % 3 == 0) text += "cmd 0x48\ndata 0x04 0x0E 0x1F 0x04 0x04 0x04 0x04 0x00\n";
    for (const CellRun& run : spec.description->runs) {
      const std::string line =
          one_of({"Boiler 64.5 C", "Press any key", "12:07:45 Mon", "SPEED 1200 RPM", "> Settings",
                  "Battery low!", "x=-0.25 y=3.10", "Loading...", "Volume [#### ]"});
      text += fmt::format("{}cmd {}\ndata \"{}\"\n",
                          spec.chip_count > 1 ? fmt::format("chip {}\n", run.chip + 1) : "",
                          0x80 | run.address, line);
    }
    return text;
  }

  std::string timing() {
    return fmt::format("timing setup={}us pulse={}us hold={}us gap={}us\n", 1 + random_() % 4,
                       1 + random_() % 4, 1 + random_() % 3, 2 + random_() % 9);
  }

  std::string script(bool may_use_backpack = true) {
    const ChipFamily family = chip_families[turn_++ % chip_families.size()];
    const ModuleSpec& spec = family == ChipFamily::hd44780
                                 ? find_module(one_of({"16x2", "20x4", "40x2", "nhd-0440"}))
                                 : pick(modules_of(family)).get();
    kind_ = spec.id;
    const std::string head = fmt::format("lcdsim-script 1\nmodule {}\n", spec.id);
    if (family == ChipFamily::hd44780) return head + text_script(spec, may_use_backpack);
    const std::string bus = family == ChipFamily::st7565 ? one_of({"serial", "serial", "8080", "6800"}) : "";
    kind_ += " " + bus;
    return head + (bus.empty() ? "" : "bus " + bus + '\n') + timing() +
           sample_script(spec).substr(head.size());
  }

  /// The fault, and the words that must name it.
  std::pair<Remap, std::vector<std::string>> fault_for(const Capture& capture) {
    const ModuleSpec& spec = *capture.spec;
    const BusLayout& layout = capture.truth.module.value().bus().layout;
    const bool serial = layout.family == Family::serial;
    const PinSet strobe =
        layout.family == Family::mpu8080 ? layout.ports[0].direction : layout.ports[0].strobe;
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

  std::mt19937 random_;
  std::size_t turn_ = 0;
  std::string kind_;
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
