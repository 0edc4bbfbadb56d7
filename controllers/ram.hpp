#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "sim/chip.hpp"

namespace lcdsim {

/// How a chip comes into being.
struct ChipStart {
  Start start = Start::power_on;
  /// The trace's first instant.
  Time origin;
  std::uint64_t seed = 0;
};

/// One bit of a chip's RAM, or with `bit` negative a whole byte, such as a character code.
struct RamBit {
  std::uint8_t chip = 0;
  std::uint8_t memory = 0;
  std::uint16_t address = 0;
  std::int8_t bit = -1;
};

/// The few bits that decide one dot, the most direct first.
class RamSources {
 public:
  RamSources() = default;
  RamSources(RamBit first) { add(first); }

  void add(RamBit bit) { bits_.at(count_++) = bit; }
  const RamBit* begin() const { return bits_.data(); }
  const RamBit* end() const { return bits_.data() + count_; }
  bool empty() const { return count_ == 0; }

 private:
  std::array<RamBit, 3> bits_{};
  std::size_t count_ = 0;
};

/// Bytes that remember which of their bits have been defined. The size may be left to the constructor.
template <std::size_t Size>
class Ram {
 public:
  /// Pseudo-random after power-up. Under a running host, what it wrote earlier is taken to be zeros.
  explicit Ram(const ChipStart& start, std::size_t size = Size) {
    if constexpr (Size == std::dynamic_extent) {
      bytes_.resize(size);
      known_.resize(size);
    }
    if (start.start == Start::running) {
      fill(0);
      return;
    }
    std::uint64_t state = start.seed;
    for (std::uint8_t& byte : bytes_) {
      state = state * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
      byte = static_cast<std::uint8_t>(state >> 56);
    }
  }

  std::uint8_t operator[](std::size_t address) const { return bytes_[address]; }
  std::uint8_t known(std::size_t address) const { return known_[address]; }

  void store(std::size_t address, std::uint8_t value, std::uint8_t mask = 0xFF) {
    bytes_[address] = (bytes_[address] & ~mask) | (value & mask);
    known_[address] |= mask;
  }
  void fill(std::uint8_t value) {
    std::ranges::fill(bytes_, value);
    std::ranges::fill(known_, 0xFF);
  }
  void reverse(std::size_t first, std::size_t count) {
    std::ranges::reverse(std::span(bytes_).subspan(first, count));
    std::ranges::reverse(std::span(known_).subspan(first, count));
  }
  /// Whether the host has stored anything but `blank`.
  bool holds_other_than(std::uint8_t blank) const {
    for (std::size_t address = 0; address < bytes_.size(); ++address) {
      if (((bytes_[address] ^ blank) & known_[address]) != 0) return true;
    }
    return false;
  }

  MemoryView view(std::string_view name, int row_length) const { return {name, bytes_, known_, row_length}; }

 private:
  using Bytes = std::conditional_t<Size == std::dynamic_extent, std::vector<std::uint8_t>,
                                   std::array<std::uint8_t, Size == std::dynamic_extent ? 0 : Size>>;

  Bytes bytes_{};
  Bytes known_{};
};

}  // namespace lcdsim
