// Reads bytes off some lines, as if they were a given bus. A line is a Pin's bit in a PinChange, whether that
// stands for a module's pin or for a channel that has yet to be named.

#pragma once

#include <map>

#include "diagnosis/sense/meter.hpp"

namespace lcdsim {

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
};

struct PulseTrain {
  std::vector<Pulse> pulses;
  /// The line spends most of its time, and the first or last instant, at the active level.
  bool idles_active = false;
  /// The lines that are high at some pulses and low at others.
  PinSet varying;

  Duration median_width() const;
};

/// The opening of a trace, with the pulses of each line worked out when they are first asked for.
class Opening {
 public:
  /// `changes` must outlive it.
  explicit Opening(std::span<const PinChange> changes, std::size_t most_pulses = 8192);

  std::span<const PinChange> changes() const { return changes_; }
  PinSet moving() const { return moving_; }
  const PulseTrain& pulses(PinSet line, bool active_high) const;

 private:
  std::span<const PinChange> changes_;
  std::size_t most_pulses_;
  PinSet moving_;
  mutable std::map<std::pair<std::uint32_t, bool>, PulseTrain> trains_;
};

/// One guess at which line is which.
struct Reading {
  const Dialect* dialect = nullptr;
  bool serial = false;
  /// A serial clock is active low, since it latches as it rises.
  PinSet strobe;
  bool active_high = true;
  /// DB0 to DB7. A 4-wire bus has the last four; a serial one the last.
  std::array<PinSet, 8> data{};
  PinSet rs;
  /// Pulses are not writes while one of these is high: a select, or R/W.
  PinSet filter;
  /// Of the register select and the filter.
  PinSet inverted;
  /// A data line that is stuck, so that each byte may be the likelier of two.
  PinSet unknown;

  PinSet data_lines() const;
  bool passes(const Pulse& pulse) const {
    return ((pulse.high.bits() ^ inverted.bits()) & filter.bits()) == 0;
  }
  bool is_data(const Pulse& pulse) const {
    return (pulse.high.any(rs) != inverted.any(rs)) != (dialect->like == ChipFamily::t6963c);
  }
  std::uint8_t byte_at(const Pulse& pulse) const;
  /// With two lines in each other's places.
  Reading exchanged(PinSet a, PinSet b) const;
};

/// With `give_up`, it stops as soon as the balance is that far below zero.
Sense sense_of(const Reading& reading, const Opening& opening, double give_up = 1e9);

/// Each line of a set, the lowest first.
std::vector<PinSet> lines_of(PinSet set);

}  // namespace lcdsim
