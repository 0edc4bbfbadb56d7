#include "traces/formats/sample_scanner.hpp"

#include <algorithm>
#include <utility>

#include "traces/formats/swar.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace lcdsim {
namespace {

constexpr std::size_t word_size = 8;
constexpr std::size_t block_size = SampleScanner::least_room;

/// Bit n is set if byte n of the two blocks differs under the mask.
std::uint64_t differing_bytes(const char* block, const char* other, std::uint64_t mask) {
  std::uint64_t bits = 0;
#ifdef __SSE2__
  const auto load = [](const char* bytes) {
    return _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
  };
  const __m128i wide_mask = _mm_set1_epi64x(static_cast<std::int64_t>(mask));
  for (std::size_t at = 0; at < block_size; at += sizeof(__m128i)) {
    const __m128i difference = (load(block + at) ^ load(other + at)) & wide_mask;
    bits |= static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(difference, __m128i{}))) << at;
  }
  return ~bits;
#else
  for (std::size_t at = 0; at < block_size; at += word_size)
    bits |= swar::nonzero_bytes((swar::load(block + at) ^ swar::load(other + at)) & mask) << at;
  return bits;
#endif
}

}  // namespace

SampleScanner::SampleScanner(const Wiring& wiring, std::size_t unit_size)
    : unit_size_(unit_size), base_(wiring.initial) {
  for (const Tap& tap : wiring.taps) {
    const std::size_t bit = tap.signal->channel;
    const auto shift = static_cast<int>(bit / 8 * 8);
    auto lane = std::ranges::find(lanes_, shift, &Lane::shift);
    if (lane == lanes_.end()) lane = lanes_.insert(lane, {shift, {}});
    for (std::size_t value = 0; value < lane->high.size(); ++value) {
      if ((value >> bit % 8 & 1) != 0) lane->high[value] |= PinSet(tap.pin).bits();
    }
    base_.set(tap.pin, Level::low);
    mask_ |= std::uint64_t{1} << bit;
    // Samples of an odd size drift through the words, so a wired bit may turn up in any byte.
    const std::size_t stride = word_size % unit_size == 0 ? 8 * unit_size : 8;
    for (std::size_t at = bit % stride; at < 64; at += stride) word_mask_ |= std::uint64_t{1} << at;
  }
}

inline Pins SampleScanner::pins_of(std::uint64_t sample) const {
  std::uint32_t high = base_.value_plane();
  for (const Lane& lane : lanes_) high |= lane.high[sample >> lane.shift & 0xFF];
  return Pins::from_planes(high, base_.undefined_plane());
}

std::size_t SampleScanner::scan(std::string_view samples, std::size_t& next, std::span<Change> changes) {
  const std::size_t unit = unit_size_;
  const std::uint64_t mask = mask_;
  const std::uint64_t word_mask = word_mask_;
  const char* const bytes = samples.data();
  const std::size_t most = changes.size() - block_size;
  std::uint64_t last = last_;
  std::size_t count = 0;
  std::size_t at = next * unit;

  // Each block is compared with itself one sample earlier, and only the bytes that differ are looked at.
  for (; at > 0 && at + block_size + word_size <= samples.size() && count <= most; at += block_size) {
    for (auto bits = differing_bytes(bytes + at, bytes + at - unit, word_mask); bits != 0; bits &= bits - 1) {
      const std::size_t byte = at + std::countr_zero(bits);
      const std::size_t sample = unit == 1 ? byte : byte / unit;
      const std::uint64_t value = swar::load(bytes + sample * unit) & mask;
      if (value != last) changes[count++] = {sample, pins_of(value)};
      last = value;
    }
  }

  // The first sample, and those that make no whole block, go one at a time.
  next = at / unit;
  if (count == 0 && (next + 1) * unit <= samples.size()) {
    std::array<char, word_size> padded{};
    samples.copy(padded.data(), unit, next * unit);
    const std::uint64_t value = swar::load(padded.data()) & mask;
    if (!std::exchange(started_, true) || value != last) changes[count++] = {next, pins_of(value)};
    last = value;
    ++next;
  }
  last_ = last;
  return count;
}

}  // namespace lcdsim
