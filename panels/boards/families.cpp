#include "panels/boards/families.hpp"

namespace lcdsim {

Settings usual_settings(const Description& description) {
  const ChipFamily family = description.chip->family;
  Settings settings{.vlcd = description.glass.rated};
  settings.fosc = Hertz{family == ChipFamily::hd44780 ? 270e3 : family == ChipFamily::t6963c ? 4.9e6 : 500e3};
  if (description.chip->id == "st7565r") settings.vreg = Volts{2.1};
  settings.build.chip = description.chip->id;
  return settings;
}

void fit_family(ModuleSpec& spec) {
  constexpr std::array fitters{fit_hd44780, fit_ks0108, fit_sed1520, fit_st7565, fit_t6963c};
  fitters.at(static_cast<std::size_t>(spec.family()))(spec);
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
