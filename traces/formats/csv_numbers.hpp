// Numbers as analysers, oscilloscopes and spreadsheets write them.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "sim/units.hpp"

namespace lcdsim::csv {

/// digits x 10^exponent
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;

  /// Times 10^shift, rounded; nothing if that is beyond `largest` either way.
  std::optional<std::int64_t> scaled(int shift, std::int64_t largest) const;
};

/// Which character comes before the fraction. The other one then groups digits.
enum class DecimalMark { either, point, comma };

struct Number {
  Decimal value;
  /// Whatever follows it.
  std::string_view unit;
  /// It has neither a fraction nor an exponent.
  bool whole = true;
};

/// "-1.5e-3", "0,5", "50.004 000 ms", "1,234,567".
std::optional<Number> parse_number(std::string_view cell, DecimalMark mark = DecimalMark::either);
/// What the cell alone proves; "1,234" proves nothing.
DecimalMark decimal_mark_of(std::string_view cell);

/// For "ms", "µs", "sec" or "Nanoseconds": the unit is 10^this picoseconds.
std::optional<int> time_exponent_of(std::string_view unit);
/// For "V", "mV" or "Volt".
std::optional<Volts> volt_unit_of(std::string_view unit);
/// A cell that names no unit of its own is in `unit`.
std::optional<Volts> parse_level(std::string_view cell, Volts unit);

/// An ISO 8601 date and time, or a time of day alone.
struct Timestamp {
  std::int64_t seconds = 0;
  Decimal fraction;
};
std::optional<Timestamp> parse_timestamp(std::string_view cell);

}  // namespace lcdsim::csv
