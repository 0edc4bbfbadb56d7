#include "traces/matching/names.hpp"

#include <algorithm>
#include <array>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"
#include "traces/matching/signals.hpp"

namespace lcdsim {
namespace {

/// Word lists have a space on either side of each word.
bool among(std::string_view word, std::string_view list) {
  for (auto at = list.find(word); !word.empty() && at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    if (list[at - 1] == ' ' && list[at + word.size()] == ' ') return true;
  }
  return false;
}

constexpr std::string_view decorations = " o i io in out pin pad reg r q w wire sig s net port bus ";
constexpr std::string_view neutral_prefixes = " o i io in out pin pad gpio tb w r s sig spi ";
constexpr std::string_view bars = " n b l bar inv ";
constexpr std::array<std::string_view, 4> display_words{"glcd", "lcd", "display", "disp"};

struct Aliases {
  Pin pin;
  std::string_view usual;
  /// Names that other signals often have too.
  std::string_view weak;
};

/// Where a name stands twice, the first pin that the module has takes it.
constexpr auto aliases = std::to_array<Aliases>({
    {Pin::rs, " rs di a0 cd dc regsel registerselect ", " ao "},
    {Pin::rw, " rw rnw readwrite wr ", " "},
    {Pin::e1, " e e1 en en1 ena enable1 rd1 ", " enable strobe "},
    {Pin::e2, " e2 en2 enable2 rd2 ", " "},
    {Pin::wr, " wr rw rnw wrrw rwwr ", " we write "},
    {Pin::rd, " rd erd rde ", " oe read "},
    {Pin::cs2, " cs2 csb csel2 ce2 ", " "},
    {Pin::cs1, " cs cs1 csa csel1 ce ce1 ss chipselect ", " "},
    {Pin::chip3, " cs3 csc csel3 ce3 e3 en3 ", " "},
    {Pin::chip4, " cs4 csd csel4 ce4 e4 en4 ", " "},
    {Pin::scl, " scl sck sclk srclk shcp i2cscl ", " clk clock "},
    {Pin::sda, " sda ser dat mosi si sdi ds i2csda ", " data din "},
    {Pin::latch, " latch lat rclk stcp ", " cs ss le "},
    {Pin::reset, " rst res reset ", " "},
    {Pin::ps, " ps ", " "},
    {Pin::c86, " c86 ", " "},
    {Pin::irs, " irs ", " "},
    {Pin::fs, " fs fs1 fontsel ", " "},
    {Pin::rv, " rv ", " "},
    {Pin::backlight, " bl backlight blk bkl blen blpwm backlightpwm ", " "},
    {Pin::red, " blr blred backlightr backlightred ", " "},
    {Pin::green, " blg blgreen backlightg backlightgreen ", " "},
    {Pin::blue, " blb blblue backlightb backlightblue ", " "},
});

/// Only on the module that has a serial bus, whose RD is also the 6800 bus's E.
constexpr auto multi_bus_aliases = std::to_array<Aliases>({
    {Pin::rd, " e en ep ", " enable "},
    {Pin::db6, " scl sck sclk db6scl ", " clk clock "},
    {Pin::db7, " si mosi sda sdi sid copi db7si ", " din sdo "},
});

bool is_word_character(char c) { return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'); }

std::vector<std::string> words_of_name(std::string_view name) {
  std::vector<std::string> words(1);
  for (const char c : lower_case(name)) {
    if (is_word_character(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  // "LCDRS" and "LCDData0" have no separator.
  for (const std::string_view glued : display_words) {
    if (words.empty() || !words[0].starts_with(glued)) continue;
    const std::string rest = words[0].substr(glued.size());
    if (!rest.empty() && rest[0] > '9') {
      words[0] = rest;
      words.emplace(words.begin(), glued);
    }
    break;
  }
  return words;
}

void add_readings(const std::vector<std::string>& words, bool barred, std::vector<NameReading>& readings) {
  constexpr std::size_t longest_stem = 3;
  for (std::size_t first = words.size() - std::min(words.size(), longest_stem); first < words.size();
       ++first) {
    NameReading reading{.barred = barred};
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (i >= first) {
        reading.stem += words[i];
      } else if (i + 1 == first && words[i] == "n") {
        reading.barred = true;
      } else if (!among(words[i], neutral_prefixes)) {
        reading.prefix += words[i];
      }
    }
    readings.push_back(reading);
  }
}

Pin parse_pin(std::string_view text, const Pinout& pinout) {
  for (const NameReading& reading : readings_of(text)) {
    if (const auto guess = guess_pin(reading.stem, pinout); guess && reading.prefix.empty())
      return guess->pin;
  }
  const std::string name = compact_name(text);
  return pinout.named(name.size() == 2 && name[0] == 'd' && name[1] <= '7' ? "db" + name.substr(1)
                                                                           : trim(text));
}

}  // namespace

bool NameReading::names_display() const {
  return std::ranges::any_of(display_words,
                             [&](std::string_view word) { return prefix.find(word) != std::string::npos; });
}

std::string compact_name(std::string_view name) {
  std::string result = lower_case(name);
  std::erase_if(result, [](char c) { return !is_word_character(c); });
  return result;
}

std::vector<NameReading> readings_of(std::string_view name) {
  if (name.ends_with(')')) name = trim(name.substr(0, name.rfind('(')));
  bool barred =
      name.starts_with('/') || name.starts_with('~') || name.starts_with('!') || name.ends_with('#');
  std::vector<std::string> words = words_of_name(name);
  std::vector<NameReading> readings;
  for (int stripped = 0; stripped <= 2 && !words.empty(); ++stripped) {
    // "E_n" is not "EN".
    if (words.back() != "n") add_readings(words, barred, readings);
    const bool bar = among(words.back(), bars);
    if (!bar && !among(words.back(), decorations)) break;
    barred = barred || bar;
    words.pop_back();
  }
  const std::size_t plain = readings.size();
  for (std::size_t i = 0; i < plain; ++i) {
    const NameReading reading = readings[i];
    const std::string& stem = reading.stem;
    if (stem.starts_with('n')) readings.push_back({reading.prefix, stem.substr(1), true});
    if (stem.size() > 2 && (stem.ends_with('n') || stem.ends_with('b') || stem.ends_with('x'))) {
      readings.push_back({reading.prefix, stem.substr(0, stem.size() - 1), true});
    }
  }
  return readings;
}

std::optional<PinGuess> guess_pin(std::string_view stem, const Pinout& pinout) {
  const auto search = [&](const auto& table) -> std::optional<PinGuess> {
    for (const Aliases& row : table) {
      const bool weak = among(stem, row.weak);
      if ((!weak && !among(stem, row.usual)) || pinout.find(row.pin) == nullptr) continue;
      const bool exact = lower_case(pinout.name_of(row.pin)) == stem;
      return PinGuess{row.pin, exact ? Likeness::exact : weak ? Likeness::weak : Likeness::alias};
    }
    return std::nullopt;
  };
  const auto guess = search(aliases);
  return guess || !pinout.has_serial_bus ? guess : search(multi_bus_aliases);
}

std::optional<Likeness> guess_data_bus(std::string_view stem) {
  if (stem == "db") return Likeness::exact;
  if (among(stem, " d data dat databus dbus dq ")) return Likeness::alias;
  return among(stem, " bus dout dio nibble ") ? std::optional(Likeness::weak) : std::nullopt;
}

std::vector<Pin> parse_pins(std::string_view text, const Pinout& pinout) {
  std::string_view stem = trim(text);
  std::optional<IndexRange> range = take_range(stem);
  if (const auto ends = split(stem, '-'); !range && ends.size() == 2) {
    const auto first = static_cast<int>(parse_pin(ends[0], pinout));
    const auto last = static_cast<int>(parse_pin(ends[1], pinout));
    range = {std::max(first, last), std::min(first, last)};
  } else if (!guess_data_bus(compact_name(stem))) {
    return {parse_pin(text, pinout)};
  }
  const auto [left, right] = range.value_or(IndexRange{7, 0});
  if (std::min(left, right) < 0 || std::max(left, right) > 7)
    refuse("{} is not a part of DB0-DB7", quote(text));
  std::vector<Pin> pins;
  for (int i = 0; i <= std::abs(left - right); ++i)
    pins.push_back(data_pin(left >= right ? left - i : left + i));
  return pins;
}

PinSet assign_levels(std::string_view assignment, const Pinout& pinout, Pins& levels) {
  const auto parts = split(assignment, '=');
  if (parts.size() != 2) refuse("{} is not of the form PIN=LEVEL", quote(assignment));
  const std::vector<Pin> pins = parse_pins(parts[0], pinout);
  const std::string value = lower_case(parts[1]);
  PinSet set;
  for (const Pin pin : pins) set |= pin;
  if (value == "z" || value == "x") {
    levels.set(set, value == "z" ? Level::floating : Level::unknown);
    return set;
  }
  const auto number =
      at_place(printable(parts[0]), [&] { return parse_unsigned(value, (1U << pins.size()) - 1); });
  for (std::size_t i = 0; i < pins.size(); ++i)
    levels.drive(pins[i], (number >> (pins.size() - 1 - i) & 1) != 0);
  return set;
}

}  // namespace lcdsim
