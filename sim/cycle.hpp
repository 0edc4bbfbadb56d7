#pragma once

#include <cstdint>

#include "sim/time.hpp"

namespace lcdsim {

enum class Transfer : std::uint8_t { command, write_data, status, read_data };

constexpr Transfer transfer_of(bool read, bool data) {
  return static_cast<Transfer>((read ? 2 : 0) + (data ? 1 : 0));
}
constexpr bool is_read(Transfer transfer) { return transfer >= Transfer::status; }
constexpr bool is_data(Transfer transfer) {
  return transfer == Transfer::write_data || transfer == Transfer::read_data;
}

enum class Outcome : std::uint8_t {
  executed,
  first_nibble,
  ignored,
  too_early,
  in_reset,
  floating,
  contention,
  unselected,
  /// The serial select ended before the eighth clock.
  cut_short,
  other_bus_family,
};

/// One bus cycle as one chip saw it. The port fills in the first half, the chip the rest.
struct Cycle {
  Time start;
  Time end;
  std::uint8_t chip = 0;
  Transfer transfer = Transfer::command;
  Outcome outcome = Outcome::executed;
  /// The byte written, or the chip's answer.
  std::uint8_t value = 0;
  /// Data lines that floated when latched.
  std::uint8_t open_lines = 0;

  /// What the chip took the byte for, in its own terms; its `describe` turns this into words.
  std::uint8_t meaning = 0;
  std::uint16_t operands = 0;
  /// The RAM accessed, as an index into Inspection::memories, and how many bytes were stored there.
  std::uint8_t memory = 0;
  std::uint8_t stored = 0;
  std::uint16_t address = 0;
};

}  // namespace lcdsim
