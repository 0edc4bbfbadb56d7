#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "traces/matching/wiring.hpp"

namespace lcdsim {

/// Finds the changes of the wired bits in raw little-endian samples.
class SampleScanner {
 public:
  struct Change {
    /// Counted from the start of the samples given.
    std::size_t sample;
    Pins pins;
  };
  /// `scan` needs room for this many.
  static constexpr std::size_t least_room = 64;

  /// A tap's channel is its bit in a sample of 1 to 8 bytes.
  SampleScanner(const Wiring& wiring, std::size_t unit_size);

  /// Looks through `samples` from sample `next`, which it moves on, until they end or `changes` is nearly
  /// full. Returns how many it wrote. The first sample that it ever sees is a change.
  std::size_t scan(std::string_view samples, std::size_t& next, std::span<Change> changes);

 private:
  /// The pins that one byte of a sample sets high, by its value.
  struct Lane {
    int shift;
    std::array<std::uint32_t, 256> high;
  };

  Pins pins_of(std::uint64_t sample) const;

  std::size_t unit_size_;
  std::vector<Lane> lanes_;
  /// With the wired pins low.
  Pins base_;
  /// The wired bits of a sample.
  std::uint64_t mask_ = 0;
  /// Covers the wired bits of any eight bytes that begin a multiple of eight bytes after a sample does.
  std::uint64_t word_mask_ = 0;
  std::uint64_t last_ = 0;
  bool started_ = false;
};

}  // namespace lcdsim
