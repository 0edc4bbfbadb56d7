#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "sim/rules.hpp"
#include "sim/time.hpp"

namespace lcdsim {

/// A distance between two edges. On the serial bus the write pulse and gap are the clock's high and low
/// times.
enum class Interval : std::uint8_t {
  address_setup,
  address_hold,
  data_setup,
  data_hold,
  write_pulse,
  read_pulse,
  write_gap,
  read_gap,
  cycle,
  select_setup,
  select_hold,
  reset_pulse,
  reset_recovery,
  access,
  output_hold,
  output_release,
  start_setup,
  start_hold,
  stop_setup,
  bus_free,
  edge,
};
inline constexpr std::size_t interval_count = static_cast<std::size_t>(Interval::edge) + 1;

Rule rule_of(Interval interval);
/// Most limits are minima.
constexpr bool is_maximum(Interval interval) {
  return interval == Interval::output_hold || interval == Interval::edge;
}

enum class Provenance : std::uint8_t { datasheet, assumed };

/// One row of a datasheet's timing table.
struct Limit {
  std::string_view symbol;
  Interval interval;
  Duration value;
  /// "last RS or RW change to E rise"
  std::string_view edges;
  Provenance source = Provenance::datasheet;
  /// One figure often serves reads and writes.
  std::optional<Interval> second_interval;
  /// In place of the interval's usual advice.
  std::string_view advice;
  /// That of a compatible chip, and what to say where it is met.
  struct Clone {
    Duration value;
    std::string_view remark;
    /// Nobody has said which of the two this is, so meeting either limit is no error.
    bool may_be_fitted;
  };
  std::optional<Clone> clone;
};

}  // namespace lcdsim
