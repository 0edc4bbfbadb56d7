// How long a byte keeps the chip busy.

#pragma once

#include "controllers/hd44780/startup_watch.hpp"

namespace lcdsim::hd44780 {

inline constexpr Hertz nominal_fosc{270e3};
inline constexpr Hertz slowest_fosc{190e3};

enum class Work : std::uint8_t { instruction, clear_or_home, ram_access };

constexpr Work work_of(bool data, std::uint8_t byte) {
  return data ? Work::ram_access : byte >= 0x01 && byte <= 0x03 ? Work::clear_or_home : Work::instruction;
}

struct Oscillator {
  Hertz fosc;
  /// Otherwise it is only typical, and waits must do for the slowest that the datasheet allows.
  bool is_trusted;
};

struct BusyTime {
  /// An earlier byte is lost.
  Duration certain{};
  /// What a module with a compatible chip allows itself.
  Duration module{};
  /// A host that waits this long is safe.
  Duration safe{};
};

/// A module's own datasheet has the last word on the margin of a compatible chip.
constexpr bool asks_wait_margin(Variant variant) { return variant != Variant::compatible; }

inline BusyTime busy_time(Variant variant, Work work, Oscillator oscillator) {
  constexpr std::array<Duration, 3> hitachi{37us, 1520us, 37us};
  constexpr std::array<Duration, 3> others{39us, 1530us, 43us};
  const auto index = static_cast<std::size_t>(work);
  const Duration certain = (variant == Variant::aip31068 ? others : hitachi)[index];
  const Duration longest = variant == Variant::compatible ? others[index] : certain;
  const bool may_be_slow = !oscillator.is_trusted && asks_wait_margin(variant);
  const Hertz slowest = may_be_slow ? std::min(oscillator.fosc, slowest_fosc) : oscillator.fosc;
  return {scale(certain, nominal_fosc / oscillator.fosc), scale(longest, nominal_fosc / oscillator.fosc),
          scale(longest, nominal_fosc / slowest)};
}

}  // namespace lcdsim::hd44780
