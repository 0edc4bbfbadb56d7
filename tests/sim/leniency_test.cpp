// Findings follow the datasheet; the picture follows a typical part.

#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a strobe that is active from when the host first drives it latches untimed") {
  Rig rig("lwm12864a");
  rig.live.set(Pin::e1, Pins());
  rig.wait(1ms).pin(Pin::e1, true).wait(36ms).pin(Pin::cs1, true).pin(Pin::rs, false);
  rig.live.set(data_pins, Pins().drive_data(0x3F));
  rig.wait(2us).pin(Pin::e1, false);
  CHECK(rig.reg("Display") == "on");
  CHECK(rig.findings().rules(Severity::error).empty());
}

TEST_CASE("a strobe that is active through a reset latches untimed after it, and not during it") {
  const auto [module, on] =
      GENERATE(table<const char*, std::string>({{"lwm12864a", "0x3F CS1=1"}, {"nhd-12232", "0xAF"}}));
  const Report report = replay_script(module, "wait 1ms\npin E=1\nwait 1ms\nreset\nwait 100ms\npin DB=" + on +
                                                  "\nwait 2us\npin E=0\nwait 1us");
  CHECK(report.module.value().inspect()[0].registers[0].value == "on");
  CHECK(findings_of(report).rules(Severity::error).empty());
}

TEST_CASE("a reset glitch is an error unless a proper reset follows") {
  const char* module = GENERATE("lwm12864a", "nhd-c12864", "nhd-240128");
  CHECK(findings_of(replay_script(module, "reset 100ns")).rules(Severity::error) == "reset-pulse");
  CHECK(findings_of(replay_script(module, "reset\nreset 100ns")).count("reset-pulse") == 1);
  const Report forgiven = replay_script(module, "reset 100ns\nreset");
  CHECK(findings_of(forgiven).count("reset-pulse") == 0);
  CHECK(std::ranges::count(forgiven.module.value().timing(), Verdict::broken, &TimingRow::verdict) == 0);
}

TEST_CASE("strict chooses the fate of an early byte, and leaves the finding") {
  const auto [module, first, second] =
      GENERATE(table<const char*, int, int>({{"nhd-0440", 0x08, 0x0C}, {"lwm12864a", 0x3E, 0x3F}}));
  const auto [strict, display] =
      GENERATE(table<std::string, std::string>({{"auto", "off"}, {"yes", "off"}, {"no", "on"}}));
  Rig rig(module, {"strict=" + strict});
  rig.bytes.waits = false;
  CHECK(rig.cmd({first, second}).reg("Display") == display);
  CHECK(rig.findings().rules(Severity::error) == "busy");
  CHECK((rig.findings().message("busy").find("strict=no") != std::string::npos) == (display == "off"));
}

TEST_CASE("strict chooses whether an early read gets its byte, and leaves the finding") {
  const auto [strict, delay, defined] = GENERATE(table<std::string, Duration, bool>(
      {{"auto", 240ns, true}, {"auto", 239ns, false}, {"yes", 319ns, false}, {"no", 1ns, true}}));
  Rig rig("lwm12864a", {"strict=" + strict});
  rig.pin(Pin::e1, false)
      .pin(Pin::cs1, true)
      .pin(Pin::rs, false)
      .pin(Pin::rw, true)
      .wait(1us)
      .pin(Pin::e1, true)
      .wait(delay);
  CHECK(bus_byte(rig.live.sample(Intent::deliberate)) == (defined ? 0x20 : 0xFF));
  CHECK(rig.findings().count("read-access") == 1);
  CHECK((rig.findings().message("read-access").find("strict=no") == std::string::npos) == defined);
}
