
#include "diagnosis/detect/scorer.hpp"
#include "engine/sample_script.hpp"
#include "reports/text_report.hpp"
#include "sim/text.hpp"
#include "tests/diagnosis/hosts.hpp"
#include "tests/support/captures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a correct run has no cause") {
  CHECK(cause_of(replay_script("16x2", wake_up + greeting)) == "none");
}

TEST_CASE("one nibble too many is the cause, and the busy error its consequence") {
  const Report report = replay_script("16x2", wake_up + "nibble cmd 0\npause 1ms\n" + greeting);
  REQUIRE(findings_of(report).count("busy") > 0);
  CHECK_THAT(cause_of(report), Catch::Matchers::StartsWith("nibble-phase"));
  CHECK_THAT(to_text(report, {}, Detail::quiet),
             ContainsSubstring("It may also explain:\n    error: ") && !ContainsSubstring("fix: Wait"));
}

TEST_CASE("a strobe lost at start-up is the cause, though the nibbles then slip") {
  CHECK_THAT(cause_of(replay_script(
                 "16x2", "bus 4-bit\nwait 50ms\npause 0\nnibble cmd 3 3 3 2\npause 2ms\n" + greeting)),
             Catch::Matchers::StartsWith("busy"));
}

TEST_CASE("an E that is raised at boot and left there is not timed, unlike a later one") {
  const std::string idle = "pin E=1 RS=1\nwait 30ms\npin RS=0 DB=0x30\nwait 1ms\npin E=0\nwait 5ms\n";
  CHECK(
      findings_of(replay_script("16x2", "wait 20ms\n" + idle + wake_up + greeting)).count("address-setup") ==
      0);
  CHECK(findings_of(replay_script("16x2", wake_up + greeting + idle)).count("address-setup") == 1);
}

TEST_CASE("a library's probe of its backpack fails nothing, if a start-up follows") {
  // The bytes 0xFF and 0x00 move E together with everything else.
  const auto severity_of = [](bool probes_last) {
    Rig rig("16x2", {"backpack=74hc595", "chip=hd44780u"}, Start::idle);
    const auto send = [&](int byte, Duration pause) {
      for (int bit = 7; bit >= -1; --bit) {
        for (const bool high : {false, true}) {
          rig.live.set({Pin::scl, Pin::sda, Pin::latch},
                       Pins()
                           .drive(Pin::scl, high && bit >= 0)
                           .drive(Pin::latch, high && bit < 0)
                           .drive(Pin::sda, bit >= 0 && (byte >> bit & 1) != 0));
          rig.live.advance_to(rig.live.now() + 1us);
        }
      }
      rig.live.advance_to(rig.live.now() + pause);
    };
    const auto probe = [&] {
      for (const int byte : {0x00, 0xFF, 0x00}) send(byte, 20ms);
    };
    if (!probes_last) probe();
    // On this board, 0x60 is the nibble 3 and 0x04 is E.
    for (int step = 0; step < 9; ++step) send(step % 3 == 1 ? 0x64 : 0x60, 5ms);
    if (probes_last) probe();
    const std::vector<Finding> findings = rig.live.findings(Ending::interrupted);
    const auto found = std::ranges::find(findings, Rule::address_setup, &Finding::rule);
    REQUIRE(found != findings.end());
    return found->severity;
  };
  CHECK(severity_of(false) == Severity::note);
  CHECK(severity_of(true) == Severity::error);
}

TEST_CASE("a passing run with a blank display says so last") {
  CHECK_THAT(to_text(replay_script("16x2", wake_up + "cmd 0x28"), {}, Detail::quiet),
             Catch::Matchers::EndsWith("; the display is blank\n"));
}

TEST_CASE("text that is out of view") {
  const auto [module, body, words] = GENERATE(table<const char*, std::string, const char*>(
      {{"16x2", "cmd 0x28 0x0C 0x40\ndata 1 2 3 4 5 6 7 8 \"Hello\"", "CGRAM"},
       {"16x2", "cmd 0x20 0x0C\ndata \"a\"\ncmd 0xC3\ndata \"b\"", "one-line mode"},
       {"16x4", "cmd 0x28 0x0C 0x94\ndata \"c\"\ncmd 0xD4\ndata \"d\"", "four cells late"},
       {"16x2", "cmd 0x28 0x0C\ndata \"a\"\ncmd 0x94\ndata \"c\"", "row 3 of a 20x4"}}));
  CHECK_THAT(cause_of(replay_script(module, wake_up + body)),
             Catch::Matchers::StartsWith("out-of-view") && ContainsSubstring(words));
}

TEST_CASE("text that is out of view on purpose") {
  const auto [module, body] = GENERATE(table<const char*, std::string>(
      {{"16x2", "cmd 0x40\ndata 0xFF 0xE0 0xFF 0x31 0xFF 0x1F 0 0\ncmd 0x80\ndata 0"},
       {"16x2", "cmd 0x94\ndata \"c\"\ncmd 0x18"},
       {"16x4", "cmd 0x84\ndata \"a\"\ncmd 0x94\ndata \"c\"\ncmd 0xD4\ndata \"d\""},
       {"16x2", "data \"A line that is too long to fit\""}}));
  CHECK(findings_of(replay_script(module, wake_up + "cmd 0x28 0x0C\n" + body)).count("out-of-view") == 0);
}

TEST_CASE("a fault of the wiring comes with the fixed picture") {
  const Capture capture = capture_of("16x2", slowly + wake_up + greeting);
  const auto [remap, words] = GENERATE(table<Remap, const char*>(
      {{Remap::unchanged().tie(Pin::rw, true), "RW is stuck high"},
       {Remap::unchanged().feed(Pin::db4, Pin::db6).feed(Pin::db6, Pin::db4), "DB4 and DB6 are exchanged"},
       {Remap::unchanged().feed(Pin::rs, Pin::rs, true), "RS is inverted"}}));
  const Report report = replay_text(capture.named(remap, Pin::rw), {.module = GENERATE("16x2", "")});
  CHECK_THAT(cause_of(report), ContainsSubstring(words) && ContainsSubstring("loose"));
  CHECK(first_row(report.fixed.value().module) == "Oven ready");
}

TEST_CASE("a line that seems stuck at first is cleared when it moves") {
  std::string body = slowly + wake_up + greeting + "repeat 4000\ncmd 0x80\nend\n";
  const Capture capture = capture_of("16x2", body);
  std::string csv = capture.named(Remap::unchanged().tie(Pin::rw, true), Pin::rw);
  REQUIRE(findings_of(replay_text(csv, {.module = "16x2"})).count("wiring") == 1);
  csv += "9000000000,0,0,0,0,0,0,0\n";
  CHECK(findings_of(replay_text(csv, {.module = "16x2"})).count("wiring") == 0);
}

TEST_CASE("selects of the wrong polarity are named") {
  const Capture capture = capture_of("lwm12864a", slowly +
                                                      "reset\nchip both\ncmd 0x3F 0xC0\nchip 1\ncmd 0xB8 "
                                                      "0x40\ndata 1 2\nchip 2\ncmd 0xB8 0x40\ndata 3 4\n");
  const Report report = replay_text(
      capture.named(Remap::unchanged().feed(Pin::cs1, Pin::cs1, true).feed(Pin::cs2, Pin::cs2, true)),
      {.module = "lwm12864a"});
  CHECK_THAT(cause_of(report),
             ContainsSubstring("CS1 and CS2 are inverted") && ContainsSubstring("selects=active-low"));
  CHECK(report.fixed.value().module.dots() == capture.truth.module.value().dots());
}

TEST_CASE("the wrong backpack map is named, and the right one found") {
  const auto map = GENERATE(as<std::string>(), "mjkdz", "pcf8574:DB7+DB6+DB5+DB4+-+-+RS+E");
  const Capture capture = capture_of("16x2", "set backpack=" + map + '\n' + wake_up + greeting);
  const Report report = replay_text(capture.named(), {.module = "16x2", .settings = {"backpack=pcf8574"}});
  CHECK_THAT(cause_of(report), ContainsSubstring("--set backpack=" + map));
  CHECK(first_row(report.fixed.value().module) == "Oven ready");
  CHECK(first_row(replay_text(capture.named()).module.value()) == "Oven ready");
}

TEST_CASE("a host in the wrong SPI mode gets its own advice") {
  // Mode 1: the data changes as the clock rises.
  std::string script = "bus serial\npin CS1=0 DB6=0 A0=0\n";
  for (const int byte : {0xE2, 0xA2, 0xA1, 0xC0, 0x40, 0x2F, 0x25, 0x81, 0x1B, 0xA5, 0xAF}) {
    for (int bit = 7; bit >= 0; --bit)
      script += fmt::format("wait 1us\npin DB6=1 DB7={}\nwait 1us\npin DB6=0\n", byte >> bit & 1);
  }
  CHECK_THAT(cause_of(replay_script("nhd-c12864", script + "wait 1us")),
             ContainsSubstring("SPI mode 0 or 3"));
}

TEST_CASE("a clock that is sampled too slowly is the capture's fault, and not the host's") {
  const std::string script = sample_script(find_module("dogm132"));
  Capture capture(
      std::string(script).insert(script.find("reset"), "timing setup=1us pulse=225ns hold=1us gap=225ns\n"));
  CHECK(cause_of(replay_text(Capture(capture).sample_every(50ns).named(), {.module = "dogm132"})) == "none");
  const Report report = replay_text(capture.sample_every(250ns).named(), {.module = "dogm132"});
  CHECK_THAT(cause_of(report),
             Catch::Matchers::StartsWith("capture: At 4 MHz") && ContainsSubstring("20 MHz"));
  CHECK(findings_of(report).rules() == "capture");
}

TEST_CASE("a capture that begins in mid-stream is joined, on every family") {
  const auto [module, body] = GENERATE(table<std::string, std::string>(
      {{"16x2", "pause 53us\nbus 4-bit\ncmd 0xC0\ndata \"Level 12 of 40\"\ncmd 0x80\ndata \"Tank is full\""},
       {"lwm12864a", "cmd 0xB8 0x40\ndata 1 2\nchip 2\ncmd 0xB9 0x40\ndata 3"},
       {"nhd-12232", "cmd 0xB8 0\ndata 1 2\nchip 2\ncmd 0xB9 0\ndata 3"},
       {"dogm128", "cmd 0xB0 0x10 0\ndata 1 2\ncmd 0xB1 0x10 0\ndata 3"},
       {"nhd-240128",
        "data 0 0\ncmd 0x24 0xB0\ndata 1 2\ncmd 0xB2\ndata 40 0\ncmd 0x24\ndata 3\ncmd 0xC0"}}));
  const Capture capture = capture_of(module, "start running\n" + slowly + body);
  const Report report = replay_text(capture.named(), {.module = module});
  CHECK(findings_of(report).rules() == "capture");
  CHECK(report.module.value().dots() == capture.truth.module.value().dots());
  CHECK(
      findings_of(replay_text(capture.named(), {.module = module, .start = Start::idle})).count("capture") ==
      0);
}

TEST_CASE("another chip's traffic, or too little, is refused with what was seen") {
  std::mt19937 random(3);
  const std::string oled =
      "cmd 0xAE 0xD5 0x80 0xA8 0x3F 0xD3 0 0x40 0x8D 0x14 0x20 2 0xA1 0xC8 0xDA 0x12 0x81 0xCF 0xD9 0xF1 "
      "0xDB 0x40 0xA4 0xA6 0xAF 0xB0 0x10 0\ndata 1 2 3";
  CHECK_THROWS_WITH(replay_text(capture_of("dogm128", slowly + oled).shuffled(random)),
                    ContainsSubstring("SSD1306"));
  CHECK_THROWS_WITH(
      replay_text(capture_of("16x2", slowly + "bus 4-bit\ndata 0x9C 0xE3 0xB5 0x87").shuffled(random)),
      ContainsSubstring("cannot tell") && ContainsSubstring("channels move"));
}

TEST_CASE("the options that are printed give the same picture, and a pipe works") {
  std::mt19937 random(5);
  const Scratch scratch;
  scratch.write("a.csv",
                Capture(sample_script(find_module(GENERATE("20x4", "ks0108-192x64", "t6963c-128x64"))))
                    .shuffled(random));
  const CommandResult first =
      scratch.run("cat a.csv | lcdsim replay - --dots a.pbm | sed -n 's/.*worked out from the traffic://p'");
  REQUIRE_THAT(first.out, ContainsSubstring("--module"));
  const CommandResult second = scratch.run("lcdsim replay a.csv --expect a.pbm" + first.out);
  CHECK(second.status == 0);
  CHECK_THAT(second.out, !ContainsSubstring("worked out"));
  CHECK(scratch.run("lcdsim convert a.csv a.vcd && lcdsim replay a.vcd --expect a.pbm").status == 0);
}

TEST_CASE("a host that polls, and reads each byte before it writes it, keeps DI and RW apart") {
  std::string body = slowly + "chip both\ncmd 0x3F 0xC0\n";
  for (int step = 0; step < 48; ++step)
    body += fmt::format(
        "chip {0}\nread status any\ncmd {1}\nread status any\ncmd {2}\nread data any any\nread status "
        "any\ncmd {2}\nread status any\ndata {3}\n",
        1 + step % 2, 0xB8 + step / 6, 0x40 + step, step * 37 % 256);
  const Capture capture = capture_of("lwm12864a", body);
  std::mt19937 random(1);
  CHECK(replay_text(capture.shuffled(random)).module.value().dots() == capture.truth.module.value().dots());
}

TEST_CASE("the glass is found though the display ends switched off") {
  const Capture capture(sample_script(find_module("dogm128")) + "cmd 0xAE\n");
  CHECK(replay_text(capture.named()).module.value().spec().id == "dogm128");
}

TEST_CASE("a wake-up that is repeated for ever is no more evidence than three") {
  Scorer meter(prior_of(ChipFamily::hd44780));
  for (int strobe = 0; strobe < 1000; ++strobe) meter.add_lone_nibble(false, 3);
  CHECK(meter.bits() == 9);
}

TEST_CASE("channels named in a row are not the pins of those names, and remarks are no channel") {
  const Capture capture = capture_of("16x2", slowly + wake_up + greeting);
  std::string csv = GENERATE("Time [ns],probe_A,probe_B,probe_C,probe_D,probe_E,probe_F,Remarks\n",
                             "Time [ns],A0,A1,A2,A3,A4,A5,Remarks\n");
  for (const PinChange& change : capture.changes) {
    csv += std::to_string(change.time.time_since_epoch() / 1ns);
    for (const Pin pin : {Pin::e1, Pin::rs, Pin::db4, Pin::db5, Pin::db6, Pin::db7})
      csv += change.pins.high().any(pin) ? ",1" : ",0";
    csv += change.pins.high().any(Pin::e1) ? ",strobe\n" : ",\n";
  }
  CHECK(first_row(replay_text(csv).module.value()) == "Oven ready");
}

TEST_CASE("a free-running clock does not crowd the display out of the prefix") {
  const Capture capture = capture_of("16x2", slowly + "wait 400ms\n" + wake_up + greeting);
  std::string csv = "Time [ns],D0,D1,D2,D3,D4,D5,D6\n";
  auto change = capture.changes.begin();
  for (Time now{}; change + 2 != capture.changes.end(); now += 1us) {
    while (change[1].time <= now && change + 2 != capture.changes.end()) ++change;
    csv +=
        std::to_string(now.time_since_epoch() / 1ns) + (now.time_since_epoch() / 1us % 2 == 0 ? ",0" : ",1");
    for (const Pin pin : {Pin::rs, Pin::e1, Pin::db4, Pin::db5, Pin::db6, Pin::db7})
      csv += change->pins.high().any(pin) ? ",1" : ",0";
    csv += '\n';
  }
  CHECK(first_row(replay_text(csv).module.value()) == "Oven ready");
}

TEST_CASE("times in messages keep the digits that matter") {
  CHECK(brief(Duration{36'999'999}) == "36.99 us");
  CHECK(brief(Duration{-41'667}) == "-41.66 ns");
  CHECK(brief(Time{Duration{106'901'312'500}}) == "106.901 ms");
}

TEST_CASE("text that runs past a row's end adds no rows, and leaves the 16x2 among the panels") {
  const auto [text, module, is_unsure] = GENERATE(table<std::string, const char*, bool>({
      {"data \"Frequency 100.0000000000 MHz\"", "hd44780-40x2", true},
      {"data \"Enter your code:\" 13 10", "hd44780-16x2", true},
      {"data \"Sensor A is not\"\ncmd 0x8F\ndata \" \"\ncmd 0x90\ndata \"f\"\ncmd 0x91\ndata \"it\"",
       "hd44780-20x2", true},
      {"data \"Oven\"\ncmd 0x94\ndata \"Third row\"", "hd44780-20x4", false},
  }));
  const Report report =
      replay_text(capture_of("16x2", slowly + wake_up + "cmd 0x28 0x0C 0x01 0x06\n" + text).named());
  CHECK(report.module.value().spec().id == module);
  CHECK((join_list(report.source.remarks, "and").find("16x2") != std::string::npos) == is_unsure);
}
