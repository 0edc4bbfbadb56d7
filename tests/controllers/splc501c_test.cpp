#include "controllers/splc501c/splc501c.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

struct Splc501cRig : Rig {
  explicit Splc501cRig(const std::vector<std::string>& settings = {}, BusFamily family = BusFamily::mpu8080)
      : Rig("nhd-c12864", settings) {
    pin(Pin::ps, family != BusFamily::serial)
        .pin(Pin::c86, family == BusFamily::mpu6800)
        .cmd({0xA1, 0x25, 0x81, 27, 0x2F});
    for (int page = 0; page < 8; ++page) at(page, 0).fill(132, 0);
    at(0, 4).cmd({0xAF});
  }
  Rig& at(int page, int column) { return cmd({0xB0 + page, 0x10 + column / 16, column % 16}); }
  double volts() { return module().board().drive(live.settings())[0].voltage.value; }
};

}  // namespace

TEST_CASE("SPLC501C: A1 and C0 are upright from column 4, on every bus") {
  Splc501cRig lcd({}, GENERATE(BusFamily::mpu8080, BusFamily::mpu6800, BusFamily::serial));
  lcd.data({0x03, 0x01});
  lcd.at(7, 131).data({0x80});
  CHECK((lcd.dots({0, 0, 3, 2}) + " " + lcd.dots({126, 62, 2, 2})) == "##./#.. ../.#");
  CHECK(lcd.findings().rules(Severity::note).empty());
}

TEST_CASE("SPLC501C: ADC, COM, the start line and the mounting move a dot") {
  const auto [setting, code, x, y] =
      GENERATE(table<const char*, int, int, int>({{"rotate=0", 0xA0, 123, 0},
                                                  {"rotate=0", 0xC8, 0, 63},
                                                  {"rotate=0", 0xCF, 0, 63},
                                                  {"rotate=0", 0xC7, 0, 0},
                                                  {"rotate=0", 0x41, 0, 63},
                                                  {"rotate=0", 0x7F, 0, 1},
                                                  {"rotate=180", 0xE3, 127, 63}}));
  CHECK(Splc501cRig({setting}).data({1}).cmd({code}).dots({x, y, 1, 1}) == "#");
}

TEST_CASE("SPLC501C: inverse, all points and power save") {
  Splc501cRig lcd;
  CHECK(lcd.data({1}).cmd({0xA7}).dots({0, 0, 2, 1}) == ".#");
  CHECK(lcd.cmd({0xA5}).dots({0, 0, 2, 1}) == "##");
  CHECK(lcd.cmd({0xAE}).reg("Display") == "sleep");
  CHECK(lcd.cmd({0xAD, 0x02}).reg("Display") == "standby");
  CHECK(lcd.volts() == 0);
  CHECK(lcd.data({1}).cmd({0xA4, 0xAF, 0xA6}).dots({0, 0, 3, 1}) == "##.");
}

TEST_CASE("SPLC501C: only all three power circuits give a picture") {
  const int circuits = GENERATE(range(0, 8));
  Splc501cRig lcd;
  CHECK(lcd.data({1}).cmd({0x28 + circuits}).module().dots().any() == (circuits == 7));
  if (circuits == 6) CHECK_THAT(lcd.findings().message("blank"), ContainsSubstring("power control 0x2E"));
}

TEST_CASE("SPLC501C: ratio and volume set the drive voltage") {
  constexpr std::array least{3.85, 4.49, 5.13, 5.78, 6.42, 7.06, 7.70, 8.21};
  constexpr std::array most{6.30, 7.35, 8.40, 9.45, 10.50, 11.55, 12.60, 13.44};
  Splc501cRig lcd({"booster=15V", "vreg=2.1V", "divider=4"});
  for (int ratio = 0; ratio < 8; ++ratio) {
    lcd.cmd({0x20 + ratio, 0x81, 0xC0});
    CHECK(lcd.volts() == Approx(least.at(ratio)).margin(0.006));
    lcd.cmd({0x81, 0x3F});
    CHECK(lcd.volts() == Approx(most.at(ratio)));
  }
  lcd.live.configure("booster=12V");
  CHECK(lcd.volts() == 12);
  lcd.pin(Pin::irs, false);
  CHECK(lcd.volts() == Approx(4 * 2.1));
}

TEST_CASE("SPLC501C: each half of the column is loaded alone, in either order") {
  Splc501cRig lcd;
  CHECK(lcd.cmd({0x0F, 0x17}).reg("Column") == "127");
  CHECK(lcd.cmd({0x01}).reg("Column") == "113");
}

TEST_CASE("SPLC501C: the advised setting reaches both ends of the regulator's range") {
  const auto [volts, ratio, volume] = GENERATE(table<double, int, int>({{3.85, 0, 0}, {13.44, 7, 63}}));
  const auto setting =
      splc501c::RegulatorSetting::closest_to(Volts{volts}, splc501c::variant_named("splc501c"), Volts{2.1});
  CHECK(setting.ratio == ratio);
  CHECK(setting.volume == volume);
}

TEST_CASE("SPLC501C: bias and the indicator's mode") {
  Splc501cRig lcd;
  CHECK(lcd.cmd({0xA3, 0xA2}).reg("Bias") == "1/9");
  CHECK(lcd.cmd({0xAD, 0xFF}).reg("Static indicator") == "on, mode 3");
}

TEST_CASE("SPLC501C: the column stops at 131") {
  Splc501cRig lcd;
  lcd.at(0, 130).data({1, 2, 3});
  CHECK((lcd.ram(130) == 1 && lcd.ram(131) == 3 && lcd.ram(132) == 0));
}

TEST_CASE("SPLC501C: page 8 keeps one bit, and other addresses are refused") {
  Splc501cRig lcd;
  lcd.at(8, 0).data({0xFF});
  lcd.at(8, 0).read();
  CHECK(lcd.read() == 0x01);
  CHECK(lcd.findings().count("address-range") == 0);
  CHECK(lcd.at(0, 132).data({0xFF}).reg("Column") == "132");
  CHECK(lcd.at(9, 0).data({0xFF}).findings().count("address-range") == 3);
  lcd.read();
  CHECK(lcd.read() == 0);
  CHECK_FALSE(lcd.module().dots().any());
}

TEST_CASE("SPLC501C: read-modify-write") {
  Splc501cRig lcd;
  lcd.data({0x10, 0x20});
  lcd.at(0, 4).cmd({0xE0});
  for (int i = 0; i < 2; ++i) {
    lcd.read();
    lcd.data({lcd.read() | 1});
  }
  CHECK((lcd.ram(4) == 0x11 && lcd.ram(5) == 0x21));
  CHECK(lcd.reg("Column") == "6");
  CHECK(lcd.cmd({0xEE}).reg("Column") == "4");
}

TEST_CASE("SPLC501C: a second byte is never taken for a command") {
  Splc501cRig lcd;
  lcd.cmd({0xAD, 0xAE, 0xD2, 0xAE, 0xD5, 0xAE, 0x81, 0xAE});
  CHECK((lcd.reg("Display") + ";" + lcd.reg("Static indicator") + ";" + lcd.reg("Driving mode") + ";" +
         lcd.reg("Page blink") + ";" + lcd.reg("Electronic volume")) == "on;on, mode 2;10;0xAE;46");
  CHECK(lcd.cmd({0xAC, 0xAE}).reg("Display") == "off");
  CHECK(lcd.reg("Static indicator") == "off, mode 2");
}

TEST_CASE("SPLC501C: marked pages are blank for half of each second") {
  Splc501cRig lcd;
  lcd.data({0x80});
  lcd.at(1, 4).data({0x01}).cmd({0xD5, 0x02});
  CHECK(draw(lcd.module().dots_at(Time{499ms}), {0, 7, 1, 2}) == "#/#");
  CHECK(draw(lcd.module().dots_at(Time{500ms}), {0, 7, 1, 2}) == "#/.");
  CHECK(draw(lcd.module().dots_at(Time{1s}), {0, 7, 1, 2}) == "#/#");
}

TEST_CASE("SPLC501C: the two resets") {
  Splc501cRig lcd;
  lcd.data({0x5A}).cmd({0xA7, 0xA5, 0xA3, 0x45, 0xB3, 0xC8, 0xAD, 0x03, 0xD5, 0xFF, 0xD2, 0xC0, 0xE0});
  const auto state = [&](std::initializer_list<const char*> names) {
    std::string text;
    for (const char* name : names) text += lcd.reg(name) + " ";
    return text;
  };
  const auto hard = {"Display", "Inverse", "All points", "ADC", "Bias", "Power control"};
  SECTION("the command") {
    CHECK(lcd.cmd({0xE2}).status() == 0x00);
    CHECK(state(hard) == "on on on reverse 1/7 111 ");
  }
  SECTION("the pin") {
    CHECK(lcd.cmd({0x81}).pin(Pin::reset, false).status() == 0xF0);
    CHECK(lcd.cmd({0xAF}).pin(Pin::reset, true).wait(1us).status() == 0x60);
    lcd.cmd({0xE3});
    CHECK(state(hard) == "off off off normal 1/9 000 ");
  }
  CHECK(state({"Start line", "Column", "Page", "COM scan", "Read-modify-write", "Static indicator",
               "Resistor ratio", "Electronic volume", "Page blink"}) ==
        "0 0 0 normal off off, mode 0 4 32 0x00 ");
  CHECK(lcd.ram(4) == 0x5A);
}

TEST_CASE("SPLC501C: test codes and undefined codes are one byte and warn") {
  Splc501cRig lcd;
  CHECK(lcd.cmd({0x30, 0x80, 0xA8, 0xD4, 0xE1, 0xF0, 0xF8, 0xAE}).findings().count("undefined-command") == 7);
  CHECK(lcd.reg("Display") == "off");
}
