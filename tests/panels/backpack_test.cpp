// Backpacks, driven at their own pins with the bytes that the boards' libraries send.

#include "sim/i2c_master.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

struct I2cRig final : Rig, I2cLines {
  explicit I2cRig(const std::vector<std::string>& settings, Start start = Start::running,
                  std::string_view id = "16x2")
      : Rig(id, settings, start) {}

  void set(bool scl, bool data) override {
    live.set({Pin::scl, Pin::sda}, Pins()
                                       .set(Pin::scl, scl ? Level::floating : Level::low)
                                       .set(Pin::sda, data ? Level::floating : Level::low));
  }
  void wait(Duration duration) override { live.advance_to(live.now() + duration); }
  bool sda() override { return !live.sample(Intent::deliberate).low().any(Pin::sda); }

  bool send(std::uint8_t address, const std::vector<std::uint8_t>& values) {
    return i2c.write(address, values) == I2cResult::acknowledged;
  }
  int fetch(std::uint8_t address) {
    std::array<std::uint8_t, 1> byte{};
    i2c.read(address, byte);
    return byte[0];
  }

  I2cMaster i2c{*this, Hertz{100e3}};
};

/// An A on the common board, with its lamp on.
const std::vector<std::uint8_t> letter{0x49, 0x4D, 0x49, 0x1D, 0x19};

}  // namespace

TEST_CASE("each named pin map shows an A from its library's bytes, with the lamp lit") {
  const auto [name, address, bytes] = GENERATE(table<std::string, std::uint8_t, std::vector<std::uint8_t>>(
      {{"pcf8574", 0x27, letter},
       {"lcm1602", 0x27, {0x41, 0x45, 0x41, 0x15, 0x11}},
       {"mjkdz", 0x27, {0x44, 0x54, 0x44, 0x51, 0x41}},
       {"lcdxio", 0x27, {0x14, 0x54, 0x14, 0x51, 0x11}},
       {"pcf8574:DB7+DB6+DB5+DB4+-+!BL+RS+E", 0x27, {0x42, 0xC2, 0x42, 0xC8, 0x48}},
       {"mcp23008", 0x20, {0xA2, 0xA6, 0xA2, 0x8E, 0x8A}},
       {"wide-hk", 0x20, {0x54, 0xD4, 0x54, 0xD1, 0x51}},
       {"jeelabs", 0x20, {0x94, 0xD4, 0x94, 0xD1, 0x91}}}));
  I2cRig rig({"backpack=" + name});
  for (const std::uint8_t byte : bytes)
    rig.send(address, address == 0x20 ? std::vector<std::uint8_t>{0x09, byte} : std::vector{byte});
  CHECK(rig.row(0) == "A");
  CHECK(rig.module().lamp_duty()[0] == 1);
  CHECK(rig.findings().rules().empty());
}

TEST_CASE("74HC595: Adafruit's bytes go in high bit first, and out as the latch rises") {
  Rig rig("16x2", {"backpack=74hc595"}, Start::running);
  for (const int byte : {0x92, 0x96, 0x92, 0xC6, 0xC2}) {
    rig.pin(Pin::latch, false);
    for (int bit = 7; bit >= 0; --bit)
      rig.pin(Pin::scl, false).pin(Pin::sda, (byte >> bit & 1) != 0).wait(1us).pin(Pin::scl, true).wait(1us);
    CHECK(rig.row(0).empty());
    rig.pin(Pin::latch, true).wait(1us);
  }
  CHECK(rig.row(0) == "A");
  CHECK(rig.pin(Pin::scl, false).wait(14ns).pin(Pin::scl, true).wait(1us).findings().rules() == "pulse-gap");
}

TEST_CASE("PCF8574: it powers up with its port high, and a 1 gives way to the display") {
  I2cRig rig({"backpack=pcf8574"}, Start::idle);
  CHECK(rig.module().display_pins().high().all({Pin::rs, Pin::rw, Pin::e1}));
  rig.send(0x27, {0x08, 0x38, 0x3C, 0x38});
  // The switch to 4 bits, Return Home, and the start of a status read.
  rig.send(0x27, {0x28, 0x2C, 0x28, 0x08, 0x0C, 0x08, 0x2C, 0x28, 0xFA, 0xFE});
  CHECK(rig.fetch(0x27) == 0x86);
  rig.wait(2ms);
  CHECK(rig.fetch(0x27) == 0x06);
  CHECK(rig.findings().rules(Severity::error).empty());
  CHECK(rig.findings().count("dummy-read") == 0);
}

TEST_CASE("PCF8574: bits that move in one byte move together") {
  // The ST7066U needs no setup time, but both chips need a hold time.
  const auto [settings, errors] = GENERATE(table<std::vector<std::string>, const char*>(
      {{{"backpack=pcf8574", "chip=hd44780u"}, "address-hold address-setup"},
       {{"backpack=pcf8574"}, "address-hold"}}));
  I2cRig rig(settings);
  rig.send(0x27, {0x08, 0x4D, 0x49, 0x1D, 0x18});
  CHECK(rig.findings().rules(Severity::error) == errors);
  CHECK(rig.findings().count("address-setup") > 0);
}

TEST_CASE("PCF8574: 400 kHz is a warning, since the PCA8574 allows it, and more is an error") {
  I2cRig rig({"backpack=pcf8574"});
  rig.i2c.set_clock(Hertz{400e3});
  rig.send(0x68, {1});
  CHECK(rig.findings().rules(Severity::error).empty());
  rig.send(0x27, letter);
  CHECK(rig.row(0) == "A");
  CHECK_THAT(rig.findings().message("cycle-time"),
             ContainsSubstring("PCA8574") && ContainsSubstring("100 kHz"));
  CHECK(rig.findings().rules(Severity::error).empty());
  CHECK(rig.module().backpack()->timing().at(1).verdict() == Verdict::broken);
  rig.i2c.set_clock(Hertz{500e3});
  rig.send(0x27, letter);
  CHECK(rig.findings().rules(Severity::error) == "cycle-time");
}

TEST_CASE("the lamp's line reads as its transistor holds it, which is how libraries tell boards apart") {
  I2cRig active_high({"backpack=pcf8574"}, Start::idle);
  active_high.send(0x27, {0xFB});
  CHECK(active_high.fetch(0x27) == 0xF3);
  I2cRig active_low({"backpack=lcm1602"}, Start::idle);
  active_low.send(0x27, {0xFB});
  CHECK(active_low.fetch(0x27) == 0xFB);
  I2cRig mcp({"backpack=mcp23008"}, Start::idle);
  mcp.send(0x20, {0x06, 0x7F});
  mcp.send(0x20, {0x09});
  CHECK((mcp.fetch(0x20) & 0x80) == 0);
}

TEST_CASE("PCF8574: each limit of its bus is measured between the right edges") {
  I2cRig rig({"backpack=pcf8574"});
  rig.i2c.write(0x27, letter, false);
  rig.fetch(0x27);
  rig.send(0x27, {0x08});
  std::string figures;
  for (const TimingRow& row : rig.module().backpack()->timing())
    figures += fmt::format("{} {}/{}, ", row.limit.symbol, row.worst.value() / 1ns, row.limit.value / 1ns);
  CHECK(figures ==
        "tSCL 10000/10000, tHIGH 4500/4000, tLOW 5500/4700, tSU;DAT 4125/250, tSU;STA 5500/4700, tHD;STA "
        "4500/4000, tSU;STO 4500/4000, tBUF 5500/4700, ");
}

TEST_CASE("MCP23008: its registers") {
  I2cRig rig({"backpack=mcp23008"}, Start::idle);
  CHECK(rig.module().display_pins()[Pin::e1] == Level::floating);
  rig.send(0x20, {0x09, 0x11, 0x82, 0x00});
  CHECK(rig.reg("OLAT", 1) == "0x82");
  CHECK(rig.reg("IODIR", 1) == "0x00");
  rig.send(0x20, {0x05, 0x20});
  rig.send(0x20, {0x09, 0x01, 0x03});
  CHECK(rig.reg("IODIR", 1) == "0x00");
  CHECK(rig.fetch(0x20) == 0x03);
}

TEST_CASE("a write that nobody acknowledges is raised, and a scan is not") {
  I2cRig rig({"backpack=pcf8574", "address=0x3F"});
  SECTION("the wrong address") {
    CHECK_FALSE(rig.send(0x27, letter));
    CHECK_THAT(rig.findings().message("no-acknowledge"),
               ContainsSubstring("address 0x27") && ContainsSubstring("backpack is at 0x3F"));
  }
  SECTION("a whole scan, and a few more of the usual addresses") {
    for (std::uint8_t address = 0x08; address < 0x78; ++address) {
      for (int scan = 0; scan < (address >> 3 == 4 ? 4 : 1); ++scan) rig.send(address, {});
    }
    CHECK(rig.findings().count("no-acknowledge") == 0);
    CHECK_THAT(rig.findings().message("blank"), ContainsSubstring("answered at 0x3F"));
  }
  SECTION("an address shifted twice") {
    rig.send(0x7E, letter);
    CHECK_THAT(rig.findings().message("no-acknowledge"), ContainsSubstring("7-bit"));
  }
  SECTION("scans") {
    for (int probe = 0; probe < 300; ++probe) rig.send(8 + probe % 112, {});
    CHECK(rig.findings().count("no-acknowledge") == 0);
    for (int write = 0; write < 5; ++write) rig.send(0x27, letter);
    CHECK(rig.findings().count("no-acknowledge") == 1);
  }
  SECTION("a first try elsewhere") {
    rig.send(0x27, {});
    rig.send(0x3F, letter);
    CHECK(rig.findings().rules().empty());
  }
}

TEST_CASE("scripts and whole cycles go through a backpack, and the listing shows both sides") {
  const std::string backpack = GENERATE("pcf8574", "mjkdz", "wide-hk", "mcp23008", "74hc595");
  const bool readable = backpack != "mcp23008" && backpack != "74hc595";
  Rig rig("16x2", {"backpack=" + backpack}, Start::power_on);
  for (const int nibble : {3, 3, 3, 2}) rig.wait(5ms).bytes.write_nibble(false, nibble);
  CHECK(rig.cmd({0x28, 0x0C, 0x01}).data("Hi").row(0) == "Hi");
  if (readable) CHECK(rig.cmd({0x81}).read() == 'i');
  INFO(backpack << rig.findings().rules());
  CHECK(rig.findings().rules().empty());

  const Scratch scratch;
  scratch.write("a.lcd", "lcdsim-script 1\nmodule 16x2\nstart running\nset backpack=" + backpack +
                             "\ndata \"Hi\"\ncmd 0x80\n" + (readable ? "read data \"Ha\"" : ""));
  const CommandResult result = scratch.run("lcdsim replay a.lcd --list");
  CHECK_THAT(result.out, ContainsSubstring("Write 0x48 'H'") &&
                             ContainsSubstring(backpack == "74hc595" ? "Latch 0x" : "I2C write 0x"));
  CHECK(result.status == (readable ? 1 : 0));
}

TEST_CASE("a bad pin map is refused with its cause") {
  const auto [map, words] =
      GENERATE(table<std::string, const char*>({{"pcf8574:RS+E", "8 port bits"},
                                                {"pcf8574:RS+RS+E+BL+D4+D5+D6+D7", "RS stands twice"},
                                                {"pcf8574:-+RW+E+BL+D4+D5+D6+D7", "needs RS"},
                                                {"pcf8574:RS+E2+E+BL+D4+D5+D6+D7", "lacks"},
                                                {"pcf857", "not one of"}}));
  CHECK_THROWS_WITH(Rig("16x2", {"backpack=" + map}), ContainsSubstring(words));
}

TEST_CASE("MCP23017: Adafruit's shield has the display on port B, and colours that light when low") {
  I2cRig rig({"backpack=mcp23017"});
  // RS, E and DB4 to DB7 are bits 7, 5, and 4 down to 1.
  for (const std::uint8_t byte : {0x85, 0xA5, 0x85, 0xB1, 0x91}) rig.send(0x20, {0x13, byte});
  rig.send(0x20, {0x12, 0x40});
  CHECK(rig.row(0) == "A");
  CHECK(rig.module().lamp_duty() == std::array{0.0, 1.0, 0.0});
  CHECK(rig.live.settings().lamp == Lamp::rgb);
  CHECK(rig.findings().rules().empty());
}

TEST_CASE("MCP23017: a spare line reads low while a part holds it there") {
  I2cRig rig({"backpack=mcp23017"}, Start::idle);
  rig.send(0x20, {0x0C, 0x1F});
  rig.live.circuit().module.hold_spare_lines_low(0b00100);
  rig.send(0x20, {0x12});
  CHECK((rig.fetch(0x20) & 0x1F) == 0b11011);
}

TEST_CASE("the MCP23008's and MCP23017's fastest clock depends on the supply") {
  const std::string name = GENERATE("mcp23008", "mcp23017");
  const auto [vdd, fastest] =
      GENERATE(table<std::string, double>({{"4.5V", 1.7e6}, {"2.7V", 400e3}, {"2.6V", 100e3}}));
  I2cRig rig({"backpack=" + name, "vdd=" + vdd});
  for (const double factor : {1.0, 1.02}) {
    rig.i2c.set_clock(Hertz{fastest * factor});
    rig.send(0x20, {0x00, 0x00});
    CHECK((rig.findings().count("cycle-time") > 0) == (factor > 1));
  }
}

TEST_CASE("AiP31068: a control byte says whether one byte follows, or all the rest") {
  I2cRig rig({}, Start::running, "aip31068-16x2");
  CHECK(rig.send(0x3E, {0x80, 0x82, 0xC0, 'a', 0x80, 0x84, 0x40, 'b', 'c'}));
  CHECK(rig.send(0x3E, {0x00, 0xC0, 0x14}));
  CHECK(rig.send(0x3E, {0x40, 'd'}));
  CHECK(rig.row(0) + "/" + rig.row(1) == "  a bc/ d");
  CHECK(rig.findings().rules().empty());
  std::array<std::uint8_t, 1> byte{};
  CHECK(rig.i2c.read(0x3E, byte) != I2cResult::acknowledged);
}

TEST_CASE("AiP31068: bytes that are streamed at 400 kHz come 22.5 us apart, which is too soon") {
  I2cRig rig({}, Start::running, "aip31068-16x2");
  rig.i2c.set_clock(Hertz{400e3});
  rig.send(0x3E, {0x40, 'a', 'b', 'c'});
  CHECK(rig.row(0) == "ac");
  CHECK_THAT(rig.findings().message("busy"), ContainsSubstring("22.5 us") && ContainsSubstring("43 us"));
}
