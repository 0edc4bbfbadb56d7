#pragma once

#include "diagnosis/detect/bus_search.hpp"
#include "diagnosis/detect/port_traffic.hpp"
#include "panels/settings.hpp"

namespace lcdsim {

struct BackpackGuess {
  BackpackWiring wiring;
  std::optional<std::uint8_t> address;
  Score score;
  /// The score's bits, less the search penalty.
  double bits = 0;
  PinSet scl;
  PinSet sda;
  PinSet latch;
};

/// The pin map that scores best on a port's changes: a named one, or failing that any other.
std::optional<BackpackGuess> guess_map(std::span<const PinChange> port, Expander expander);
/// The same over every address and every I2C expander. `only` keeps to one map, and `address` to one address.
std::optional<BackpackGuess> guess_i2c_backpack(const I2cTraffic& traffic,
                                                const std::optional<BackpackWiring>& only,
                                                std::optional<std::uint8_t> address);

/// Over every choice of two or three of `lines`. An I2C bus on which nobody answers at a backpack's address
/// gives the common backpack, with an empty score. `seen` says what other I2C traffic there is.
std::optional<BackpackGuess> search_backpack(const PulseIndex& signals, PinSet lines,
                                             const Constraints& constraints, const Build& build,
                                             std::string& seen);

}  // namespace lcdsim
