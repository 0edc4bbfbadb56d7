#include "sim/timing_checker.hpp"

namespace lcdsim {
namespace {

struct IntervalSpec {
  Rule rule;
  /// The placeholder takes the limit.
  std::string_view fix;
};

constexpr std::array<IntervalSpec, interval_count> interval_specs{{
    {Rule::address_setup, "Set these lines first, then wait {} before the strobe starts."},
    {Rule::address_hold, "End the strobe first, then wait {} before changing these lines."},
    {Rule::data_setup, "Put the data on the bus at least {} before the edge that latches it."},
    {Rule::data_hold, "Keep the data on the bus for {} after the edge that latches it."},
    {Rule::pulse_width, "Hold the strobe active for at least {}."},
    {Rule::pulse_width, "Hold the strobe active for at least {}."},
    {Rule::pulse_gap, "Leave the strobe inactive for at least {}."},
    {Rule::pulse_gap, "Leave the strobe inactive for at least {}."},
    {Rule::cycle_time, "Start strobes at least {} apart."},
    {Rule::select_setup, "Wait {} between selecting the chip and the first clock."},
    {Rule::select_hold, "Wait {} between the last clock and releasing the select."},
    {Rule::reset_pulse, "Hold the reset for at least {}."},
    {Rule::busy, "The chip may still be resetting; wait {} after the reset ends."},
    {Rule::read_access, "Hold the read strobe, and wait {} before sampling the bus."},
    {Rule::read_access, "Sample the bus before ending the strobe; the chip holds its answer for only {}."},
    {Rule::bus_contention, "The chip may still be driving; wait {} after a read before driving the bus."},
    {Rule::select_setup, "Leave SCL high for {} before a repeated start."},
    {Rule::select_setup, "Wait {} between a start and lowering SCL."},
    {Rule::select_hold, "Leave SCL high for {} before a stop."},
    {Rule::pulse_gap, "Leave the bus free for {} between transfers."},
    {Rule::edge_time, "Keep edges shorter than {}."},
}};

std::size_t index(Interval interval) { return static_cast<std::size_t>(interval); }

std::vector<Interval> intervals_of(const Limit& limit) {
  if (limit.second_interval) return {limit.interval, *limit.second_interval};
  return {limit.interval};
}

}  // namespace

Rule rule_of(Interval interval) { return interval_specs[index(interval)].rule; }

Duration limit_for(const std::vector<Limit>& limits, Interval interval) {
  for (const Limit& limit : limits) {
    if (limit.interval == interval || limit.second_interval == interval) return limit.value;
  }
  return {};
}

std::string_view to_string(Verdict verdict) {
  constexpr std::array names{"unchecked", "met", "undecidable", "broken"};
  return names.at(static_cast<std::size_t>(verdict));
}

Verdict TimingRow::verdict() const {
  if (broken > 0) return Verdict::broken;
  if (undecidable > 0) return Verdict::undecidable;
  return checked > 0 ? Verdict::met : Verdict::unchecked;
}

std::optional<Duration> TimingRow::margin() const {
  if (!worst) return std::nullopt;
  return is_maximum(limit.interval) ? limit.value - *worst : *worst - limit.value;
}

void TimingChecker::use(const std::vector<Limit>& limits, Strictness strictness) {
  strictness_ = strictness;
  if (!std::ranges::equal(limits, limits_, {}, &Limit::symbol, &Limit::symbol)) {
    for (const Limit& limit : limits_) {
      const TimingRow row = row_of(limit);
      if (row.checked > 0) earlier_rows_.push_back(row);
    }
    tallies_ = {};
  }
  limits_ = limits;
  for (std::size_t row = 0; row < limits_.size(); ++row) {
    for (const Interval interval : intervals_of(limits_[row])) {
      Tally& tally = tallies_[index(interval)];
      tally.in_force = true;
      tally.row = row;
      tally.met_from = sampling_.met_from(limits_[row].value);
      tally.broken_below = sampling_.broken_below(limits_[row].value);
    }
  }
  resume_earlier_rows();
}

// Moving a row back into the tally keeps the list short however often the bus is switched.
void TimingChecker::resume_earlier_rows() {
  std::erase_if(earlier_rows_, [this](const TimingRow& row) {
    const Limit* current = limit(row.limit.interval);
    if (current == nullptr || current->symbol != row.limit.symbol) return false;
    Tally& tally = tallies_[index(row.limit.interval)];
    tally.checked = row.checked;
    tally.broken = row.broken;
    tally.undecidable = row.undecidable;
    tally.shortest = tally.longest = row.worst.value_or(Duration{});
    return true;
  });
}

const Limit* TimingChecker::limit(Interval interval) const {
  const Tally& tally = tallies_[index(interval)];
  return tally.in_force ? &limits_[tally.row] : nullptr;
}

void TimingChecker::check_maximum(Interval interval, Time from, Time to, const Reporter& reporter) {
  Tally& tally = tallies_[index(interval)];
  if (!tally.in_force) return;
  ++tally.checked;
  tally.longest = std::max(tally.longest, to - from);
  if (to - from > limits_[tally.row].value) report(interval, from, to, reporter);
}

void TimingChecker::judge_doubtful(Interval interval, Time from, Time to, const Reporter& reporter) {
  Tally& tally = tallies_[index(interval)];
  if (to - from < tally.broken_below) {
    report(interval, from, to, reporter);
  } else {
    ++tally.undecidable;
  }
}

void TimingChecker::report(Interval interval, Time from, Time to, const Reporter& reporter) {
  Tally& tally = tallies_[index(interval)];
  ++tally.broken;
  const Limit& limit = limits_[tally.row];
  const bool assumed = limit.source == Provenance::assumed;
  const bool suits_clone =
      limit.clone && !is_maximum(interval) && !sampling_.provably_shorter(to - from, limit.clone->value);
  const bool is_excused = suits_clone && limit.clone->may_be_fitted;
  const auto explain = [&] {
    std::string problem = fmt::format("{} ({}) is {}; {} {} {}", limit.symbol, limit.edges, brief(to - from),
                                      assumed ? "the assumed limit is" : "the datasheet requires",
                                      is_maximum(interval) ? "at most" : "at least", to_string(limit.value));
    if (to < from) problem += " (negative: the change came inside the strobe)";
    std::string fix = fmt::format(fmt::runtime(interval_specs[index(interval)].fix), to_string(limit.value));
    if (limit.value == Duration{} && interval == Interval::address_setup)
      fix = "Set these lines before the strobe starts.";
    if (!limit.advice.empty()) fix = limit.advice;
    if (suits_clone) fix += fmt::format(" {}", limit.clone->remark);
    if (interval == Interval::reset_recovery) fix += strictness_advice(strictness_ != Strictness::lenient);
    if (interval == Interval::access && to - from < answer_time(limit.value, strictness_))
      fix +=
          " The host got an undefined byte; --set strict=no shows the picture on a chip that is quick "
          "enough.";
    return Explanation{problem + ".", fix};
  };
  // A cause of its own keeps an error from being folded into the warning.
  reporter.raise(rule_of(interval), assumed || is_excused ? Severity::warning : Severity::error,
                 is_excused ? limit.edges : limit.symbol, Measurement{limit.symbol, from, to, limit.value},
                 explain);
}

TimingRow TimingChecker::row_of(const Limit& limit) const {
  TimingRow row{limit};
  for (const Interval interval : intervals_of(limit)) {
    const Tally& tally = tallies_[index(interval)];
    if (tally.checked == 0) continue;
    row.checked += tally.checked;
    row.broken += tally.broken;
    row.undecidable += tally.undecidable;
    row.worst =
        is_maximum(interval) ? tally.longest : std::min(row.worst.value_or(Duration::max()), tally.shortest);
  }
  if (row.verdict() == Verdict::undecidable)
    row.deciding_rate = sampling_.deciding_rate(*row.worst, limit.value);
  return row;
}

std::vector<TimingRow> TimingChecker::rows() const {
  std::vector<TimingRow> rows = earlier_rows_;
  for (const Limit& limit : limits_) rows.push_back(row_of(limit));
  return rows;
}

}  // namespace lcdsim
