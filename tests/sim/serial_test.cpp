// How the serial bus finds its byte boundaries.

#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

Waves serial_waves() { return Waves("nhd-c12864", Pins().drive(Pin::ps, false)); }

void clock_bits(Waves& waves, Duration start, int count) {
  for (int bit = 0; bit < count; ++bit) waves.strobe(start + bit * 2us, 1us);
}

void send_display_on(Waves& waves, Duration start) {
  for (int bit = 0; bit < 8; ++bit)
    waves.set(start - 500ns + bit * 2us, Pin::db7, (0xAF >> (7 - bit) & 1) != 0);
  clock_bits(waves, start, 8);
}

}  // namespace

TEST_CASE("releasing the serial select clears the bit count") {
  // A lone clock is what setting up an SPI unit makes.
  const auto [clocks, warnings] =
      GENERATE(table<int, unsigned>({{1, 0}, {2, 1}, {3, 1}, {7, 1}, {8, 0}, {9, 1}}));
  Waves waves = serial_waves();
  waves.set(0ns, Pin::cs1, true).set(1us, Pin::cs1, false);
  clock_bits(waves, 10us, clocks);
  waves.set(40us, Pin::cs1, true).strobe(42us, 1us).set(45us, Pin::cs1, false);
  send_display_on(waves, 50us);
  const Findings findings = waves.play();
  CHECK(findings.count("partial-byte") == warnings);
  if (warnings > 0)
    CHECK_THAT(findings.message("partial-byte"),
               ContainsSubstring("after " + std::to_string(clocks % 8) + " of"));
  CHECK(waves.module().board().conditions()[0].display_on);
}

TEST_CASE("a reset clears the serial bit count") {
  Waves waves = serial_waves();
  clock_bits(waves, 10us, 3);
  waves.set(20us, Pin::reset, false).set(30us, Pin::reset, true);
  send_display_on(waves, 50us);
  CHECK(waves.play().rules(Severity::error).empty());
  CHECK(waves.module().board().conditions()[0].display_on);
}
