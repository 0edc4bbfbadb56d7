#pragma once

#include <array>

#include "sim/pins.hpp"

namespace lcdsim {

/// An I2C chip's input filter. It holds each change back until a later one shows that it lasted, and then
/// passes it on with its own time. A line that floats is high.
class SpikeFilter {
 public:
  /// With a `longest_spike` of zero, changes pass at once.
  SpikeFilter(Duration longest_spike, Pins first)
      : longest_spike_(longest_spike), input_(first), output_(first) {}

  Pins input() const { return input_; }

  template <class Pass>
  void take(const PinChange& change, Pass pass) {
    const PinSet flipped = flips(input_, change.pins);
    input_ = change.pins;
    if (longest_spike_ == Duration{}) return pass(change);
    while (count_ == held_.size() || (count_ > 0 && change.time - held_[0].time > longest_spike_))
      release(pass);
    // Only a line's latest edge can be held, since the one after it would have undone it.
    for (std::size_t index = 0; index < count_; ++index)
      held_[index].pins.take(flipped & flips(output_, held_[count_ - 1].pins), change.pins);
    held_[count_++] = change;
  }

  /// At the end, when the last levels are taken to last.
  template <class Pass>
  void flush(Pass pass) {
    while (count_ > 0) release(pass);
  }

 private:
  static PinSet flips(Pins a, Pins b) { return PinSet::from_bits(a.low().bits() ^ b.low().bits()); }

  template <class Pass>
  void release(Pass pass) {
    const PinChange oldest = held_[0];
    for (std::size_t index = 1; index < count_; ++index) held_[index - 1] = held_[index];
    --count_;
    output_ = oldest.pins;
    pass(oldest);
  }

  Duration longest_spike_;
  Pins input_;
  Pins output_;
  std::array<PinChange, 8> held_{};
  std::size_t count_ = 0;
};

}  // namespace lcdsim
