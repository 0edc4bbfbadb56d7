// The rows of a waveform, for the window and the HTML report.

#pragma once

#include "panels/module.hpp"

namespace lcdsim {

/// One pin, or the data bus.
struct Lane {
  std::string_view name;
  PinSet pins;
  bool is_pulled_up = false;
};

/// The wired pins that take part in cycles, at the connector that the host meets.
std::vector<Lane> lanes_of(const Module& module);
/// The same at the display, behind any backpack.
std::vector<Lane> display_lanes_of(const Module& module);

/// What the data lines hold, as "4" for a lone nibble or "41".
std::string bus_value(Pins pins);

}  // namespace lcdsim
