#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "sim/pins.hpp"

namespace lcdsim::csv {

/// Words after "; " or "#". A first cell such as "#" or "#N/A" does not make one.
bool is_comment(std::string_view line);

/// Splits a line into cells, trimmed and without their quotes.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// "s" for "[s]" or "(s)".
std::string_view without_brackets(std::string_view text);

/// The bits of a logic or bus cell, or one undefined level for all of them.
struct Value {
  std::uint64_t bits = 0;
  std::optional<Level> undefined;
};
std::optional<Value> parse_value(std::string_view cell, int radix);

}  // namespace lcdsim::csv
