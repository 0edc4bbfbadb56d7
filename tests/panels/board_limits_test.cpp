// The limits that real boards meet: the supply, the host's levels, the oscillator and spikes.

#include "sim/text.hpp"
#include "tests/support/captures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a trimmer between the supply and ground cannot give more than the supply") {
  const std::string id = GENERATE("16x2", "aip31068-16x2", "nhd-0440");
  Rig lcd(id, {"vdd=3.3V"}, Start::running);
  CHECK(lcd.live.settings().vlcd.value == Approx(3.3));
  CHECK_THAT(lcd.data("Ready").findings().message("contrast"),
             ContainsSubstring("cannot exceed the 3.3 V supply") && ContainsSubstring("vout=-3.3V"));
  lcd.live.configure("vdd=5V");
  CHECK(lcd.findings().count("contrast") == 0);
}

TEST_CASE("a negative supply, or a drive voltage that is given, makes a 3.3 V module readable") {
  const auto settings = GENERATE(values<std::vector<std::string>>({{"vdd=3.3V", "vout=-3.3V"},
                                                                   {"vout=-3.3V", "vdd=3.3V"},
                                                                   {"vdd=3.3V", "vlcd=4.5V"},
                                                                   {"vlcd=4.5V", "vdd=3.3V"}}));
  Rig lcd("16x2", settings, Start::running);
  CHECK(lcd.data("Ready").findings().rules().empty());
}

TEST_CASE("a wait that only a typical oscillator allows is marginal") {
  // At 190 kHz, 37 us become 52.6 us and 1.52 ms become 2.16 ms.
  const auto [code, wait, warnings, notes] = GENERATE(
      table<int, std::string, std::string, std::string>({{0x80, "40us", "busy-marginal", "busy-marginal"},
                                                         {0x80, "50us", "", "busy-marginal"},
                                                         {0x80, "53us", "", ""},
                                                         {0x01, "1.6ms", "busy-marginal", "busy-marginal"},
                                                         {0x01, "2ms", "", "busy-marginal"},
                                                         {0x01, "2.16ms", "", ""}}));
  const std::string body = fmt::format("start running\npause {}\ncmd {}\ndata \"A\"", wait, code);
  const Report report = replay_script("16x2", body);
  CHECK(findings_of(report).rules() == warnings);
  CHECK(findings_of(report).rules(Severity::note) == notes);
  CHECK(replay_script("16x2", "set fosc=270kHz\n" + body).findings.empty());
}

TEST_CASE("no margin is asked of the waits that lcdsim chooses itself") {
  const Report report =
      replay_script("16x2", "start running\ncmd 1\npause 40us\ncmd 0x80\npause auto\ndata \"AB\"\ncmd 1 2");
  CHECK(findings_of(report).count("busy-marginal") == 1);
  CHECK_THAT(findings_of(report).message("busy-marginal"), ContainsSubstring("Set DDRAM Address"));
  Rig lcd("16x2", {}, Start::running);
  CHECK(lcd.cmd({1}).data("AB").findings().count("busy-marginal") == 0);
  lcd.bytes.waits = false;
  CHECK(lcd.cmd({1}).wait(1600us).data("A").findings().count("busy-marginal") == 1);
}

TEST_CASE("the wait after a strobe made by hand is the user's own") {
  const std::string clear = "pin RS=0 DB=0x01\nwait 1us\npin E=1\nwait 1us\npin E=0\n";
  CHECK(findings_of(replay_script("16x2", "start running\ncmd 0x80\n" + clear + "wait 1.6ms\ndata \"A\""))
            .count("busy-marginal") == 1);
  Rig lcd("16x2", {}, Start::running);
  lcd.cmd({1});
  for (const bool high : {true, false})
    lcd.wait(1us).bytes.set_own_pins(Pin::e1, Pins().drive(Pin::e1, high));
  CHECK(lcd.wait(1600us).data("A").findings().count("busy-marginal") == 1);
}

TEST_CASE("a host that polls need not wait for a slow oscillator") {
  CHECK(replay_script("16x2", "start running\npause 38us\ncmd 0x80\nread status any\ndata \"A\"")
            .findings.empty());
}

TEST_CASE("the host's level is compared with the chip that it drives") {
  // The module's own inputs take 2.2 V.
  const auto [backpack, host, needed] =
      GENERATE(table<std::string, std::string, std::string>({{"none", "3.3V", ""},
                                                             {"74hc595", "3.3V", "3.5 V that the 74HC595"},
                                                             {"74hc595", "3.5V", ""},
                                                             {"pcf8574", "3.3V", "3.5 V that the PCF8574"},
                                                             {"mcp23008", "3.5V", "4 V that the MCP23008"}}));
  Rig lcd("16x2", {"backpack=" + backpack, "host-vdd=" + host}, Start::running);
  const Findings findings = lcd.data("Ready").findings();
  CHECK(findings.count("rating") == (needed.empty() ? 0 : 1));
  CHECK_THAT(findings.message("rating"), ContainsSubstring(needed));
}

TEST_CASE("a 5 V module's answer overdrives a 3.3 V host") {
  const auto [host, count] = GENERATE(table<std::string, std::uint64_t>({{"3.3V", 1}, {"4.7V", 0}}));
  Rig lcd("16x2", {"host-vdd=" + host}, Start::running);
  CHECK(lcd.data("Ready").findings().count("rating") == 0);
  lcd.status();
  CHECK(lcd.findings().count("rating") == count);
}

TEST_CASE("an expander ignores a spike of up to its datasheet's length, on either line and at any moment") {
  const auto [name, longest] =
      GENERATE(table<std::string, Duration>({{"pcf8574", 70ns}, {"mcp23008", 50ns}}));
  const Pin line = GENERATE(Pin::scl, Pin::sda);
  const Capture capture("lcdsim-script 1\nmodule 16x2\nset backpack=" + name +
                        "\nnibble cmd 3\nwait 5ms\nnibble cmd 3 3 2\ncmd 0x28 0x0C 1\ndata \"Oven\"");
  const auto text_with = [&](Duration length) {
    std::vector<PinChange> changes;
    for (const PinChange& change : capture.changes) {
      changes.push_back(change);
      if (&change == &capture.changes.back() || (&change)[1].time - change.time < 1us) continue;
      changes.push_back({change.time + 200ns, Pins(change.pins).drive(line, change.pins.low().any(line))});
      changes.push_back({change.time + 200ns + length, change.pins});
    }
    Module module(*capture.spec, capture.spec->defaults, {.host = Host::scripted}, changes);
    FindingLog log(module.spec().vocabulary);
    module.apply(changes, log);
    module.take_last_edges(log);
    return to_utf8(module.text().at(0).substr(0, 4));
  };
  CHECK(text_with(longest) == "Oven");
  CHECK(text_with(longest + 1ns) != "Oven");
}
