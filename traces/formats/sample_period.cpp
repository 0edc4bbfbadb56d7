#include <algorithm>
#include <cmath>
#include <numeric>

#include "traces/formats/recording.hpp"

namespace lcdsim {
namespace {

/// With fewer quanta than this in a period, any times at all would seem to fit it.
constexpr double least_quanta = 4;
constexpr int most_tries = 200'000;
/// With fewer steps than this, no row can be called the odd one out.
constexpr std::size_t least_evidence = 16;

using Steps = std::span<const std::int64_t>;

/// Analysers run at round rates.
double roundest(double least, double most) {
  const double rate = 2e12 / (least + most);
  for (int digits = 1; digits <= 6; ++digits) {
    const double unit = std::pow(10.0, std::floor(std::log10(rate)) + 1 - digits);
    const double period = 1e12 / (std::round(rate / unit) * unit);
    if (period >= least && period <= most) return period;
  }
  return (least + most) / 2;
}

/// Narrows the period that has `samples` in the shortest step, from the shortest step to the longest.
std::optional<double> fit(const std::vector<std::int64_t>& steps, double samples, double quantum) {
  double least = (static_cast<double>(steps.front()) - quantum) / samples;
  double most = (static_cast<double>(steps.front()) + quantum) / samples;
  for (const std::int64_t whole : steps) {
    const auto step = static_cast<double>(whole);
    const double fewest = std::ceil((step - quantum) / most);
    const double at_most = std::floor((step + quantum) / least);
    if (fewest > at_most) return std::nullopt;
    least = std::max(least, (step - quantum) / at_most);
    most = std::min(most, (step + quantum) / fewest);
  }
  // Each step fits some period in that range, but the short ones must all fit the same.
  const double period = roundest(least, most);
  const auto is_off_grid = [&](std::int64_t whole) {
    const auto step = static_cast<double>(whole);
    return step < 64 * period && std::abs(std::remainder(step, period)) > quantum * 0.999;
  };
  return std::ranges::any_of(steps, is_off_grid) ? std::nullopt : std::optional(period);
}

/// The longest period that all the steps fit.
SamplePeriod common_period(Steps all, Duration quantum) {
  std::vector<std::int64_t> steps(all.begin(), all.end());
  std::int64_t common = 0;
  for (const std::int64_t step : steps) common = std::gcd(common, step);
  if (common > quantum.count() || steps.empty()) return SamplePeriod(std::max(common, quantum.count()));

  std::ranges::sort(steps);
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  const auto size = static_cast<double>(quantum.count());
  for (int samples = 1;
       samples <= most_tries && static_cast<double>(steps.front()) / samples >= least_quanta * size;
       ++samples) {
    if (const auto period = fit(steps, samples, size)) return SamplePeriod{*period};
  }
  return quantum;
}

/// An oscilloscope writes every sample, with times that are rounded to so many digits and not to a quantum.
std::optional<SamplePeriod> steady_period(std::span<const PinChange> rows, Steps steps) {
  std::size_t repeats = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) repeats += rows[i].pins == rows[i - 1].pins ? 1 : 0;
  const auto [shortest, longest] = std::ranges::minmax(steps);
  if (2 * repeats < rows.size() || longest - shortest > shortest / 8) return std::nullopt;
  const auto count = static_cast<double>(steps.size());
  const double mean = std::accumulate(steps.begin(), steps.end(), 0.0) / count;
  const double doubt = static_cast<double>(longest - shortest) / count;
  return SamplePeriod{roundest(mean - doubt, mean + doubt)};
}

/// Whether all but a stray row or so lie on the period's grid. A step shorter than it disproves it.
bool nearly_fits(Steps steps, SamplePeriod period, Duration quantum) {
  const auto slack = static_cast<double>(quantum.count());
  std::size_t strays = 0;
  for (const std::int64_t whole : steps) {
    const auto step = static_cast<double>(whole);
    if (step < period.count() - slack) return false;
    if (std::abs(std::remainder(step, period.count())) > slack) ++strays;
  }
  // A stray row spoils the steps on both sides of it.
  return strays <= 2 * (1 + steps.size() / 200);
}

}  // namespace

SamplePeriod infer_sample_period(std::span<const PinChange> changes, Duration quantum) {
  std::vector<std::int64_t> steps;
  for (std::size_t i = 1; i < changes.size(); ++i)
    steps.push_back((changes[i].time - changes[i - 1].time).count());
  const SamplePeriod of_all = common_period(steps, quantum);
  if (steps.size() < least_evidence) return of_all;

  // The first and last rows mark the capture's ends, which need not be samples.
  const Steps inner = Steps(steps).subspan(1, steps.size() - 2);
  const SamplePeriod of_inner = std::max(of_all, common_period(inner, quantum));
  SamplePeriod best = of_inner < 1.5 * of_all ? of_all : of_inner;
  if (const auto steady = steady_period(changes, inner); steady && best < 0.1 * *steady) return *steady;

  // A row that merely halves a coarse grid is more likely a sample than a stray.
  const bool coarse_grid =
      std::accumulate(inner.begin(), inner.end(), std::int64_t{0},
                      [](std::int64_t a, std::int64_t b) { return std::gcd(a, b); }) >= 10 * quantum.count();
  const SamplePeriod least = std::max<SamplePeriod>((coarse_grid ? 8 : 1.5) * best, least_quanta * quantum);
  const auto consider = [&](Steps some) {
    const SamplePeriod period = common_period(some, quantum);
    if (period >= std::max(least, best) && nearly_fits(inner, period, quantum)) best = period;
  };
  // Some quarter is free of strays, or holds them all.
  for (std::size_t eighth = 0; eighth < 7; ++eighth) {
    const Steps before = inner.first(inner.size() * eighth / 8);
    const Steps after = inner.subspan(inner.size() * (eighth + 2) / 8);
    std::vector<std::int64_t> others(before.begin(), before.end());
    others.insert(others.end(), after.begin(), after.end());
    consider(others);
    consider(Steps(before.end(), after.begin()));
  }
  return best;
}

}  // namespace lcdsim
