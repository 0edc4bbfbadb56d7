// The C API, through its C++ wrapper where that reads better.

#include <future>
#include <lcdsim/lcdsim.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/outcome.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

void greet(Display& lcd, const std::string& text) {
  for (const int nibble : {3, 3, 3, 2}) {
    lcd.write_nibble(static_cast<std::uint8_t>(nibble));
    lcd.advance(5ms);
  }
  lcd.use_nibbles(true);
  for (const int command : {0x28, 0x0C, 0x01}) lcd.write_command(static_cast<std::uint8_t>(command));
  for (const char c : text) lcd.write_data(static_cast<std::uint8_t>(c));
}

}  // namespace

TEST_CASE("the byte helpers keep every limit, and the module can be looked at") {
  const Scratch scratch;
  Display lcd("nhd-0440");
  greet(lcd, "Hi");
  CHECK(lcd.check_findings(LCDSIM_WARNING).empty());
  CHECK(lcd.text(0) == "Hi" + std::string(38, ' '));
  CHECK(lcd.read_status() == 2);
  CHECK((lcd.ram().at(1) == 'i' && lcd.ram(2, 1).size() == 64));
  CHECK((lcd.width() == 200 && lcd.height() == 32 && lcd.dots()[0] == 1 && lcd.dots()[1] == 0));
  CHECK(lcd.check_text("Hi").empty());
  CHECK_THAT(lcd.check_text("Ho"), ContainsSubstring("row 1, column 2"));

  lcd.save_dots(scratch.path("hi.pbm"));
  lcd.save_png(scratch.path("hi.png"), 1);
  CHECK(decode_png(scratch.read("hi.png")).width == 333);
  CHECK(lcd.check_file(scratch.path("hi.pbm")).empty());
  lcd.write_data('!');
  CHECK_THAT(lcd.check_file(scratch.path("hi.pbm")), ContainsSubstring("5 dots differ"));
  CHECK_THAT(lcd.check_file(scratch.path("gone.pbm")), ContainsSubstring("cannot open"));
}

TEST_CASE("without auto-wait, a driver's own delays are judged") {
  Display lcd("nhd-0440");
  greet(lcd, "");
  lcd.auto_wait(false);
  lcd.write_command(0x01);
  lcd.advance(1ms);
  lcd.write_data('A');
  const Display::Finding finding = lcd.findings().at(0);
  CHECK((finding.rule == "busy" && finding.severity == LCDSIM_ERROR && finding.count == 1 &&
         finding.first > 35ms));
  CHECK_THAT(finding.message, ContainsSubstring("Clear Display"));
}

TEST_CASE("field fault: a host that samples the status after E fell never sees it ready") {
  Display lcd("lwm12864a");
  lcd.set_pin(LCDSIM_CS1, true);
  lcd.set_pin(LCDSIM_DI, false);
  lcd.set_pin(LCDSIM_RW, true);
  for (int poll = 0; poll < 5; ++poll) {
    lcd.advance(1us);
    lcd.set_pin(LCDSIM_E, true);
    lcd.advance(1us);
    lcd.set_pin(LCDSIM_E, false);
    lcd.advance(125ns);
    std::uint8_t undefined = 0;
    CHECK((lcd.sample_bus(&undefined) & 0x80) != 0);
    CHECK(undefined == 0xFF);
  }
  CHECK_THAT(lcd.check_findings(), ContainsSubstring("[read-access]") && ContainsSubstring("5 times") &&
                                       ContainsSubstring("before ending the strobe"));
}

TEST_CASE("field fault: a host that makes no dummy read gets each byte one late") {
  Display lcd("lwm12864a");
  lcd.reset();
  for (const int command : {0xB8, 0x40}) lcd.write_command(static_cast<std::uint8_t>(command));
  for (const int byte : {11, 22}) lcd.write_data(static_cast<std::uint8_t>(byte));
  lcd.write_command(0x40);
  lcd.read_data();
  lcd.write_command(0x41);
  CHECK(lcd.read_data() == 11);
  CHECK_THAT(lcd.check_findings(LCDSIM_WARNING), ContainsSubstring("[dummy-read]"));
}

TEST_CASE("a recording replays to the same findings") {
  const Scratch scratch;
  Display lcd("nhd-c12864");
  lcd.set("vdd", "3V");
  lcd.record_vcd(scratch.path("a.vcd"));
  lcd.write_command(0xAF);
  lcd.set_pin(LCDSIM_WR, false);
  lcd.advance(59ns);
  lcd.set_pin(LCDSIM_WR, true);
  lcd.advance(1us);
  const std::vector<Display::Finding> live = lcd.findings();
  lcd.close();
  const Findings replayed = findings_of(replay_text(scratch.read("a.vcd")));
  REQUIRE(replayed.list.size() == live.size());
  CHECK(live.at(0).rule == "pulse-width");
  for (std::size_t i = 0; i < live.size(); ++i)
    CHECK(replayed.list[i].message(replayed.vocabulary) == live[i].message);
}

TEST_CASE("modules are independent") {
  std::vector<std::future<std::string>> results;
  results.reserve(8);
  for (int i = 0; i < 8; ++i) {
    results.push_back(std::async(std::launch::async, [i] {
      Display lcd("nhd-0440");
      greet(lcd, std::to_string(i));
      return lcd.text(0);
    }));
  }
  for (int i = 0; i < 8; ++i) CHECK(results[i].get()[0] == '0' + i);
}

TEST_CASE("a wrong call fails with its reason, and leaves the module usable") {
  const auto fails_with = [](bool failed, const char* reason) {
    CHECK(failed);
    CHECK_THAT(lcdsim_last_error(), ContainsSubstring(reason));
  };
  fails_with(lcdsim_create("nope") == nullptr, "there is no module");
  fails_with(lcdsim_create(nullptr) == nullptr, "is NULL");
  fails_with(lcdsim_set_pin(nullptr, LCDSIM_E, 1) == LCDSIM_FAILED, "handle is NULL");
  fails_with(lcdsim_text(nullptr, 0) == nullptr && lcdsim_width(nullptr) == -1 &&
                 *lcdsim_check_text(nullptr, "") != 0,
             "handle is NULL");
  CHECK(lcdsim_destroy(nullptr) == LCDSIM_OK);

  Display display("nhd-c12864");
  lcdsim_module* lcd = display.get();
  display.advance(1us);
  std::uint8_t byte = 0;
  fails_with(lcdsim_advance_ns(lcd, -1) == LCDSIM_FAILED, "backwards, from 1 us to 999 ns");
  fails_with(lcdsim_advance_to_ps(lcd, INT64_MIN) == LCDSIM_FAILED, "backwards");
  fails_with(lcdsim_advance_ns(lcd, INT64_MAX) == LCDSIM_FAILED, "20 days");
  for (const int pin : {-1, static_cast<int>(LCDSIM_E2), 99})
    fails_with(lcdsim_set_pin(lcd, pin, 1) == LCDSIM_FAILED, "has no pin number");
  fails_with(lcdsim_set(lcd, "seed", "2") == LCDSIM_FAILED, "before time first advances");
  fails_with(lcdsim_record_vcd(lcd, "late.vcd") == LCDSIM_FAILED, "before time first advances");
  fails_with(lcdsim_dots(lcd, &byte, 1) == LCDSIM_FAILED, "8192 bytes");
  fails_with(lcdsim_text(lcd, 0) == nullptr, "no row 0");
  fails_with(lcdsim_ram(lcd, 2, 0, &byte, 1) == -1, "no memory");
  fails_with(lcdsim_finding_at(lcd, 7) == nullptr, "no finding 7");
  fails_with(lcdsim_select_chips(lcd, 2) == LCDSIM_FAILED, "only chip 1");
  fails_with(lcdsim_write_nibble(lcd, 3) == LCDSIM_FAILED, "no 4-bit bus");
  CHECK_THROWS_WITH(display.set("vdd", "high"), ContainsSubstring("vdd: 'high'"));
  CHECK(display.now() == 1us);
  CHECK(display.read_status() == 0x60);
}

TEST_CASE("SPI reaches the serial bus in the modes that shift on a falling edge") {
  const int mode = GENERATE(0, 1, 2, 3);
  Display lcd("nhd-c12864");
  CHECK_THROWS_WITH(lcd.spi_write({0}), ContainsSubstring("set its pin PS to 0"));
  lcd.set_pin("PS", false);
  lcd.set_pin("cs1", true);
  lcd.set_pin("A0", true);
  lcd.spi_configure(1e6, mode);
  lcd.advance(1ms);
  lcd.set_pin("CS1", false);
  lcd.spi_write({0xA1});
  lcd.spi_configure(1e6, mode, true);
  lcd.spi_write({0xA1});
  lcd.advance(1us);
  CHECK(lcd.now() == 1ms + 17us);
  if (mode == 0 || mode == 3) {
    CHECK(lcd.ram().at(0) == 0xA1);
    CHECK(lcd.ram().at(1) == 0x85);
    CHECK(lcd.check_findings().empty());
  } else {
    // The chip samples on the rising edge, just where these modes change the data.
    CHECK_THAT(lcd.check_findings(), ContainsSubstring("[data-hold]"));
  }
}

TEST_CASE("a waived rule is still reported, and no longer fails") {
  Display lcd("nhd-0440");
  greet(lcd, "");
  lcd.auto_wait(false);
  lcd.write_command(0x01);
  lcd.write_data('x');
  REQUIRE(lcdsim_finding_count(lcd.get()) > 0);
  CHECK(lcdsim_finding_at(lcd.get(), 0)->waived == 0);
  lcd.waive("pulse-width");
  CHECK_THAT(lcd.check_findings(), ContainsSubstring("[busy]"));
  lcd.waive("busy");
  const Display::Finding finding = lcd.findings().at(0);
  CHECK((finding.rule == "busy" && finding.severity == LCDSIM_ERROR));
  CHECK(lcdsim_finding_at(lcd.get(), 0)->waived == 1);

  std::vector<std::string> waived;
  lcd.on_finding(
      [](const lcdsim_finding* found, void* context) {
        if (found->waived != 0) static_cast<std::vector<std::string>*>(context)->emplace_back(found->rule);
      },
      &waived);
  lcd.advance(5ms);
  lcd.set_pin("E1", true);
  lcd.advance(100ns);
  lcd.set_pin("E1", false);
  lcd.advance(1ms);
  CHECK(waived == std::vector<std::string>{"pulse-width"});
  CHECK(lcd.check_findings().empty());
}

TEST_CASE("only a rule's name can be waived") {
  Display lcd("nhd-0440");
  CHECK_THROWS_WITH(lcd.waive("bussy"),
                    ContainsSubstring("there is no rule 'bussy'") && ContainsSubstring("pulse-width"));
  CHECK(lcdsim_waive(lcd.get(), nullptr) == LCDSIM_FAILED);
  CHECK(std::string(lcdsim_last_error()) == "the rule's name is NULL");
}

TEST_CASE("a finding is called back once, as it happens") {
  Display lcd("nhd-0440");
  greet(lcd, "");
  std::vector<std::string> heard;
  lcd.on_finding(
      [](const lcdsim_finding* finding, void* context) {
        static_cast<std::vector<std::string>*>(context)->emplace_back(finding->rule);
      },
      &heard);
  lcd.auto_wait(false);
  lcd.write_command(0x01);
  CHECK(heard.empty());
  lcd.write_data('x');
  CHECK(heard == std::vector<std::string>{"busy"});
  lcd.write_data('y');
  CHECK(heard.size() == 1);

  lcd.on_finding(nullptr);
  lcd.set_pin("E1", true);
  lcd.advance(1ns);
  lcd.set_pin("E1", false);
  CHECK_THAT(lcd.check_findings(), ContainsSubstring("[pulse-width]"));
  CHECK(heard.size() == 1);
}

TEST_CASE("pins go by the module's own names") {
  Display lcd("lwm12864a");
  CHECK(lcdsim_pin_named(lcd.get(), "DI") == LCDSIM_RS);
  CHECK_THROWS_WITH(lcd.set_pin("WR", true), ContainsSubstring("its pins are"));
  CHECK(lcdsim_pin_named(lcd.get(), nullptr) == -1);
  CHECK_THROWS_WITH(lcd.i2c_write(0x27, {}), ContainsSubstring("no I2C pins"));

  // The status of a display that is off, and neither busy nor in reset, is 0x20.
  lcd.set_pin("CS1", true);
  lcd.set_pin("DI", false);
  lcd.set_pin("RW", true);
  lcd.set_pin("E", false);
  lcd.advance(1ms);
  lcd.set_pin("E", true);
  lcd.advance(1us);
  CHECK(lcd.sample_pin("DB5"));
  CHECK_FALSE(lcd.sample_pin("DB7"));
  CHECK_FALSE(lcd.sample_pin("DI"));
}

TEST_CASE("I2C works a backpack edge by edge") {
  Display lcd("1602");
  lcd.set("backpack", "pcf8574");
  CHECK_THROWS_WITH(lcd.set_pin(LCDSIM_RS, true), ContainsSubstring("SCL and SDA"));
  CHECK_THROWS_WITH(lcd.spi_write({0}), ContainsSubstring("no serial bus"));
  CHECK_THROWS_WITH(lcd.i2c_write(0x27 << 3, {}), ContainsSubstring("7-bit"));
  CHECK_THROWS_WITH(lcd.i2c_configure(0), ContainsSubstring("not a usable"));
  CHECK(lcdsim_i2c_write(lcd.get(), 0x27, nullptr, 1, 1) == LCDSIM_I2C_FAILED);
  CHECK(lcdsim_i2c_write(lcd.get(), 0x3F, nullptr, 0, 1) == LCDSIM_I2C_ADDRESS_NACK);
  CHECK_THROWS(lcd.set("backpack", "mcp23008"));

  // A start, two bytes of nine bits and a stop are 20 periods.
  lcd.i2c_configure(50e3);
  const Duration before = lcd.now();
  CHECK(lcd.i2c_write(0x27, {0x18}));
  CHECK(lcd.now() - before == 400us);
  std::vector<std::uint8_t> port(1);
  CHECK(lcd.i2c_read(0x27, port));
  CHECK(port[0] == 0x10);  // the lamp's transistor holds P3 low
  CHECK(lcd.sample_pin("SDA"));

  // P0 is RS, P2 is E and P3 the backlight.
  lcd.advance(50ms);
  for (const int nibble : {0x30, 0x30, 0x30, 0x20, 0x20, 0x80, 0x00, 0xC0, 0x00, 0x10, 0x41, 0x81}) {
    const auto lines = static_cast<std::uint8_t>(nibble | 0x08);
    lcd.i2c_write(0x27, {lines, static_cast<std::uint8_t>(lines | 0x04), lines});
    lcd.advance(5ms);
  }
  CHECK(lcd.text_rows() == 2);
  CHECK(lcd.check_text("H").empty());
}

TEST_CASE("a module is made from a user's description") {
  const Scratch scratch;
  const std::string path = scratch.write("mine.json", scratch.run("lcdsim modules 20x4 --json").out);
  const Display lcd(path);
  CHECK(lcd.text_rows() == 4);
  CHECK(lcd.text(3).size() == 20);
  CHECK_THROWS_WITH(Display(scratch.path("gone.json")), ContainsSubstring("gone.json"));
}
