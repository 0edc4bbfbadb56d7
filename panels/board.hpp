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

  /// Null for a board of another family.
  template <class Derived>
  const Derived* as() const {
    return dynamic_cast<const Derived*>(this);
  }
};

}  // namespace lcdsim
