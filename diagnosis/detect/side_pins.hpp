#pragma once

#include "diagnosis/detect/bus_search.hpp"

namespace lcdsim {

/// Every pin that a search found.
struct PinPlan {
  Constraints constraints;
  int chips = 1;
  /// As the setting has it, for chips that share a strobe.
  std::string selects;
  /// Two selects were only ever opposite, which suits either polarity.
  bool polarity_is_assumed = false;
};

/// Adds what `bus` leaves open, among `lines`: a second strobe, selects, the read strobe and reset.
PinPlan complete_pins(const Reading& bus, const PulseIndex& signals, PinSet lines,
                      const Constraints& constraints);

}  // namespace lcdsim
