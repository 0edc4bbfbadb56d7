// Eight characters at a time in one ordinary register.

#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace lcdsim::swar {

/// The first byte is the lowest, whatever the processor's byte order.
inline std::uint64_t load(const void* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

constexpr std::uint64_t each(std::uint8_t byte) { return 0x0101010101010101U * byte; }

/// Bit n is set if byte n is not zero.
constexpr std::uint64_t nonzero_bytes(std::uint64_t word) {
  return ((word | ((word & each(0x7F)) + each(0x7F))) & each(0x80)) * 0x0002040810204081U >> 56;
}
static_assert(nonzero_bytes(0x8000'0001'7F00'FF00U) == 0b1001'1010);

/// How many leading characters are decimal digits.
constexpr int leading_digits(std::uint64_t word) {
  const std::uint64_t values = word ^ each('0');
  return std::countr_zero((values | ((values & each(0x7F)) + each(0x80 - 10))) & each(0x80)) / 8;
}

/// The value of the first `count` digits, from 1 to 8.
constexpr std::uint64_t decimal(std::uint64_t word, int count) {
  word = (word & each(0x0F)) << (64 - 8 * count);
  word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU;
  word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFU;
  return (word * 10000 + (word >> 32)) & 0xFFFFFFFFU;
}

/// How many leading characters are 0 or 1.
constexpr int leading_bits(std::uint64_t word) {
  return std::countr_zero((word ^ each('0')) & each(0xFE)) / 8;
}

/// The value of the first `count` binary digits, from 1 to 8.
constexpr std::uint32_t binary(std::uint64_t word, int count) {
  return static_cast<std::uint32_t>((word & each(1)) * 0x8040201008040201U >> (64 - count));
}

}  // namespace lcdsim::swar
