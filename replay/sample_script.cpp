#include "replay/sample_script.hpp"

#include <cmath>
#include <map>

#include "controllers/hd44780/rom.hpp"
#include "panels/boards/st7565_board.hpp"
#include "panels/module.hpp"

namespace lcdsim {
namespace {

std::string hex_lines(std::span<const std::uint8_t> bytes) {
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    text += fmt::format("{}{:02X}{}", i % 32 == 0 ? "hex " : "", bytes[i],
                        i % 32 == 31 || i + 1 == bytes.size() ? "\n" : "");
  return text;
}

void print(Dots& dots, std::string_view text, int top) {
  text = text.substr(0, std::max(0, dots.width - 4) / 6);
  const int left = (dots.width - static_cast<int>(text.size()) * 6) / 2;
  for (int i = 0; i < std::ssize(text); ++i) {
    for (int y = 0; y < 8 && top + y < dots.height; ++y)
      dots.set_run(left + i * 6, top + y, hd44780::rom_row(hd44780::Rom::a00, text[i], y), 5);
  }
}

/// The module's name in a frame, over a damped wave.
Dots sample_picture(const ModuleSpec& spec) {
  Dots dots(spec.glass.width, spec.glass.height);
  const int top = dots.height >= 64 ? 25 : 13;
  dots.fill({0, 0, dots.width, dots.height}, [&](int x, int y) {
    const double along = static_cast<double>(x) / dots.width;
    const double middle = (top + dots.height - 2) / 2.0;
    const double wave = middle - (middle - top) * std::sin(along * 22) * std::exp(-1.6 * along);
    const bool under_wave = y >= std::min(wave, middle) - 0.5 && y <= std::max(wave, middle) + 0.5;
    return x == 0 || y == 0 || x == dots.width - 1 || y == dots.height - 1 || (under_wave && x % 2 == 0);
  });
  print(dots, spec.id, 3);
  if (dots.height >= 64) print(dots, spec.chip->name, 13);
  return dots;
}

std::string character_script(const ModuleSpec& spec) {
  const int columns = spec.glass.width / spec.glass.cell_width;
  const int rows = spec.glass.height / spec.glass.cell_height;
  const std::array<std::string, 4> lines{
      fmt::format("{}{}x{}", columns >= 12 ? "Hello, " : "LCD ", columns, rows),
      fmt::format("{}{}", spec.chip->name, columns >= 16 ? " ready" : ""), "Temp 21.5 C  Hum 48%",
      "0123456789 ABCDEFGHIJKLMNOPQRSTUVWXYZ"};
  const int function = spec.glass.duty > 11 ? 0x08 : 0;
  std::string text = spec.chip_count > 1 ? "chip all\n" : "";
  text += fmt::format(
      "bus 4-bit\nnibble cmd 3\nwait 4.1ms\nnibble cmd 3\nwait 100us\nnibble cmd 3 2\ncmd 0x{:02X} 0x0C 0x01 "
      "0x06\n",
      0x20 | function);
  for (const CellRun& run : spec.description->runs) {
    const std::string& line = lines.at(run.row % lines.size());
    if (run.column >= std::ssize(line)) continue;
    if (spec.chip_count > 1) text += fmt::format("chip {}\n", run.chip + 1);
    text +=
        fmt::format("cmd 0x{:02X}\ndata \"{}\"\n", 0x80 | run.address, line.substr(run.column, run.cells));
  }
  return text;
}

/// Each chip's RAM for `picture`, found by asking a running module where each dot comes from.
std::vector<std::map<int, std::uint8_t>> ram_for(const ModuleSpec& spec, const Dots& picture) {
  const PinChange first{{}, spec.pinout.rest_levels({}).drive(Pin::fs, false)};
  const Module module(spec, spec.defaults, {.start = Start::running}, {&first, 1});
  std::vector<std::map<int, std::uint8_t>> rams(spec.chip_count);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const RamBit source = *module.board().sources(x, y).begin();
      rams[source.chip][source.address] |= picture.at(x, y) ? 1U << source.bit : 0;
    }
  }
  return rams;
}

std::string start_up(const ModuleSpec& spec, int chip) {
  const Tile& tile = spec.description->tiles[chip];
  if (spec.family() == ChipFamily::ks0108) return "cmd 0xC0 0x3F\n";
  if (spec.family() == ChipFamily::sed1520)
    return fmt::format("cmd 0xA0 0xA4 0x{:02X} 0xC0 0xAF\n", tile.area.height > 16 ? 0xA9 : 0xA8);
  if (spec.family() == ChipFamily::t6963c) {
    return fmt::format(
        "read status\ndata 0 0\ncmd 0x42\nread status\ndata {} 0\ncmd 0x43\nread status\ncmd 0x80 0x98\n",
        (tile.area.width + 7) / 8);
  }
  const Splc501c::Mounting mounting = St7565Board::mounting(spec, chip);
  return fmt::format("cmd 0x{:02X} 0x{:02X} 0x{:02X} 0x{:02X} 0x{:02X} 0x81 {} 0x2F 0xAF\n",
                     mounting.adc_normal ? 0xA0 : 0xA1, mounting.com_normal ? 0xC0 : 0xC8,
                     0x40 | mounting.start_line, mounting.low_bias ? 0xA3 : 0xA2,
                     0x20 | mounting.regulator.ratio, mounting.regulator.volume);
}

std::string write_run(ChipFamily family, int address, std::span<const std::uint8_t> bytes) {
  if (family == ChipFamily::t6963c)
    return fmt::format("data {} {}\ncmd 0x24\nread status\ncmd 0xB0\n{}cmd 0xB2\n", address & 0xFF,
                       address >> 8, hex_lines(bytes));
  const int length = family == ChipFamily::ks0108 ? 64 : family == ChipFamily::sed1520 ? 80 : 132;
  const int page = address / length;
  const int column = address % length;
  return (family == ChipFamily::st7565 ? fmt::format("cmd 0x{:02X} 0x{:02X} 0x{:02X}\n", 0xB0 | page,
                                                     0x10 | column >> 4, column & 0x0F)
                                       : fmt::format("cmd 0x{:02X} 0x{:02X}\n", 0xB8 | page,
                                                     family == ChipFamily::ks0108 ? 0x40 | column : column)) +
         hex_lines(bytes);
}

std::string graphic_script(const ModuleSpec& spec) {
  const ChipFamily family = spec.family();
  const int page_length = family == ChipFamily::ks0108    ? 64
                          : family == ChipFamily::sed1520 ? 80
                          : family == ChipFamily::st7565  ? 132
                                                          : 0x10000;
  std::string text = family == ChipFamily::t6963c ? "pin FS=0\nreset\n" : "reset\n";
  const auto rams = ram_for(spec, sample_picture(spec));
  for (int chip = 0; chip < spec.chip_count; ++chip) {
    if (spec.chip_count > 1) text += fmt::format("chip {}\n", chip + 1);
    text += start_up(spec, chip);
    std::vector<std::uint8_t> run;
    for (const auto& [address, byte] : rams[chip]) {
      run.push_back(byte);
      if (rams[chip].contains(address + 1) && (address + 1) % page_length != 0) continue;
      text += write_run(family, address + 1 - static_cast<int>(run.size()), run);
      run.clear();
    }
  }
  return text;
}

}  // namespace

std::string sample_script(const ModuleSpec& spec) {
  return fmt::format("lcdsim-script 1\n{}{}wait 2s\n",
                     spec.is_custom ? "" : fmt::format("module {}\n", spec.id),
                     spec.family() == ChipFamily::hd44780 ? character_script(spec) : graphic_script(spec));
}

}  // namespace lcdsim
