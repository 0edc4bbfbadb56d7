#include "tests/support/catch.hpp"
#include "tests/support/outcome.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

Duration worst(const Report& report, Rule rule) {
  const std::vector<TimingRow> rows = report.module->timing();
  return std::ranges::find(rows, rule, &TimingRow::rule)->worst.value();
}

}  // namespace

TEST_CASE("a script is legal by default, on every bus and at every supply") {
  const auto [module, head] =
      GENERATE(table<const char*, const char*>({{"nhd-0440", "set fosc=190kHz"},
                                                {"lwm12864a", "set busy-clocks=3"},
                                                {"nhd-12232", "bus 6800"},
                                                {"nhd-12232", "bus 8080"},
                                                {"nhd-c12864", "set vdd=2.5V"},
                                                {"nhd-c12864", "set vdd=3V\nbus 6800"},
                                                {"nhd-c12864", "set vdd=2.5V\nbus serial"},
                                                {"nhd-240128", "set strict=yes"}}));
  const Report report =
      replay_script(module, fmt::format("{}\ncmd 0x01\ndata 1 2 3\n{}", head,
                                        module == std::string("nhd-0440") ? "" : "reset\ncmd 0xC0"));
  CHECK(report.module->bus().traffic.writes >= 4);
  CHECK(findings_of(report).rules(Severity::error).empty());
  CHECK(findings_of(report).count("busy-marginal") == 0);
  for (const TimingRow& row : report.module->timing()) CHECK(row.broken == 0);
}

TEST_CASE("strings are encoded for the module's ROM") {
  const char* const body = R"(start running
data "a#\"\\x" 0x21, 66 # a comment
hex 4344 45
data "¥→\x01")";
  CHECK_THROWS_WITH(replay_script("nhd-0440", body),
                    ContainsSubstring("trace:4: data: the character ROM has no '\\'"));
  CHECK(replay_script("nhd-0440",
                      "start running\ndata \"a#\\\" \" 0x21, 66 # a comment\nhex 4344 45\ndata \"¥→\\x01\"")
            .module->text()[0]
            .starts_with(U"a#\" !BCDE¥→\uE001"));
  CHECK(replay_script("nhd-240128", "start running\ncmd 0x94 0xB0\ndata \"A é\\\\\"")
            .module->inspect()[0]
            .memories[0]
            .bytes[0] == 0x21);
}

TEST_CASE("repeats nest") {
  const Report report = replay_script("nhd-0440",
                                      "start running\nrepeat 2\n repeat 3\n  data \"a\"\n end\n repeat 0\n  "
                                      "data \"x\"\n end\n data \"b\"\nend");
  CHECK(report.module->text()[0].starts_with(U"aaabaaab "));
}

TEST_CASE("timing can be overridden and put back") {
  const Report report = replay_script(
      "lwm12864a",
      "timing setup=139ns pulse=449ns\ncmd 0x3F\ntiming legal\ncmd 0x40\npause 1 ms\ncmd 0x40\nwait 1s");
  CHECK(worst(report, Rule::address_setup) == 139ns);
  CHECK(worst(report, Rule::pulse_width) == 449ns);
  CHECK(findings_of(report).count("pulse-width") == 1);
  CHECK(report.findings[0].origin == "trace:4");
  CHECK(report.module->now() > Time{1001ms});
}

TEST_CASE("a read with another answer than expected fails the script") {
  const auto [line, passes] = GENERATE(table<const char*, bool>({{"read data \"AB\"", true},
                                                                 {"read data any 0x42", true},
                                                                 {"read data 0x41 0x43", false},
                                                                 {"read data 0xF1 mask 0x0F", true},
                                                                 {"read data 0xF2 mask 0x0F", false},
                                                                 {"read status 0x00", true},
                                                                 {"read status 0x80", false}}));
  const char* const bus = GENERATE("", "cmd 0x28\nbus 4-bit\n");
  CHECK(replay_script("nhd-0440",
                      fmt::format("start running\ncmd 0x06\n{}data \"AB\"\ncmd 0x80\n{}", bus, line))
            .passed() == passes);
}

TEST_CASE("a wrong script is refused at its line") {
  const auto [module, body, message] = GENERATE(table<const char*, const char*, const char*>(
      {{"nhd-0440", "\nsend 1", "trace:4: 'send' is not a statement"},
       {"nhd-0440", "cmd 256", "trace:3: cmd: '256' is not a whole number"},
       {"nhd-0440", "data \"open", "no closing quote"},
       {"nhd-0440", "wait 5", "a number and a unit"},
       {"nhd-0440", "wait -5us", "cannot be negative"},
       {"nhd-0440", "repeat 2", "trace:3: this repeat has no end"},
       {"nhd-0440", "end", "after a repeat"},
       {"nhd-0440", "repeat 10000001\nend", "from 0 to 10000000"},
       {"nhd-0440", "repeat 1000000\nrepeat 1000000\nend\nend", "limit of 100000000 steps"},
       {"nhd-0440", "repeat 30\nwait 86400s\nend", "trace:4: time would pass its range"},
       {"nhd-0440", "reset", "no reset pin"},
       {"nhd-0440", "bus serial", "it has 4-bit, 8-bit and 6800"},
       {"nhd-0440", "wait 1us\nset vdd=5V", "must come before"},
       {"nhd-0440", "set flavour=red", "trace:3: the nhd-0440 has no setting"},
       {"lwm12864a", "data \"A\"", "no character generator"},
       {"nhd-c12864", "bus serial\nread status", "trace:4: the serial bus cannot be read"},
       {"nhd-c12864", "chip 2", "only chip 1"}}));
  CHECK_THROWS_WITH(replay_script(module, body), ContainsSubstring(message));
  CHECK_THROWS_WITH(replay_text("lcdsim-script 2\n"), ContainsSubstring("reads only 'lcdsim-script 1'"));
}
