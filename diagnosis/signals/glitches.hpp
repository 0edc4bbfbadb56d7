// Pulses of one sample among much longer ones, as ringing and crosstalk make.

#pragma once

#include "diagnosis/signals/pulses.hpp"

namespace lcdsim {

struct Glitches {
  PinSet lines;
  Time first = no_event;
  SamplePeriod period{};

  bool any() const { return !lines.empty(); }
};

/// On `suspects`. A strobe that is sampled too slowly has none, since no other line is as busy.
Glitches find_glitches(std::span<const PinChange> changes, SamplePeriod period, PinSet suspects = all_pins);

/// Whether pulses were glitches, by the traffic's score without and with them: a quick host's pulses may be
/// as short. Ringing repeats commands, which raises a score, so true glitches may take some of it with them.
inline bool reads_as_well(double bits_without, double bits_with) {
  return bits_without > 0 && bits_without >= 0.7 * bits_with;
}

/// Removes glitches from a stream. An edge that bounces keeps the time of its first move.
class Deglitcher {
 public:
  explicit Deglitcher(const Glitches& glitches = {}) : glitches_(glitches) {}

  /// Appends to `clean`. It holds back the latest changes, which the next may yet undo.
  void take(std::span<const PinChange> changes, std::vector<PinChange>& clean);
  void flush(std::vector<PinChange>& clean);

 private:
  void settle(PinSet line);

  Glitches glitches_;
  /// Changes that each came a sample after the one before, and the levels before them.
  std::vector<PinChange> burst_;
  Pins before_;
};

/// As many changes, at the same times.
std::vector<PinChange> without(const Glitches& glitches, std::span<const PinChange> changes);

}  // namespace lcdsim
