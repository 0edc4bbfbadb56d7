#include "panels/backpack/pin_maps.hpp"

#include <algorithm>
#include <utility>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

using enum Pin;
using enum Expander;

constexpr PinSet unused;

constexpr auto backpacks = std::to_array<NamedBackpack>({
    {"pcf8574", {pcf8574, {rs, rw, e1, backlight, db4, db5, db6, db7}}},
    {"lcm1602", {pcf8574, {rs, rw, e1, backlight, db4, db5, db6, db7}, true}},
    {"mjkdz", {pcf8574, {db4, db5, db6, db7, e1, rw, rs, backlight}, true}},
    {"lcdxio", {pcf8574, {db4, db5, db6, db7, rs, rw, e1, unused}}},
    {"mcp23008", {Expander::mcp23008, {unused, rs, e1, db4, db5, db6, db7, backlight}}},
    {"wide-hk", {Expander::mcp23008, {db4, db5, db6, db7, rs, rw, backlight, e1}}},
    {"jeelabs", {Expander::mcp23008, {db4, db5, db6, db7, rs, unused, e1, backlight}}},
    {"mcp23017",
     {mcp23017,
      {unused, unused, unused, unused, unused, unused, red, green, blue, db7, db6, db5, db4, e1, rw, rs},
      true},
     {"select", "right", "down", "up", "left"}},
    // Boards have their lamp's driver at one of these addresses.
    {"aip31068",
     {Expander::aip31068, {db0, db1, db2, db3, db4, db5, db6, db7, rs, e1}},
     {},
     {0x2D, 0x30, 0x60, 0x62, 0x6B}},
    {"74hc595", {hc595, {unused, rs, e1, db7, db6, db5, db4, backlight}}},
});

struct LineName {
  std::string_view name;
  PinSet pin;
};

constexpr auto line_names = std::to_array<LineName>({
    {"RS", rs},     {"RW", rw},    {"E", e1},     {"E2", e2},      {"BL", backlight},  {"DB4", db4},
    {"DB5", db5},   {"DB6", db6},  {"DB7", db7},  {"-", unused},   {"E1", e1},         {"EN", e1},
    {"D4", db4},    {"D5", db5},   {"D6", db6},   {"D7", db7},     {"!BL", backlight}, {"BLR", red},
    {"BLG", green}, {"BLB", blue}, {"!BLR", red}, {"!BLG", green}, {"!BLB", blue},
});

void parse_lines(std::string_view text, BackpackWiring& wiring) {
  const std::vector<std::string_view> names = split(text, '+');
  if (names.size() != wiring.kind().lines)
    refuse("a map names {} port bits with + between them, not {}", wiring.kind().lines, names.size());
  wiring = {wiring.expander};
  for (std::size_t bit = 0; bit < names.size(); ++bit) {
    const auto known = std::ranges::find_if(
        line_names, [&](const LineName& line) { return lower_case(line.name) == lower_case(names[bit]); });
    if (known == line_names.end())
      refuse("bit {} is {}, not RS, RW, E, E2, BL, !BL, BLR, BLG, BLB, DB4 to DB7, or - for none", bit,
             quote(names[bit]));
    if (wiring.pins().any(known->pin)) refuse("{} stands twice in the map", known->name);
    if (lamp_pins.any(known->pin)) {
      const bool is_inverted = known->name.starts_with('!');
      if (wiring.pins().any(lamp_pins) && is_inverted != wiring.lamp_lit_when_low)
        refuse("the lamp's lines must all have a !, or none");
      wiring.lamp_lit_when_low = is_inverted;
    }
    wiring.lines[bit] = known->pin;
  }
  if (!wiring.pins().all(high_nibble_pins | rs | e1)) refuse("a map needs RS, E and DB4 to DB7");
}

}  // namespace

std::span<const NamedBackpack> named_backpacks() { return backpacks; }

BackpackWiring parse_backpack(std::string_view text) {
  const std::size_t colon = text.find(':');
  const std::string name = lower_case(trim(text.substr(0, colon)));
  const auto named =
      std::ranges::find(backpacks, name == "pcf8574a" ? "pcf8574" : name, &NamedBackpack::name);
  if (named == backpacks.end()) {
    std::vector<std::string> names{"none"};
    for (const NamedBackpack& backpack : backpacks) {
      if (!backpack.wiring.kind().is_on_chip) names.emplace_back(backpack.name);
    }
    refuse("{} is not one of {}, nor a map such as pcf8574:RS+RW+E+BL+DB4+DB5+DB6+DB7", quote(text),
           join_list(names, "or"));
  }
  BackpackWiring wiring = named->wiring;
  if (wiring.kind().is_on_chip)
    refuse("the {} is no backpack, but a controller with I2C on the chip; 'lcdsim modules' lists its modules",
           wiring.kind().name);
  if (colon != std::string_view::npos) parse_lines(text.substr(colon + 1), wiring);
  return wiring;
}

std::string to_string(const BackpackWiring& wiring) {
  if (const auto named = std::ranges::find(backpacks, wiring, &NamedBackpack::wiring);
      named != backpacks.end())
    return std::string(named->name);
  std::string text = lower_case(wiring.kind().name);
  char separator = ':';
  for (const PinSet line : std::span(wiring.lines).first(wiring.kind().lines)) {
    text += std::exchange(separator, '+');
    if (lamp_pins.any(line) && wiring.lamp_lit_when_low) text += '!';
    text += std::ranges::find(line_names, line, &LineName::pin)->name;
  }
  return text;
}

const BackpackWiring& usual_wiring(Expander expander) {
  return std::ranges::find(backpacks, expander,
                           [](const NamedBackpack& each) { return each.wiring.expander; })
      ->wiring;
}

std::string name_of_spare_line(int bit) { return fmt::format("backpack.{}", bit); }

std::vector<std::string> parts_on_board(const BackpackWiring& wiring) {
  std::vector<std::string> parts;
  const auto named = std::ranges::find(backpacks, wiring, &NamedBackpack::wiring);
  if (named == backpacks.end()) return parts;
  for (int bit = 0; bit < std::ssize(named->buttons) && !named->buttons[bit].empty(); ++bit)
    parts.push_back(fmt::format("{}=button:{}", named->buttons[bit], name_of_spare_line(bit)));
  for (const std::uint8_t address : named->other_addresses) {
    if (address != 0) parts.push_back(fmt::format("lamp-{0:02x}=registers:address={0}", address));
  }
  return parts;
}

bool has_part_at(const BackpackWiring& wiring, std::uint8_t address) {
  const auto named = std::ranges::find(backpacks, wiring, &NamedBackpack::wiring);
  return address != 0 && named != backpacks.end() && std::ranges::count(named->other_addresses, address) > 0;
}

Pinout backpack_pinout(const ExpanderKind& kind) {
  if (kind.is_i2c())
    return {.pins = {{scl, "SCL", "I2C clock", Level::floating, "needed"},
                     {sda, "SDA", "I2C data", Level::floating, "needed"}}};
  return {
      .pins = {{scl, "SCL", "Shift clock (CLK, SRCLK)", Level::low, "needed"},
               {sda, "SDA", "Serial data (DAT, SER)", Level::low, "needed"},
               {latch, "LATCH", "Its rise moves the byte to the outputs (LAT, RCLK)", Level::low, "needed"}}};
}

}  // namespace lcdsim
