// The chip's side of the data bus, as a live host meets it.

#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a live host sees the chip's output only after the access time") {
  Rig rig("lwm12864a", {"strict=yes"});
  rig.pin(Pin::cs1, true)
      .pin(Pin::rs, false)
      .pin(Pin::rw, true)
      .wait(1us)
      .pin(Pin::e1, true)
      .wait(320ns - Duration{1});
  CHECK(rig.module().output().undefined().data() == 0xFF);
  SECTION("sampled in time") {
    CHECK(bus_byte(rig.wait(Duration{1}).live.sample(Intent::deliberate)) == 0x20);
    CHECK(rig.findings().count("read-access") == 0);
  }
  SECTION("sampled early") {
    rig.live.sample(Intent::incidental);
    CHECK(rig.findings().count("read-access") == 1);
  }
  SECTION("fought") {
    rig.pin(Pin::db3, false);
    CHECK_THAT(rig.findings().message("bus-contention"), ContainsSubstring("drove DB3"));
  }
  SECTION("fought within the hold time") {
    const auto [delay, count] = GENERATE(table<Duration, unsigned>({{19ns, 1}, {20ns, 0}}));
    CHECK(rig.wait(1us)
              .pin(Pin::e1, false)
              .wait(delay)
              .pin(Pin::db0, true)
              .findings()
              .count("bus-contention") == count);
  }
  SECTION("a port read for another purpose is no late sample") {
    const bool sampled_in_time = GENERATE(true, false);
    if (rig.wait(1us); sampled_in_time) rig.live.sample(Intent::incidental);
    rig.pin(Pin::e1, false).wait(1us).live.sample(Intent::incidental);
    CHECK(rig.findings().count("read-access") == (sampled_in_time ? 0 : 1));
  }
}

TEST_CASE("the status stays live while the strobe is held") {
  Rig rig("nhd-0440");
  rig.bytes.waits = false;
  rig.cmd({0x01}).live.set(data_pins, Pins());
  rig.pin(Pin::rw, true).wait(1us).pin(Pin::e1, true).wait(1500us);
  CHECK(rig.module().output()[Pin::db7] == Level::high);
  CHECK(rig.wait(30us).module().output()[Pin::db7] == Level::low);
}

TEST_CASE("the chip lets go of the bus at its latest release time") {
  Rig rig("nhd-240128");
  rig.status();
  rig.pin(Pin::rd, false).wait(1us).pin(Pin::rd, true).wait(50ns - Duration{1});
  CHECK(rig.module().output()[Pin::db0] == Level::unknown);
  CHECK(rig.wait(Duration{1}).module().output()[Pin::db0] == Level::floating);
}

TEST_CASE("a fight over the second chip's answer names that chip") {
  Rig rig("lwm12864a");
  rig.pin(Pin::cs2, true)
      .pin(Pin::rs, false)
      .pin(Pin::rw, true)
      .wait(1us)
      .pin(Pin::e1, true)
      .wait(1us)
      .pin(Pin::db3, false);
  CHECK_THAT(rig.findings().message("bus-contention"), ContainsSubstring("right NT7108"));
}
