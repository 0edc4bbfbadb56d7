#pragma once

#include "traces/formats/swar.hpp"
#include "traces/io/text_reader.hpp"

namespace lcdsim {

/// Reads the number after a VCD's #. Most have the length and the upper digits of the one before, and taking
/// that for granted lets the processor go on to the next token before this one is worked out.
class TickReader {
 public:
  static constexpr std::uint64_t failed = ~std::uint64_t{0};

  /// Takes up to 16 digits and the space after them. 17 bytes must be readable.
  std::uint64_t read(const char*& text) {
    const std::uint64_t lower = swar::load(text + upper_count_);
    if ((swar::load(text) & upper_mask_) != upper_text_ || swar::leading_digits(lower) != 8 ||
        !is_space(text[upper_count_ + 8])) [[unlikely]] {
      return read_afresh(text);
    }
    text += upper_count_ + 9;
    return upper_ticks_ + swar::decimal(lower, 8);
  }

 private:
  std::uint64_t read_afresh(const char*& text) {
    const std::uint64_t first = swar::load(text);
    int count = swar::leading_digits(first);
    if (count == 8) count += swar::leading_digits(swar::load(text + 8));
    if (count == 0 || !is_space(text[count])) return failed;
    const char* const digits = text;
    text += count + 1;
    if (count < 8) return swar::decimal(first, count);
    const int upper = count - 8;
    upper_count_ = upper;
    upper_mask_ = upper == 0 ? 0 : ~std::uint64_t{0} >> (64 - 8 * upper);
    upper_text_ = first & upper_mask_;
    upper_ticks_ = upper == 0 ? 0 : swar::decimal(first, upper) * 100'000'000;
    return upper_ticks_ + swar::decimal(swar::load(digits + upper), 8);
  }

  /// The digits above the lowest eight.
  std::size_t upper_count_ = 0;
  std::uint64_t upper_mask_ = 0;
  std::uint64_t upper_text_ = 0;
  std::uint64_t upper_ticks_ = 0;
};

}  // namespace lcdsim
