#include "sim/error.hpp"
#include "sim/pins.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;

TEST_CASE("times parse to the picosecond") {
  CHECK(parse_duration("12.5ms") == 12500us);
  CHECK(parse_duration("-3 µs") == -3us);
  CHECK(parse_duration("62.5ns") == Duration{62'500});
  CHECK(parse_duration("1000000.000000000001s") == 1'000'000s + Duration{1});
  CHECK_THROWS_WITH(parse_duration("12"), ContainsSubstring("a number and a unit"));
  CHECK_THROWS_AS(parse_duration("nan s"), InputError);
  CHECK_THROWS_WITH(parse_duration("1e9s"), ContainsSubstring("20 days"));
}

TEST_CASE("times print exactly in the largest unit") {
  CHECK(to_string(Duration{}) == "0 ns");
  CHECK(to_string(Duration{39'999}) == "39.999 ns");
  CHECK(to_string(Duration{-1520us}) == "-1.52 ms");
  CHECK(to_string(Duration{100s}) == "100 s");
}

TEST_CASE("quantities take their units") {
  CHECK(parse_hertz("190kHz").value == 190e3);
  CHECK(parse_volts("3300 mV").value == Approx(3.3));
  CHECK(parse_celsius("-20C").value == -20);
  CHECK(parse_percent("40%") == Approx(0.4));
  CHECK(parse_unsigned("0x3F", 255) == 63);
  CHECK(parse_unsigned("0b101", 255) == 5);
  CHECK_THROWS_AS(parse_unsigned("256", 255), InputError);
  CHECK_THROWS_AS(parse_hertz("0Hz"), InputError);
  CHECK_THROWS_AS(parse_volts("5A"), InputError);
}

TEST_CASE("a pin holds any of four levels without disturbing the others") {
  const auto level = GENERATE(Level::low, Level::high, Level::floating, Level::unknown);
  Pins pins;
  pins.drive_data(0xA5).set(Pin::rs, level);
  CHECK(pins[Pin::rs] == level);
  CHECK(pins.high().data() == 0xA5);
  CHECK(pins.low().data() == 0x5A);
  CHECK(pins[Pin::rw] == Level::floating);
}

TEST_CASE("text from a file cannot steer a terminal") {
  CHECK(printable("a\x1b[31m\xff é") == "a\\x1B[31m\\xFF é");
  CHECK(printable("\xc2\x9b") == "\\xC2\\x9B");
  CHECK(to_utf8(from_utf8("aé\uE000😀")) == "aé\uE000😀");
  CHECK(from_utf8("\xed\xa0\x80") == U"\uFFFD\uFFFD\uFFFD");
}
