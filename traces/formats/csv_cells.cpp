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
  if (delimiter == ' ') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::string_view without_brackets(std::string_view text) {
  const bool bracketed =
      (text.starts_with('[') && text.ends_with(']')) || (text.starts_with('(') && text.ends_with(')'));
  return bracketed ? trim(text.substr(1, text.size() - 2)) : text;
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
  if (error != std::errc{}) return std::nullopt;
  if (end == last) return value;
  // A spreadsheet may have made 1 into 1.00 or 1E+00.
  const std::string_view rest(end, last - end);
  const std::string_view fraction = rest.substr(0, rest.find('e'));
  const std::string_view exponent = rest.substr(fraction.size());
  const bool whole = fraction.empty() || ((fraction[0] == '.' || fraction[0] == ',') &&
                                          fraction.find_first_not_of('0', 1) == std::string_view::npos);
  const bool unscaled = exponent.empty() || (exponent.ends_with('0') &&
                                             exponent.find_first_not_of("+0", 1) == std::string_view::npos);
  return whole && unscaled ? std::optional(value) : std::nullopt;
}

}  // namespace lcdsim::csv
