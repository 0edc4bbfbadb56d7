#include "gui/model/ram_areas.hpp"

#include "controllers/t6963c/t6963c.hpp"

namespace lcdsim {
namespace {

using AreaKind = RamArea::Kind;

constexpr int glyphs_a_line = 16;

RamArea area_of(const MemoryView& memory, std::string_view name, AreaKind kind, int columns, int rows) {
  return {std::string(name), kind, memory.bytes, memory.known, columns, rows};
}

RamArea whole(const MemoryView& memory, AreaKind kind) {
  return area_of(memory, memory.name, kind, memory.row_length,
                 static_cast<int>(memory.bytes.size()) / memory.row_length);
}

const std::string& register_in(const Inspection& chip, std::string_view name) {
  return std::ranges::find(chip.registers, name, &RegisterView::name)->value;
}

std::vector<RamArea> hd44780_areas(const Inspection& chip) {
  RamArea text = area_of(chip.memories[0], chip.memories[0].name, AreaKind::characters, 40, 2);
  if (register_in(chip, "Lines") == "2") text.stride = 0x40;
  RamArea glyphs = whole(chip.memories[1], AreaKind::glyphs);
  glyphs.dots_a_byte = 5;
  return {text, glyphs};
}

std::vector<RamArea> t6963c_areas(const Module& module, const Inspection& inspection) {
  const std::unique_ptr<Board> board = module.board().clone();
  const auto& chip = dynamic_cast<const T6963c&>(*board->chips()[0]);
  const MemoryView& ram = inspection.memories[0];
  const int height = module.spec().glass.height;
  std::vector<RamArea> areas;
  const auto add = [&](std::string_view name, AreaKind kind, int first, int columns, int rows) {
    RamArea& area = areas.emplace_back(area_of(ram, name, kind, columns, rows));
    area.first = first;
    area.dots_a_byte = chip.cell_width();
  };
  if (const T6963c::Plane& text = chip.text(); text.area > 0)
    add("Text area", AreaKind::characters, text.home, text.area, height / 8);
  if (const T6963c::Plane& graphics = chip.graphics(); graphics.area > 0)
    add("Graphic area", AreaKind::lines, graphics.home, graphics.area, height);
  const int base = std::stoi(register_in(inspection, "CG RAM base"), nullptr, 16);
  const int first_code = register_in(inspection, "Glyphs") == "CG RAM" ? 0 : 0x80;
  add(fmt::format("CG RAM, from code 0x{:02X}", first_code), AreaKind::glyphs, base + first_code * 8, 8,
      0x100 - first_code);
  areas.push_back(whole(ram, AreaKind::bytes));
  return areas;
}

Dots blank_picture(const RamArea& area) {
  if (area.kind == AreaKind::pages) return {area.columns, area.rows * 8};
  if (area.kind == AreaKind::lines) return {area.columns * area.dots_a_byte, area.rows};
  return {std::min(area.rows, glyphs_a_line) * (area.dots_a_byte + 1) - 1,
          (area.rows + glyphs_a_line - 1) / glyphs_a_line * (area.columns + 1) - 1};
}

std::pair<int, int> place_of(const RamArea& area, int column, int row, int bit) {
  const int across = area.dots_a_byte - 1 - bit;
  if (area.kind == AreaKind::pages) return {column, row * 8 + bit};
  if (area.kind == AreaKind::lines) return {column * area.dots_a_byte + across, row};
  return {row % glyphs_a_line * (area.dots_a_byte + 1) + across,
          row / glyphs_a_line * (area.columns + 1) + column};
}

}  // namespace

std::vector<RamArea> ram_areas(const Module& module, std::size_t chip) {
  const Inspection inspection = module.inspect().at(chip);
  if (inspection.memories.empty()) return {};
  if (module.spec().family() == ChipFamily::hd44780) return hd44780_areas(inspection);
  if (module.spec().family() == ChipFamily::t6963c) return t6963c_areas(module, inspection);
  return {whole(inspection.memories[0], AreaKind::pages)};
}

std::u32string characters_in(const RamArea& area, int row, const ModuleSpec& spec) {
  constexpr char32_t first_private = 0xE000;
  constexpr char32_t last_private = 0xE0FF;
  std::u32string text;
  for (int column = 0; column < area.columns; ++column) {
    const char32_t character = spec.character(area.bytes[area.address(column, row)]);
    text += character >= first_private && character <= last_private ? U'\u00B7' : character;
  }
  return text;
}

RamPicture::RamPicture(const RamArea& area) : dots(blank_picture(area)), addresses(dots.cells.size(), gap) {
  for (int row = 0; row < area.rows; ++row) {
    for (int column = 0; column < area.columns; ++column) {
      const std::size_t address = area.address(column, row);
      for (int bit = 0; bit < area.dots_a_byte; ++bit) {
        const auto [x, y] = place_of(area, column, row, bit);
        dots.set(x, y, (area.bytes[address] >> bit & 1) != 0);
        addresses[y * dots.width + x] = static_cast<int>(address);
      }
    }
  }
}

}  // namespace lcdsim
