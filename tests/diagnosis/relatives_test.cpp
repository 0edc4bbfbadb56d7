// Detection of the chips' relatives, and of glasses that nobody has named.

#include "engine/sample_script.hpp"
#include "tests/diagnosis/hosts.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// A wedge in the top left corner of eight pages of 128 columns.
std::string wedge_after(const std::string& start_up, int first_column) {
  std::string body = slowly + "reset\nwait 10ms\ncmd " + start_up + " 0x2F 0xAF\n";
  for (int page = 0; page < 8; ++page) {
    body += fmt::format("cmd {} 0x10 {}\ndata {}\nrepeat 125\ndata 0\nend\n", 0xB0 + page, first_column,
                        page == 0 ? "7 3 1" : "0 0 0");
  }
  return body;
}

/// The module's own sample, with a setting.
std::string sample_with(const std::string& id, const std::string& setting) {
  std::string script = sample_script(find_module(id));
  return script.insert(script.find('\n', script.find("module")) + 1, "set " + setting + '\n' + slowly);
}

}  // namespace

TEST_CASE("a glass that nobody has named is drawn upright and readable, and that is said to be assumed") {
  const std::string directions = GENERATE("0xA0 0xC0", "0xA0 0xC8", "0xA1 0xC0", "0xA1 0xC8");
  const int first_column = GENERATE(0, 4);
  // The ends of the range that U8g2's drivers span: 8.1 V at 1/9, and 6.4 V and 10.7 V at 1/7.
  const std::string drive = GENERATE("0xA2 0x23 0x81 40", "0xA3 0x23 0x81 10", "0xA3 0x27 0x81 28");
  CAPTURE(directions, first_column, drive);
  const Report report = replay_text(
      nameless(capture_of("dogm128", wedge_after(directions + ' ' + drive, first_column)).named()));
  CHECK(draw(report.module.value().dots(), {0, 0, 4, 3}) == "###./##../#...");
  CHECK(findings_of(report).count("contrast") == 0);
  if (directions == "0xA0 0xC0")
    CHECK_THAT(join_list(report.guesses, "and"),
               ContainsSubstring("mirror=yes") && ContainsSubstring("assumed"));
}

TEST_CASE("nothing is assumed of a glass that is named, or of a drive that no glass takes") {
  const std::string csv = capture_of("dogm128", wedge_after("0xA0 0xC0 0xA2 0x20 0x81 0", 4)).named();
  CHECK(findings_of(replay_text(nameless(csv))).rules() == "contrast");
  CHECK(draw(replay_text(nameless(csv), {.module = "dogm128"}).module.value().dots(), {124, 0, 4, 1}) ==
        ".###");
}

TEST_CASE(
    "a UC1701 is known by its advanced control, and never guessed where its long reset would lose bytes") {
  const auto chip_for = [](const std::string& body) {
    return replay_text(nameless(capture_of("dogm128", body).named())).module.value().spec().chip->id;
  };
  CHECK(chip_for(wedge_after("0xA0 0xC8 0xA2 0x23 0x81 45 0xFA 0x90", 0)) == "uc1701");
  std::string hasty = wedge_after("0xA0 0xC8 0xA2 0x23 0x81 45", 0);
  CHECK(chip_for(hasty.replace(hasty.find("10ms"), 4, "1ms")) != "uc1701");
}

TEST_CASE("a guessed glass is mounted by the start-up, and not by a later command") {
  const std::string body = wedge_after("0xA1 0xC0 0xA2 0x27 0x81 24", 0) + "cmd 0xC8";
  const Report report = replay_text(nameless(capture_of("dogm128", body).named()));
  CHECK(draw(report.module.value().dots(), {0, 61, 4, 3}) == "#.../##../###.");
}

TEST_CASE("a host that turns its picture over itself, as Adafruit's ST7565 library does, is drawn upright") {
  std::string body = slowly + "reset\nwait 10ms\ncmd 0xA3 0xA0 0xC0 0x40 0x2F 0x26 0xAF 0x81 24\n";
  for (const int page : {3, 2, 1, 0, 7, 6, 5, 4})
    body += fmt::format("cmd {} 0x10 1\ndata {}\nrepeat 125\ndata 0\nend\n", 0xB0 + page,
                        page == 3 ? "0xE0 0xC0 0x80" : "0 0 0");
  const Report report = replay_text(nameless(capture_of("lm6059", body).named()));
  CHECK(draw(report.module.value().dots(), {0, 0, 4, 3}) == "###./##../#...");
}

TEST_CASE("labels that are refreshed from the bottom up do not turn a guessed glass over") {
  const std::string body = wedge_after("0xA0 0xC0 0xA2 0x23 0x81 40", 0) +
                           "\nrepeat 20\ncmd 0xB3 0x14 0\ndata 1\ncmd 0xB2 0x14 0\ndata 1\ncmd 0xB0\nend\n";
  const Report report = replay_text(nameless(capture_of("dogm128", body).named()));
  CHECK(draw(report.module.value().dots(), {0, 0, 4, 3}) == "###./##../#...");
}

TEST_CASE("a guessed chip is not one that the host is too fast for") {
  const std::string start_up = GENERATE("0xA0 0xC0 0xA2 0x27 0x81 24", "0xA1 0xC0 0xA2 0x25 0x81 27");
  std::string body = wedge_after(start_up, GENERATE(0, 4));
  // 10 MHz is within the ST7565R's limits, and twice the SPLC501C's.
  body.replace(0, slowly.size(), "timing setup=50ns pulse=50ns hold=50ns gap=50ns\n");
  CHECK(replay_text(nameless(capture_of("dogm128", body).named()),
                    {.wiring = {.resolution = SamplePeriod{1ns}}})
            .passed());
}

TEST_CASE("an SED1520 host that polls, and sets the column before each byte, is found on nameless channels") {
  const bool sets_each_column = GENERATE(false, true);
  const bool exchanges_nibbles = sets_each_column && GENERATE(false, true);
  std::string body = "set selects=active-low\n" + slowly;
  const auto polled = [&](const std::string& statement) { body += "read status any\n" + statement + '\n'; };
  for (const int chip : {1, 2}) {
    body += fmt::format("chip {}\n", chip);
    for (const char* code : {"0xAF", "0xC0"}) polled(fmt::format("cmd {}", code));
  }
  for (int row = 0; row < 8; ++row) {
    body += fmt::format("chip {}\n", row % 2 + 1);
    polled(fmt::format("cmd {}", 0xB8 + row / 2));
    for (int column = 0; column < 61; ++column) {
      if (sets_each_column || column == 0) polled(fmt::format("cmd {}", column));
      polled(row == 0 && column < 9 ? "data 0x7F" : "data 0");
    }
  }
  const Capture capture = capture_of("nhd-12232", body);
  Remap probes = Remap::unchanged();
  // With the nibbles in each other's places, as on an Uno's ports B and D.
  for (int bit = 0; bit < (exchanges_nibbles ? 8 : 0); ++bit) probes.feed(data_pin(bit), data_pin(bit ^ 4));
  CHECK(replay_text(nameless(capture.named(probes, data_pins)), {.wiring = {.resolution = SamplePeriod{1ns}}})
            .module.value()
            .dots() == capture.truth.module.value().dots());
}

TEST_CASE("an AiP31068 and an MCP23017 are found on nameless channels") {
  const auto [id, header, chip] = GENERATE(table<std::string, std::string, std::string>(
      {{"aip31068-16x2", "", "AiP31068"},
       {"16x2", "set backpack=mcp23017\n" + wake_up, "MCP23017"},
       {"16x2", "set backpack=mcp23017:-+-+RS+E+DB4+DB5+DB6+DB7+-+-+-+-+-+-+-+-\n" + wake_up, "MCP23017"}}));
  const Report report =
      replay_text(nameless(capture_of(id, header + greeting).named()), {.settings = {"fosc=270kHz"}});
  CHECK(report.module.value().backpack()->kind().name == chip);
  CHECK(first_row(report.module.value()) == "Oven ready");
  CHECK(findings_of(report).rules().empty());
}

TEST_CASE("an AiP31068's driver on a backpack is named as the cause") {
  const std::string csv = capture_of("aip31068-16x2", greeting).named();
  CHECK_THAT(cause_of(replay_text(csv, {.module = "16x2", .settings = {"backpack=pcf8574"}})),
             ContainsSubstring("meant for the AiP31068"));
}

TEST_CASE("an SED1520 module with one E and two selects is found from labels or traffic") {
  const std::string selects = GENERATE("active-low", "active-high", "single");
  // A command to both chips shows the polarity, which is otherwise taken to be active low.
  const bool shows_polarity = selects == "active-high";
  const Capture capture(sample_with("nhd-12232", "selects=" + selects) +
                        (shows_polarity ? "chip both\ncmd 0xAF" : ""));
  REQUIRE(capture.truth.module.value().dots() ==
          replay_text(sample_script(find_module("nhd-12232"))).module.value().dots());
  for (const Report& report :
       {replay_text(capture.named()), replay_text(capture.named(), {.module = "nhd-12232"}),
        replay_text(nameless(capture.named()))}) {
    CHECK(report.module.value().settings().build.selects == selects);
    CHECK((join_list(report.guesses, "and").find("polarity") == std::string::npos) ==
          (selects != "active-low"));
    CHECK(report.module.value().dots() == capture.truth.module.value().dots());
  }
}
