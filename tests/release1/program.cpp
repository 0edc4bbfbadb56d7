// Written against release 1. Its C++ class calls every function of its C API, and this calls every member.

#include <cstddef>
#include <cstdio>
#include <lcdsim/lcdsim.hpp>

static_assert(LCDSIM_DB0 == 0 && LCDSIM_RS == 8 && LCDSIM_RW == 9 && LCDSIM_E1 == 10 && LCDSIM_E2 == 11 &&
              LCDSIM_WR == 12 && LCDSIM_RD == 13 && LCDSIM_CS1 == 14 && LCDSIM_CS2 == 15 &&
              LCDSIM_RESET == 16 && LCDSIM_PS == 17 && LCDSIM_C86 == 18 && LCDSIM_IRS == 19 &&
              LCDSIM_FS == 20 && LCDSIM_RV == 21 && LCDSIM_BL == 22 && LCDSIM_BLR == 23 && LCDSIM_BLG == 24 &&
              LCDSIM_BLB == 25);
static_assert(LCDSIM_DI == 8 && LCDSIM_A0 == 8 && LCDSIM_CD == 8 && LCDSIM_E == 10 && LCDSIM_CE == 14 &&
              LCDSIM_RST == 16 && LCDSIM_RES == 16 && LCDSIM_SCL == 6 && LCDSIM_SI == 7);
static_assert(LCDSIM_OK == 0 && LCDSIM_FAILED == -1 && LCDSIM_NOTE == 0 && LCDSIM_WARNING == 1 &&
              LCDSIM_ERROR == 2);
static_assert(offsetof(lcdsim_finding, count) == 16 && offsetof(lcdsim_finding, first_ps) == 24 &&
              offsetof(lcdsim_finding, message) == 32);

namespace {

void draw_dots(bool watch) {
  lcdsim::Display lcd("lwm12864a");
  lcd.set("glass", "blue");
  lcd.record_vcd("live.vcd");
  if (watch) lcd.watch();
  lcd.reset();
  lcd.select_chips(3);
  for (const int command : {0x3F, 0xB8, 0x40}) lcd.write_command(command);
  lcd.select_chips(1);
  for (const int column : {0x7F, 0x08, 0x41, 0x7F, 0x08, 0x41, 0x00, 0x00}) lcd.write_data(column);
  lcd.write_command(0x40);
  lcd.read_data();
  const int first = lcd.read_data();
  std::printf("%02X %02X %02X %dx%d %d\n", first, lcd.read_status(), lcd.ram().at(1), lcd.width(),
              lcd.height(), lcd.dots().at(0));
  lcd.save_dots("saved.pbm");
  lcd.save_png("saved.png", 1);
  std::printf("[%s%s]\n", lcd.check_file("saved.pbm").c_str(), lcd.check_findings().c_str());
  lcd.close();
}

void write_text() {
  using namespace std::chrono_literals;
  lcdsim::Display lcd("nhd-0440");
  lcd.set("start", "running");
  lcd.write_nibble(2);
  lcd.use_nibbles(true);
  lcd.write_data('H');
  lcd.auto_wait(false);
  lcd.set_bus(0);
  lcd.set_pin(LCDSIM_RS, true);
  for (const int nibble : {0x6, 0x9}) {
    lcd.set_nibble(nibble);
    lcd.advance(1ms);
    lcd.set_pin(LCDSIM_E1, true);
    lcdsim_advance_ns(lcd.get(), 100);
    lcd.set_pin(LCDSIM_E1, false);
    lcd.advance(1ms);
  }
  lcd.release_bus();
  lcd.release_pin(LCDSIM_RW);
  std::printf("%.2s [%s] %s %d\n", lcd.text(0).c_str(), lcd.check_text("Hi").c_str(),
              lcd.findings().at(0).rule.c_str(), lcd.now() > 4ms ? 1 : 0);
  std::uint8_t undefined = 0;
  lcd.sample_bus(&undefined);
  std::printf("%02X\n", undefined);
}

}  // namespace

int main(int count, char** /*arguments*/) {
  try {
    draw_dots(count > 1);
    write_text();
  } catch (const std::exception& error) {
    std::puts(error.what());
  }
}
