#include "diagnosis/signals/pulses.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace lcdsim {
namespace {

template <class Predicate>
double share_of(const std::vector<Pulse>& pulses, Predicate is_counted) {
  return pulses.empty() ? 0
                        : static_cast<double>(std::ranges::count_if(pulses, is_counted)) /
                              static_cast<double>(pulses.size());
}

}  // namespace

std::vector<PinSet> lines_of(PinSet set) {
  std::vector<PinSet> lines;
  for (std::uint32_t bits = set.bits(); bits != 0; bits &= bits - 1)
    lines.push_back(PinSet::from_bits(bits & ~(bits - 1)));
  return lines;
}

Duration PulseTrain::median_width() const {
  std::vector<Duration> widths;
  widths.reserve(pulses.size());
  for (const Pulse& pulse : pulses) widths.push_back(pulse.end - pulse.start);
  if (widths.empty()) return {};
  std::ranges::nth_element(widths, widths.begin() + std::ssize(widths) / 2);
  return widths[widths.size() / 2];
}

double PulseTrain::share_near_median(double least, double most) const {
  const Duration usual = median_width();
  return share_of(pulses, [&](const Pulse& pulse) {
    return pulse.end - pulse.start >= usual * least && pulse.end - pulse.start <= usual * most;
  });
}

double PulseTrain::share_holding(PinSet line) const {
  return share_of(pulses, [&](const Pulse& pulse) { return pulse.pulsed_inside.any(line); });
}

double PulseTrain::share_of_single_samples(SamplePeriod period) const {
  if (pulses.size() < 8) return 0;
  return share_of(pulses,
                  [&](const Pulse& pulse) { return is_single_sample(pulse.end - pulse.start, period); });
}

PulseIndex::PulseIndex(std::span<const PinChange> changes, std::size_t most_pulses)
    : changes_(changes), most_pulses_(most_pulses) {
  PinSet high;
  PinSet low;
  for (const PinChange& change : changes) {
    high |= change.pins.high();
    low |= change.pins.low();
  }
  moving_ = high & low;
}

const PulseTrain& PulseIndex::pulses(PinSet line, bool active_high) const {
  const auto [entry, is_new] = trains_.try_emplace({line.bits(), active_high});
  PulseTrain& train = entry->second;
  if (!is_new || !moving_.any(line)) return train;
  const auto is_active = [&](Pins pins) { return (active_high ? pins.high() : pins.low()).any(line); };
  Pulse open{changes_[0].time};
  PinSet ever_high;
  PinSet ever_low;
  for (std::size_t i = 1; i < changes_.size() && train.pulses.size() < most_pulses_; ++i) {
    const Pins before = changes_[i - 1].pins;
    const Pins after = changes_[i].pins;
    const PinSet moved = PinSet::from_bits(before.high().bits() ^ after.high().bits());
    if (is_active(before) && !is_active(after)) {
      open.end = changes_[i].time;
      open.high = before.high();
      ever_high |= before.high();
      ever_low |= all_pins - before.high();
      train.pulses.push_back(open);
      open = {};
    } else if (is_active(before)) {
      open.pulsed_inside |= open.moved_inside & moved;
      open.moved_inside |= moved;
    } else {
      open.start = changes_[i].time;
    }
    open.moved_twice |= open.moved_since & moved;
    open.moved_since |= moved;
  }
  train.varying = ever_high & ever_low;
  if (train.pulses.size() < 3) return train;
  Duration active{};
  for (const Pulse& pulse : std::span(train.pulses).subspan(1)) active += pulse.end - pulse.start;
  train.idles_active = (is_active(changes_.front().pins) || is_active(changes_.back().pins)) &&
                       active > (train.pulses.back().end - train.pulses[0].end) / 3 * 2;
  return train;
}

std::vector<PinSet> twin_lines(std::span<const PinChange> changes, SamplePeriod period) {
  std::vector<PinSet> groups{PulseIndex(changes).moving()};
  PinSet ever_high;
  PinSet ever_low;
  for (std::size_t i = 1; i < changes.size() && !groups.empty(); ++i) {
    if (is_single_sample(changes[i].time - changes[i - 1].time, period)) continue;
    const PinSet high = changes[i - 1].pins.high();
    ever_high |= high;
    ever_low |= all_pins - high;
    for (std::size_t group = groups.size(); group-- > 0;) {
      if (!groups[group].any(high) || high.all(groups[group])) continue;
      groups.push_back(groups[group] & high);
      groups[group] = groups[group] - high;
    }
    std::erase_if(groups, [](PinSet group) { return std::popcount(group.bits()) < 2; });
  }
  std::erase_if(groups, [&](PinSet group) { return !group.any(ever_high & ever_low); });
  return groups;
}

PinSet free_running(std::span<const PinChange> changes) {
  const std::int64_t fewest_ticks = std::max<std::int64_t>(64, std::ssize(changes) / 16);
  PinSet found;
  for (const PinSet line : lines_of(PulseIndex(changes).moving())) {
    std::int64_t falls = 0;
    Time first_fall = never;
    Time last_fall = never;
    Duration longest{};
    for (std::size_t i = 1; i < changes.size(); ++i) {
      if (!(changes[i - 1].pins.high() - changes[i].pins.high()).any(line)) continue;
      if (falls++ == 0) first_fall = last_fall = changes[i].time;
      longest = std::max(longest, changes[i].time - std::exchange(last_fall, changes[i].time));
    }
    if (falls < fewest_ticks) continue;
    const Duration period = (last_fall - first_fall) / (falls - 1);
    if (longest <= period * 3 / 2 && changes.back().time - last_fall <= period * 2) found |= line;
  }
  return found;
}

}  // namespace lcdsim
