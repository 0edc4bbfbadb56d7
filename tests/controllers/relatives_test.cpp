// The ST7567, the UC1701 and the AiP31068. The figures are their datasheets'.

#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

struct RelativeRig : Rig {
  explicit RelativeRig(std::string_view id, const std::vector<std::string>& settings = {})
      : Rig(id, settings) {
    cmd({0x2F, 0xAF});
    for (int page = 8; page-- > 0;) cmd({0xB0 + page, 0x10, 0}).fill(132, 0);
    cmd({0x10, 0});
  }
  double volts() { return module().board().drive(live.settings())[0].voltage.value; }
};

}  // namespace

TEST_CASE("each relative's glass is upright and readable with U8g2's start-up") {
  const auto [id, adc, com, bias, ratio, volume, column, volts] =
      GENERATE(table<const char*, int, int, int, int, int, int, double>(
          {{"st7567-128x64", 0xA1, 0xC0, 0xA3, 0x23, 10, 4, 6.36},
           {"mini12864", 0xA0, 0xC8, 0xA2, 0x23, 39, 0, 8.08},
           {"dogs102", 0xA1, 0xC0, 0xA2, 0x27, 14, 0, 9.54},
           {"erc12864-alt", 0xA0, 0xC8, 0xA2, 0x27, 5, 0, 8.76}}));
  RelativeRig lcd(id);
  lcd.cmd({adc, com, bias, ratio, 0x81, volume, 0x10, column}).data({0x03, 0x01});
  CHECK(lcd.dots({0, 0, 3, 2}) == "##./#..");
  CHECK(lcd.volts() == Approx(volts).margin(0.01));
  CHECK(lcd.findings().rules(Severity::note).empty());
}

TEST_CASE("the settings that other drivers give the relatives are readable too") {
  const auto [id, ratio, volume] = GENERATE(table<const char*, int, int>({{"st7567-128x64", 0x24, 18},
                                                                          {"mini12864", 0x23, 37},
                                                                          {"mini12864", 0x23, 63},
                                                                          {"dogs102", 0x27, 16}}));
  CHECK(RelativeRig(id).cmd({0xA2, ratio, 0x81, volume}).fill(132, 1).findings().count("contrast") == 0);
}

TEST_CASE("each ERC12864's contrast advice names the other") {
  const auto [id, bias, volume, other] = GENERATE(table<const char*, int, int, const char*>(
      {{"erc12864", 0xA2, 5, "--module erc12864-alt."}, {"erc12864-alt", 0xA3, 24, "--module erc12864."}}));
  CHECK_THAT(RelativeRig(id).cmd({bias, 0x27, 0x81, volume}).data({1}).findings().message("contrast"),
             ContainsSubstring(other));
}

TEST_CASE("a command takes the next for its operand only on the chips that say so") {
  const auto [id, code, takes_operand, rule] = GENERATE(
      table<const char*, int, bool, std::string>({{"mini12864", 0xAC, false, ""},
                                                  {"mini12864", 0xAD, true, ""},
                                                  {"mini12864", 0xF8, true, ""},
                                                  {"mini12864", 0xFA, true, ""},
                                                  {"mini12864", 0xFB, true, "undefined-command"},
                                                  {"st7567-128x64", 0xAD, false, "undefined-command"},
                                                  {"st7567-128x64", 0xF8, true, ""},
                                                  {"st7567-128x64", 0xFA, false, "undefined-command"},
                                                  {"st7567-128x64", 0xFF, false, "undefined-command"}}));
  CAPTURE(id, code);
  RelativeRig lcd(id);
  CHECK(lcd.cmd({code, 0x45}).reg("Start line") == (takes_operand ? "0" : "5"));
  CHECK(lcd.findings().count("undefined-command") == (rule.empty() ? 0 : 1));
}

TEST_CASE("UC1701: a code that it does not list does nothing, and is only a note") {
  RelativeRig lcd("mini12864");
  lcd.cmd({0x23, 0x81, 45, 0xD5}).data({1});
  CHECK(lcd.findings().rules().empty());
  CHECK(lcd.findings().rules(Severity::note) == "undefined-command");
}

TEST_CASE("UC1701: the advanced control wraps columns and pages, and sets the temperature coefficient") {
  const auto [control, page, column] = GENERATE(table<int, std::string, std::string>(
      {{0x90, "2", "131"}, {0x91, "2", "131"}, {0x92, "2", "0"}, {0x93, "3", "0"}}));
  RelativeRig lcd("mini12864", {"temperature=-5C"});
  lcd.cmd({0xFA, control, 0xB2, 0x18, 0x03}).data({1});
  CHECK(std::pair(lcd.reg("Page"), lcd.reg("Column")) == std::pair(page, column));
  const double at_25 = 6.266 * 1.68 * (99 + 32) / 162;
  CHECK(lcd.volts() == Approx(at_25 * (1 + 0.0011 * 30)));
  CHECK((lcd.cmd({0xFA, 0x10}), lcd.volts()) == Approx(at_25 * (1 + 0.0005 * 30)));
}

TEST_CASE("UC1701: the drive must stay under 11.5 V") {
  RelativeRig lcd("dogs102");
  CHECK(lcd.cmd({0x27, 0x81, 37}).findings().count("rating") == 0);  // 11.48 V
  CHECK(lcd.cmd({0x81, 38}).findings().count("rating") == 1);        // 11.57 V
}

TEST_CASE("UC1701: it resets itself in 5 ms, and needs 6 ms after its reset pin") {
  const auto findings = [](std::string_view body) { return findings_of(replay_script("mini12864", body)); };
  CHECK(findings("pause 1us\nwait 4.9ms\ncmd 0xAF").count("init-sequence") == 1);
  CHECK(findings("pause 1us\nwait 5ms\ncmd 0xAF").rules(Severity::note) == "blank");
  CHECK(findings("reset\nwait 5.9ms\ncmd 0xAF").count("busy") == 1);
  CHECK(findings("reset\nwait 6ms\ncmd 0xAF").count("busy") == 0);
}

TEST_CASE("the status bits of the family's chips differ") {
  const auto [id, at_first, later] = GENERATE(table<const char*, int, int>(
      {{"dogm128", 0x60, 0x00}, {"st7567-128x64", 0x20, 0x40}, {"mini12864", 0x00, 0x60}}));
  Rig lcd(id);
  CHECK(lcd.pin(Pin::ps, true).status() == at_first);
  CHECK(lcd.cmd({0xA1, 0xAF}).status() == later);
}

TEST_CASE("ST7567: the ADC command mirrors only later writes") {
  RelativeRig lcd("st7567-128x64");
  lcd.cmd({0xA1, 0x10, 4}).data({1}).cmd({0xA0, 0x10, 0}).data({2});
  CHECK(lcd.dots({0, 0, 1, 2}) == "#/.");
  CHECK(lcd.dots({127, 0, 1, 2}) == "./#");
}

TEST_CASE("AiP31068: one Function Set starts it, whatever its DL bit") {
  const int function_set = GENERATE(0x28, 0x38);
  Rig lcd("aip31068-16x2", {}, Start::power_on);
  lcd.cmd({function_set, 0x0C, 0x01, 0x06, 0xC1}).data("Kiln");
  CHECK(lcd.row(1) == " Kiln");
  CHECK(lcd.findings().rules(Severity::note).empty());
  CHECK_THROWS_WITH(lcd.status(), ContainsSubstring("cannot be read"));
}

TEST_CASE("AiP31068: Clear takes 1.53 ms, and a host must start it") {
  const auto rules = [](const std::string& body) {
    return findings_of(replay_script("aip31068-16x2", body)).rules();
  };
  // The next byte's address and control byte take 0.27 ms more.
  CHECK(rules("cmd 0x28 0x0C\npause 1.2ms\ncmd 1\ndata \"ab\"") == "busy");
  CHECK(rules("cmd 0x28 0x0C\npause 1.3ms\ncmd 1\ndata \"ab\"") == "busy-marginal");
  CHECK(rules("cmd 0x28 0x0C\npause 2ms\ncmd 1\ndata \"ab\"").empty());
  CHECK_THAT(rules("cmd 0x0C\ndata \"ab\""), ContainsSubstring("init-sequence"));
}
