// Tries every way that some unnamed lines could be a bus.

#pragma once

#include "diagnosis/detect/reading.hpp"
#include "traces/matching/wiring.hpp"

namespace lcdsim {

/// What is known of one family's pins: the line that feeds each, or the level that it is tied to.
struct Constraints {
  std::array<PinSet, pin_count> lines{};
  PinSet inverted_lines;
  Ties ties;

  PinSet& operator[](Pin pin) { return lines[static_cast<std::size_t>(pin)]; }
  PinSet operator[](Pin pin) const { return lines[static_cast<std::size_t>(pin)]; }
  PinSet taken() const;
};

struct Guess {
  Reading reading;
  Score score;
  /// The score's bits, less the cost of what is unusual about the wiring.
  double bits;
};

class BusSearch {
 public:
  enum class Buses : std::uint8_t { all, parallel, nibbles };

  enum class Order : std::uint8_t { side_by_side, any };

  /// `lines` are the channels that exist. `order` is that of the data lines among them.
  BusSearch(const PulseIndex& signals, PinSet lines, Order order = Order::side_by_side)
      : signals_(signals), lines_(lines), order_(order) {}

  void try_prior(const OpcodePrior& prior, const Constraints& constraints, Buses buses);

  /// Those that score above zero, the best first.
  std::vector<Guess> guesses() const;
  /// How well the best of so many tries could do on noise.
  double search_penalty() const;
  /// Lines that pulse evenly enough to be a strobe.
  std::vector<PinSet> strobes(PinSet among, bool active_high) const;

 private:
  /// Whether another line pulses inside many of its pulses, as the true strobe does in those of a select or a
  /// data line.
  bool encloses_strobe(PinSet line, bool active_high) const;
  /// The one that is known; or else the line that marks a status read before each byte, which could pass for
  /// a command.
  PinSet filter_of(const Reading& bus, const Constraints& constraints);
  /// Those that would mark a status read before each byte, as R/W does.
  PinSet polling_lines(Reading bus);
  /// Whether its register select is such a line, once one of `free` is taken for the register select.
  bool has_rw_for_rs(const Reading& bus, PinSet free);
  void try_orders(Reading reading, const Constraints& constraints, double cost, std::size_t width);
  void try_parallel(Reading reading, const Constraints& constraints, double cost, std::size_t width);
  void try_serial(Reading reading, const Constraints& constraints, double cost);
  void try_filters(Reading reading, PinSet known, PinSet free, double cost);

  const PulseIndex& signals_;
  PinSet lines_;
  Order order_;
  std::vector<Guess> guesses_;
  std::size_t tries_ = 0;
  /// By strobe and register select.
  std::map<std::pair<std::uint32_t, std::uint32_t>, PinSet> polling_lines_;
};

}  // namespace lcdsim
