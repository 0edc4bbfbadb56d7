#include <algorithm>
#include <cmath>
#include <numeric>

#include "traces/formats/recording.hpp"

namespace lcdsim {
namespace {

/// With fewer quanta than this in a period, any times at all would seem to fit it.
constexpr double least_quanta = 4;
constexpr int most_tries = 200'000;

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
  // Analysers run at round rates.
  const double rate = 2e12 / (least + most);
  for (int digits = 1; digits <= 6; ++digits) {
    const double unit = std::pow(10.0, std::floor(std::log10(rate)) + 1 - digits);
    const double period = 1e12 / (std::round(rate / unit) * unit);
    if (period >= least && period <= most) return period;
  }
  return (least + most) / 2;
}

}  // namespace

SamplePeriod infer_sample_period(std::span<const PinChange> changes, Duration quantum) {
  std::vector<std::int64_t> steps;
  std::int64_t common = 0;
  for (std::size_t i = 1; i < changes.size(); ++i) {
    steps.push_back((changes[i].time - changes[i - 1].time).count());
    common = std::gcd(common, steps.back());
  }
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

}  // namespace lcdsim
