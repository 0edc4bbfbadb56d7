#include "diagnosis/signals/glitches.hpp"

#include <array>
#include <bit>
#include <utility>

namespace lcdsim {
namespace {

/// How long one line stayed at each level.
struct LevelTally {
  Time last_move = never;
  Time first_single = never;
  int singles = 0;
  /// Of two samples, which real pulses with a little jitter give beside singles.
  int doubles = 0;
  std::array<int, 2> longer{};
};

}  // namespace

Glitches find_glitches(std::span<const PinChange> changes, SamplePeriod period, PinSet suspects) {
  Glitches glitches{.period = period};
  if (period == SamplePeriod{}) return glitches;
  std::array<LevelTally, pin_count> tallies{};
  for (std::size_t i = 1; i < changes.size(); ++i) {
    const std::uint32_t before = changes[i - 1].pins.high().bits();
    for (std::uint32_t moved = before ^ changes[i].pins.high().bits(); moved != 0; moved &= moved - 1) {
      const int line = std::countr_zero(moved);
      LevelTally& tally = tallies[line];
      const Time from = std::exchange(tally.last_move, changes[i].time);
      if (from == never) continue;
      if (is_single_sample(changes[i].time - from, period)) {
        if (tally.singles++ == 0) tally.first_single = from;
      } else {
        ++(changes[i].time - from < period * 2.5 ? tally.doubles : tally.longer[before >> line & 1]);
      }
    }
  }
  int most_pulses = 0;
  for (const LevelTally& tally : tallies) most_pulses = std::max(most_pulses, std::ranges::min(tally.longer));
  for (int line = 0; line < pin_count; ++line) {
    const LevelTally& tally = tallies[line];
    const bool is_rare = tally.singles <= most_pulses && tally.doubles * 4 <= most_pulses;
    const bool rings = tally.singles <= 16 * std::ranges::min(tally.longer) &&
                       tally.doubles <= tally.longer[0] + tally.longer[1];
    if (tally.singles == 0 || !(is_rare || rings) || !suspects.any(static_cast<Pin>(line))) continue;
    glitches.first = std::min(glitches.first, tally.first_single);
    glitches.lines |= static_cast<Pin>(line);
  }
  return glitches;
}

void Deglitcher::take(std::span<const PinChange> changes, std::vector<PinChange>& clean) {
  constexpr std::size_t longest_burst = 256;
  for (const PinChange& change : changes) {
    if (!burst_.empty() && (!is_single_sample(change.time - burst_.back().time, glitches_.period) ||
                            burst_.size() == longest_burst))
      flush(clean);
    burst_.push_back(change);
  }
}

void Deglitcher::flush(std::vector<PinChange>& clean) {
  if (burst_.empty()) return;
  if (burst_.size() > 1) {
    for (const PinSet line : lines_of(glitches_.lines)) settle(line);
  }
  clean.insert(clean.end(), burst_.begin(), burst_.end());
  before_ = burst_.back().pins;
  burst_.clear();
}

void Deglitcher::settle(PinSet line) {
  const auto moves = [&](std::size_t i) {
    return burst_[i].pins.differences(i == 0 ? before_ : burst_[i - 1].pins).any(line);
  };
  for (std::size_t first = 0, last = 0; first < burst_.size(); first = ++last) {
    if (!moves(first)) continue;
    while (last + 1 < burst_.size() && moves(last + 1)) ++last;
    for (std::size_t i = first; i < last; ++i) burst_[i].pins.take(line, burst_[last].pins);
  }
}

std::vector<PinChange> without(const Glitches& glitches, std::span<const PinChange> changes) {
  std::vector<PinChange> clean;
  clean.reserve(changes.size());
  Deglitcher deglitcher(glitches);
  deglitcher.take(changes, clean);
  deglitcher.flush(clean);
  return clean;
}

}  // namespace lcdsim
