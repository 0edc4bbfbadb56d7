#include "diagnosis/signals/pulses.hpp"
#include "sim/text.hpp"
#include "tests/support/captures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/traces.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// A 4-bit HD44780 host that sends one nibble every 120 us for ever: RS, E, then DB4 to DB7.
std::string steady_csv(const std::string& names, int refreshes, std::string_view text = "Temp 21.5 C") {
  std::string csv = "Time [us]," + names + "\n0,0,0,0,0,0,0\n";
  int time = 0;
  const auto send = [&](bool data, unsigned byte) {
    for (const unsigned nibble : {byte >> 4, byte & 15}) {
      for (const auto& [wait, strobe] : {std::pair(100, 0), {10, 1}, {10, 0}})
        csv += fmt::format("{},{:d},{},{},{},{},{}\n", time += wait, data, strobe, nibble & 1,
                           nibble >> 1 & 1, nibble >> 2 & 1, nibble >> 3);
    }
  };
  for (int refresh = 0; refresh < refreshes; ++refresh) {
    for (const unsigned row : {0x80, 0xC0}) {
      send(false, row);
      for (const char c : text) send(true, c);
    }
  }
  return csv;
}

/// The pins that move, as c0, c1... The record breaks off for 3 s at the `rise`th rise of `strobe`, and loses
/// the next `lost` changes.
std::string vcd_with_gap(const Capture& capture, Pin strobe, int rise, int lost) {
  const std::vector<PinSet> lines = lines_of(capture.moving);
  std::string vcd = "$timescale 1ns $end\n";
  for (std::size_t line = 0; line < lines.size(); ++line)
    vcd += fmt::format("$var wire 1 {0:c} c{1} $end\n", 'a' + line, line);
  vcd += "$enddefinitions $end\n";
  Duration delay{};
  for (auto change = capture.changes.begin(); change != capture.changes.end(); ++change) {
    const auto write = [&](std::string_view keyword) {
      vcd += fmt::format("#{}\n{}", (change->time + delay).time_since_epoch() / 1ns, keyword);
      for (std::size_t line = 0; line < lines.size(); ++line)
        vcd += fmt::format("{:d}{:c}\n", change->pins.high().any(lines[line]), 'a' + line);
    };
    write("");
    if (change == capture.changes.begin() || !(change->pins.high() - change[-1].pins.high()).any(strobe) ||
        --rise != 0)
      continue;
    vcd += fmt::format("#{}\n$dumpoff $end\n", change->time.time_since_epoch() / 1ns + 10);
    delay = 3s;
    change += lost;
    write("$dumpon\n");
    vcd += "$end\n";
  }
  return vcd;
}

/// As --pin takes them, for such a VCD.
std::vector<std::string> pins_of(const Capture& capture) {
  std::vector<std::string> pins;
  for (const PinSet line : lines_of(capture.moving))
    pins.push_back(fmt::format("{}=c{}", capture.spec->pinout.names_of(line), pins.size()));
  return pins;
}

/// Gives a lamp's PWM alone for `ticks`, and then one change of DB0.
struct Dimmed final : Source {
  explicit Dimmed(std::int64_t count) : ticks(count) {}
  const SourceInfo& info() const override { return about; }
  void connect(const Wiring& /*wiring*/, std::optional<SamplePeriod> /*resolution*/,
               const ScriptTarget& /*target*/) override {}
  Batch read() override {
    for (batch.clear(); batch.size() < 4096 && tick <= ticks; ++tick)
      batch.push_back(
          {Time{tick * 20us}, Pins().drive(Pin::backlight, tick % 2 != 0).drive(Pin::db0, tick == ticks)});
    return {batch};
  }

  std::int64_t ticks;
  std::int64_t tick = 0;
  SourceInfo about;
  std::vector<PinChange> batch;
};

}  // namespace

TEST_CASE("an evenly spaced strobe is no clock, however long it runs") {
  const Report report = replay_text(steady_csv("C0,C1,C2,C3,C4,C5", GENERATE(3, 2000)));
  CHECK(report.module.value().spec().id == "hd44780-16x2");
  CHECK(report.module.value().text()[1] == U"Temp 21.5 C     ");
  CHECK(findings_of(report).rules() == "capture");
}

TEST_CASE("the options that detection prints can be typed, whatever the signals are called") {
  const char* names = GENERATE("CH[0],CH[1],CH[2],CH[3],CH[4],CH[5]", "probe,probe,probe,a,b,b",
                               "q,a.q,b.a.q,r,s,a.s", R"("a,1",b=2,it's,#9,x y,!z)");
  const Scratch scratch;
  scratch.write("a.csv", steady_csv(names, 3));
  scratch.write("want.txt", "Temp 21.5 C\nTemp 21.5 C\n");
  const CommandResult first =
      scratch.run("lcdsim replay a.csv | sed -n 's/.*worked out from the traffic://p'");
  REQUIRE_THAT(first.out, ContainsSubstring("--pin"));
  const CommandResult second = scratch.run("lcdsim replay a.csv --expect want.txt" + first.out);
  INFO(first.out << second.err);
  CHECK(second.status == 0);
}

TEST_CASE("a view looks past a lamp's PWM, and nothing of that is lost") {
  const std::int64_t ticks = GENERATE(100'000, 1'000'000);
  Prefix prefix(std::make_unique<Dimmed>(ticks));
  const std::vector<PinChange> view = prefix.view(100, Pin::backlight);
  REQUIRE(view.size() == 2);
  CHECK(view[1].time == Time{ticks * 20us});
  std::int64_t count = 0;
  bool is_in_order = true;
  for (Batch batch; !(batch = prefix.read({})).empty();) {
    for (const PinChange& change : batch.changes) {
      is_in_order = is_in_order && change.time == Time{count * 20us} &&
                    change.pins.high().any(Pin::backlight) == (count % 2 != 0);
      ++count;
    }
  }
  CHECK(is_in_order);
  CHECK(count == ticks + 1);
}

TEST_CASE("a gap neither inverts a strobe nor hides the bus") {
  const Capture capture(
      "lcdsim-script 1\nmodule 16x2\nbus 4-bit\nnibble cmd 3\nwait 5ms\nnibble cmd 3\nwait 1ms\n"
      "nibble cmd 3 2\ncmd 0x28 0x0C 0x01 0x06\ndata \"Oven ready, and heating\"\ncmd 0xC0\n"
      "data \"180 C, 25 minutes\"\ncmd 0x80\ndata \"Open the door\"\n");
  const Report report = replay_text(vcd_with_gap(capture, Pin::e1, 45, GENERATE(1, 3, 4, 7)));
  CHECK(report.module.value().spec().family() == ChipFamily::hd44780);
  CHECK(findings_of(report).count("wiring") == 0);
  CHECK_THAT(findings_of(report).message("capture"), ContainsSubstring("Nothing was recorded"));
}

TEST_CASE("a fault of the wiring is found in the long stretch after an early gap") {
  Capture capture(
      "lcdsim-script 1\nmodule 16x2\nrepeat 70\ncmd 0\nend\ncmd 0x30\nwait 5ms\ncmd 0x30\nwait 1ms\n"
      "cmd 0x30 0x38 0x0C 0x01 0x06\nrepeat 12\ncmd 0x80\ndata \"Boiler 2: heating\"\nend");
  const Remap exchange = Remap::unchanged().feed(Pin::db3, Pin::db5).feed(Pin::db5, Pin::db3);
  for (PinChange& change : capture.changes) change.pins = exchange(change.pins);
  const Report report = replay_text(vcd_with_gap(capture, Pin::e1, 69, 1),
                                    {.module = "16x2", .wiring = {.pins = pins_of(capture)}});
  CHECK_THAT(findings_of(report).message("wiring"), ContainsSubstring("DB3 and DB5 are exchanged"));
}
