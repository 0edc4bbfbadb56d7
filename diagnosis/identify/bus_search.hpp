// Tries every way that some unnamed lines could be a bus.

#pragma once

#include "diagnosis/sense/reading.hpp"

namespace lcdsim {

/// The line that a name or --pin gives each pin of one family.
struct Clues {
  std::array<PinSet, pin_count> lines{};
  PinSet inverted_lines;
  /// Held by --tie.
  PinSet tied_pins;

  PinSet& operator[](Pin pin) { return lines[static_cast<std::size_t>(pin)]; }
  PinSet operator[](Pin pin) const { return lines[static_cast<std::size_t>(pin)]; }
  PinSet taken() const;
};

struct Guess {
  Reading reading;
  Sense sense;
  /// The sense, less the cost of what is unusual about the wiring.
  double score;
};

class BusSearch {
 public:
  enum class Buses : std::uint8_t { all, parallel, nibbles };

  /// `lines` are the channels that exist, which lie side by side in their order.
  BusSearch(const Opening& opening, PinSet lines) : opening_(opening), lines_(lines) {}

  void try_dialect(const Dialect& dialect, const Clues& clues, Buses buses);

  /// Those that make any sense, the best first.
  std::vector<Guess> guesses() const;
  /// How well the best of so many tries could do on noise.
  double luck() const;

 private:
  /// Lines that pulse evenly enough to be a strobe.
  std::vector<PinSet> strobes(PinSet among, bool active_high) const;
  void try_parallel(Reading reading, const Clues& clues, double cost, std::size_t width);
  void try_serial(Reading reading, const Clues& clues, double cost);
  void try_filters(Reading reading, PinSet known, PinSet free, double cost);

  const Opening& opening_;
  PinSet lines_;
  std::vector<Guess> guesses_;
  std::size_t tries_ = 0;
};

}  // namespace lcdsim
