#pragma once

#include "diagnosis/sense/reading.hpp"
#include "panels/module_spec.hpp"

namespace lcdsim {

/// How a module reads its own pins: one Reading for each write strobe that is wired.
struct AsWired {
  /// `opening` holds the display's pins.
  AsWired(const ModuleSpec& spec, const Opening& opening, PinSet unwired);

  BusLayout layout;
  std::vector<Reading> readings;
};

Sense sense_of(std::span<const Reading> readings, const Opening& opening, double give_up = 1e9);

}  // namespace lcdsim
