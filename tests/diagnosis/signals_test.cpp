// What a bench does to a capture, and faults that the signals alone show.

#include <fmt/format.h>

#include <regex>

#include "diagnosis/signals/glitches.hpp"
#include "tests/diagnosis/hosts.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;
using Catch::Matchers::StartsWith;

namespace {

const std::string two_rows = "data \"Boiler 2: heating\"\ncmd 0xC0\ndata \"Flow 14.5 l/min\"\n";
const std::string on_four_wires = slowly + wake_up + "cmd 0x28 0x0C 0x01 0x06\n" + two_rows;
const std::string on_eight_wires =
    slowly + "cmd 0x30\nwait 5ms\ncmd 0x30\nwait 1ms\ncmd 0x30 0x38 0x0C 0x01 0x06\n" + two_rows;

std::string refusal_of(const std::string& csv) try {
  return "taken for " + replay_text(csv).module.value().spec().id;
} catch (const InputError& error) {
  return error.what();
}

}  // namespace

TEST_CASE("an edge that bounces keeps its first time, and a spike goes") {
  std::vector<PinChange> changes;
  for (const auto& [sample, high] :
       {std::pair(0, false), {10, true}, {11, false}, {12, true}, {20, false}, {30, true}, {31, false}})
    changes.push_back({Time{sample * 1us}, Pins().drive(Pin::e1, high)});
  const std::vector<PinChange> clean = without({.lines = Pin::e1, .period = 1us}, changes);
  const PulseIndex signals(clean);
  const std::vector<Pulse>& pulses = signals.pulses(Pin::e1, true).pulses;
  REQUIRE(pulses.size() == 1);
  CHECK(pulses[0].start == Time{10us});
  CHECK(pulses[0].end == Time{20us});
}

TEST_CASE("ringing is the capture's fault, and the picture is shown without it") {
  Capture capture = capture_of("16x2", on_four_wires);
  capture.sample_every(250ns);
  int falls = 0;
  for (auto change = capture.changes.begin() + 1; change != capture.changes.end(); ++change) {
    if (!(change[-1].pins.high() - change->pins.high()).any(Pin::e1) || ++falls % 7 != 0) continue;
    const PinChange fall = *change;
    change = capture.changes.insert(change + 1, {{fall.time + 250ns, Pins(fall.pins).drive(Pin::e1, true)},
                                                 {fall.time + 500ns, fall.pins}}) +
             1;
  }
  const Report report = replay_text(nameless(capture.named()));
  CHECK_THAT(cause_of(report), StartsWith("capture: There are glitches"));
  CHECK_THAT(first_row(report.fixed.value().module), StartsWith("Boiler 2: heatin"));
}

TEST_CASE("shorted neighbours are named, with no module given") {
  const int bit = GENERATE(range(0, 7));
  // The addresses give DB7 more than the one pulse that the text does.
  Capture capture = capture_of("16x2", on_eight_wires + "repeat 6\ncmd 0xC5\ndata 0xDF \"C\"\nend");
  const PinSet pair{data_pin(bit), data_pin(bit + 1)};
  for (PinChange& change : capture.changes) change.pins.drive(pair, change.pins.high().all(pair));
  CHECK_THAT(cause_of(replay_text(capture.named())),
             StartsWith(fmt::format("wiring: DB{} and DB{} are shorted", bit, bit + 1)));
}

TEST_CASE("a clock's digits, whose DB4 and DB5 never differ, show no short") {
  const std::string start = GENERATE("cmd 0x30\nwait 5ms\ncmd 0x30\nwait 1ms\ncmd 0x30\n", "");
  const Capture capture = capture_of(
      "16x2",
      slowly + start + "cmd 0x38 0x0C 0x01 0x06\nrepeat 4\ncmd 0x80\ndata \">12:34:56:78:90\"\nend\ncmd 0");
  CHECK(cause_of(replay_text(capture.named())) == "none");
}

TEST_CASE("labels name the family where a dead line leaves no sense in the bytes") {
  const Capture capture = capture_of("16x2", on_four_wires);
  CHECK_THAT(cause_of(replay_text(capture.named(Remap::unchanged().tie(Pin::e1, false)))),
             StartsWith("wiring: E is stuck low"));
  CHECK_THAT(cause_of(replay_text(capture.named(Remap::unchanged().tie(high_nibble_pins, false)))),
             StartsWith("wiring: No data line moves"));
  CHECK_THAT(cause_of(replay_text(
                 capture.named(Remap::unchanged().feed(Pin::rs, Pin::rw).feed(Pin::rw, Pin::rs), Pin::rw))),
             StartsWith("wiring: RS and RW are exchanged"));
}

TEST_CASE("a dead second enable is named, but not one that is only unused") {
  const std::string both = on_four_wires + "chip 2\n" + on_four_wires;
  CHECK_THAT(
      cause_of(replay_text(capture_of("nhd-0440", both).named(Remap::unchanged().tie(Pin::e2, false)))),
      StartsWith("wiring: E2 is stuck low"));
  CHECK(cause_of(replay_text(capture_of("nhd-0440", on_four_wires).named(Remap::unchanged(), Pin::e2))) ==
        "none");
}

TEST_CASE("four data probes may be in any order, and so may eight") {
  const bool is_wide = GENERATE(false, true);
  const Capture capture = capture_of("20x2", is_wide ? on_eight_wires : on_four_wires);
  const std::vector<PinSet> pins = lines_of(is_wide ? data_pins : high_nibble_pins);
  std::vector<PinSet> probes = pins;
  for (int order = 0; order < (is_wide ? 4 : 24); ++order) {
    for (int step = 0; step < (is_wide ? 9001 : 1); ++step)
      std::ranges::next_permutation(probes, {}, &PinSet::bits);
    Remap remap = Remap::unchanged();
    for (std::size_t bit = 0; bit < pins.size(); ++bit) remap.feed(pins[bit], probes[bit]);
    const Report report = replay_text(nameless(capture.named(remap)));
    CHECK(first_row(report.module.value()) == "Boiler 2: heating");
    CHECK(cause_of(report) == "none");
  }
}

TEST_CASE("a refusal says what the signals show") {
  Capture serial(
      "lcdsim-script 1\nmodule dogm128\ntiming pulse=230ns gap=230ns\ncmd 0xA2 0x2F 0xAF\nrepeat 9\ncmd 0xB1 "
      "0x10 0\ndata 1 2 3\nend");
  CHECK_THAT(refusal_of(nameless(serial.sample_every(250ns).named())),
             ContainsSubstring("last a single sample"));

  std::string narrow;
  const std::string wide = capture_of("16x2", on_eight_wires).named();
  for (const std::string_view row : lines_of(wide)) {
    std::vector<std::string_view> cells = split(row, ',');
    cells.erase(cells.begin() + 1, cells.begin() + 3);
    narrow += fmt::format("{}\n", fmt::join(cells, ","));
  }
  CHECK_THAT(refusal_of(narrow), ContainsSubstring("no channel has DB0 and DB1"));
  CHECK_THAT(refusal_of(std::regex_replace(narrow, std::regex("DB"), "LCD_DB")),
             ContainsSubstring("no channel has DB0 and DB1"));
  CHECK_THAT(refusal_of(nameless(narrow)), ContainsSubstring("no channel for DB0 and DB1"));
}

TEST_CASE("a few bytes that never switch a display on are not taken for a graphic display's") {
  const std::string csv = nameless(
      capture_of("nhd-12232",
                 slowly + "cmd 0xA4 0xA9 0xA0 0xC0 0xB8 0\ndata 0x55 0xAA 0xFF\ncmd 0xB9 0\ndata 1 2")
          .named());
  CHECK_THROWS_WITH(replay_text(csv, {.wiring = {.resolution = SamplePeriod{1ns}}}),
                    ContainsSubstring("never switches the display on"));
}

TEST_CASE("the advice for a tilted view holds for a guessed panel too") {
  const Report report =
      replay_text(capture_of("16x2", slowly + wake_up + greeting).named(), {.settings = {"view=45,0"}});
  const auto faint = std::ranges::find(report.findings, Rule::contrast, &Finding::rule);
  REQUIRE(faint != report.findings.end());
  CHECK_THAT(faint->explanation.fix, ContainsSubstring("Face it more squarely"));
}

TEST_CASE("an ST7920 is refused in text mode, by its rows") {
  const std::string rows =
      "cmd 0x30\nwait 5ms\ncmd 0x30 0x30 0x0C 0x01 0x06 0x80\ndata \"Oven ready\"\ncmd 0x90\n"
      "data \"180 C\"\ncmd 0x88\ndata \"25 minutes\"\n";
  CHECK_THAT(refusal_of(capture_of("16x2", slowly + rows).named()), ContainsSubstring("ST7920"));
}

TEST_CASE("nameless traffic with no start-up is no display's if it breaks the chip's rules throughout") {
  const auto csv = [](const std::string& pause) {
    return nameless(
        capture_of("16x2", "start running\n" + slowly + pause + "repeat 4\ncmd 0x80\n" + two_rows + "end")
            .named());
  };
  CHECK_THAT(refusal_of(csv("pause 60us\n")), StartsWith("taken for hd44780"));
  CHECK_THAT(refusal_of(csv("pause 1us\n")), ContainsSubstring("breaks the chip's rules"));
}

TEST_CASE("a stray serial clock, which the select then clears, does not hide the bus") {
  Capture capture = capture_of("dogm128",
                               "wait 1ms\ncmd 0xA2 0xA1 0xC0 0x2F 0x27 0x81 0x16 0xAF\nrepeat 4\n"
                               "cmd 0xB0 0x10 0\ndata 1 2 3\ncmd 0xB1 0x10 0\ndata 4 5 6\nend");
  const Pins idle = Pins(capture.changes.front().pins).drive(Pin::cs1, true).drive(Pin::db6, false);
  const Pins selected = Pins(idle).drive(Pin::cs1, false);
  capture.changes.front().pins = idle;
  capture.changes.insert(capture.changes.begin() + 1, {{Time{10us}, selected},
                                                       {Time{20us}, Pins(selected).drive(Pin::db6, true)},
                                                       {Time{30us}, selected},
                                                       {Time{40us}, idle}});
  const Report report = replay_text(nameless(capture.named()));
  CHECK(report.module.value().spec().family() == ChipFamily::st7565);
  CHECK(findings_of(report).count("partial-byte") == 0);
  CHECK(report.module.value().board().conditions()[0].display_on);
}

TEST_CASE("a serial select is found where another device shares the clock and the data") {
  const std::string page = "cmd 0xB0 0x10 0\ndata 1 2 3\ncmd 0xB1 0x10 0\ndata 4 5 6\ndata 0xFF 0xFF\n";
  const std::string start = "cmd 0xA2 0xA1 0xC0 0x2F 0x27 0x81 0x16 0xAF\nrepeat 8\n";
  Capture capture = capture_of("dogm128", start + page + "end");
  // The bytes of 0xFF become the other device's.
  for (auto first = capture.changes.begin(); first != capture.changes.end();) {
    const auto is_selected = [](const PinChange& change) { return change.pins.low().any(Pin::cs1); };
    first = std::find_if(first, capture.changes.end(), is_selected);
    const auto last = std::find_if_not(first, capture.changes.end(), is_selected);
    const auto is_one = [](const PinChange& change) { return change.pins.high().all({Pin::db7, Pin::rs}); };
    for (const bool is_other = last - first > 8 && std::all_of(first + 2, last, is_one); first != last;
         ++first)
      first->pins.drive(Pin::cs1, is_other);
  }
  const Report report = replay_text(nameless(capture.named()), {.module = "dogm128"});
  const std::string own = page.substr(0, page.rfind("data"));
  CHECK(report.module.value().dots() ==
        capture_of("dogm128", start + own + "end").truth.module.value().dots());
}

TEST_CASE("a stuck line of four is named, though its bytes read well without it") {
  const Capture capture = capture_of(
      "16x2", slowly + wake_up + "cmd 0x28 0x0C 0x01 0x06\ndata \"A fat rabbit dug\" 0x25 0x13 0x06");
  CHECK_THAT(cause_of(replay_text(capture.named(Remap::unchanged().tie(Pin::db7, false)))),
             StartsWith("wiring: DB7 is stuck low"));
}

TEST_CASE("a labelled line of the bus is no clock, however evenly it ticks") {
  const Capture capture =
      capture_of("16x2", "start running\n" + slowly + "repeat 300\ncmd 0xC5\ndata \"42\"\nwait 1ms\nend");
  CHECK_THAT(cause_of(replay_text(capture.named(Remap::unchanged().tie(Pin::e1, false)))),
             StartsWith("wiring: E is stuck low"));
}

TEST_CASE("a short is found though a polling host first clears its display") {
  std::string script =
      "reset\nchip 1\ncmd 0x3F 0xC0 0xB8 0x40\nrepeat 2200\nread status\ndata 0\nend\ncmd 0xB8 0x40\n";
  for (int byte = 0; byte < 60; ++byte) script += fmt::format("read status\ndata {}\n", byte * 37 % 256);
  Capture capture = capture_of("lwm12864a", slowly + script);
  const PinSet pair{Pin::db0, Pin::db1};
  for (PinChange& change : capture.changes) change.pins.drive(pair, change.pins.high().all(pair));
  CHECK_THAT(cause_of(replay_text(capture.named())), StartsWith("wiring: DB0 and DB1 are shorted"));
}

TEST_CASE("in mid-stream, text whose nibbles are all below 8 shows no stuck DB7") {
  const Capture capture = capture_of("16x2", "start running\nbus 4-bit\n" + slowly +
                                                 "repeat 6\ncmd 0x02\ndata \"Water 45\"\nwait 200ms\nend");
  const Report report = replay_text(capture.named(Remap::unchanged(), Pin::db7), {.module = "16x2"});
  CHECK(cause_of(report) == "none");
  CHECK(first_row(report.module.value()) == "Water 45");
}

TEST_CASE("in mid-stream, a blank is the cause only if the capture clears the display") {
  const auto cause_after = [](const std::string& last) {
    return cause_of(replay_text(capture_of("16x2", "start running\n" + slowly +
                                                       "repeat 6\ncmd 0x80\ndata \"Oven ready\"\n" + last +
                                                       "\nend\nwait 1s")
                                    .named()));
  };
  CHECK_THAT(cause_after("cmd 0x01"), StartsWith("blank"));
  CHECK(cause_after("cmd 0x80\ndata \"          \"") == "none");
}

TEST_CASE("a busy line whose pulses hold changes of the register select is no second strobe") {
  Capture capture = capture_of("20x2", on_eight_wires + "repeat 20\ncmd 0x80\n" + two_rows + "end");
  // It rises with each strobe, and now and then stays high until the next.
  bool is_held = false;
  int strobes = 0;
  for (auto change = capture.changes.begin() + 1; change != capture.changes.end(); ++change) {
    if ((change->pins.high() - change[-1].pins.high()).any(Pin::e1))
      is_held = ++strobes > 12 && strobes % 3 == 0;
    change->pins.drive(Pin::rw, is_held || change->pins.high().any(Pin::e1));
  }
  CHECK(replay_text(nameless(capture.named(Remap::unchanged(), Pin::rw))).module.value().spec().chip_count ==
        1);
}

TEST_CASE("a host that reads the status before each byte shows which line is R/W") {
  std::string script = "reset\nchip 1\n";
  const auto send = [&](std::string_view kind, int byte) {
    script += fmt::format("read status\n{} {}\n", kind, byte);
  };
  send("cmd", 0x3F);
  for (int column = 0; column < 40; ++column) {
    send("cmd", 0xB8 + column % 8);
    send("cmd", 0x40 + column);
    send("data", column * 37 % 256);
  }
  const Capture capture = capture_of("lwm12864a", slowly + script);
  const Remap exchange = Remap::unchanged().feed(Pin::rs, Pin::rw).feed(Pin::rw, Pin::rs);
  for (const Remap& probes : {Remap::unchanged(), exchange}) {
    const Report report = replay_text(nameless(capture.named(probes)));
    CHECK(report.module.value().bus().traffic.writes == 121);
    CHECK(findings_of(report).count("dummy-read") == 0);
  }
  CHECK_THAT(cause_of(replay_text(capture.named(exchange))), StartsWith("wiring: DI and RW are exchanged"));
}

TEST_CASE("a driver that sets the address before each byte of its glyphs is known") {
  std::string glyphs;
  for (int row = 0; row < 64; ++row) glyphs += fmt::format("cmd {}\ndata {}\n", 0x40 + row, row % 3 * 15);
  const Capture capture =
      capture_of("20x2", slowly + "cmd 0x38 0x01 0x06 0x0C\n" + glyphs + "cmd 0x80\n" + two_rows);
  CHECK(first_row(replay_text(nameless(capture.named())).module.value()) == "Boiler 2: heating");
}

TEST_CASE("a dead line is named where a short start-up is all the commands there are") {
  const Capture capture = capture_of(
      "t6963c-240x64",
      slowly +
          "reset\ndata 0 0\ncmd 0x40\ndata 30 0\ncmd 0x41\ndata 0 8\ncmd 0x42\ndata 30 0\ncmd 0x43\n"
          "cmd 0x80 0x9C\nrepeat 4\ndata 0 0\ncmd 0x24 0xB0\ndata 0 0 0 0 0x21 0x0F 0\ncmd 0xB2\nend");
  CHECK_THAT(cause_of(replay_text(capture.named(Remap::unchanged().tie(Pin::db2, false)))),
             StartsWith("wiring: DB2 is stuck low"));

  // Some hosts strobe with CE, inside a longer pulse of WR.
  Capture by_select = capture;
  by_select.changes.clear();
  for (PinChange change : capture.changes) {
    if (change.pins.low().any(Pin::wr)) {
      by_select.changes.push_back({change.time - 500ns, Pins(change.pins).drive(Pin::cs1, true)});
      by_select.changes.push_back({change.time, Pins(change.pins).drive(Pin::cs1, false)});
      change.time += 1500ns;
    }
    by_select.changes.push_back({change.time, change.pins.drive(Pin::cs1, true)});
  }
  CHECK_THAT(cause_of(replay_text(by_select.named(Remap::unchanged().tie(Pin::db2, false), Pin::cs1))),
             StartsWith("wiring: DB2 is stuck low"));
}

TEST_CASE("exchanged wires are named though the driver loses a byte of its own") {
  const Capture capture = capture_of(
      "16x2", slowly + wake_up +
                  "pause 5us\ncmd 0x28 0x28\nwait 1ms\npause 60us\ncmd 0x0C 0x06\npause 2ms\ncmd 1\n" +
                  "pause 60us\nrepeat 12\ncmd 0x80\ndata \"Oven ready\"\ncmd 0xC0\ndata \"180 C\"\nend");
  const Report report =
      replay_text(capture.named(Remap::unchanged().feed(Pin::db4, Pin::db5).feed(Pin::db5, Pin::db4)));
  CHECK_THAT(cause_of(report), StartsWith("wiring: DB4 and DB5 are exchanged"));
  CHECK(first_row(report.fixed.value().module) == "Oven ready");
}

TEST_CASE("a nameless reading is refused if its register select moves inside most strobes") {
  std::string script = slowly + wake_up + "cmd 0x28 0x0C 0x01 0x06\n";
  for (int column = 0; column < 16; ++column) script += fmt::format("cmd {}\ndata \"x\"\n", 0x80 + column);
  Capture capture = capture_of("16x2", script);
  CHECK_THAT(refusal_of(nameless(capture.named())), StartsWith("taken for hd44780"));
  std::vector<PinChange> changes;
  for (const PinChange& change : capture.changes) {
    const bool is_strobe = change.pins.high().any(Pin::e1);
    if (is_strobe)
      changes.push_back({change.time, Pins(change.pins).drive(Pin::rs, !change.pins.high().any(Pin::rs))});
    changes.push_back({change.time + (is_strobe ? 1500ns : 0ns), change.pins});
  }
  capture.changes = changes;
  CHECK_THAT(refusal_of(nameless(capture.named())), ContainsSubstring("cannot tell"));
}

TEST_CASE("a host that polls once for two commands has lost no samples") {
  std::string script = "reset\nchip 1\nread status\ncmd 0x3F\nread status\ncmd 0xC0\n";
  for (int page = 0; page < 8; ++page) {
    script += fmt::format("read status\ncmd {} 0x40\n", 0xB8 + page);
    for (int x = 0; x < 64; ++x) script += fmt::format("read status\ndata {}\n", (x * 37 + page) % 256);
  }
  // Each strobe lasts exactly one sample.
  Capture capture = capture_of("lwm12864a", script);
  Time time;
  for (PinChange& change : capture.changes)
    change.time = std::exchange(time, time + (change.pins.high().any(Pin::e1) ? 1us : 7us));
  CHECK_THAT(cause_of(replay_text(capture.named())), !StartsWith("capture"));
}

TEST_CASE("a long strobe is found beside a busy line that pulses within it") {
  const Capture capture =
      capture_of("16x2", "timing setup=500us pulse=500us hold=100us gap=400us\n" + wake_up + greeting);
  // A serial port at about 9600 baud, on the channel of R/W.
  Capture noisy = capture;
  std::mt19937 random(1);
  noisy.changes.clear();
  Time edge = capture.changes.front().time + 1us;
  bool is_high = false;
  for (PinChange change : capture.changes) {
    for (; edge < change.time && !noisy.changes.empty(); edge += 104us * static_cast<int>(1 + random() % 3))
      noisy.changes.push_back({edge, Pins(noisy.changes.back().pins).drive(Pin::rw, is_high = !is_high)});
    noisy.changes.push_back({change.time, change.pins.drive(Pin::rw, is_high)});
  }
  CHECK(first_row(replay_text(nameless(noisy.named(Remap::unchanged(), Pin::rw))).module.value()) ==
        "Oven ready");
}

TEST_CASE("an idle RD that rises with WR is no reset") {
  Capture capture =
      capture_of("nhd-c12864", slowly +
                                   "wait 1ms\ncmd 0xA2 0xA0 0xC8 0x25 0x2F 0x81 0x20 0xAF\ncmd 0xB0 0x10 "
                                   "0\ndata 1 2 4 8 16 32 64 128\n"
                                   "cmd 0xB1 0x10 0\ndata 3 6 12 24\ncmd 0xB2 0x10 0\ndata 255\n");
  capture.changes.insert(capture.changes.begin() + 1,
                         {capture.changes[0].time + 100us, capture.changes[0].pins});
  capture.changes[0].pins.drive({Pin::wr, Pin::rd}, false);
  const Report report = replay_text(nameless(capture.named(Remap::unchanged(), Pin::rd)));
  CHECK(report.module.value().bus().unwired.any(Pin::reset));
  CHECK(draw(report.module.value().dots(), {0, 0, 3, 3}) == "#../.#./..#");
}

TEST_CASE("a host that leaves E high after a status read has no inverted E") {
  std::string script =
      "timing setup=20us pulse=20us hold=20us gap=40us\ncmd 0x30\nwait 5ms\ncmd 0x30\nwait 1ms\ncmd 0x30 "
      "0x38 0x0C\n";
  Capture capture =
      capture_of("16x2", script + "cmd 0x01 0x06\ndata \"Weather station\"\ncmd 0xC0\ndata \"Wind 14 km/h\"");
  std::vector<PinChange> changes;
  int strobes = 0;
  for (PinChange change : capture.changes) {
    if (change.pins.high().any(Pin::e1) && ++strobes > 3) {
      // The read begins where the bus was set up for the write.
      changes.back().pins.drive({Pin::rw, Pin::e1}, true).drive(Pin::rs, false);
    }
    changes.push_back(change);
  }
  capture.changes = changes;
  const std::string csv = capture.named(Remap::unchanged(), Pin::rw);
  CHECK_THAT(refusal_of(nameless(csv)),
             ContainsSubstring("--module hd44780-16x2") && ContainsSubstring("RW="));
  const Report report = replay_text(csv);
  CHECK(first_row(report.module.value()) == "Weather station");
  CHECK_THAT(cause_of(report), !StartsWith("wiring"));
}
