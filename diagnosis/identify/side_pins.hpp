#pragma once

#include "diagnosis/identify/bus_search.hpp"

namespace lcdsim {

/// Every pin that a search found.
struct PinPlan {
  Clues clues;
  /// Straps that choose the bus.
  std::vector<std::string> ties;
  int chips = 1;
  /// For the KS0108.
  std::string selects;
};

/// Adds what `bus` leaves open, among `lines`: a second strobe, selects, the read strobe and reset.
PinPlan complete_pins(const Reading& bus, const Opening& opening, PinSet lines, const Clues& clues);

}  // namespace lcdsim
