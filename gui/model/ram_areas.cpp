#include "gui/model/ram_areas.hpp"

#include <charconv>

#include "controllers/hd44780/hd44780.hpp"
#include "controllers/t6963c/t6963c.hpp"
#include "sim/look_alikes.hpp"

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

std::vector<RamArea> hd44780_areas(const Hd44780& chip, const Inspection& inspection) {
  constexpr int two_line_duty = 16;
  RamArea text = area_of(inspection.memories[0], inspection.memories[0].name, AreaKind::characters, 40, 2);
  if (chip.duty() == two_line_duty) text.stride = 0x40;
  RamArea glyphs = whole(inspection.memories[1], AreaKind::glyphs);
  glyphs.dots_a_byte = 5;
  return {text, glyphs};
}

struct CgRam {
  int base;
  int first_code;
};

/// A T6963C gives these only in words. Nothing if they are not the expected ones.
std::optional<CgRam> cg_ram_of(const Inspection& chip) {
  const auto value_of = [&](std::string_view name) {
    const auto found = std::ranges::find(chip.registers, name, &RegisterView::name);
    return found == chip.registers.end() ? std::string_view() : std::string_view(found->value);
  };
  const std::string_view base = value_of("CG RAM base");
  const std::string_view glyphs = value_of("Glyphs");
  int address = 0;
  if (!base.starts_with("0x") || (glyphs != "CG RAM" && glyphs != "ROM and CG RAM") ||
      std::from_chars(base.data() + 2, base.data() + base.size(), address, 16).ec != std::errc{})
    return std::nullopt;
  return CgRam{address, glyphs == "CG RAM" ? 0 : 0x80};
}

std::vector<RamArea> t6963c_areas(const T6963c& chip, const Inspection& inspection, int height) {
  const MemoryView& ram = inspection.memories[0];
  const std::optional<CgRam> cg_ram = cg_ram_of(inspection);
  if (!cg_ram) return {whole(ram, AreaKind::bytes)};
  std::vector<RamArea> areas;
  const auto add = [&](std::string_view name, AreaKind kind, int first, int columns, int rows) {
    RamArea& area = areas.emplace_back(area_of(ram, name, kind, columns, rows));
    area.first = first;
    area.dots_a_byte = chip.cell_width();
    area.has_rom = cg_ram->first_code > 0;
  };
  if (const T6963c::Plane& text = chip.text(); text.area > 0)
    add("Text area", AreaKind::characters, text.home, text.area, height / 8);
  if (const T6963c::Plane& graphics = chip.graphics(); graphics.area > 0)
    add("Graphic area", AreaKind::lines, graphics.home, graphics.area, height);
  const auto [base, first_code] = *cg_ram;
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
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): chips() changes nothing, and the chip is only read
  const Chip* typed = const_cast<Board&>(module.board()).chips().at(chip);
  if (const auto* hd44780 = dynamic_cast<const Hd44780*>(typed)) return hd44780_areas(*hd44780, inspection);
  if (const auto* t6963c = dynamic_cast<const T6963c*>(typed))
    return t6963c_areas(*t6963c, inspection, module.spec().description->tiles.at(chip).area.height);
  return {whole(inspection.memories[0], AreaKind::pages)};
}

std::u32string characters_in(const RamArea& area, int row, const ModuleSpec& spec) {
  std::u32string text;
  for (int column = 0; column < area.columns; ++column) {
    const char32_t character = spec.character(area.bytes[area.address(column, row)]);
    const bool is_raw = character >= first_raw_code && character <= first_raw_code + 0xFF;
    text += is_raw || !area.has_rom ? U'\u00B7' : character;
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
