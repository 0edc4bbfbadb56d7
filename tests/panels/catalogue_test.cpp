// The modules' data files, and users' own.

#include "engine/sample_script.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// The lit dots, as "x,y x,y".
std::string lit(Rig& rig) {
  const Dots dots = rig.module().dots();
  std::string text;
  for (int y = 0; y < dots.height; ++y) {
    for (int x = 0; x < dots.width; ++x) text += dots.at(x, y) ? fmt::format("{},{} ", x, y) : "";
  }
  return text;
}

std::string corners(int width, int height) {
  return fmt::format("0,0 {0},0 0,{1} {0},{1} ", width - 1, height - 1);
}

std::string edited(std::string_view id, std::string_view from, std::string_view to) {
  std::string text = find_module(id).description->text;
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace

TEST_CASE("HD44780 glass: the corners show the addresses of Electronic Assembly's table") {
  const auto [id, width, height, top_right, bottom_left, bottom_right] =
      GENERATE(table<const char*, int, int, int, int, int>({{"8x1", 40, 8, 0x07, 0x00, 0x07},
                                                            {"16x1", 80, 8, 0x47, 0x00, 0x47},
                                                            {"8x2", 40, 16, 0x07, 0x40, 0x47},
                                                            {"16x2", 80, 16, 0x0F, 0x40, 0x4F},
                                                            {"20x2", 100, 16, 0x13, 0x40, 0x53},
                                                            {"24x2", 120, 16, 0x17, 0x40, 0x57},
                                                            {"40x2", 200, 16, 0x27, 0x40, 0x67},
                                                            {"16x4", 80, 32, 0x0F, 0x50, 0x5F},
                                                            {"20x4", 100, 32, 0x13, 0x54, 0x67}}));
  Rig rig(id, {}, Start::running);
  // Glyph 0 has its top left dot, 1 top right, 2 bottom left, 3 bottom right; 4 and 5 have a side's two.
  rig.cmd({0x40}).data({0x10}).fill(7, 0).data({0x01}).fill(14, 0).data({0x10}).fill(7, 0).data({0x01});
  rig.data({0x10}).fill(6, 0).data({0x10, 0x01}).fill(6, 0).data({0x01});
  const bool one_row = height == 8;
  rig.cmd({0x80 + bottom_left}).data({2}).cmd({0x80 + bottom_right}).data({3});
  rig.cmd({0x80}).data({one_row ? 4 : 0}).cmd({0x80 + top_right}).data({one_row ? 5 : 1});
  CHECK(lit(rig) == corners(width, height));
}

TEST_CASE("HD44780 glass: rows 3 and 4 continue rows 1 and 2") {
  Rig rig("2004", {}, Start::running);
  rig.data("aaaaaaaaaaaaaaaaaaaabbbbbbbbbbbbbbbbbbbbccccccccccccccccccccd");
  CHECK(rig.row(2) == std::string(20, 'b'));
  CHECK(rig.row(3) == "d");
  CHECK(rig.cmd({0x18}).row(0) == std::string(19, 'a') + "b");
  CHECK(rig.cmd({0x02, 0x30}).row(1).empty());
}

TEST_CASE("KS0108 glass: the corners are columns 0 and 63 of the outer chips") {
  const auto [id, width, last_chip] = GENERATE(table<const char*, int, unsigned>(
      {{"lwm12864a", 128, 2}, {"ks0108-128x64", 128, 2}, {"ks0108-192x64", 192, 4}}));
  Rig rig(id, {}, Start::running);
  for (const auto& [chip, column] : {std::pair(1U, 0x40), {last_chip, 0x7F}})
    rig.chip(chip).cmd({0xB8, column}).data({0x01}).cmd({0xBF, column}).data({0x80});
  CHECK(lit(rig) == corners(width, 64));
}

TEST_CASE("KS0108 glass: each scheme of selects reaches the chip that its maker's table names") {
  const auto [id, selects, levels, x] = GENERATE(table<const char*, std::string, std::string, int>(
      {{"ks0108-128x64", "active-high", "CS1=0 CS2=1", 64},
       {"ks0108-128x64", "active-low", "CS1=0 CS2=1", 0},
       {"ks0108-128x64", "single", "CS1=1", 64},
       {"ks0108-192x64", "active-low", "CS1=1 CS2=0 CS3=1", 64},
       {"ks0108-192x64", "active-high", "CS1=0 CS2=0 CS3=1", 128},
       {"ks0108-192x64", "coded", "CS1=1 CS2=0", 64},
       {"ks0108-192x64", "coded", "CS1=0 CS2=1", 128},
       {"ks0108-192x64", "00/01/10", "CS1=0 CS2=1", 64}}));
  const Report report =
      replay_script(id, "start running\nset selects=" + selects + "\nwait 1us\npin DI=1 DB=1 " + levels +
                            "\nwait 1us\npin E=1\nwait 1us\npin E=0");
  const Dots dots = report.module.value().dots();
  CHECK(dots.at(x, 0));
  CHECK(std::ranges::count(dots.cells, 1) == 1);
}

TEST_CASE("ST7565 glass: U8g2's settings put the first and last columns in the corners, readably") {
  const auto [id, width, pages, adc, com, first, start, bias, ratio, volume] =
      GENERATE(table<const char*, int, int, int, int, int, int, int, int, int>(
          {{"dogm128", 128, 8, 0xA1, 0xC0, 0, 0, 0xA2, 0x27, 24},
           {"dogm132", 132, 4, 0xA1, 0xC0, 0, 0, 0xA2, 0x23, 31},
           {"erc12864", 128, 8, 0xA0, 0xC8, 0, 0, 0xA3, 0x27, 24},
           {"lm6059", 128, 8, 0xA0, 0xC8, 1, 32, 0xA3, 0x27, 24},
           {"nhd-c12832", 128, 4, 0xA1, 0xC0, 4, 0, 0xA2, 0x23, 10}}));
  Rig rig(id);
  rig.cmd({0xE2, 0x40 + start, adc, com, bias, 0x2F, 0xF8, 0x00, ratio, 0x81, volume, 0xAF});
  for (int page = 0; page < pages; ++page) {
    const int edge = page == 0 ? 0x01 : page == pages - 1 ? 0x80 : 0;
    rig.cmd({0xB0 + page, 0x10, first}).data({edge}).fill(width - 2, 0).data({edge});
  }
  CHECK(lit(rig) == corners(width, pages * 8));
  CHECK(rig.findings().rules().empty());
}

TEST_CASE("ST7565R: 1/33 duty has its own biases, and reverses 32 rows") {
  Rig rig("dogm132", {}, Start::running);
  CHECK(rig.reg("Bias") == "1/6");
  CHECK(rig.cmd({0xA3}).reg("Bias") == "1/5");
  CHECK(lit(rig.data({1}).cmd({0xC8})) == "0,31 ");
}

TEST_CASE("ST7565R: its booster command and last resistor ratio") {
  Rig rig("dogm128", {"vdd=2.4V"}, Start::running);
  const auto volts = [&] { return rig.module().board().drive(rig.live.settings())[0].voltage.value; };
  rig.cmd({0x27, 0x81, 63});
  CHECK(volts() == Approx(4 * 2.4));
  rig.cmd({0xF8, 1});
  CHECK(volts() == Approx(5 * 2.4));
  rig.cmd({0xF8, 3});
  CHECK(volts() == Approx(6.5 * 2.1));
}

TEST_CASE("T6963C glass: the corners are the first and last bytes of the graphic area") {
  const auto [id, width, height] = GENERATE(table<const char*, int, int>({{"t6963c-240x64", 240, 64},
                                                                          {"t6963c-128x64", 128, 64},
                                                                          {"t6963c-128x128", 128, 128},
                                                                          {"t6963c-160x128", 160, 128}}));
  const int cell = GENERATE(6, 8);
  const int area = (width + cell - 1) / cell;
  Rig rig(id, {}, Start::running);
  rig.pin(Pin::fs, cell == 6).data({area, 0}).cmd({0x43});
  for (const int row : {0, (height - 1) * area}) {
    for (const auto& [address, bit] : {std::pair(row, cell - 1), {row + area - 1, area * cell - width}})
      rig.data({address & 0xFF, address >> 8}).cmd({0x24, 0xF8 + bit});
  }
  CHECK(lit(rig) == corners(width, height));
}

TEST_CASE("T6963C: the RAM repeats at its own size") {
  const auto [setting, mirror] = GENERATE(table<const char*, int>({{"ram=8KB", 0x5A}, {"ram=32KB", 0}}));
  CHECK(Rig("t6963c-240x64", {setting}, Start::running)
            .data({0, 0x20})
            .cmd({0x24})
            .data({0x5A})
            .cmd({0xC0})
            .ram(0) == mirror);
}

TEST_CASE("the chips' timing tables, by supply") {
  const auto [id, setting, vdd, expected] = GENERATE(table<const char*, const char*, double, std::string>(
      {{"16x2", "chip=hd44780u", 4.5, "500 230 20 40 10 80 10 160 5 "},
       {"16x2", "chip=hd44780u", 3.3, "1000 450 25 60 20 195 10 360 5 "},
       {"16x2", "chip=st7066u", 5, "1200 140 140 25 0 10 40 10 100 10 "},
       {"16x2", "chip=st7066u", 3, "1200 460 480 25 0 10 80 10 320 10 "},
       {"dogm128", "seed=1", 3.3, "50 25 25 20 10 20 10 20 40 1000 1000 "},
       {"dogm128", "seed=1", 2.7, "100 50 50 30 20 30 20 30 60 2000 2000 "},
       {"dogm128", "seed=1", 1.8, "200 80 80 60 30 60 30 40 100 3000 3000 "}}));
  Rig rig(id, {setting, fmt::format("vdd={}", vdd)});
  std::string figures;
  for (const TimingRow& row : rig.module().timing()) figures += fmt::format("{} ", row.limit.value / 1ns);
  CHECK(figures == expected);
}

TEST_CASE("a limit that only Hitachi's chip has is said to be met on the clone") {
  const auto message = [](const std::string& timing, const char* rule) {
    return findings_of(replay_script("16x2", "start running\ntiming " + timing + "\ndata 65")).message(rule);
  };
  CHECK_THAT(message("setup=0ns", "address-setup"), ContainsSubstring("ST7066U"));
  CHECK_THAT(message("pulse=140ns", "pulse-width"), ContainsSubstring("ST7066U"));
  CHECK_THAT(message("pulse=139ns", "pulse-width"),
             ContainsSubstring("PWEH") && !ContainsSubstring("ST7066U"));
}

TEST_CASE("the ST7066U has its own start-up") {
  const std::string start_up = GENERATE("cmd 0x38 0x38", "bus 4-bit\nnibble cmd 3\ncmd 0x28 0x28");
  const std::string rest = "\ncmd 0x0C 0x01 0x06 0xC0\ndata \"Hi\"";
  const Report clone = replay_script("16x2", "set chip=st7066u\n" + start_up + rest);
  CHECK(findings_of(clone).rules().empty());
  CHECK(clone.module.value().text()[1].starts_with(U"Hi"));
  CHECK_FALSE(findings_of(replay_script("16x2", start_up + rest)).rules().empty());
  CHECK(findings_of(replay_script("16x2", "set chip=st7066u\npause 2ms\nwait 39ms\n" + start_up + rest))
            .rules() == "init-sequence");
}

TEST_CASE("the A02 ROM's text") {
  CHECK(Rig("16x2", {"rom=a02"}, Start::running)
            .data({0x10, 0x5C, 0x7E, 0x7F, 0x80, 0x98, 0xBF, 0xE9})
            .row(0) == "▶\\~⌂Б🔔¿é");
}

TEST_CASE("each module's sample script shows a picture with no finding") {
  for (const ModuleSpec& spec : all_modules()) {
    INFO(spec.id);
    CHECK(findings_of(replay_text(sample_script(spec))).rules(Severity::note).empty());
  }
}

TEST_CASE("a controller's name or a near miss leads to the ids") {
  const auto [name, id] =
      GENERATE(table<const char*, const char*>({{"hd44780", "hd44780-20x4"},
                                                {"KS0108", "ks0108-192x64"},
                                                {"st7565", "erc12864"},
                                                {"sed1520", "nhd-12232"},
                                                {"t6963", "t6963c-240x64"},
                                                {"dogm28", "dogm128"},
                                                {"hd44870-16x2", "did you mean hd44780-16x2?"},
                                                {"1602a", "hd44780-16x2"},
                                                {"240x64", "t6963c-240x64"}}));
  CHECK_THROWS_WITH(find_module(name), ContainsSubstring(id));
}

TEST_CASE("a mistake in a module's file gets its key and the cause") {
  const auto [id, from, to, words] = GENERATE(table<const char*, const char*, const char*, const char*>(
      {{"16x2", R"("version": 1)", R"("version": 2)", "version: this release reads only version 1"},
       {"16x2", R"("pitch")", R"("pich")", "sizes.pich: there is no such key"},
       {"16x2", R"("hd44780u")", R"("z80")", "chip: 'z80' is not one of"},
       {"16x2", "[80, 16]", "[8000, 16]", "dots[0]: 8000 is outside the range 1 to 640"},
       {"16x2", "[80, 16]", "[100, 16]", "map: no entry has the cell at 16, 0"},
       {"16x2", "0x40", "0x60", "map[1]: its cells run past the end of a line"},
       {"16x2", "[66, 16]", "[30, 16]", "sizes.window: 30 x 16 mm is too small for the dots"},
       {"16x2", "270kHz", "fast", "settings: fosc: 'fast' is not a frequency"},
       {"16x2", R"("bias": 5)", R"("bias": 5, "bias": 4)", "'bias' stands twice"},
       {"16x2", R"("fosc")", R"("FOSC": "1MHz", "fosc")", "settings: 'fosc' is given twice"},
       {"16x2", "[66, 16]", R"(["30,5", "16"])", "30.5 x 16 mm is too small"},
       {"16x2", "[66, 16]", "[66,5, 16]", "a decimal comma"},
       {"16x2", R"("dots":)", R"("dots")", "line 7"},
       {"16x2", R"("VSS", )", "", "pin-names: expected a list of 16 entries"},
       {"16x2", "VSS", "V~", "pin-names[0]: a pin's name has 1 to 6"},
       {"nhd-12232", R"(45, "contrast-ratio": 3)", R"(45, "contrast-ratio": 5)",
        "less than the rated ratio of 5"},
       {"nhd-0440", R"("white")", R"("pink")", "currents.lamps: 'pink' is not one of"},
       {"dogm128", R"("segment": 131)", R"("segment": 126)", "map[0]: its last column would be segment -1"},
       {"ks0108-192x64", R"("x": 64)", R"("x": 63)", "map[1]: an earlier entry already has the dot at 63, 0"},
       {"ks0108-192x64", "active-low", "single", "selects: a single line tells only two chips apart"},
       {"nhd-0440", R"("access")", R"("gap")", "timing: the 6800 bus needs an access"}}));
  CHECK_THROWS_WITH(make_module_spec(edited(id, from, to), true), ContainsSubstring(words));
}

TEST_CASE("a picture past the limit is refused before it is drawn") {
  GlassSpec glass = find_module("16x2").glass;
  glass.body.outline = {400, 400};
  glass.pitch.x = 0.5;
  CHECK_NOTHROW(check_picture_size(glass, 9));
  CHECK_THROWS_WITH(Renderer(glass, 16),
                    ContainsSubstring("12800 x 12800 pixels, and the limit is 64 million"));
  for (const ModuleSpec& spec : all_modules()) CHECK_NOTHROW(check_picture_size(spec.glass, largest_scale));
}

TEST_CASE("a user's module of four chips works, and its recording carries it") {
  const Scratch scratch;
  std::string text = edited("ks0108-192x64", "[192, 64]", "[256, 64]");
  text.insert(text.find(R"({"x": 0)"), R"({"x": 192, "width": 64, "height": 64},)");
  text.replace(text.find("[0.36, 0.36]"), 12, "[0.25, 0.25]")
      .replace(text.find("[0.41, 0.41]"), 12, "[0.30, 0.30]");
  scratch.write("my.json", "\xEF\xBB\xBF" + text);
  REQUIRE(
      scratch.run("lcdsim modules my.json --script > a.lcd && lcdsim convert a.lcd a.vcd --module my.json")
          .status == 0);
  REQUIRE(scratch.run("lcdsim replay a.lcd --module my.json --fail-on note --dots a.pbm").status == 0);
  CHECK_THAT(scratch.read("a.pbm"), Catch::Matchers::StartsWith("P1\n256 64\n"));
  CHECK(scratch.run("rm my.json && lcdsim replay a.vcd --fail-on note --expect a.pbm").status == 0);
  scratch.write("bad.json", "{}");
  CHECK_THAT(scratch.run("lcdsim modules bad.json").err,
             ContainsSubstring("bad.json: the key \"version\" is missing"));
}
