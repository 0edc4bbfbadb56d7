#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "sim/observer.hpp"
#include "sim/strictness.hpp"

namespace lcdsim {

enum class Verdict : std::uint8_t { unchecked, met, undecidable, broken };
std::string_view to_string(Verdict verdict);

/// A limit and how the host fared against it.
struct TimingRow {
  Limit limit;
  std::optional<Duration> worst;
  std::uint64_t checked = 0;
  std::uint64_t broken = 0;
  std::uint64_t undecidable = 0;
  /// Set when the verdict is undecidable.
  std::optional<Hertz> deciding_rate;

  Rule rule() const { return rule_of(limit.interval); }
  Verdict verdict() const;
  /// Negative when the worst value is on the wrong side of the limit.
  std::optional<Duration> margin() const;
};

/// Judges intervals against a timing table, and keeps the tally.
class TimingChecker {
 public:
  explicit TimingChecker(Sampling sampling) : sampling_(sampling) {}

  /// The tally goes on for limits that keep their symbol.
  void use(const std::vector<Limit>& limits, Strictness strictness = Strictness::typical);

  /// Does nothing if the table has no such minimum, or `from` is `never`.
  void check(Interval interval, Time from, Time to, const Reporter& reporter) {
    Tally& tally = tallies_[static_cast<std::size_t>(interval)];
    if (!tally.in_force || from == never) return;
    // Two chips that share a strobe see the same pair of edges, which is one interval.
    if (to == tally.last_to && from == tally.last_from) return;
    tally.last_from = from;
    tally.last_to = to;
    ++tally.checked;
    tally.shortest = std::min(tally.shortest, to - from);
    if (to - from < tally.met_from) judge_doubtful(interval, from, to, reporter);
  }
  void check_maximum(Interval interval, Time from, Time to, const Reporter& reporter);

  const Sampling& sampling() const { return sampling_; }
  /// Null where the table has no such limit.
  const Limit* limit(Interval interval) const;
  std::vector<TimingRow> rows() const;

 private:
  struct Tally {
    bool in_force = false;
    Duration met_from{};
    Duration shortest = Duration::max();
    Time last_from = never;
    Time last_to = never;
    std::uint64_t checked = 0;
    std::uint64_t broken = 0;
    std::uint64_t undecidable = 0;
    Duration longest = Duration::min();
    Duration broken_below{};
    std::size_t row = 0;
  };

  void resume_earlier_rows();
  void judge_doubtful(Interval interval, Time from, Time to, const Reporter& reporter);
  void report(Interval interval, Time from, Time to, const Reporter& reporter);
  TimingRow row_of(const Limit& limit) const;

  Sampling sampling_;
  Strictness strictness_ = Strictness::typical;
  std::vector<Limit> limits_;
  std::array<Tally, interval_count> tallies_{};
  /// Rows that were exercised before the module was switched to another bus.
  std::vector<TimingRow> earlier_rows_;
};

/// The figure of the limit that covers `interval`, or zero.
Duration limit_for(const std::vector<Limit>& limits, Interval interval);

}  // namespace lcdsim
