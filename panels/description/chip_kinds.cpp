#include <algorithm>

#include "panels/description/description.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

using enum ChipFamily;

constexpr auto kinds = std::to_array<ChipKind>({
    {"hd44780", "HD44780", hd44780, "hd44780u"},
    {"hd44780u", "HD44780U", hd44780, "hd44780u"},
    {"st7066u", "ST7066U", hd44780, "st7066u"},
    {"aip31068", "AiP31068", hd44780, "none", Expander::aip31068},
    {"nt7108", "NT7108", ks0108, "nt7108"},
    {"ks0108", "KS0108", ks0108, "nt7108"},
    {"ax6120", "AX6120", sed1520, "ax6120"},
    {"sed1520", "SED1520", sed1520, "ax6120"},
    {"splc501c", "SPLC501C", st7565, "splc501c"},
    {"st7565r", "ST7565R", st7565, "st7565r"},
    {"st7567", "ST7567", st7565, "st7567"},
    {"uc1701", "UC1701", st7565, "uc1701"},
    {"t6963c", "T6963C", t6963c, "t6963c"},
});

}  // namespace

std::string_view to_string(ChipFamily family) {
  return std::array{"HD44780", "KS0108", "SED1520", "ST7565", "T6963C"}.at(static_cast<std::size_t>(family));
}

std::span<const ChipKind> all_chip_kinds() { return kinds; }

const ChipKind& find_chip_kind(std::string_view id) {
  std::vector<std::string> ids;
  for (const ChipKind& kind : kinds) {
    if (kind.id == lower_case(id)) return kind;
    ids.emplace_back(kind.id);
  }
  refuse("{} is not one of {}", quote(id), join_list(ids, "or"));
}

std::vector<Limit> TimingTable::limits(BusFamily bus, Volts vdd) const {
  const auto band =
      static_cast<std::size_t>(std::ranges::count_if(bands, [&](Volts least) { return vdd < least; }));
  std::vector<Limit> found;
  for (const Row& row : rows) {
    if (row.bus.value_or(bus) != bus) continue;
    found.push_back({row.symbol, row.interval, row.values[std::min(band, row.values.size() - 1)], row.edges,
                     row.source, row.second_interval});
  }
  return found;
}

}  // namespace lcdsim
