#include "traces/formats/csv_cells.hpp"

#include <charconv>

#include "sim/text.hpp"

namespace lcdsim::csv {
namespace {

std::string_view bare(std::string_view cell) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  if (cell.size() == 1 && cell[0] > '"') return cell;
  cell = trim(cell);
  if (cell.starts_with("=\"")) cell.remove_prefix(1);
  if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
    cell = trim(cell.substr(1, cell.size() - 2));
  while (cell.starts_with(no_break_space)) cell.remove_prefix(no_break_space.size());
  while (cell.ends_with(no_break_space)) cell.remove_suffix(no_break_space.size());
  return cell;
}

}  // namespace

bool is_comment(std::string_view line) {
  line = trim(line);
  if (line.starts_with('"')) line.remove_prefix(1);
  return line.starts_with("; ") || (line.starts_with('#') && line.find(' ') < line.find_first_of(",;\t"));
}

void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  bool quoted = false;
  std::size_t begin = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    if (line[i] != delimiter || quoted) continue;
    cells.push_back(bare(line.substr(begin, i - begin)));
    begin = i + 1;
  }
  cells.push_back(bare(line.substr(begin)));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<std::int64_t> Decimal::scaled(int shift, std::int64_t largest) const {
  std::int64_t size = std::abs(digits);
  int power = size == 0 ? 0 : exponent + shift;
  for (; power > 0; --power) {
    if (size > largest / 10) return std::nullopt;
    size *= 10;
  }
  for (; power < 0 && size > 0; ++power) size = (size + (power == -1 ? 5 : 0)) / 10;
  if (size > largest) return std::nullopt;
  return digits < 0 ? -size : size;
}

std::optional<Decimal> parse_decimal(std::string_view cell) {
  constexpr std::string_view minus_sign = "\xE2\x88\x92";
  constexpr std::int64_t most_digits = 900'000'000'000'000'000;
  const bool negative = cell.starts_with('-') || cell.starts_with(minus_sign);
  if (negative || cell.starts_with('+'))
    cell.remove_prefix(cell.starts_with(minus_sign) ? minus_sign.size() : 1);

  Decimal number;
  bool after_point = false;
  bool has_digits = false;
  std::size_t at = 0;
  for (; at < cell.size(); ++at) {
    if (const char c = cell[at]; c >= '0' && c <= '9') {
      const bool fits = number.digits < most_digits;
      if (fits) number.digits = number.digits * 10 + (c - '0');
      number.exponent += (fits ? 0 : 1) - (after_point ? 1 : 0);
      has_digits = true;
    } else if ((c == '.' || c == ',') && !after_point) {
      after_point = true;
    } else {
      break;
    }
  }
  if (!has_digits) return std::nullopt;
  if (at < cell.size()) {
    if ((cell[at++] | 0x20) != 'e') return std::nullopt;
    if (at < cell.size() && cell[at] == '+') ++at;
    std::int16_t exponent = 0;
    const auto [end, error] = std::from_chars(cell.data() + at, cell.data() + cell.size(), exponent);
    if (error != std::errc{} || end != cell.data() + cell.size()) return std::nullopt;
    number.exponent += exponent;
  }
  if (negative) number.digits = -number.digits;
  return number;
}

std::optional<Value> parse_value(std::string_view cell, int radix) {
  if (cell == "0" || cell == "1") return Value{cell == "1" ? 1U : 0U};
  const std::string word = lower_case(cell);
  if (word == "x") return Value{0, Level::unknown};
  if (word == "z") return Value{0, Level::floating};
  if (word == "h" || word == "high" || word == "true") return Value{1};
  if (word == "l" || word == "low" || word == "false") return Value{0};

  const bool hexadecimal = word.starts_with("0x");
  const char* last = word.data() + word.size();
  Value value;
  const auto [end, error] =
      std::from_chars(word.data() + (hexadecimal ? 2 : 0), last, value.bits, hexadecimal ? 16 : radix);
  // A spreadsheet may have made 1 into 1.00.
  const std::string_view rest(end, last - end);
  const bool whole = rest.empty() || ((rest[0] == '.' || rest[0] == ',') &&
                                      rest.find_first_not_of('0', 1) == std::string_view::npos);
  return error == std::errc{} && whole ? std::optional(value) : std::nullopt;
}

}  // namespace lcdsim::csv
