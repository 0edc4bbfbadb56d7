// The names of the ESP32 and ESP8266 cores. Expected values come from those cores' sources.

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace lcdsim::testing;

namespace {

/// What the program prints.
std::string play_on(const std::string& name, const std::string& options, const std::string& steps) {
  const Scratch scratch;
  scratch.write("steps", "lcdsim-scenario 1\n" + steps);
  const CommandResult result =
      scratch.run("'" LCDSIM_BINARY_DIR "/tests/" + name + "_sketch' --scenario steps " + options);
  return result.out + result.err;
}

/// Sends each letter in turn, with a reset for '!'.
std::string ask_esp32(const std::string& letters, const std::string& options = {}, std::string steps = {}) {
  steps += "expect serial \"start\"\n";
  for (const char letter : letters)
    steps += (letter == '!' ? "reset" : std::string("send \"") + letter + '"') + "\nwait 200ms\n";
  return play_on("esp32", "--pin-cost esp32 --set backpack=pcf8574 --pin SDA=21,SCL=22 " + options, steps);
}

}  // namespace

TEST_CASE("printf formats a line of any length, and returns its size") {
  CHECK_THAT(ask_esp32("p"), ContainsSubstring(std::string(99, ' ') + "x|002.5|107\n"));
}

TEST_CASE("a pin may be pulled down, or have an open drain") {
  CHECK_THAT(ask_esp32("d"), ContainsSubstring("pulled 0\n"));
  const std::string part = "--part level=analog:25";
  CHECK_THAT(ask_esp32("d", part, "set level 5V\n"), ContainsSubstring("pulled 1\n"));
  CHECK_THAT(ask_esp32("o", part, "set level 5V\n"), ContainsSubstring("drain 0 1\n"));
  CHECK_THAT(ask_esp32("o", part, "set level 0V\n"), ContainsSubstring("drain 0 0\n"));
}

TEST_CASE("analogReadResolution sets the scale") {
  CHECK_THAT(ask_esp32("a", "--part level=analog:34", "set level 1.25V\n"),
             ContainsSubstring("level 1024\n"));
}

TEST_CASE("a library's Wire.begin() leaves the sketch's pins and clock") {
  CHECK_THAT(ask_esp32("w"), ContainsSubstring("backpack 0 slow 1 moved 0\n"));
}

TEST_CASE("SPI runs on the pins that a sketch chooses") {
  CHECK_THAT(ask_esp32("s"), ContainsSubstring("clocks 8 data 1 slow 1\n"));
}

TEST_CASE("an ESP's EEPROM keeps only what was committed") {
  const auto [letters, printed] = GENERATE(table<const char*, const char*>({
      {"bi!b", "holds -1\nwrote 4\nstart\nholds -1\n"},
      {"bic!b", "commit 1\nstart\nholds 1234\n"},
      {"bie!b", "closed 0\nstart\nholds 1234\n"},
      {"br", "past 0 0 255 of 8\n"},
      {"c", "came before EEPROM.begin(size)"},
      {"lc", "only the first 1024 bytes"},
  }));
  CHECK_THAT(ask_esp32(letters), ContainsSubstring(printed));
}

TEST_CASE("a sketch that uses D1 has a NodeMCU's pins, in its options too") {
  const std::string wiring = GENERATE("", "--pin SDA=D2,SCL=GPIO5");
  CHECK_THAT(play_on("nodemcu", "--set backpack=pcf8574 --part ok=button:D5 --part level=analog:A0 " + wiring,
                     "set level 1.25V\nexpect serial \"presses 0\"\npress ok\nwait 200ms\n"),
             ContainsSubstring("pins 16 5 4 0 2 14 12 13 15\nbackpack 0\npulled 0\n") &&
                 ContainsSubstring("presses 1 level 256 256\n") &&
                 ContainsSubstring("with a NodeMCU's pins"));
}

TEST_CASE("a sketch keeps its own D1 and D4, and C's printf") {
  CHECK_THAT(play_on("own_pins", "--set backpack=pcf8574", "wait 200ms\n"),
             ContainsSubstring("pins 237891011 14\n") && ContainsSubstring("by C's printf\n"));
}
