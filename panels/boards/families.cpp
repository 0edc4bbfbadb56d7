#include "panels/boards/families.hpp"

#include "controllers/ax6120.hpp"
#include "controllers/hd44780/hd44780.hpp"
#include "controllers/nt7108.hpp"
#include "controllers/splc501c/variants.hpp"
#include "controllers/t6963c/t6963c.hpp"
#include "panels/backpack/pin_maps.hpp"

namespace lcdsim {
namespace {

/// The first and last RAM columns that a paged chip shows on its tile.
std::pair<int, int> visible_columns(const Tile& tile, int ram_columns, bool adc_normal) {
  const int lowest = tile.segment_step > 0 ? tile.segment : tile.segment - tile.area.width + 1;
  const int first = adc_normal ? lowest : ram_columns - lowest - tile.area.width;
  return {first, first + tile.area.width - 1};
}

}  // namespace

std::string visible_pages(const Tile& tile, std::optional<int> ram_columns) {
  const std::string pages =
      fmt::format("A chip shows {} pages from its start line", (tile.area.height + 7) / 8);
  if (!ram_columns) return pages + '.';
  const auto normal = visible_columns(tile, *ram_columns, true);
  const auto reversed = visible_columns(tile, *ram_columns, false);
  return fmt::format("{}: columns {}-{} with ADC normal (0xA0), and {}-{} with ADC reversed (0xA1).", pages,
                     normal.first, normal.second, reversed.first, reversed.second);
}

std::optional<std::string> offset_advice(const Description& module, Rect area, int chip, int ram_columns,
                                         bool adc_normal) {
  const Tile& tile = module.tiles[chip];
  if (area.height < tile.area.height ||
      area.width > (ram_columns - tile.area.width) + (module.chip_count - 1) * tile.area.width)
    return std::nullopt;
  const auto [first, last] = visible_columns(tile, ram_columns, adc_normal);
  return fmt::format(
      "With ADC {} the display shows columns {}-{}, so the picture is shifted: start each page at an offset "
      "of {} columns.",
      adc_normal ? "normal (0xA0)" : "reversed (0xA1)", first, last, first);
}

Settings usual_settings(const Description& description) {
  const ChipFamily family = description.chip->family;
  Settings settings{.vlcd = description.glass.rated};
  settings.fosc = Hertz{family == ChipFamily::hd44780 ? 270e3 : family == ChipFamily::t6963c ? 4.9e6 : 500e3};
  if (family == ChipFamily::hd44780) settings.vout = Volts{0};
  if (family == ChipFamily::sed1520) settings.build.selects = "none";
  if (family == ChipFamily::st7565) settings.vreg = splc501c::variant_named(description.chip->id).vreg;
  if (const std::optional<Expander> port = description.chip->port)
    settings.build.backpack = usual_wiring(*port);
  settings.build.chip = description.chip->id;
  return settings;
}

void fit_family(ModuleSpec& spec) {
  constexpr std::array fitters{fit_hd44780, fit_ks0108, fit_sed1520, fit_st7565, fit_t6963c};
  fitters.at(static_cast<std::size_t>(spec.family()))(spec);
}

const CommandUses& command_uses(ChipFamily family) {
  constexpr std::array tables{Hd44780::command_uses, Nt7108::command_uses, Ax6120::command_uses,
                              splc501c::command_uses, T6963c::command_uses};
  return tables.at(static_cast<std::size_t>(family))();
}

std::string place_of_chip(const ModuleSpec& spec, int chip) {
  if (spec.chip_count == 1) return "";
  std::vector<std::pair<int, int>> corners;
  for (const Tile& tile : spec.description->tiles) corners.emplace_back(tile.area.x, tile.area.y);
  for (int index = 0; std::ssize(corners) < spec.chip_count; ++index) {
    const CellRun& run = *std::ranges::find(spec.description->runs, index, &CellRun::chip);
    corners.emplace_back(run.column, run.row);
  }
  const auto along = [&](int std::pair<int, int>::*axis, const char* first, const char* last) -> std::string {
    const bool any_before = std::ranges::min(corners, {}, axis).*axis < corners[chip].*axis;
    const bool any_after = std::ranges::max(corners, {}, axis).*axis > corners[chip].*axis;
    return any_before ? (any_after ? "middle" : last) : any_after ? first : "";
  };
  const std::string across = along(&std::pair<int, int>::first, "left", "right");
  const std::string down = along(&std::pair<int, int>::second, "upper", "lower");
  return down + (down.empty() || across.empty() ? "" : " ") + across;
}

std::string name_of_chip(const ModuleSpec& spec, int chip, std::string_view pin) {
  if (spec.chip_count == 1) return std::string(spec.chip->name);
  return fmt::format("{} {} ({})", place_of_chip(spec, chip), spec.chip->name, pin);
}

}  // namespace lcdsim
