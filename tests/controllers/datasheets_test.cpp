// What the chips' own datasheets add to their modules'.

#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

double drive_volts(Rig& rig) { return rig.module().board().drive(rig.live.settings())[0].voltage.value; }

Rig& start_up(Rig& rig) { return rig.cmd({0x38}).wait(5ms).cmd({0x38}).wait(100us).cmd({0x38, 0x38, 0x0C}); }

}  // namespace

TEST_CASE("SPLC501C: the booster takes the largest step-up that the supply allows") {
  const auto [supply, volts] = GENERATE(table<const char*, double>(
      {{"vdd=5V", 10}, {"vdd=4.1V", 8.2}, {"vdd=4V", 12}, {"vdd=3.1V", 9.3}, {"vdd=3V", 12}}));
  Rig rig("nhd-c12864", {supply});
  CHECK(drive_volts(rig.cmd({0x27, 0x81, 63, 0x2F})) == Approx(volts));
}

TEST_CASE("SPLC501C: VREG is 2.22 V, a setting, and falls by 0.05 % a degree") {
  const auto [setting, vreg] = GENERATE(
      table<const char*, double>({{"seed=1", 2.22}, {"vreg=2.1V", 2.1}, {"temperature=45C", 2.22 * 0.99}}));
  Rig rig("nhd-c12864", {setting});
  CHECK(drive_volts(rig.cmd({0x20, 0x81, 63, 0x2F})) == Approx(3 * vreg));
}

TEST_CASE("SPLC501C: a byte past column 131 replaces the last, with a warning") {
  Rig rig("nhd-c12864");
  CHECK(rig.cmd({0x18, 0x03}).data({1}).findings().count("address-range") == 0);
  CHECK(rig.data({2}).findings().count("address-range") == 1);
  CHECK(rig.ram(131) == 2);
  CHECK(rig.cmd({0x18, 0x03}).data({3}).findings().count("address-range") == 1);
}

TEST_CASE("SPLC501C: only the operand may follow a two-byte command") {
  const int code = GENERATE(0x81, 0xAD);
  CHECK(Rig("nhd-c12864").cmd({code}).data({30}).findings().count("missing-operand") == 1);
  CHECK(Rig("nhd-c12864").cmd({code, 1}).data({30}).findings().count("missing-operand") == 0);
}

TEST_CASE("SPLC501C: a column command in read-modify-write is carried out, with a warning") {
  Rig rig("nhd-c12864");
  rig.cmd({0xE0, 0x11, 0x02}).data({0x5A});
  CHECK(rig.ram(0x12) == 0x5A);
  CHECK(rig.findings().count("undefined-command") == 2);
}

TEST_CASE("SPLC501C: the Reset command keeps the driving mode") {
  CHECK(Rig("nhd-c12864").cmd({0xD2, 0xC0, 0xE2}).reg("Driving mode") == "11");
}

TEST_CASE("AX6120: a reset may take up to 1 ms") {
  const auto [script, count] = GENERATE(table<const char*, unsigned>(
      {{"reset\nwait 900us", 1}, {"reset\nwait 1ms", 0}, {"reset", 0}, {"reset\nwait 0\nread status", 0}}));
  CHECK(findings_of(replay_script("nhd-12232", script + std::string("\ncmd 0xAF 0xC0")))
            .count("busy-marginal") == count);
}

TEST_CASE("HD44780: the cursor shows at the counter's value while that points into CGRAM") {
  Rig rig("nhd-0440");
  CHECK(start_up(rig).cmd({0x0E, 0x48}).dots({40, 7, 5, 1}) == "#####");
}

TEST_CASE("HD44780: a late Function Set warns, and a repeated start-up does not") {
  Rig rig("nhd-0440");
  start_up(rig).data("A");
  SECTION("other lines") { CHECK(rig.cmd({0x30}).findings().count("undefined-command") == 1); }
  SECTION("other lines, and then more") {
    CHECK(rig.cmd({0x30}).data("BC").findings().count("undefined-command") == 1);
  }
  SECTION("the same lines") { CHECK(rig.cmd({0x3C}).data("B").findings().count("undefined-command") == 0); }
  SECTION("a new start-up") {
    CHECK(rig.cmd({0x30, 0x30, 0x30, 0x34}).data("B").findings().count("undefined-command") == 0);
  }
  SECTION("another bus width") { CHECK(rig.cmd({0x20}).findings().count("undefined-command") == 0); }
}

TEST_CASE("T6963C: each command below 0x80 needs a status read after it") {
  Rig rig("nhd-240128");
  rig.status();
  rig.data({0, 0}).cmd({0x24}).status();
  CHECK(rig.cmd({0x80, 0x90}).findings().count("status-not-checked") == 0);
  CHECK(rig.data({0, 0})
            .cmd({0x24})
            .wait(1s)
            .data({0, 0})
            .cmd({0x40, 0x80})
            .findings()
            .count("status-not-checked") == 2);
}

TEST_CASE("T6963C: it needs a reset after power-on, of five clocks") {
  CHECK(findings_of(replay_script("nhd-240128", "cmd 0x80")).count("no-reset") == 1);
  CHECK(findings_of(replay_script("nhd-240128", "set fosc=2MHz\nreset 2499ns")).rules(Severity::error) ==
        "reset-pulse");
  CHECK(findings_of(replay_script("nhd-240128", "set fosc=2MHz\nreset 2500ns")).count("reset-pulse") == 0);
}

TEST_CASE("T6963C: Peek and Copy need the area to equal the 40 hardware columns") {
  const int code = GENERATE(0xE0, 0xE8);
  const int area = GENERATE(30, 40);
  CHECK(Rig("nhd-240128").data({area, 0}).cmd({0x43, code}).findings().count("undefined-command") ==
        (area == 40 ? 0 : 1));
}

TEST_CASE("T6963C: B3, C6 and C7 act as B2, C4 and C5") {
  Rig rig("nhd-240128");
  CHECK(rig.cmd({0xB0, 0xB3}).reg("Auto mode") == "off");
  CHECK(rig.data({0x77}).cmd({0xC6, 0xC7}).read() == 0x77);
  CHECK(rig.reg("Address pointer") == "0x0000");
  CHECK(rig.findings().rules() == "blank");
}

TEST_CASE("the electrical tables are checked") {
  const auto [module, within, beyond] = GENERATE(
      table<const char*, const char*, const char*>({{"nhd-0440", "host-vdd=3.5V", "host-vdd=3.3V"},
                                                    {"lwm12864a", "host-vdd=2V", "host-vdd=1.8V"},
                                                    {"nhd-12232", "host-vdd=2.2V", "host-vdd=2.1V"},
                                                    {"nhd-c12864", "host-vdd=2.2V", "host-vdd=2.1V"},
                                                    {"nhd-240128", "host-vdd=2.8V", "host-vdd=2.7V"},
                                                    {"nhd-0440", "host-vdd=5.3V", "host-vdd=5.5V"},
                                                    {"nhd-12232", "temperature=-20C", "temperature=-21C"},
                                                    {"nhd-240128", "temperature=70C", "temperature=71C"},
                                                    {"nhd-0440", "vlcd=13V", "vlcd=13.1V"},
                                                    {"lwm12864a", "vlcd=16.7V", "vlcd=16.8V"},
                                                    {"nhd-c12864", "booster=12V", "booster=15V"}}));
  CHECK(Rig(module, {within}).findings().count("rating") == 0);
  CHECK(Rig(module, {beyond}).findings().count("rating") == 1);
}

TEST_CASE("the supply ranges are the modules' rated ones") {
  const auto [module, within, beyond] =
      GENERATE(table<const char*, const char*, const char*>({{"nhd-0440", "vdd=4.75V", "vdd=4.7V"},
                                                             {"nhd-0440", "vdd=5.25V", "vdd=5.3V"},
                                                             {"nhd-c12864", "vdd=4.7V", "vdd=4.6V"}}));
  CHECK(Rig(module, {within}).findings().count("supply-range") == 0);
  CHECK(Rig(module, {beyond}).findings().count("supply-range") == 1);
}
