#include "hosts/avr/hints.hpp"

#include <algorithm>
#include <array>

namespace lcdsim::avr {
namespace {

/// Those of an AVR's internal oscillator, with and without CKDIV8, and of common crystals.
constexpr auto usual_clocks = std::to_array({Hertz{16e6}, Hertz{8e6}, Hertz{4e6}, Hertz{2e6}, Hertz{1e6}});

/// How many times too short an interval was, or 0 if it was not.
double shortfall(const Finding& finding) {
  if (!finding.measurement) return 0;
  const Duration length = finding.measurement->to - finding.measurement->from;
  if (length <= Duration{} || length >= finding.measurement->required) return 0;
  return to_seconds(finding.measurement->required) / to_seconds(length);
}

}  // namespace

void say_where_it_waited(std::vector<Finding>& findings, const std::string& source_location) {
  for (Finding& finding : findings) {
    if (finding.rule == Rule::blank)
      finding.explanation.problem += fmt::format(" When time ran out, the firmware was {}.", source_location);
  }
}

// Drivers leave margins, so the shortfalls differ a little even where one factor is behind them all. One
// short interval alone is more likely a mistake in the driver.
void suggest_clock(std::vector<Finding>& findings, Hertz running) {
  constexpr double widest_margin = 4;
  std::vector<double> factors;
  for (const Finding& finding : findings) {
    if (shortfall(finding) > 0) factors.push_back(shortfall(finding));
  }
  if (factors.size() < 2) return;
  std::ranges::sort(factors, std::greater{});
  const auto* clock =
      std::ranges::find_if(usual_clocks, [&](Hertz slower) { return running / slower >= factors[0]; });
  if (clock == usual_clocks.end() || factors[1] * widest_margin < running / *clock) return;

  Finding& first =
      *std::ranges::find_if(findings, [](const Finding& finding) { return shortfall(finding) > 0; });
  first.explanation.fix += fmt::format(
      " Or the clock is wrong: the run was at {}, and every interval reported short would be long enough at "
      "{}. If the firmware was built for another clock, give its F_CPU, as in --clock {:.0f}MHz.",
      to_string(running), to_string(*clock), clock->value / 1e6);
}

}  // namespace lcdsim::avr
