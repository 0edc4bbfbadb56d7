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

/// digits x 10^exponent
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;

  /// Times 10^shift, rounded; nothing if that is beyond `largest` either way.
  std::optional<std::int64_t> scaled(int shift, std::int64_t largest) const;
};

/// With a point or a comma, and perhaps an exponent.
std::optional<Decimal> parse_decimal(std::string_view cell);

/// The bits of a logic or bus cell, or one undefined level for all of them.
struct Value {
  std::uint64_t bits = 0;
  std::optional<Level> undefined;
};
std::optional<Value> parse_value(std::string_view cell, int radix);

}  // namespace lcdsim::csv
