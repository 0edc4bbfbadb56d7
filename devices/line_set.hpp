#pragma once

#include <array>
#include <cstdint>

namespace lcdsim {

/// Lines from here on are the expanders' own.
inline constexpr std::size_t most_host_lines = 128;
inline constexpr std::size_t line_count = 256;

/// Line n is bit n % 8 of port n / 8.
class LineSet {
 public:
  bool has(std::size_t line) const { return line < line_count && (words_[line / 64] >> line % 64 & 1) != 0; }
  void add(std::size_t line) { words_[line / 64] |= std::uint64_t{1} << line % 64; }
  bool empty() const { return *this == LineSet{}; }

  std::uint8_t port(std::size_t port) const {
    return static_cast<std::uint8_t>(words_[port / 8] >> port % 8 * 8);
  }
  void set_port(std::size_t port, std::uint8_t lines) {
    words_[port / 8] ^= static_cast<std::uint64_t>(this->port(port) ^ lines) << port % 8 * 8;
  }

  friend LineSet operator|(const LineSet& a, const LineSet& b) {
    return combine(a, b, [](auto x, auto y) { return x | y; });
  }
  friend LineSet operator&(const LineSet& a, const LineSet& b) {
    return combine(a, b, [](auto x, auto y) { return x & y; });
  }
  friend LineSet operator^(const LineSet& a, const LineSet& b) {
    return combine(a, b, [](auto x, auto y) { return x ^ y; });
  }
  friend LineSet operator-(const LineSet& a, const LineSet& b) {
    return combine(a, b, [](auto x, auto y) { return x & ~y; });
  }
  friend bool operator==(const LineSet&, const LineSet&) = default;

 private:
  template <class Operation>
  static LineSet combine(LineSet a, const LineSet& b, Operation operation) {
    for (std::size_t word = 0; word < a.words_.size(); ++word)
      a.words_[word] = operation(a.words_[word], b.words_[word]);
    return a;
  }

  std::array<std::uint64_t, line_count / 64> words_{};
};

}  // namespace lcdsim
