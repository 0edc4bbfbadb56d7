#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

struct Nt7108Rig : Rig {
  Nt7108Rig() : Rig("lwm12864a") {
    chip(3);
    for (int page = 7; page >= 0; --page) cmd({0xB8 + page, 0x40}).fill(64, 0);
    cmd({0x3F}).chip(1);
  }
};

}  // namespace

TEST_CASE("NT7108: CS1 is the left half, and DB0 the top of a page") {
  Nt7108Rig lcd;
  lcd.cmd({0xB9, 0x7F}).data({0x81}).chip(2).cmd({0xB9, 0x40}).data({0x06});
  CHECK(lcd.dots({63, 7, 2, 10}) == "../#./.#/.#/../../../../#./..");
  CHECK(lcd.findings().rules().empty());
}

TEST_CASE("NT7108: Y wraps within the page") {
  Nt7108Rig lcd;
  lcd.cmd({0xBF, 0x7F}).data({1, 2});
  CHECK((lcd.ram(7 * 64 + 63) == 1 && lcd.ram(7 * 64) == 2 && lcd.ram(7 * 64, 1) == 0));
}

TEST_CASE("NT7108: the start line scrolls one half up") {
  Nt7108Rig lcd;
  lcd.chip(3).cmd({0x7F}).data({0x01, 0x01}).chip(1).cmd({0xC0 + 33});
  CHECK(lcd.dots({63, 0, 2, 1}) == ".#");
  CHECK(lcd.dots({63, 31, 2, 1}) == "#.");
}

TEST_CASE("NT7108: display off blanks its own half, and shows as 1 in the status") {
  Nt7108Rig lcd;
  CHECK(lcd.chip(3).cmd({0x7F}).data({1, 1}).chip(1).status() == 0x00);
  CHECK(lcd.cmd({0x3E}).status() == 0x20);
  CHECK(lcd.dots({63, 0, 2, 1}) == ".#");
  CHECK(lcd.findings().count("unused-chip") == 1);
}

TEST_CASE("NT7108: the first read after an address is a dummy, and steps Y too") {
  Nt7108Rig lcd;
  lcd.data({10, 11, 12, 13}).cmd({0x41}).read();
  lcd.status();
  CHECK(lcd.read() == 11);
  CHECK(lcd.reg("Y (column)") == "3");
  CHECK(lcd.findings().count("dummy-read") == 0);
  CHECK(lcd.data({99}).cmd({0x40}).read() == 12);
  CHECK(lcd.findings(Ending::interrupted).count("dummy-read") == 0);
  CHECK(lcd.findings().count("dummy-read") == 1);
  CHECK(lcd.cmd({0xB8}).findings(Ending::interrupted).count("dummy-read") == 1);
}

TEST_CASE("NT7108: reset turns it off and zeroes Z, and keeps the rest") {
  Nt7108Rig lcd;
  lcd.cmd({0xBA, 0x45, 0xC9}).data({0x5A}).pin(Pin::reset, false);
  CHECK(lcd.status() == 0x30);
  lcd.cmd({0x3F}).pin(Pin::reset, true).wait(4us);
  CHECK(lcd.status() == 0x20);
  CHECK((lcd.reg("X (page)") + lcd.reg("Y (column)") + lcd.reg("Z (start line)")) == "260");
  CHECK(lcd.ram(2 * 64 + 5) == 0x5A);
}

TEST_CASE("NT7108: it obeys one busy time after reset") {
  const Duration wait = GENERATE(as<Duration>(), 4us - 1ns, 4us);
  Waves waves("lwm12864a");
  waves.set(0ns, Pin::reset, false).set(10us, Pin::reset, true).write(10us + wait, false, 0x3F);
  CHECK(waves.play().rules(Severity::error) == (wait < 4us ? "busy" : ""));
}

TEST_CASE("NT7108: busy for one clock, marginal for three unless polled") {
  const auto [setting, wait, rules] = GENERATE(
      table<const char*, Duration, const char*>({{"seed=1", 4us - 1ns, "blank busy"},
                                                 {"seed=1", 4us, "busy-marginal uninitialised-ram"},
                                                 {"seed=1", 12us - 1ns, "busy-marginal uninitialised-ram"},
                                                 {"seed=1", 12us, "uninitialised-ram"},
                                                 {"busy-clocks=3", 12us - 1ns, "blank busy"},
                                                 {"fosc=250kHz", 8us - 1ns, "blank busy"}}));
  Waves waves("lwm12864a");
  waves.spec.set(waves.settings, setting);
  CHECK(waves.write(10us, false, 0x40).write(10us + wait, false, 0x3F).play().rules() == rules);
}

TEST_CASE("NT7108: the busy flag is each chip's own, and polling it is enough") {
  Nt7108Rig lcd;
  lcd.bytes.waits = false;
  CHECK(lcd.data({1}).status() == 0x80);
  CHECK(lcd.chip(2).status() == 0x00);
  CHECK(lcd.wait(2us).chip(1).data({2}).findings().rules().empty());
}

TEST_CASE("NT7108: undefined codes and unset addresses warn") {
  CHECK(Nt7108Rig().cmd({0x00, 0x3D, 0x80, 0xB7}).findings().count("undefined-command") == 4);
  CHECK(Rig("lwm12864a").cmd({GENERATE(0x40, 0xB8)}).data({1}).findings().count("init-sequence") == 1);
}
