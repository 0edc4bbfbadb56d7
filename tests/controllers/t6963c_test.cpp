#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

constexpr int text_home = 0x1000;
constexpr int letter_h = 'H' - 0x20;

/// 8-dot cells, with graphics at 0 and text at 0x1000.
struct T6963cRig : Rig {
  T6963cRig() : Rig("nhd-240128") {
    pin(Pin::fs, false).status();
    at(0).cmd({0xB0}).fill(0x2000, 0).cmd({0xB2});
    word(text_home, 0x40).word(30, 0x41).word(0, 0x42).word(30, 0x43).cmd({0x9C});
  }
  T6963cRig& word(int value, int command) {
    data({value & 0xFF, value >> 8}).cmd({command}).status();
    return *this;
  }
  T6963cRig& at(int address) { return word(address, 0x24); }
  T6963cRig& poke(int address, std::initializer_list<int> values) {
    at(address).cmd({0xB0}).data(values).cmd({0xB2});
    return *this;
  }
};

}  // namespace

TEST_CASE("T6963C: ROM codes are ASCII minus 0x20") {
  T6963cRig lcd;
  lcd.poke(text_home + 15 * 30, {letter_h, 0x3C, 0x5E, 0x5F, 0x60, 0x7F, 0x80});
  CHECK(lcd.row(15) == "H\\~ Çƒ\uE080");
  CHECK(lcd.dots({0, 120, 8, 8}) ==
        "...#...#/...#...#/...#...#/...#####/...#...#/...#...#/...#...#/........");
  CHECK(lcd.findings().rules(Severity::note).empty());
}

TEST_CASE("T6963C: FS chooses 6 or 8 dots for graphics too, and RV inverts") {
  T6963cRig lcd;
  CHECK(lcd.poke(0, {0xC1, 0x20}).dots({0, 0, 12, 1}) == "##.....#..#.");
  CHECK(lcd.pin(Pin::fs, true).dots({0, 0, 12, 1}) == ".....##.....");
  CHECK(lcd.pin(Pin::rv, true).dots({0, 0, 12, 1}) == "#####..#####");
  CHECK(lcd.module().text()[0].size() == 40);
  CHECK(lcd.module().text().size() == 16);
}

TEST_CASE("T6963C: the area is only a stride") {
  T6963cRig lcd;
  lcd.poke(20, {0x80}).word(20, 0x43);
  CHECK((lcd.dots({160, 0, 1, 1}) + lcd.dots({0, 1, 1, 1})) == "##");
  CHECK_THAT(lcd.findings().message("font-width"), ContainsSubstring("x = 160"));
  CHECK(lcd.word(40, 0x43).findings().count("font-width") == 0);
  CHECK(lcd.poke(20, {0x3E}).findings().count("font-width") == 0);
  CHECK_THAT(lcd.poke(0, {0x01}).findings().message("font-width"), ContainsSubstring("Tie FS high"));
}

TEST_CASE("T6963C: OR, XOR and AND, and a layer alone") {
  const auto [mode, display, dots] = GENERATE(table<int, int, const char*>({{0x80, 0x9C, "...#####"},
                                                                            {0x81, 0x9C, "...####."},
                                                                            {0x83, 0x9C, ".......#"},
                                                                            {0x83, 0x98, "....####"},
                                                                            {0x83, 0x94, "...#...#"},
                                                                            {0x81, 0x90, "........"}}));
  CHECK(T6963cRig().poke(text_home, {letter_h}).poke(0, {0x0F}).cmd({mode, display}).dots({0, 0, 8, 1}) ==
        dots);
}

TEST_CASE("T6963C: with offset 2, code 0x80 is at 0x1400") {
  T6963cRig lcd;
  lcd.word(0xE2, 0x22)
      .poke(0x1400, {0xAA, 0x55})
      .poke(0x1000 + 8 * 0x7F, {0xF0})
      .poke(text_home, {0x80, 0x7F});
  CHECK(lcd.dots({0, 0, 8, 2}) == "#.#.#.#./.#.#.#.#");
  CHECK(lcd.cmd({GENERATE(0x88, 0x89)}).dots({8, 0, 8, 1}) == "####....");
  CHECK(lcd.reg("CG RAM base") == "0x1000");
}

TEST_CASE("T6963C: attributes") {
  const auto [attribute, visible, blinked] =
      GENERATE(table<int, const char*, const char*>({{0x00, "...#...#", "...#...#"},
                                                     {0xF5, "###.###.", "###.###."},
                                                     {0x03, "........", "........"},
                                                     {0x08, "...#...#", "........"},
                                                     {0x0D, "###.###.", "........"},
                                                     {0x0B, "........", "........"},
                                                     {0x09, "...#...#", "...#...#"}}));
  T6963cRig lcd;
  lcd.poke(text_home + 31, {letter_h}).poke(31, {attribute}).cmd({0x84});
  CHECK(draw(lcd.module().dots_at(Time{499ms}), {8, 8, 8, 1}) == visible);
  CHECK(draw(lcd.module().dots_at(Time{500ms}), {8, 8, 8, 1}) == blinked);
  CHECK(lcd.dots({8, 1, 8, 1}) == "........");
  CHECK(lcd.row(1) == ((attribute & 7) == 3 ? "" : " H"));
  CHECK(lcd.findings().count("undefined-command") == (attribute == 0x09 ? 1 : 0));
  CHECK(lcd.cmd({0x94}).dots({8, 8, 8, 1}) == "...#...#");
}

TEST_CASE("T6963C: the cursor grows from the bottom of its cell") {
  T6963cRig lcd;
  lcd.word(0xE182, 0x21).cmd({0xA2, 0x9E});
  CHECK(lcd.dots({15, 12, 2, 5}) == "../.#/.#/.#/..");
  CHECK(lcd.cmd({0xA7}).dots({23, 7, 2, 2}) == "../#.");
  CHECK(lcd.module().dots_at(Time{500ms}).any());
  CHECK_FALSE(lcd.cmd({0x9F}).module().dots_at(Time{500ms}).any());
  CHECK_FALSE(lcd.cmd({0x9A}).module().dots().any());
}

TEST_CASE("T6963C: single writes and reads step ADP up, down or not at all") {
  const auto [code, after] =
      GENERATE(table<int, const char*>({{0xC0, "0x0101"}, {0xC2, "0x00FF"}, {0xC4, "0x0100"}}));
  T6963cRig lcd;
  CHECK(lcd.at(0x100).data({0x11, 0x5A}).cmd({code}).reg("Address pointer") == after);
  CHECK(lcd.at(0x100).cmd({code + 1}).read() == 0x5A);
  CHECK(lcd.reg("Address pointer") == after);
  CHECK(lcd.read() == 0x5A);
}

TEST_CASE("T6963C: auto modes") {
  T6963cRig lcd;
  CHECK(lcd.status() == 0xA3);
  CHECK(lcd.at(5).cmd({0xB0}).data({1, 2}).status() == 0xAB);
  CHECK(lcd.cmd({0x90}).reg("Text") == "on, home 0x1000, area 30");
  lcd.cmd({0xB2, 0xB2});
  CHECK(lcd.at(5).cmd({0xB1}).status() == 0xA7);
  CHECK(lcd.read() == 1);
  CHECK(lcd.data({9}).read() == 2);
  CHECK(lcd.findings().count("undefined-command") == 2);
  CHECK(lcd.cmd({0xB2}).wait(500ms).status() == 0x23);
}

TEST_CASE("T6963C: 8 KB are mirrored, and ADP wraps at 0xFFFF") {
  T6963cRig lcd;
  lcd.poke(0xFFFF, {1, 0x80});
  CHECK((lcd.ram(0x1FFF) == 1 && lcd.ram(0) == 0x80));
  CHECK(lcd.word(0x4000, 0x42).dots({0, 0, 2, 1}) == "#.");
}

TEST_CASE("T6963C: bit set and reset leave ADP alone") {
  T6963cRig lcd;
  CHECK(lcd.poke(7, {0x0F}).at(7).cmd({0xFF, 0xFC, 0xF0, 0xF2}).ram(7) == 0x9A);
  CHECK(lcd.reg("Address pointer") == "0x0007");
}

TEST_CASE("T6963C: the stack keeps the last two operands") {
  T6963cRig lcd;
  CHECK(lcd.data({1, 2, 3}).cmd({0x24}).reg("Address pointer") == "0x0302");
  CHECK(lcd.findings().count("missing-operand") == 0);
  CHECK(lcd.data({4}).cmd({0x24}).reg("Address pointer") == "0x0403");
  CHECK(lcd.cmd({0xC4}).ram(0x403) == 4);
  CHECK(lcd.findings().count("missing-operand") == 2);
}

TEST_CASE("T6963C: each command takes its own number of operands") {
  const auto [code, needed] = GENERATE(table<int, int>({{0x21, 2},
                                                        {0x22, 2},
                                                        {0x24, 2},
                                                        {0x40, 2},
                                                        {0x41, 2},
                                                        {0x42, 2},
                                                        {0x43, 2},
                                                        {0x80, 0},
                                                        {0xC0, 1},
                                                        {0xC1, 0},
                                                        {0xC2, 1},
                                                        {0xC3, 0},
                                                        {0xC4, 1},
                                                        {0xC5, 0},
                                                        {0xF8, 0}}));
  for (int given = 0; given <= 2; ++given) {
    CHECK(Rig("nhd-240128").fill(given, 0).cmd({code}).findings().count("missing-operand") ==
          (given < needed ? 1 : 0));
  }
}

TEST_CASE("T6963C: the cursor has 7 and 5 bits, and the offset 5") {
  T6963cRig lcd;
  CHECK(lcd.word(0xFFFF, 0x21).cmd({0x9D}).reg("Cursor").starts_with("off at 127, 31;"));
  CHECK(lcd.word(0xFFFF, 0x22).reg("CG RAM base") == "0xF800");
}

TEST_CASE("T6963C: blinking repeats every second") {
  T6963cRig lcd;
  lcd.cmd({0x9F});
  CHECK_FALSE(lcd.module().dots_at(Time{999ms}).any());
  CHECK(lcd.module().dots_at(Time{1s}).any());
}

TEST_CASE("T6963C: an undefined attribute is found in the first cell and the last, and not beyond") {
  const int cell = GENERATE(0, 16 * 30 - 1, 16 * 30);
  T6963cRig lcd;
  CHECK(lcd.poke(cell, {0x01}).cmd({0x84}).findings().count("undefined-command") == (cell < 16 * 30 ? 1 : 0));
  const RamSources sources = lcd.module().board().sources(239, 127);
  CHECK(std::prev(sources.end())->address == 16 * 30 - 1);
}

TEST_CASE("T6963C: font-width names FS only where the other level would fit") {
  const auto [fs, area, words] = GENERATE(table<bool, int, const char*>(
      {{true, 30,
        "FS = 1 the chip fetches 40 cells of 6 dots a row, so the picture repeats from x = 180. Tie FS low"},
       {true, 29, "x = 174. Set the area to 40"},
       {false, 29,
        "FS = 0 the chip fetches 30 cells of 8 dots a row, so the picture repeats from x = 232. Set the"}}));
  T6963cRig lcd;
  lcd.word(area, 0x43).pin(Pin::fs, fs);
  CHECK_THAT(lcd.findings().message("font-width"), ContainsSubstring(words));
}

TEST_CASE("T6963C: Screen Peek and Screen Copy") {
  T6963cRig lcd;
  lcd.poke(text_home, {letter_h, letter_h})
      .poke(text_home + 29, {letter_h})
      .poke(3 * 30 + 1, {0x80})
      .pin(Pin::rv, true);
  CHECK(lcd.at(3 * 30 + 1).cmd({0xE0}).read() == 0x9F);
  CHECK(lcd.cmd({0xE8}).reg("Address pointer") == "0x0078");
  CHECK((lcd.ram(90) == 0 && lcd.ram(91) == 0x9F && lcd.ram(119) == 0x1F));
  CHECK(lcd.at(128 * 30).cmd({GENERATE(0xE0, 0xE8)}).status() == 0xE3);
  CHECK(lcd.at(128 * 30 - 1).cmd({0xE0}).status() == 0xA3);
  CHECK(lcd.at(0).cmd({0x84, 0xE8}).ram(0) == 0);
}

TEST_CASE("T6963C: reset clears the display and auto modes, and keeps the rest") {
  T6963cRig lcd;
  lcd.poke(0, {0x5A}).at(0x3000).cmd({0xE0, 0xB0}).pin(Pin::reset, false);
  CHECK(lcd.status() == 0x80);
  CHECK(lcd.pin(Pin::reset, true).status() == 0xA3);
  CHECK(lcd.reg("Text") == "off, home 0x1000, area 30");
  CHECK(lcd.ram(0) == 0x5A);
}

TEST_CASE("T6963C: an early byte warns, and is lost only if strict") {
  const auto [setting, wait, rule] =
      GENERATE(table<const char*, Duration, const char*>({{"strict=no", 3300ns, ""},
                                                          {"strict=no", 3299ns, "busy-marginal"},
                                                          {"strict=yes", 3299ns, "busy"},
                                                          {"busy-time=2us", 2us, ""},
                                                          {"fosc=2.45MHz", 6599ns, "busy-marginal"}}));
  Waves waves("nhd-240128");
  waves.spec.set(waves.settings, setting);
  const Findings findings = waves.write(10us, true, 0).write(10us + wait, false, 0x94).play();
  for (const std::string_view name : {"busy", "busy-marginal"})
    CHECK(findings.count(name) == (name == rule ? 1 : 0));
  CHECK(waves.module().board().conditions()[0].display_on == (std::string_view(rule) != "busy"));
  CHECK(findings.count("status-not-checked") == 1);
}

TEST_CASE("T6963C: the ready bits drop after each byte") {
  T6963cRig lcd;
  lcd.bytes.waits = false;
  CHECK(lcd.wait(500ms).data({0}).status() == 0x20);
  CHECK(lcd.wait(500ms).cmd({0xB0}).status() == 0xA0);
  CHECK(lcd.wait(3300ns).status() == 0xAB);
}

TEST_CASE("T6963C: undefined codes, and layers with no home or area, warn") {
  CHECK(T6963cRig()
            .cmd({0x00, 0x23, 0x44, 0x82, 0x85, 0x8F, 0xA8, 0xB3, 0xC6, 0xE1})
            .findings()
            .count("undefined-command") == 10);
  const auto [set, display] =
      GENERATE(table<int, int>({{0x40, 0x94}, {0x41, 0x94}, {0x42, 0x98}, {0x43, 0x98}}));
  CHECK(Rig("nhd-240128").data({40, 0}).cmd({set, display}).findings().count("init-sequence") == 1);
}
