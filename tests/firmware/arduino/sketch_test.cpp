#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/outcome.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

CommandResult run_blind(const Scratch& scratch, const std::string& options) {
  return scratch.run("'" LCDSIM_BINARY_DIR "/tests/blind_sketch' " + options);
}

}  // namespace

TEST_CASE("a sketch that passes at an Uno's speed fails at an ESP32's") {
  const Scratch scratch;
  const CommandResult uno = run_blind(scratch, "--vcd uno.vcd");
  CHECK(uno.status == 0);
  CHECK_THAT(uno.out, ContainsSubstring("n=7 ff \\x1B\n-2.50 AB\n703second\n") &&
                          ContainsSubstring("halted in a loop"));
  const Report replayed = replay_text(scratch.read("uno.vcd"));
  CHECK(draw(replayed.module->dots(), {0, 0, 4, 3}) == "####/.##./..#.");
  CHECK(replayed.module->lamp_duty()[0] == Approx(0.2));

  const CommandResult esp32 = run_blind(scratch, "--pin-cost esp32 --for 80ms --vcd esp32.vcd");
  CHECK(esp32.status == 1);
  CHECK_THAT(esp32.out, ContainsSubstring("is 100 ns; the datasheet requires at least 450 ns") &&
                            ContainsSubstring("[busy]") && ContainsSubstring("to 80 ms"));
  CHECK(findings_of(replay_text(scratch.read("esp32.vcd"))).rules(Severity::error) == "busy pulse-width");
}

TEST_CASE("a sketch program refuses bad options") {
  const auto [options, message] =
      GENERATE(table<const char*, const char*>({{"--pin-cost 0", "at least 1ns"},
                                                {"--pin CS1=10", "10 is wired twice"},
                                                {"--pin E=99", "no signal '99'"},
                                                {"--mcu x", "--mcu"}}));
  const CommandResult result = run_blind(Scratch(), options);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring(message));
}
