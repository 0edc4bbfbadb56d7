// A line is a Pin's bit in a PinChange, whether that stands for a module's pin or for a channel with no name
// yet.

#pragma once

#include <map>
#include <span>
#include <vector>

#include "sim/pins.hpp"
#include "sim/units.hpp"

namespace lcdsim {

/// Never true of exact times, whose period is zero.
inline bool is_single_sample(Duration length, SamplePeriod period) { return length < period * 1.5; }

/// One pulse of a line.
struct Pulse {
  Time start;
  Time end;
  /// The lines that were high just before it ended.
  PinSet high;
  /// Those that moved inside it, and since the pulse before it ended; and that moved twice since then.
  PinSet moved_inside;
  PinSet moved_since;
  PinSet moved_twice;
  /// Those that moved twice inside it.
  PinSet pulsed_inside;
};

struct PulseTrain {
  std::vector<Pulse> pulses;
  /// The line spends most of its time, and the first or last instant, at the active level.
  bool idles_active = false;
  /// The lines that are high at some pulses and low at others.
  PinSet varying;

  Duration median_width() const;
  /// Of the pulses, those whose widths are between these multiples of the median.
  double share_near_median(double least, double most) const;
  /// Those inside which `line` has a whole pulse.
  double share_holding(PinSet line) const;
  /// Zero if there are too few to tell.
  double share_of_single_samples(SamplePeriod period) const;
};

/// Some changes, with the pulses of each line worked out when they are first asked for.
class PulseIndex {
 public:
  /// `changes` must outlive it.
  explicit PulseIndex(std::span<const PinChange> changes, std::size_t most_pulses = 8192);

  std::span<const PinChange> changes() const { return changes_; }
  PinSet moving() const { return moving_; }
  const PulseTrain& pulses(PinSet line, bool active_high) const;

 private:
  std::span<const PinChange> changes_;
  std::size_t most_pulses_;
  PinSet moving_;
  mutable std::map<std::pair<std::uint32_t, bool>, PulseTrain> trains_;
};

/// Each line of a set, the lowest first.
std::vector<PinSet> lines_of(PinSet set);

/// Each set of lines that move but never differ, except for one sample of skew.
std::vector<PinSet> twin_lines(std::span<const PinChange> changes, SamplePeriod period);

/// Lines that tick evenly up to the last change, as a crystal or a PWM output does, and make much of the
/// traffic.
PinSet free_running(std::span<const PinChange> changes);

}  // namespace lcdsim
