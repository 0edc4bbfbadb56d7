#include "engine/resolve/parse_part.hpp"

#include <algorithm>
#include <cctype>

#include "devices/kinds.hpp"
#include "devices/line_set.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t most_parts = 64;
constexpr std::size_t longest_name = 32;
constexpr std::size_t longest_matrix_side = 8;
constexpr std::string_view keys_option = "keys=";
constexpr Duration usual_bounce = 2ms;
constexpr Duration longest_bounce = 50ms;

std::string parse_name(std::string_view text) {
  const auto is_allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  if (text.empty() || text.size() > longest_name || !std::ranges::all_of(text, is_allowed))
    refuse("a part's name is 1 to {} letters, digits, - or _", longest_name);
  return std::string(text);
}

const DeviceKind* parse_kind(std::string_view text) {
  std::vector<std::string> names;
  for (const DeviceKind* kind : device_kinds) {
    if (kind->name == lower_case(text)) return kind;
    names.emplace_back(kind->name);
  }
  refuse("{} is not {}", quote(text), join_list(names, "or"));
}

void add_lines(PartSpec& part, std::string_view names, const SignalList& lines) {
  for (const std::string_view name : split(names, '+')) {
    const auto signal = std::ranges::find_if(lines.signals, [&](const Signal& candidate) {
      return !candidate.indexed && lower_case(candidate.name) == lower_case(name);
    });
    if (signal == lines.signals.end())
      refuse("there is no pin {}; the pins are {}", quote(name), lines.listing());
    part.lines.push_back(signal->channel);
    part.line_names.push_back(signal->name);
  }
}

void parse_lines(PartSpec& part, std::string_view text, const SignalList& lines) {
  const DeviceKind& kind = *part.kind;
  if (&kind != &matrix_kind) {
    add_lines(part, text, lines);
    if (kind.address && part.lines.size() != 2)
      refuse("an I2C chip has two pins, SCL and SDA, or none for the usual ones");
    if (!kind.address && part.lines.size() != kind.pin_count)
      refuse("this kind of part has {}, as in {}:{}", kind.pins, kind.name, kind.example);
    return;
  }
  const auto sides = split(text, '/');
  if (sides.size() == 2) {
    add_lines(part, sides[0], lines);
    part.rows = part.lines.size();
    add_lines(part, sides[1], lines);
  }
  const auto [fewer, more] = std::minmax({part.rows, part.lines.size() - part.rows});
  if (fewer == 0 || more > longest_matrix_side)
    refuse("a matrix has 1 to {} rows and columns, as in matrix:9+8+7+6/5+4+3", longest_matrix_side);
}

/// "123+", a character a key, or "up+down+ok". Names with + between them are always longer than `count`.
std::vector<std::string> parse_keys(std::string_view text, std::size_t count) {
  std::vector<std::string> keys;
  if (text.size() > count && text.find('+') != std::string_view::npos) {
    for (const std::string_view key : split(text, '+')) keys.emplace_back(key);
  } else {
    for (const char key : text) keys.emplace_back(1, key);
  }
  const auto is_allowed = [](unsigned char c) { return std::isgraph(c) != 0 && c != '"'; };
  for (const std::string& key : keys) {
    if (key.empty() || key.size() > longest_name || !std::ranges::all_of(key, is_allowed))
      refuse("a key's name is 1 to {} ASCII characters, with no space or double quote", longest_name);
    if (std::ranges::count(keys, key) > 1) refuse("two keys are named {}", quote(key));
  }
  if (keys.size() != count) {
    refuse("it names {} of the {} keys; give one character for each, or names with + between them",
           keys.size(), count);
  }
  return keys;
}

/// As printed on the common membrane keypads; for other sizes, by row and column.
std::vector<std::string> usual_keys(std::size_t rows, std::size_t columns) {
  if (rows == 4 && columns == 4) return parse_keys("123A456B789C*0#D", 16);
  if (rows == 4 && columns == 3) return parse_keys("123456789*0#", 12);
  std::vector<std::string> keys;
  keys.reserve(rows * columns);
  for (std::size_t key = 0; key < rows * columns; ++key)
    keys.push_back(fmt::format("r{}c{}", key / columns + 1, key % columns + 1));
  return keys;
}

/// Removes and returns the text up to the next colon. With one character for each of `keys`, a colon is a
/// key.
std::string_view take_field(std::string_view& text, std::size_t keys = 0) {
  text = trim(text);
  std::size_t size = std::min(text.find(':'), text.size());
  const std::size_t run = keys_option.size() + keys;
  if (text.starts_with(keys_option) && size < run &&
      (text.size() == run || (text.size() > run && text[run] == ':')) &&
      text.substr(0, run).find(":bounce") == std::string_view::npos)
    size = run;
  const std::string_view field = trim(text.substr(0, size));
  text.remove_prefix(std::min(size + 1, text.size()));
  return field;
}

void apply_switch_option(PartSpec& part, std::string_view option) {
  const bool is_switch = part.keys.empty();
  if (option == "bounce") {
    part.bounce = usual_bounce;
  } else if (option.starts_with("bounce=")) {
    part.bounce = parse_duration(option.substr(option.find('=') + 1));
    if (part.bounce < Duration{} || part.bounce > longest_bounce)
      refuse("bounce lasts from 0 to {}", to_string(longest_bounce));
  } else if (is_switch && lower_case(option) == "vcc") {
    part.to_vcc = true;
  } else if (part.kind == &matrix_kind && option.starts_with(keys_option)) {
    part.keys = parse_keys(option.substr(keys_option.size()), part.keys.size());
  } else {
    refuse("{} is not bounce, bounce=TIME{}", quote(option),
           is_switch ? " or vcc" : (part.kind == &matrix_kind ? " or keys=NAMES" : ""));
  }
}

void apply_option(PartSpec& part, const std::string& option, const SignalList& lines) {
  const std::size_t equals = option.find('=');
  const std::string name = lower_case(trim(option.substr(0, equals)));
  const std::string value(equals == option.npos ? "" : trim(option.substr(equals + 1)));
  if (part.kind == &button_kind || part.kind == &encoder_kind || !part.keys.empty()) {
    apply_switch_option(part, option);
  } else if (part.kind->address && name == "address") {
    part.address = static_cast<std::uint8_t>(at_place(name, [&] { return parse_unsigned(value, 0x7F); }));
  } else if (!name.empty() && name == part.kind->optional_pin) {
    add_lines(part, value, lines);
    if (part.lines.size() != 3) refuse("{0} is one pin, as in {0}=2", name);
  } else {
    part.settings.push_back(option);
  }
}

/// Its name and kind. Leaves the rest in `text`.
PartSpec begin_part(std::string_view& text) {
  const auto equals = text.find('=');
  if (equals == text.npos) refuse("it is not of the form NAME=KIND:PINS, such as ok=button:4");
  std::string name = parse_name(trim(text.substr(0, equals)));
  text.remove_prefix(equals + 1);
  return {.name = std::move(name), .kind = parse_kind(take_field(text))};
}

void finish_part(PartSpec& part, std::string_view rest, const SignalList& lines) {
  std::string_view ahead = rest;
  const std::string_view first = take_field(ahead);
  const bool is_on_usual_bus = part.kind->address && (first.empty() || first.find('=') != first.npos);
  parse_lines(part, is_on_usual_bus ? "SCL+SDA" : take_field(rest), lines);
  part.address = part.kind->address.value_or(0);
  if (part.kind == &keypad_shield_kind) part.keys = {"right", "up", "down", "left", "select"};
  if (part.kind == &matrix_kind) part.keys = usual_keys(part.rows, part.lines.size() - part.rows);
  Assignments given;
  while (!rest.empty()) {
    std::string option(take_field(rest, part.keys.size()));
    if (part.kind == &analog_kind && option.find('=') == option.npos) option.insert(0, "volts=");
    if (given.add(option == "bounce" ? fmt::format("bounce={}ms", usual_bounce / 1ms) : option))
      apply_option(part, option, lines);
  }
}

}  // namespace

std::vector<PartSpec> parse_parts(std::span<const std::string> texts, SignalList lines) {
  if (texts.size() > most_parts) refuse("--part: there are more than the limit of {}", most_parts);
  std::vector<PartSpec> parts;
  std::vector<std::string> rests;
  const auto at_part = [&](std::size_t index, auto work) {
    at_place("--part " + printable(texts[index]), work);
  };
  // Any part may be on an expander's lines, so those are named first.
  std::vector<std::vector<Signal>> own_lines(texts.size());
  std::size_t next_line = most_host_lines;
  for (const Signal& signal : lines.signals) next_line = std::max(next_line, signal.channel + 1);
  for (std::size_t index = 0; index < texts.size(); ++index) {
    at_part(index, [&] {
      const std::string plain = plain_signs(texts[index]);
      std::string_view rest = plain;
      const PartSpec& part = parts.emplace_back(begin_part(rest));
      rests.emplace_back(rest);
      if (next_line + part.kind->own_lines > line_count)
        refuse("the expanders have more than the limit of {} lines", line_count - most_host_lines);
      for (std::size_t bit = 0; bit < part.kind->own_lines; ++bit)
        own_lines[index].push_back({.name = fmt::format("{}.{}", part.name, bit), .channel = next_line++});
    });
    lines.signals.insert(lines.signals.begin(), own_lines[index].begin(), own_lines[index].end());
  }
  for (std::size_t index = 0; index < parts.size(); ++index) {
    parts[index].number = index;
    at_part(index, [&] { finish_part(parts[index], rests[index], lines); });
    for (const Signal& own : own_lines[index]) {
      parts[index].lines.push_back(own.channel);
      parts[index].line_names.push_back(own.name);
    }
  }
  return parts;
}

}  // namespace lcdsim
