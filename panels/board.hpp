#pragma once

#include <memory>
#include <string>
#include <vector>

#include "controllers/ram.hpp"
#include "panels/glass_spec.hpp"
#include "panels/settings.hpp"

namespace lcdsim {

struct ChipCondition {
  bool display_on;
  /// Its RAM holds something other than blanks.
  bool has_content;
};

/// A module's chips, and how they are wired to its glass.
class Board {
 public:
  virtual ~Board() = default;
  virtual std::unique_ptr<Board> clone() const = 0;
  virtual Chips chips() = 0;

  /// Called at the start, and whenever a setting or a mode pin changes.
  virtual void configure(const Settings& settings, Pins pins) = 0;
  /// For a trace that starts in mid-stream: works out the state of the bus from its opening changes.
  virtual void join(std::span<const PinChange> /*opening*/, PinSet /*unwired*/) {}

  /// `dots` come cleared.
  virtual void draw(Dots& dots, Time now) const = 0;
  virtual std::vector<DriveZone> drive(const Settings& settings) const = 0;
  virtual std::vector<std::u32string> text() const { return {}; }
  virtual RamSources sources(int x, int y) const = 0;
  /// The length of one phase, if anything blinks.
  virtual std::optional<Duration> blink_phase() const { return std::nullopt; }

  virtual std::vector<ChipCondition> conditions() const = 0;
  /// A cause of a dark display that is peculiar to this chip.
  virtual std::optional<Explanation> why_dark() const { return std::nullopt; }
  /// Says which RAM is visible.
  virtual std::string visible_area() const = 0;
  /// Better advice than "clear the RAM" for dots within `area` that show unwritten RAM, starting with
  /// `first`.
  virtual std::optional<std::string> unwritten_advice(Rect /*area*/, RamBit /*first*/) const {
    return std::nullopt;
  }
  /// The highest voltage in the drive circuit.
  virtual Volts peak_drive(const Settings& settings) const { return settings.vlcd; }
  /// How to reach `wanted`, on a module whose firmware sets the contrast.
  virtual std::optional<std::string> contrast_advice(Volts /*wanted*/, const Settings& /*settings*/) const {
    return std::nullopt;
  }
};

template <class Derived>
class CopyableBoard : public Board {
 public:
  std::unique_ptr<Board> clone() const final {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

/// A board's second chip gets other random RAM than its first.
inline ChipStart second_chip(ChipStart start) {
  start.seed = ~start.seed;
  return start;
}

inline RamBit on_chip(int chip, RamBit bit) {
  bit.chip = static_cast<std::uint8_t>(chip);
  return bit;
}

template <class Memory>
bool bit_in(const Memory& ram, RamBit bit) {
  return (ram[bit.address] >> bit.bit & 1) != 0;
}

}  // namespace lcdsim
