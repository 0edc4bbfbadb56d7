// Buttons, knobs and keypads, and the text of --part.

#include "sim/error.hpp"
#include "tests/devices/bench.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;
using Catch::Matchers::EndsWith;

namespace {

void hold(Parts& parts, std::string_view key) {
  parts.move(parts.find_key(key), true, Time{});
  parts.advance(Time{});
}

/// The levels of port 0 after each change that is due, as "microseconds:levels".
std::string history(Parts& parts) {
  std::string text;
  for (Time time; (time = parts.next_change()) != no_event;) {
    parts.advance(time);
    text += fmt::format("{}{}:{}", text.empty() ? "" : " ", time.time_since_epoch() / 1us, parts.levels(0));
  }
  return text;
}

}  // namespace

TEST_CASE("a button rests at its resistor's level, whatever the host's pull-up") {
  Parts parts = parts_of({"low=button:0", "high=button:1:vcc"});
  const std::uint8_t pull_ups = GENERATE(0, 3);
  parts.set_host(0, 0, pull_ups, {});
  CHECK(parts.levels(0) == 0b01);
  hold(parts, "low");
  hold(parts, "high");
  CHECK(parts.levels(0) == 0b10);
}

TEST_CASE("a contact bounces for its time, and ends where it was sent") {
  Parts parts = parts_of({"ok=button:0:bounce=1ms"});
  parts.move(parts.find_key("ok"), true, Time{5ms});
  SECTION("left alone") { CHECK(history(parts) == "5000:0 5080:1 5200:0 5350:1 5550:0 5800:1 6000:0"); }
  SECTION("released while it bounces") {
    parts.move(parts.find_key("ok"), false, Time{5100us});
    CHECK_THAT(history(parts), EndsWith("6100:1"));
  }
}

TEST_CASE("an encoder's detent is a cycle of 5 ms phases, and A falls first when it is positive") {
  Parts parts = parts_of({"knob=encoder:0+1"});
  parts.turn(0, 1, Time{});
  CHECK(history(parts) == "0:2 5000:0 10000:1 15000:3");
  parts.turn(0, -2, Time{20ms});
  CHECK(history(parts) == "20000:1 25000:0 30000:2 35000:3 40000:1 45000:0 50000:2 55000:3");
}

TEST_CASE("the keypad shield gives the readings that sketches for it expect") {
  const auto [key, reading] = GENERATE(table<const char*, int>(
      {{"right", 0}, {"up", 145}, {"down", 329}, {"left", 505}, {"keys.select", 741}}));
  Parts parts = parts_of({"keys=keypad-shield:3"});
  CHECK(parts.voltage(3)->value == 5);
  hold(parts, key);
  CHECK(parts.voltage(3)->value / 5 * 1023 == Approx(reading).margin(0.6));
  hold(parts, "select");
  CHECK(parts.voltage(3)->value / 5 * 1023 == Approx(reading).margin(0.6));
}

TEST_CASE("an analog part reads as high above half the supply") {
  Parts parts = parts_of({"level=analog:9:2.4V"});
  CHECK(parts.voltage(9)->value == Approx(2.4));
  CHECK(parts.levels(1) == 0);
  parts.set(0, "volts=2.6V", {});
  CHECK(parts.levels(1) == 0b10);
  CHECK_FALSE(parts.voltage(8));
}

TEST_CASE("a matrix's key joins its row to its column, across ports") {
  Parts parts = parts_of({"pad=matrix:0+1+2+3/8+9+10"});
  parts.set_host(0, 0, 0x0F, {});
  hold(parts, "6");
  CHECK(parts.levels(0) == 0x0F);
  CHECK_FALSE(parts.set_host(1, 0b001, 0, {}));
  CHECK(parts.levels(0) == 0x0F);
  CHECK(parts.set_host(1, 0b100, 0, {}));
  CHECK(parts.levels(0) == 0b1101);

  SECTION("three keys at a rectangle's corners close the fourth") {
    hold(parts, "4");
    hold(parts, "pad.*");
    CHECK(parts.levels(0) == 0b0101);
  }
  SECTION("with no pull-up, only a row that is driven high reads so") {
    parts.set_host(0, 0, 0, {});
    parts.set_host(1, 0b100, 0b100, {});
    CHECK(parts.levels(0) == 0b0010);
  }
}

TEST_CASE("a keypad's keys may be punctuation") {
  const auto keys_of = [](const std::string& options) {
    return parts_of({"pad=matrix:0+1/2+3:" + options}).specs()[0].keys;
  };
  using Keys = std::vector<std::string>;
  CHECK(keys_of("keys=1+=#") == Keys{"1", "+", "=", "#"});
  CHECK(keys_of("keys=+:,/:bounce") == Keys{"+", ":", ",", "/"});
  CHECK(keys_of("bounce:keys=123:") == Keys{"1", "2", "3", ":"});
  CHECK(keys_of("keys=a+b+c+ok:bounce") == Keys{"a", "b", "c", "ok"});
  CHECK(parts_of({"pad=matrix:0+1/2+3:keys=1+2-"}).find_key("+").index == 1);
}

TEST_CASE("a wrong part is refused with its cause") {
  const auto [text, cause] = GENERATE(table<const char*, const char*>({
      {"ok", "NAME=KIND:PINS"},
      {"o k=button:1", "a part's name"},
      {"ok=switch:1", "button, encoder, analog"},
      {"ok=button:99", "no pin '99'"},
      {"ok=button:1+2", "one pin"},
      {"ok=button:1:bounce=1s", "0 to 50 ms"},
      {"ok=button:1:keys=a", "bounce=TIME or vcc"},
      {"knob=encoder:1", "two pins"},
      {"knob=encoder:1+1", "is named twice"},
      {"level=analog:1:6V", "range of 0 to 5"},
      {"pad=matrix:1+2", "rows and columns"},
      {"pad=matrix:1+2/3:keys=abc", "3 of the 2 keys"},
      {"pad=matrix:1+2/3:keys=ab:keys=cd", "'keys' is given twice"},
      {"ok=button:1:bounce:bounce=5ms", "'bounce' is given twice"},
      {"level=analog:1:1V:2V", "'volts' is given twice"},
      {"pad=matrix:1+2+3/4+5+6:keys=12:bounce", "2 of the 9 keys"},
      {"pad=matrix:1+2/3:keys=aa", "two keys"},
      {"first=button:1", "two parts"},
      {"air=dht22", "one pin, as in dht22:7"},
      {"air=dht22:1:celsius=81", "range of -40 to 80"},
      {"air=dht11:1:warmth=20", "it has celsius and humidity"},
      {"air=dht22:15", "already has a part"},
      {"range=hc-sr04:1", "trigger and echo"},
      {"rtc=ds1307:time=2025-02-30T12.00.00", "2000 to 2099"},
      {"rtc=ds1307:address=0x80", "address"},
      {"imu=registers:0x75=256", "0x75"},
      {"ok=button:io.3", "no pin 'io.3'"},
  }));
  CHECK_THROWS_WITH(parts_of({"first=button:15", text}), ContainsSubstring(cause));
}

TEST_CASE("a key's bare name must be one part's alone") {
  const Parts parts = parts_of({"a=matrix:0/1+2:keys=up+go", "b=keypad-shield:3"});
  CHECK(parts.find_key("go").index == 1);
  CHECK(parts.find_key("b.up").part == 1);
  CHECK_THROWS_WITH(parts.find_key("up"), ContainsSubstring("a.up, a.go, b.right"));
}
