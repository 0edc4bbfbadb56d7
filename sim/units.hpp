#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

#include "sim/time.hpp"

namespace lcdsim {

template <class Unit>
struct Quantity {
  constexpr Quantity() = default;
  constexpr explicit Quantity(double amount) : value(amount) {}

  friend constexpr auto operator<=>(Quantity, Quantity) = default;
  friend constexpr Quantity operator*(Quantity quantity, double factor) {
    return Quantity{quantity.value * factor};
  }
  friend constexpr double operator/(Quantity a, Quantity b) { return a.value / b.value; }

  double value = 0;
};

using Volts = Quantity<struct VoltUnit>;
using Hertz = Quantity<struct HertzUnit>;
using Celsius = Quantity<struct CelsiusUnit>;

/// To the nearest picosecond.
Duration scale(Duration duration, double factor);

/// Throws InputError outside 1 mHz to 1 THz.
SamplePeriod sample_period_at(Hertz rate);
inline Hertz sample_rate(SamplePeriod period) { return Hertz{1e12 / period.count()}; }

// Parsers take a number and its unit ("12.5ms", "3.3 V") and throw InputError.
Duration parse_duration(std::string_view text);
Hertz parse_hertz(std::string_view text);
Volts parse_volts(std::string_view text);
Celsius parse_celsius(std::string_view text);
/// "40%" gives 0.4.
double parse_percent(std::string_view text);
double parse_real(std::string_view text);
/// Decimal, 0x hexadecimal or 0b binary.
std::uint64_t parse_unsigned(std::string_view text, std::uint64_t largest);

/// Exact, in the largest unit that keeps the figure at 1 or more: "37 us", "1.52 ms".
std::string to_string(Duration duration);
std::string to_string(Time time);
/// For a message: a length to four digits, cut rather than rounded so that too short never reads as enough;
/// an instant to six.
std::string brief(Duration duration);
std::string brief(Time time);
std::string to_string(Hertz frequency);
std::string to_string(Volts voltage);
std::string to_string(Celsius temperature);

}  // namespace lcdsim
