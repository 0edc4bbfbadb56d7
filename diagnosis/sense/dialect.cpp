#include "diagnosis/sense/dialect.hpp"

#include <cmath>

namespace lcdsim {
namespace {

using enum Role;

/// Later rows override earlier ones.
struct Row {
  int first;
  int last;
  /// Of all commands, for each code.
  double share;
  Role role = plain;
  std::uint8_t operands = 0;
  int step = 1;
};

constexpr double undefined_share = 0.00003;

float bits_of(double share) { return static_cast<float>(std::log2(share * 256)); }

std::array<Dialect::Command, 256> commands_of(std::initializer_list<std::span<const Row>> tables) {
  std::array<Dialect::Command, 256> commands{};
  commands.fill({bits_of(undefined_share)});
  for (const std::span<const Row> rows : tables) {
    for (const Row& row : rows) {
      for (int code = row.first; code <= row.last; code += row.step)
        commands[code] = {bits_of(row.share), row.role, row.operands};
    }
  }
  return commands;
}

constexpr auto hd44780_rows = std::to_array<Row>({
    {0x01, 0x01, 0.08, address},
    {0x02, 0x02, 0.02, address},
    {0x03, 0x03, 0.002, address},
    {0x04, 0x07, 0.003},
    {0x06, 0x06, 0.05},
    {0x08, 0x0B, 0.0004, display_off},
    {0x08, 0x08, 0.02, display_off},
    {0x0C, 0x0F, 0.008, display_on},
    {0x0C, 0x0C, 0.06, display_on},
    {0x10, 0x1F, 0.0001},
    {0x10, 0x1C, 0.008, plain, 0, 4},
    {0x20, 0x3F, 0.0003, set_up},
    {0x20, 0x20, 0.004, set_up},
    {0x28, 0x38, 0.04, set_up, 0, 8},
    {0x32, 0x33, 0.008, set_up},
    {0x40, 0x7F, 0.0002, glyph_address},
    {0x40, 0x78, 0.005, glyph_address, 0, 8},
    {0x80, 0xFF, undefined_share, address},
    {0x80, 0xA7, 0.002, address},
    {0xC0, 0xE7, 0.002, address},
    {0x80, 0x8F, 0.004, address},
    {0xC0, 0xCF, 0.004, address},
    {0x80, 0xC0, 0.09, address, 0, 0x40},
    {0x90, 0xD0, 0.006, address, 0, 0x40},
    {0x94, 0xD4, 0.015, address, 0, 0x40},
});

constexpr auto ks0108_rows = std::to_array<Row>({
    {0x3E, 0x3E, 0.01, display_off},
    {0x3F, 0x3F, 0.05, display_on},
    {0x40, 0x7F, 0.003, column},
    {0x40, 0x78, 0.008, column, 0, 8},
    {0x40, 0x40, 0.16, column},
    {0xB8, 0xBF, 0.05, page},
    {0xC0, 0xFF, 0.0005, scroll},
    {0xC0, 0xC0, 0.05, scroll},
});

constexpr auto sed1520_rows = std::to_array<Row>({
    {0x00, 0x4F, 0.002, column},
    {0x00, 0x00, 0.16, column},
    {0x13, 0x13, 0.01, column},
    {0xA0, 0xA1, 0.02, set_up},
    {0xA4, 0xA4, 0.03, set_up},
    {0xA5, 0xA5, 0.002},
    {0xA8, 0xA8, 0.002, set_up},
    {0xA9, 0xA9, 0.03, set_up},
    {0xAE, 0xAE, 0.015, display_off},
    {0xAF, 0xAF, 0.04, display_on},
    {0xB8, 0xBB, 0.09, page},
    {0xC0, 0xDF, 0.0005, scroll},
    {0xC0, 0xC0, 0.04, scroll},
    {0xE0, 0xE0, 0.005},
    {0xE2, 0xE2, 0.02, set_up},
    {0xEE, 0xEE, 0.012},
});

/// What the ST7565 shares with the OLED controllers that copied it.
constexpr auto page_mode = std::to_array<Row>({
    {0x00, 0x0F, 0.005, column_low},
    {0x00, 0x00, 0.09, column_low},
    {0x04, 0x04, 0.025, column_low},
    {0x10, 0x18, 0.005, column},
    {0x10, 0x10, 0.12, column},
    {0x40, 0x7F, 0.0004, scroll},
    {0x40, 0x40, 0.025, scroll},
    {0x60, 0x60, 0.003, scroll},
    {0x81, 0x81, 0.025, plain, 1},
    {0xA0, 0xA1, 0.015, set_up},
    {0xA4, 0xA6, 0.012, plain, 0, 2},
    {0xA5, 0xA7, 0.005, plain, 0, 2},
    {0xAE, 0xAE, 0.015, display_off},
    {0xAF, 0xAF, 0.025, display_on},
    {0xB0, 0xB7, 0.03, page},
    {0xC0, 0xC8, 0.015, set_up, 0, 8},
    {0xE3, 0xE3, 0.002},
});

constexpr auto st7565_rows = std::to_array<Row>({
    {0x20, 0x27, 0.004, set_up},
    {0x28, 0x2E, 0.002, set_up},
    {0x2F, 0x2F, 0.025, set_up},
    {0xA2, 0xA3, 0.015, set_up},
    {0xAC, 0xAC, 0.004},
    {0xAD, 0xAD, 0.001, plain, 1},
    {0xB8, 0xB8, 0.002, page},
    {0xE0, 0xE0, 0.004},
    {0xE2, 0xE2, 0.018, set_up},
    {0xEE, 0xEE, 0.004},
    {0xF8, 0xF8, 0.008, set_up, 1},
});

constexpr auto t6963c_rows = std::to_array<Row>({
    {0x21, 0x22, 0.02, plain, 2},
    {0x24, 0x24, 0.25, address, 2},
    {0x40, 0x43, 0.03, set_up, 2},
    {0x80, 0x80, 0.025},
    {0x81, 0x84, 0.005},
    {0x82, 0x82, undefined_share},
    {0x88, 0x8C, 0.001},
    {0x90, 0x93, 0.001, display_off},
    {0x90, 0x90, 0.015, display_off},
    {0x94, 0x9F, 0.003, display_on},
    {0x94, 0x9C, 0.015, display_on, 0, 4},
    {0xA0, 0xA7, 0.003},
    {0xB0, 0xB2, 0.1, plain, 0, 2},
    {0xB1, 0xB1, 0.005},
    {0xC0, 0xC4, 0.004, plain, 1, 2},
    {0xC1, 0xC5, 0.004, plain, 0, 2},
    {0xC0, 0xC0, 0.1, plain, 1},
    {0xE0, 0xE8, 0.001, plain, 0, 8},
    {0xF0, 0xFF, 0.004},
});

constexpr auto ssd1306 = std::to_array<Row>({
    {0x20, 0x20, 0.015, set_up, 1},
    {0x21, 0x22, 0.04, page, 2},
    {0x2E, 0x2E, 0.01},
    {0x8D, 0x8D, 0.02, set_up, 1},
    {0xA8, 0xA8, 0.02, set_up, 1},
    {0xAD, 0xAD, 0.005, set_up, 1},
    {0xD3, 0xD5, 0.02, set_up, 1, 2},
    {0xD9, 0xDB, 0.02, set_up, 1},
});

constexpr auto pcd8544 = std::to_array<Row>({
    {0x04, 0x07, 0.015, set_up},
    {0x08, 0x0D, 0.003},
    {0x0C, 0x0C, 0.06, display_on},
    {0x10, 0x17, 0.01, set_up},
    {0x20, 0x21, 0.09, set_up},
    {0x40, 0x45, 0.05, page},
    {0x80, 0xFF, 0.0015, column},
    {0x80, 0x80, 0.16, column},
});

/// The command set that most colour TFT controllers share.
constexpr auto colour_tft = std::to_array<Row>({
    {0xB0, 0xF7, 0.002},
    {0x01, 0x01, 0.03, set_up},
    {0x11, 0x11, 0.04, set_up},
    {0x13, 0x13, 0.02},
    {0x20, 0x21, 0.015},
    {0x26, 0x26, 0.01},
    {0x28, 0x29, 0.03, display_on},
    {0x2A, 0x2A, 0.2, column},
    {0x2B, 0x2B, 0.2, page},
    {0x2C, 0x2C, 0.2, address},
    {0x36, 0x3A, 0.04, plain, 0, 4},
});

/// Its graphic mode. In its text mode it looks like an HD44780.
constexpr auto st7920 = std::to_array<Row>({
    {0x80, 0x9F, 0.012, page},
    {0x80, 0x88, 0.1, page, 0, 8},
    {0x24, 0x26, 0.02, set_up, 0, 2},
    {0x34, 0x36, 0.04, set_up, 0, 2},
    {0x3E, 0x3E, 0.04, set_up},
});

}  // namespace

std::span<const Dialect> all_dialects() {
  static const auto dialects = std::to_array<Dialect>({
      {"HD44780", ChipFamily::hd44780, false, commands_of({hd44780_rows})},
      {"KS0108", ChipFamily::ks0108, false, commands_of({ks0108_rows})},
      {"SED1520", ChipFamily::sed1520, false, commands_of({sed1520_rows})},
      {"ST7565", ChipFamily::st7565, false, commands_of({page_mode, st7565_rows})},
      {"T6963C", ChipFamily::t6963c, false, commands_of({t6963c_rows})},
      {"an SSD1306 or SH1106 OLED", ChipFamily::st7565, true, commands_of({page_mode, ssd1306})},
      {"a PCD8544 (Nokia 5110)", ChipFamily::st7565, true, commands_of({pcd8544})},
      {"a colour TFT, such as an ILI9341 or ST7735", ChipFamily::st7565, true, commands_of({colour_tft})},
      {"an ST7920", ChipFamily::hd44780, true, commands_of({hd44780_rows, st7920})},
  });
  return dialects;
}

float text_bits(std::uint8_t code) {
  static const std::array<float, 256> table = [] {
    std::array<float, 256> bits{};
    bits.fill(bits_of(0.0002));
    const auto set = [&](std::string_view codes, double share) {
      for (const char c : codes) bits[static_cast<std::uint8_t>(c)] = bits_of(share);
    };
    std::fill(bits.begin() + 0x21, bits.begin() + 0x80, bits_of(0.001));
    std::fill(bits.begin(), bits.begin() + 8, bits_of(0.004));
    set(".,:-/%!=>\xDF\xFF", 0.005);
    set("jqxzJQXZ", 0.002);
    set("ABCDEFGHIKLMNOPRSTUVWY", 0.007);
    set("bcdfghkmpuvwy", 0.009);
    set("0123456789", 0.014);
    set("aeilnorst", 0.027);
    set(" ", 0.12);
    return bits;
  }();
  return table[code];
}

}  // namespace lcdsim
