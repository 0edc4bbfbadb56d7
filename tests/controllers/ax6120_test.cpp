#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

struct Ax6120Rig : Rig {
  explicit Ax6120Rig(bool family_68 = true) : Rig("nhd-12232") {
    pin(Pin::reset, family_68).chip(3);
    for (int page = 3; page >= 0; --page) cmd({0xB8 + page, 0x00}).fill(80, 0);
    cmd({0x00, 0xAF}).chip(1);
  }
};

}  // namespace

TEST_CASE("AX6120: each chip shows 61 columns") {
  Ax6120Rig lcd;
  lcd.cmd({0xBB, 60}).data({0x80, 0xFF}).chip(2).cmd({0xBB, 0}).data({0x40});
  CHECK(lcd.dots({59, 30, 4, 2}) == "..#./.#..");
  CHECK(lcd.findings().rules().empty());
}

TEST_CASE("AX6120: in the 80 family a write reaches both chips, and each is read alone") {
  Ax6120Rig lcd(false);
  lcd.data({0x01, 0x02});
  CHECK((lcd.dots({0, 0, 2, 2}) + lcd.dots({61, 0, 2, 2})) == "#./.##./.#");
  lcd.cmd({0x00}).read();
  CHECK(lcd.read() == 0x01);
  CHECK((lcd.reg("Column", 0) + lcd.reg("Column", 1)) == "20");
  CHECK(lcd.findings().rules().empty());
}

TEST_CASE("AX6120: ADC reversed shows column 79 - n, and 0 in the status") {
  Ax6120Rig lcd;
  CHECK(lcd.cmd({79}).data({1}).cmd({19}).data({2}).status() == 0x40);
  CHECK(lcd.cmd({0xA1}).status() == 0x00);
  CHECK((lcd.dots({0, 0, 1, 2}) + lcd.dots({60, 0, 1, 2})) == "#/../#");
  CHECK(lcd.cmd({0xA0, 0xAE}).status() == 0x60);
}

TEST_CASE("AX6120: the start line wraps at 32") {
  CHECK(Ax6120Rig().data({1}).cmd({0xDF}).dots({0, 0, 1, 3}) == "./#/.");
}

TEST_CASE("AX6120: duty 1/16 shows 16 lines twice, and warns") {
  Ax6120Rig lcd;
  CHECK(lcd.data({1}).cmd({0xA8}).dots({0, 16, 1, 1}) == "#");
  CHECK(lcd.findings().count("init-sequence") == 1);
  CHECK(lcd.cmd({0xA9}).dots({0, 16, 1, 1}) == ".");
}

TEST_CASE("AX6120: static drive lights every dot, unless the display is off") {
  Ax6120Rig lcd;
  CHECK(lcd.cmd({0xA5}).dots({60, 31, 2, 1}) == "#.");
  CHECK_FALSE(lcd.cmd({0xAE}).module().dots().any());
  CHECK_FALSE(lcd.cmd({0xAF, 0xA4}).module().dots().any());
}

TEST_CASE("AX6120: the column stops at 80") {
  Ax6120Rig lcd;
  lcd.cmd({79}).data({7});
  CHECK(lcd.findings().count("address-range") == 0);
  lcd.data({8});
  CHECK((lcd.ram(79) == 7 && lcd.ram(80) == 0 && lcd.ram(0) == 0));
  lcd.cmd({79}).read();
  CHECK(lcd.read() == 7);
  CHECK(lcd.read() == 0);
  CHECK(lcd.cmd({0x50, 0x7F}).reg("Column") == "80");
  CHECK(lcd.findings().count("address-range") == 3);
}

TEST_CASE("AX6120: read-modify-write") {
  Ax6120Rig lcd;
  lcd.cmd({5}).data({0x10, 0x20}).cmd({0xEE, 5, 0xE0});
  for (int i = 0; i < 2; ++i) {
    lcd.read();
    lcd.data({lcd.read() | 1});
  }
  CHECK((lcd.ram(5) == 0x11 && lcd.ram(6) == 0x21));
  CHECK(lcd.findings().rules().empty());
  CHECK(lcd.cmd({9}).reg("Column") == "7");
  CHECK(lcd.cmd({0xEE}).reg("Column") == "5");
  CHECK(lcd.findings().rules() == "undefined-command");
}

TEST_CASE("AX6120: the two resets") {
  Ax6120Rig lcd;
  lcd.data({0x5A}).cmd({0xB9, 0xC5, 0xA1, 0xA8, 0xA5, 0xE0});
  const auto state = [&] {
    std::string text;
    for (const char* name :
         {"Display", "Start line", "Page", "Column", "ADC", "Duty", "Static drive", "Read-modify-write"})
      text += lcd.reg(name) + " ";
    return text;
  };
  SECTION("the command") {
    lcd.cmd({0xE2});
    CHECK(state() == "on 0 3 0 reversed 1/16 on on ");
  }
  SECTION("either edge of RST") {
    lcd.pin(Pin::reset, false);
    CHECK(state() == "off 0 3 0 normal 1/32 off off ");
    CHECK(lcd.reg("Status") == "0xF0");
    CHECK(lcd.wait(1us).reg("Status") == "0x60");
    CHECK(lcd.cmd({0xAF}).reg("Display") == "on");
    CHECK(lcd.pin(Pin::reset, true).reg("Display") == "off");
  }
  CHECK(lcd.ram(0) == 0x5A);
}

TEST_CASE("AX6120: a 68-family host's reset pulse raises nothing") {
  Waves waves("nhd-12232");
  waves.set(10us, Pin::reset, false)
      .set(12us, Pin::e2, true)
      .set(13us, Pin::e2, false)
      .set(14us, Pin::e2, true)
      .set(15us, Pin::e2, false);
  CHECK(waves.set(20us, Pin::reset, true).write(1100us, false, 0xAF).play().rules() == "uninitialised-ram");
}

TEST_CASE("AX6120: undefined codes warn") {
  CHECK(Ax6120Rig().cmd({0x80, 0xA2, 0xA6, 0xB7, 0xBC, 0xE1, 0xFF}).findings().count("undefined-command") ==
        7);
}
