#include "hosts/boards.hpp"

#include <algorithm>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::string_view uno_pins = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5";
constexpr std::string_view uno_analog = "C0 C1 C2 C3 C4 C5";

constexpr auto boards = std::to_array<BoardSpec>({
    {.name = "uno",
     .digital = uno_pins,
     .analog = uno_analog,
     .mcu = "atmega328p",
     .fqbn = "arduino:avr:uno",
     .fuses = {0xFF, 0xDE}},
    {.name = "nano",
     .digital = uno_pins,
     .analog = "C0 C1 C2 C3 C4 C5 M6 M7",
     .mcu = "atmega328p",
     .fqbn = "arduino:avr:nano:cpu=atmega328",
     .fuses = {0xFF, 0xDA}},
    {.name = "leonardo",
     .digital =
         "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6 D5",
     .analog = "F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6",
     .mcu = "atmega32u4",
     .fqbn = "arduino:avr:leonardo",
     .fuses = {0xFF, 0xD8}},
    {.name = "mega",
     .digital = "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
                "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 F0 F1 F2 F3 F4 F5 "
                "F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
     .analog = "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
     .mcu = "atmega2560",
     .fqbn = "arduino:avr:mega:cpu=atmega2560",
     .fuses = {0xFF, 0xD8}},
    // An Uno with as many pins as a Mega.
    {.name = "host sketch",
     .digital = uno_pins,
     .analog = uno_analog,
     .numbered_pins = 70,
     .other_names = "SCL=19 SDA=18 SCK=13 MOSI=11 MISO=12"},
    // Which number a named pin has differs from board to board, so each is a line of its own. CE0, CE1 and
    // the places on the header are the Raspberry Pi's.
    {.name = "python",
     .supply = Volts{3.3},
     .prefixes = "GP GPIO IO D",
     .numbered_pins = 64,
     .other_names =
         "SCL=64 SDA=65 SCK=66 MOSI=67 MISO=68 LED=69 A0=70 A1=71 A2=72 A3=73 A4=74 A5=75 A6=76 "
         "A7=77 CE0=8 CE1=7 BOARD3=2 BOARD5=3 BOARD7=4 BOARD8=14 BOARD10=15 BOARD11=17 BOARD12=18 BOARD13=27 "
         "BOARD15=22 BOARD16=23 BOARD18=24 BOARD19=10 BOARD21=9 BOARD22=25 BOARD23=11 BOARD24=8 BOARD26=7 "
         "BOARD29=5 BOARD31=6 BOARD32=12 BOARD33=13 BOARD35=19 BOARD36=16 BOARD37=26 BOARD38=20 BOARD40=21"},
});

}  // namespace

std::string Line::name() const {
  if (port == analog_only_port) return fmt::format("ADC{}", bit);
  return fmt::format("P{}{}", static_cast<char>('A' + port), bit);
}

std::optional<Line> line_at(std::string_view list, std::size_t index) {
  if (3 * index >= list.size() || list[3 * index] == '-') return std::nullopt;
  return Line{static_cast<std::size_t>(list[3 * index] - 'A'),
              static_cast<unsigned>(list[3 * index + 1] - '0')};
}

std::vector<Line> lines_in(std::string_view list) {
  std::vector<Line> lines;
  for (std::size_t i = 0; 3 * i < list.size(); ++i) {
    if (const auto line = line_at(list, i)) lines.push_back(*line);
  }
  return lines;
}

const BoardSpec& find_arduino(std::string_view name) {
  const auto* found = std::ranges::find(boards, name, &BoardSpec::name);
  if (found == boards.end() || found->mcu.empty())
    refuse("--board: {} is not uno, nano, leonardo or mega", quote(name));
  return *found;
}

const BoardSpec& host_sketch_board() { return *std::ranges::find(boards, "host sketch", &BoardSpec::name); }
const BoardSpec& python_board() { return *std::ranges::find(boards, "python", &BoardSpec::name); }

void add_pin_names(SignalList& list, const BoardSpec& board) {
  const bool is_native = board.mcu.empty();
  const std::vector<Line> digital = lines_in(board.digital);
  const std::vector<Line> analog = lines_in(board.analog);
  const std::size_t count = is_native ? board.numbered_pins : digital.size();
  const auto line_of_pin = [&](std::size_t pin) { return is_native ? pin : digital[pin].number(); };
  const auto line_of_bit = [&](Line bit) -> std::size_t {
    return is_native ? std::ranges::find(digital, bit.number(), &Line::number) - digital.begin()
                     : bit.number();
  };
  const auto add = [&](std::string name, std::size_t line) {
    list.signals.push_back({.name = std::move(name), .channel = line});
  };
  const auto add_bit = [&](std::string vector, std::size_t index, std::size_t line) {
    const auto bit = static_cast<int>(index);
    list.signals.push_back(
        {.name = std::move(vector), .channel = line, .left = bit, .right = bit, .indexed = true});
  };

  for (std::size_t pin = 0; pin < analog.size(); ++pin)
    add(fmt::format("A{}", pin), line_of_bit(analog[pin]));
  for (const std::string_view other : split(board.other_names, ' ')) {
    const auto sides = split(other, '=');
    add(std::string(sides[0]), std::stoul(std::string(sides[1])));
  }
  for (std::size_t pin = 0; pin < count; ++pin) add(std::to_string(pin), line_of_pin(pin));
  for (const std::string_view prefix : split(board.prefixes, ' ')) {
    for (std::size_t pin = 0; pin < count; ++pin) add(fmt::format("{}{}", prefix, pin), line_of_pin(pin));
    for (std::size_t pin = 0; pin < count; ++pin) add_bit(std::string(prefix), pin, line_of_pin(pin));
  }
  // A simulated AVR names its ports itself.
  for (const Line bit : is_native ? digital : std::vector<Line>{}) {
    add(bit.name(), line_of_bit(bit));
    for (const char* prefix : {"PORT", "P"})
      add_bit(fmt::format("{}{}", prefix, static_cast<char>('A' + bit.port)), bit.bit, line_of_bit(bit));
  }
}

}  // namespace lcdsim
