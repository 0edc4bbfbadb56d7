// Reads bytes off some lines, as if they were a given bus.

#pragma once

#include "diagnosis/detect/scorer.hpp"
#include "diagnosis/signals/pulses.hpp"

namespace lcdsim {

using DataLines = std::array<PinSet, 8>;

/// One guess at which line is which.
struct Reading {
  const OpcodePrior* prior = nullptr;
  bool serial = false;
  /// A serial clock is active low, since it latches as it rises.
  PinSet strobe;
  bool active_high = true;
  /// DB0 to DB7. A 4-wire bus has the last four; a serial one the last.
  DataLines data{};
  PinSet rs;
  /// Pulses are not writes while one of these is high: a select, or R/W.
  PinSet filter;
  /// Of the register select and the filter.
  PinSet inverted;
  /// Data lines that are stuck or shorted, so that each byte may be the likeliest of a few.
  PinSet unknown;

  bool has_eight_lines() const { return !data[0].empty(); }
  bool has_four_lines() const { return !serial && !has_eight_lines(); }
  PinSet data_lines() const;
  bool passes(const Pulse& pulse) const {
    return ((pulse.high.bits() ^ inverted.bits()) & filter.bits()) == 0;
  }
  bool is_data(const Pulse& pulse) const {
    return (pulse.high.any(rs) != inverted.any(rs)) != (prior->like == ChipFamily::t6963c);
  }
  std::uint8_t byte_at(const Pulse& pulse) const;
  /// With two lines in each other's places.
  Reading exchanged(PinSet a, PinSet b) const;
  Reading rs_for_rw() const { return exchanged(rs, filter); }
};

/// The shares of the commands and of the data bytes that follow a status read.
struct PolledShares {
  static constexpr double all = 0.9;
  static constexpr double none = 0.15;

  bool polls_each() const { return lesser >= all; }
  /// A host has a habit for its commands and one for its data, but lost samples hit both alike.
  bool misses_some() const { return lesser > none && greater < all; }

  double lesser = 0;
  double greater = 0;
};
/// On an 8-bit bus with R/W as its filter.
PolledShares polled_shares(const Reading& reading, const PulseIndex& signals);

/// With `give_up`, it stops as soon as the balance is that far below zero.
Score score_of(const Reading& reading, const PulseIndex& signals, double give_up = 1e9);

}  // namespace lcdsim
