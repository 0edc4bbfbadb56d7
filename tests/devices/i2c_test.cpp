// The figures are those of the DS1307, DS3231, PCF8574 and MCP23017 datasheets.

#include "tests/devices/bench.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a chip answers at its own address alone") {
  Bench bench({"rtc=ds1307", "imu=registers:address=0x69:0x75=0x68+0x11"});
  CHECK(bench.i2c.write(0x68, {}) == I2cResult::acknowledged);
  CHECK(bench.i2c.write(0x6A, {}) == I2cResult::address_refused);
  CHECK(bench.read(0x69, 0x74, 4) == Bytes{0, 0x68, 0x11, 0});
  bench.write(0x69, {0xFF, 1, 2});
  CHECK(bench.read(0x69, 0xFF, 2) == Bytes{1, 2});
  CHECK_THROWS_WITH(parts_of({"rtc=ds3231", "imu=registers"}),
                    ContainsSubstring("has the address 0x68 already"));
}

TEST_CASE("a clock counts in BCD through the ends of a day, a month and a year") {
  const auto [before, after] = GENERATE(table<Bytes, Bytes>({
      {{0x59, 0x59, 0x23, 7, 0x31, 0x12, 0x29}, {0, 0, 0, 1, 0x01, 0x01, 0x30}},
      {{0x59, 0x59, 0x23, 3, 0x28, 0x02, 0x24}, {0, 0, 0, 4, 0x29, 0x02, 0x24}},
      {{0x59, 0x59, 0x23, 3, 0x28, 0x02, 0x25}, {0, 0, 0, 4, 0x01, 0x03, 0x25}},
      // 11:59:59 AM, 12:59:59 PM and 11:59:59 PM
      {{0x59, 0x59, 0x51, 1, 0x09, 0x05, 0x25}, {0, 0, 0x72, 1, 0x09, 0x05, 0x25}},
      {{0x59, 0x59, 0x72, 1, 0x09, 0x05, 0x25}, {0, 0, 0x61, 1, 0x09, 0x05, 0x25}},
      {{0x59, 0x59, 0x71, 1, 0x09, 0x05, 0x25}, {0, 0, 0x52, 2, 0x10, 0x05, 0x25}},
  }));
  Bench bench({GENERATE("rtc=ds1307", "rtc=ds3231")});
  bench.wait(700ms);
  Bytes message = before;
  message.insert(message.begin(), 0);
  bench.write(0x68, message);
  bench.wait(990ms);
  CHECK(bench.read(0x68, 0, 7) == before);
  bench.wait(10ms);
  CHECK(bench.read(0x68, 0, 7) == after);
}

TEST_CASE("the year wraps after 99, and a DS3231 toggles its century bit") {
  const auto [part, month] =
      GENERATE(table<std::string, std::uint8_t>({{"rtc=ds1307", 0x01}, {"rtc=ds3231", 0x81}}));
  Bench bench({part + ":time=2099-12-31T23.59.59"});
  bench.wait(1100ms);
  CHECK(bench.read(0x68, 5, 2) == Bytes{month, 0x00});
}

TEST_CASE("a DS1307 takes a time, halts by its CH bit, and keeps bytes in its RAM") {
  // A Monday.
  Bench bench({"rtc=ds1307:time=2030-06-03T12.34.56"});
  CHECK(bench.read(0x68, 0, 7) == Bytes{0x56, 0x34, 0x12, 1, 0x03, 0x06, 0x30});
  bench.write(0x68, {0x3F, 0xA5, 0x90});
  bench.wait(5s);
  CHECK(bench.read(0x68, 0x3F, 2) == Bytes{0xA5, 0x90});
}

TEST_CASE("a clock's square wave has the rate that its control register gives") {
  const auto [part, index, control, half_period] =
      GENERATE(table<const char*, std::uint8_t, std::uint8_t, double>({
          {"rtc=ds1307:sqw=2", 7, 0x10, 0.5},
          {"rtc=ds1307:sqw=2", 7, 0x13, 0.5 / 32768},
          {"rtc=ds3231:sqw=2", 0x0E, 0x00, 0.5},
          {"rtc=ds3231:sqw=2", 0x0E, 0x08, 0.5 / 1024},
      }));
  Bench bench({part});
  bench.write(0x68, {index, control});
  bench.wait_for_edge(2);
  CHECK(to_seconds(bench.wait_for_edge(2)) == Approx(half_period));
  CHECK(to_seconds(bench.wait_for_edge(2)) == Approx(half_period));
}

TEST_CASE("a DS3231 gives its temperature, and holds its pin low from an alarm until the flag is cleared") {
  Bench bench({"rtc=ds3231:sqw=2:celsius=-10.25"});
  CHECK(bench.read(0x68, 0x11, 2) == Bytes{0xF5, 0xC0});
  bench.write(0x68, {0x07, 0x03, 0x80, 0x80, 0x80});
  bench.write(0x68, {0x0E, 0x05});
  bench.wait(2900ms);
  CHECK(bench.get(2));
  bench.wait(200ms);
  CHECK_FALSE(bench.get(2));
  CHECK(bench.read(0x68, 0x0F, 1) == Bytes{0x09});
  bench.write(0x68, {0x0F, 0x08});
  CHECK(bench.get(2));
}

TEST_CASE("a keypad on a PCF8574 is scanned through its weak ones") {
  Bench bench({"pad=matrix:io.0+io.1+io.2+io.3/io.4+io.5+io.6", "io=pcf8574:address=0x20"});
  bench.parts.move(bench.parts.find_key("6"), true, {});
  CHECK(bench.read(0x20, 0b1110'1111, 1) == Bytes{0b1110'1111});
  CHECK(bench.read(0x20, 0b1011'1111, 1) == Bytes{0b1011'1101});
}

TEST_CASE("an MCP23017 has its registers in pairs, or with BANK in two blocks") {
  Bench bench({"io=mcp23017", "ok=button:io.9", "lamp=led:io.0"});
  CHECK(bench.read(0x20, 0, 3) == Bytes{0xFF, 0xFF, 0});
  bench.write(0x20, {0x00, 0xFE});
  bench.write(0x20, {0x14, 0x01});
  CHECK(bench.parts.device(2).is_on(bench.now).value());
  CHECK(bench.read(0x20, 0x12, 2) == Bytes{0x01, 0x02});
  bench.write(0x20, {0x0A, 0x80});
  bench.parts.move(bench.parts.find_key("ok"), true, bench.now);
  CHECK(bench.read(0x20, 0x19, 1) == Bytes{0});
  CHECK(bench.read(0x20, 0x0A, 2) == Bytes{0x01, 0xFF});
}

TEST_CASE("a copy of the parts goes on as the original would, and apart from it") {
  Bench bench({"imu=registers"});
  bench.write(0x68, {5, 0x11});
  const Parts copy = bench.parts;
  bench.write(0x68, {5, 0x22});
  bench.parts = copy;
  CHECK(bench.read(0x68, 5, 1) == Bytes{0x11});
}
