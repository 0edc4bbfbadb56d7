#pragma once

#include "sim/pins.hpp"

namespace lcdsim {

/// The levels of some lines over time, which a waveform draws.
class Levels {
 public:
  virtual ~Levels() = default;

  virtual Time begin() const = 0;
  virtual Time end() const = 0;
  virtual std::size_t size() const = 0;
  virtual const PinChange& operator[](std::size_t index) const = 0;
  /// How many changes there are up to and including `time`.
  virtual std::size_t count_until(Time time) const = 0;
  /// The levels after the first `count` changes.
  virtual Pins pins_after(std::size_t count) const = 0;
};

}  // namespace lcdsim
