#include "diagnosis/checks/checks.hpp"
#include "panels/boards/hd44780_board.hpp"
#include "panels/boards/sed1520_board.hpp"
#include "panels/boards/st7565_board.hpp"

namespace lcdsim {
namespace {

std::string glyph_advice(const Module& module, const Hd44780Board& board, RamBit first) {
  for (int other = 0; other < module.spec().chip_count; ++other) {
    if (board.chip(other).cgram().known(first.address) == 0) continue;
    return fmt::format(
        "Each chip has its own CGRAM, and the glyph was loaded through E{} only: load it through E{} too.",
        other + 1, first.chip + 1);
  }
  return "Load all 8 rows of the glyph into CGRAM.";
}

/// For a band of unwritten columns at one edge, no wider than the RAM that the glass leaves over.
std::optional<std::string> offset_advice(const Module& module, Rect area, int chip, int ram_columns,
                                         bool adc_normal) {
  const Tile& tile = module.spec().description->tiles[chip];
  if (area.height < tile.area.height ||
      area.width > (ram_columns - tile.area.width) + (module.spec().chip_count - 1) * tile.area.width)
    return std::nullopt;
  const ColumnRange shown = visible_columns(tile, ram_columns, adc_normal);
  return fmt::format(
      "With ADC {} the glass shows columns {}-{}, so the picture is shifted: start each page at an offset of "
      "{} columns.",
      adc_normal ? "normal (0xA0)" : "reversed (0xA1)", shown.first, shown.last, shown.first);
}

std::optional<std::string> particular_advice(const Module& module, Rect area, RamBit first) {
  if (const auto* board = module.board().as<Hd44780Board>()) return glyph_advice(module, *board, first);
  if (const auto* board = module.board().as<St7565Board>())
    return offset_advice(module, area, first.chip, Splc501c::columns, board->chip(first.chip).adc_normal());
  const auto* board = module.board().as<Sed1520Board>();
  if (board == nullptr || board->chip(first.chip).adc_normal()) return std::nullopt;
  return offset_advice(module, area, first.chip, Ax6120::columns, false);
}

}  // namespace

void check_unwritten_ram(const Module& module, const Reporter& reporter) {
  const std::vector<Inspection> chips = module.inspect();
  const auto unwritten = [&](RamBit source) {
    const std::uint8_t known = chips[source.chip].memories[source.memory].known[source.address];
    return source.bit < 0 ? known != 0xFF : (known >> source.bit & 1) == 0;
  };
  const GlassSpec& glass = module.spec().glass;
  std::optional<RamBit> first;
  int count = 0;
  int left = glass.width, top = glass.height, right = 0, bottom = 0;
  for (int y = 0; y < glass.height; ++y) {
    for (int x = 0; x < glass.width; ++x) {
      const RamSources sources = module.board().sources(x, y);
      const RamBit* found = std::ranges::find_if(sources, unwritten);
      if (found == sources.end()) continue;
      if (count++ == 0) first = *found;
      left = std::min(left, x), right = std::max(right, x), top = std::min(top, y), bottom = y;
    }
  }
  if (!first) return;
  reporter.about(first->chip).raise(Rule::uninitialised_ram, "", [&] {
    const Rect area{left, top, right - left + 1, bottom - top + 1};
    return Explanation{
        fmt::format(
            "{} dots within x = {}-{}, y = {}-{} show {} that was never written (first at 0x{:02X}), so "
            "they differ from one power-up to the next.",
            count, left, right, top, bottom, chips[first->chip].memories[first->memory].name, first->address),
        particular_advice(module, area, *first)
            .value_or("Clear all the visible RAM during start-up; no reset does.")};
  });
}

}  // namespace lcdsim
