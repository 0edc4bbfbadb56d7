#include "sim/units.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <initializer_list>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"

namespace lcdsim {
namespace {

struct Unit {
  std::string_view name;
  long double factor;
};

std::from_chars_result read_real(std::string_view text, long double& number) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(text.data(), text.data() + text.size(), number);
#else
  // libc++ lacks that. Unlike it, strtold would take spaces, a plus sign and hexadecimal.
  const std::string digits(
      text.substr(0, text.starts_with('+') ? 0 : text.find_first_not_of("0123456789.eE+-")));
  char* end = nullptr;
  number = std::strtold(digits.c_str(), &end);
  const std::ptrdiff_t size = end - digits.c_str();
  return {text.data() + size, size > 0 ? std::errc{} : std::errc::invalid_argument};
#endif
}

// long double holds every picosecond count of the time range exactly.
long double parse_quantity(std::string_view text, std::initializer_list<Unit> units,
                           std::string_view wanted) {
  const std::string plain = plain_number(text);
  std::string_view rest = plain;
  if (rest.starts_with('+')) rest.remove_prefix(1);
  long double number = 0;
  const auto [end, error] = read_real(rest, number);
  if (error == std::errc{} && std::isfinite(static_cast<double>(number))) {
    const std::string unit = lower_case(trim(rest.substr(end - rest.data())));
    for (const auto& [name, factor] : units) {
      if (unit == name) return number * factor;
    }
  }
  refuse("{} is not {}", quote(text), wanted);
}

double parse_double(std::string_view text, std::initializer_list<Unit> units, std::string_view wanted) {
  return static_cast<double>(parse_quantity(text, units, wanted));
}

Duration cut_to(Duration duration, std::int64_t bound) {
  Duration step{1};
  while (std::abs(duration / step) >= bound) step *= 10;
  return duration / step * step;
}

}  // namespace

Duration scale(Duration duration, double factor) {
  return Duration{std::llround(static_cast<double>(duration.count()) * factor)};
}

SamplePeriod sample_period_at(Hertz rate) {
  if (rate < Hertz{1e-3} || rate > Hertz{1e12}) refuse("{} is not a usable sample rate", to_string(rate));
  return SamplePeriod{1e12 / rate.value};
}

Duration parse_duration(std::string_view text) {
  if (plain_number(text) == "0") return {};
  const long double picoseconds = parse_quantity(
      text, {{"ps", 1}, {"ns", 1e3L}, {"us", 1e6L}, {"µs", 1e6L}, {"μs", 1e6L}, {"ms", 1e9L}, {"s", 1e12L}},
      "a time; write a number and a unit (ps, ns, us, ms or s), such as 12.5ms");
  if (std::abs(picoseconds) > static_cast<long double>(time_range.count())) {
    refuse("{} is beyond the time range of 20 days", quote(text));
  }
  return Duration{std::llround(picoseconds)};
}

Hertz parse_hertz(std::string_view text) {
  const double hertz = parse_double(text, {{"", 1}, {"hz", 1}, {"khz", 1e3L}, {"mhz", 1e6L}, {"ghz", 1e9L}},
                                    "a frequency, such as 190kHz");
  if (hertz <= 0) refuse("{} is not a frequency above zero", quote(text));
  return Hertz{hertz};
}

Volts parse_volts(std::string_view text) {
  return Volts{parse_double(text, {{"", 1}, {"v", 1}, {"mv", 1e-3L}}, "a voltage, such as 3.3V")};
}

Celsius parse_celsius(std::string_view text) {
  return Celsius{
      parse_double(text, {{"", 1}, {"c", 1}, {"°c", 1}, {"ºc", 1}, {"℃", 1}}, "a temperature, such as -20C")};
}

double parse_percent(std::string_view text) {
  if (plain_number(text) == "0") return 0;
  return parse_double(text, {{"%", 1}}, "a percentage, such as 40%") / 100;
}

double parse_real(std::string_view text) { return parse_double(text, {{"", 1}}, "a number"); }

std::uint64_t parse_unsigned(std::string_view text, std::uint64_t largest) {
  const std::string digits = lower_case(plain_number(text));
  const int base = digits.starts_with("0x") ? 16 : digits.starts_with("0b") ? 2 : 10;
  const char* last = digits.data() + digits.size();
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data() + (base == 10 ? 0 : 2), last, number, base);
  if (error != std::errc{} || end != last || number > largest) {
    refuse("{} is not a whole number from 0 to {}", quote(text), largest);
  }
  return number;
}

std::string to_string(Duration duration) {
  constexpr std::array units{"ns", "us", "ms", "s"};
  const std::int64_t size = std::abs(duration.count());
  std::size_t unit = 0;
  std::int64_t divisor = 1000;
  for (; unit + 1 < units.size() && size >= divisor * 1000; ++unit) divisor *= 1000;
  std::string figure = fmt::format("{}.{:0{}}", size / divisor, size % divisor, 3 * (unit + 1));
  figure.erase(figure.find_last_not_of('0') + 1);
  if (figure.back() == '.') figure.pop_back();
  return fmt::format("{}{} {}", duration < Duration{} ? "-" : "", figure, units.at(unit));
}

std::string to_string(Time time) { return to_string(time.time_since_epoch()); }

std::string brief(Duration duration) { return to_string(cut_to(duration, 10'000)); }

std::string brief(Time time) { return to_string(cut_to(time.time_since_epoch(), 1'000'000)); }

std::string to_string(Hertz frequency) {
  if (frequency.value >= 1e9) return fmt::format("{:.6g} GHz", frequency.value / 1e9);
  if (frequency.value >= 1e6) return fmt::format("{:.6g} MHz", frequency.value / 1e6);
  if (frequency.value >= 1e3) return fmt::format("{:.6g} kHz", frequency.value / 1e3);
  return fmt::format("{:.6g} Hz", frequency.value);
}

std::string to_string(Volts voltage) { return fmt::format("{:g} V", std::round(voltage.value * 100) / 100); }

std::string to_string(Celsius temperature) { return fmt::format("{:g} C", temperature.value); }

}  // namespace lcdsim
