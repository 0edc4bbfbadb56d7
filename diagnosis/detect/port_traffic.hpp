// What a backpack's expander would put on its port. Port bit n is line n of the changes.

#pragma once

#include <map>

#include "diagnosis/detect/reading.hpp"

namespace lcdsim {

struct I2cTraffic {
  struct Byte {
    Time time;
    std::uint8_t value;
    bool is_first;
  };

  /// The acknowledged bytes written to each address.
  std::map<std::uint8_t, std::vector<Byte>> writes;
  /// How often a write to each address went unanswered.
  std::map<std::uint8_t, int> refusals;
  /// Starts that a whole address byte followed, and starts that none did.
  int transfers = 0;
  int false_starts = 0;

  bool is_plausible() const { return transfers > 0 && false_starts * 4 <= transfers; }
};

inline PinSet port_lines(Expander expander) { return PinSet::from_bits((1U << kind_of(expander).lines) - 1); }

I2cTraffic read_i2c(std::span<const PinChange> changes, PinSet scl, PinSet sda);
std::vector<PinChange> port_changes(std::span<const I2cTraffic::Byte> bytes, Expander expander);
/// Of a 74HC595. Empty unless nearly every latch follows eight clocks.
std::vector<PinChange> shifted_port_changes(const PulseIndex& signals, PinSet clock, PinSet data,
                                            PinSet latch);

/// How an HD44780 would read a port through this map.
Reading reading_through(const BackpackWiring& wiring);

}  // namespace lcdsim
