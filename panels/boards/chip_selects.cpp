#include "panels/boards/chip_selects.hpp"

#include "panels/boards/families.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// For each chip, a 0, 1 or x for each select line.
std::vector<std::string> select_patterns(const std::string& scheme, int chips) {
  std::vector<std::string> patterns;
  if (scheme == "active-high" || scheme == "active-low") {
    for (int chip = 0; chip < chips; ++chip)
      patterns.emplace_back(chips, 'x')[chip] = scheme == "active-high" ? '1' : '0';
  } else if (scheme == "single" || scheme == "coded") {
    if (scheme == "single" && chips > 2) refuse("selects: a single line tells only two chips apart");
    patterns =
        chips <= 2 ? std::vector<std::string>{"0", "1"} : std::vector<std::string>{"00", "10", "01", "11"};
    patterns.resize(chips);
  } else {
    for (const std::string_view pattern : split(scheme, '/')) patterns.emplace_back(pattern);
  }
  const auto malformed = [&](const std::string& pattern) {
    return pattern.size() != patterns[0].size() || pattern.size() > select_pins.size() ||
           pattern.find_first_not_of("01x") != std::string::npos ||
           pattern.find_first_of("01") == std::string::npos || std::ranges::count(patterns, pattern) > 1;
  };
  if (std::ssize(patterns) != chips || std::ranges::any_of(patterns, malformed)) {
    refuse(
        "selects: {} is not active-high, active-low, single or coded, nor the levels of CS1, CS2... for each "
        "of {} chips, as in 00/01/10",
        quote(scheme), chips);
  }
  return patterns;
}

ChipSelect select_of(const std::string& pattern) {
  ChipSelect select;
  for (std::size_t line = 0; line < pattern.size(); ++line) {
    if (pattern[line] != 'x') (pattern[line] == '1' ? select.high : select.low) |= select_pins[line];
  }
  return select;
}

PinSpec select_pin(const ModuleSpec& spec, const std::vector<std::string>& patterns, std::size_t line) {
  PinSpec pin{select_pins[line], fmt::format("CS{}", line + 1), "A bit of the selected chip's code",
              Level::low};
  if (std::ranges::count_if(patterns, [&](const std::string& pattern) { return pattern[line] != 'x'; }) != 1)
    return pin;
  const auto owner =
      std::ranges::find_if(patterns, [&](const std::string& pattern) { return pattern[line] != 'x'; });
  const std::string place = place_of_chip(spec, static_cast<int>(owner - patterns.begin()));
  pin.purpose = fmt::format("{} selects the {}{}chip", (*owner)[line], place, place.empty() ? "" : " ");
  pin.active_low = (*owner)[line] == '0';
  pin.rest = pin.active_low ? Level::high : Level::low;
  return pin;
}

}  // namespace

std::vector<ChipSelect> fit_chip_selects(ModuleSpec& spec, std::vector<PinSpec> before,
                                         const PinSpec& after) {
  const std::vector<std::string> patterns = select_patterns(spec.defaults.build.selects, spec.chip_count);
  for (std::size_t line = 0; line < patterns[0].size(); ++line)
    before.push_back(select_pin(spec, patterns, line));
  before.push_back(after);
  Pinout& pinout = spec.display_pinout;
  pinout.pins = with_common_pins(before);
  std::vector<ChipSelect> selects;
  for (int chip = 0; chip < spec.chip_count; ++chip) {
    const ChipSelect select = selects.emplace_back(select_of(patterns[chip]));
    const bool own_line = patterns[chip].find('x') != std::string::npos;
    spec.vocabulary.chips.push_back(name_of_chip(
        spec, chip, own_line ? pinout.names_of(select.high | select.low) : "selects " + patterns[chip]));
    pinout.chip_selects |= select.high | select.low;
  }
  pinout.first_chip = Pins().drive(selects[0].high, true).drive(selects[0].low, false);
  return selects;
}

}  // namespace lcdsim
