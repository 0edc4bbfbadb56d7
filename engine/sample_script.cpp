#include "engine/sample_script.hpp"

#include <cmath>
#include <map>

#include "controllers/hd44780/rom.hpp"
#include "panels/module.hpp"

namespace lcdsim {
namespace {

std::string statements_for(const Sequence& sequence, bool is_text = false) {
  const std::ptrdiff_t most_in_line = is_text ? 80 : 32;
  std::string text;
  for (auto step = sequence.begin(); step != sequence.end();) {
    const Transfer transfer = step->first;
    std::string words;
    for (const auto first = step;
         step != sequence.end() && step->first == transfer && step - first < most_in_line; ++step) {
      words += transfer == Transfer::command ? fmt::format(" 0x{:02X}", step->second)
               : is_text                     ? std::string(1, static_cast<char>(step->second))
                                             : fmt::format("{:02X}", step->second);
    }
    text += transfer == Transfer::command  ? "cmd" + words
            : transfer == Transfer::status ? "read status"
            : is_text                      ? fmt::format("data \"{}\"", words)
                                           : "hex " + words;
    text += '\n';
  }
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

std::string character_script(const Module& module) {
  const ModuleSpec& spec = module.spec();
  const int columns = spec.glass.width / spec.glass.cell_width;
  const int rows = spec.glass.height / spec.glass.cell_height;
  const std::array<std::string, 4> lines{
      fmt::format("{}{}x{}", columns >= 12 ? "Hello, " : "LCD ", columns, rows),
      fmt::format("{}{}", spec.chip->name, columns >= 16 ? " ready" : ""), "Temp 21.5 C  Hum 48%",
      "0123456789 ABCDEFGHIJKLMNOPQRSTUVWXYZ"};
  std::string text = spec.chip_count > 1 ? "chip all\n" : "";
  if (spec.display_pinout.has_nibble_bus)
    text += "bus 4-bit\nnibble cmd 3\nwait 4.1ms\nnibble cmd 3\nwait 100us\nnibble cmd 3 2\n";
  text += statements_for(module.board().start_up(0));
  for (const CellRun& run : spec.description->runs) {
    const std::string& line = lines.at(run.row % lines.size());
    if (run.column >= std::ssize(line)) continue;
    if (spec.chip_count > 1) text += fmt::format("chip {}\n", run.chip + 1);
    const std::string shown = line.substr(run.column, run.cells);
    text += statements_for(
        module.board().write(run.address, std::vector<std::uint8_t>(shown.begin(), shown.end())), true);
  }
  return text;
}

/// Each chip's RAM for `picture`, found by asking a running module where each dot comes from.
std::vector<std::map<int, std::uint8_t>> ram_for(const Module& module, const Dots& picture) {
  std::vector<std::map<int, std::uint8_t>> rams(module.spec().chip_count);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const RamBit source = *module.board().sources(x, y).begin();
      rams[source.chip][source.address] |= picture.at(x, y) ? 1U << source.bit : 0;
    }
  }
  return rams;
}

std::string graphic_script(const Module& module) {
  const ModuleSpec& spec = module.spec();
  std::string text = spec.pinout.find(Pin::fs) != nullptr ? "pin FS=0\nreset\n" : "reset\n";
  const auto rams = ram_for(module, sample_picture(spec));
  for (int chip = 0; chip < spec.chip_count; ++chip) {
    if (spec.chip_count > 1) text += fmt::format("chip {}\n", chip + 1);
    text += statements_for(module.board().start_up(chip));
    std::vector<std::uint8_t> run;
    for (const auto& [address, byte] : rams[chip]) {
      run.push_back(byte);
      if (rams[chip].contains(address + 1)) continue;
      text += statements_for(module.board().write(address + 1 - static_cast<int>(run.size()), run));
      run.clear();
    }
  }
  return text;
}

}  // namespace

std::string sample_script(const ModuleSpec& spec) {
  const PinChange first{{}, spec.pinout.rest_levels({}).drive(Pin::fs, false)};
  const Module module(spec, spec.defaults, {.start = Start::running}, {&first, 1});
  return fmt::format("lcdsim-script 1\n{}{}wait 2s\n",
                     spec.is_custom ? "" : fmt::format("module {}\n", spec.id),
                     spec.glass.cell_width > 0 ? character_script(module) : graphic_script(module));
}

}  // namespace lcdsim
