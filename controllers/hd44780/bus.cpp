// The chip's side of the bus: nibbles, the busy flag, and what a read returns.

#include "controllers/hd44780/hd44780.hpp"

namespace lcdsim {
namespace {

using hd44780::Work;

/// tADD: on Hitachi's chip the counter steps this long after the busy flag has cleared.
constexpr Duration address_update = 4us;

Work work_of(const Cycle& cycle) { return hd44780::work_of(is_data(cycle.transfer), cycle.value); }

std::string rounded_up(Duration wait) {
  return to_string(std::chrono::ceil<std::chrono::microseconds>(wait));
}

}  // namespace

Hd44780::Hd44780(const ChipStart& start, const Build& build)
    : build_(build), ddram_(start), cgram_(start), origin_(start.origin), startup_(start, build.variant) {
  ddram_.fill(' ');
  if (start.start == Start::power_on) {
    busy_from_ = start.origin;
    busy_time_ = {power_on_time, power_on_time, power_on_time};
  } else if (start.start == Start::running) {
    display_on_ = prefetched_ = true;
    two_lines_ = build.two_line_glass;
    address_unknown_ = true;
  }
}

void Hd44780::configure(hd44780::Oscillator oscillator, Volts vdd) {
  startup_.set_supply(vdd);
  fosc_ = oscillator.fosc;
  for (std::size_t work = 0; work < busy_times_.size(); ++work)
    busy_times_[work] = hd44780::busy_time(build_.variant, static_cast<Work>(work), oscillator);
  // The wait that is under way is the one that a script or a byte call has just spoken of.
  if (busy_with_)
    busy_time_.safe =
        std::max(busy_time_.module, busy_times_[static_cast<std::size_t>(work_of(*busy_with_))].safe);
}

void Hd44780::assume_nibble_bus(bool mid_byte) {
  use_data_lines(0xF0);
  interface_ = hd44780::Interface(true);
  if (mid_byte) interface_.take(Transfer::command, 0);
}

Answer Hd44780::answer(bool data, Time now) const {
  Answer result{.value = data_register_, .certain = prefetched_ ? data_register_known_ : std::uint8_t{0}};
  if (!data) {
    const bool stepping = busy(now) && busy_with_ && is_data(busy_with_->transfer);
    const std::uint8_t unsettled = now < address_settles_ ? address_ ^ previous_address_ : 0;
    result = {.value = static_cast<std::uint8_t>((busy(now) ? 0x80 : 0) |
                                                 (stepping ? previous_address_ : address_)),
              .certain = static_cast<std::uint8_t>(0x7F & ~unsettled),
              .ready_bits = 0x80};
  }
  if (address_unknown_) result.certain = 0;
  if (!interface_.is_in_mid_byte()) return result;
  return {.value = static_cast<std::uint8_t>(result.value << 4),
          .certain = static_cast<std::uint8_t>(result.certain << 4)};
}

void Hd44780::finish_early(Time /*now*/) { busy_from_ = never; }

void Hd44780::execute(Cycle& cycle, const Reporter& reporter) {
  if (in_switch_ && completes_switch(cycle)) return;
  const Cycle strobe = cycle;
  const std::optional<hd44780::Interface::Byte> byte = interface_.take(cycle.transfer, cycle.value);
  if (!interface_.is_4_bit()) {
    const Admission admission = admit(cycle, reporter);
    if (admission != Admission::dropped) execute_byte(cycle, admission, reporter);
  } else if (!byte) {
    cycle.outcome = Outcome::first_nibble;
    first_nibble_ = {admit(cycle, reporter), cycle.end};
  } else {
    const FirstNibble first = first_nibble_;
    cycle.value = byte->value;
    if (first.admission != Admission::dropped) {
      execute_byte(cycle, first.admission, reporter);
    } else {
      cycle.outcome = first.time == never ? Outcome::ignored : Outcome::too_early;
    }
    if (first.time != never && byte->is_torn) {
      reporter.say(
          Rule::nibble_phase,
          "RS or RW changed between the two nibbles of one byte, so the chip and the host are half a "
          "byte apart and every later byte is wrong.",
          "Look just before this for one strobe too many or too few; a busy-flag read also takes two. "
          "The nibbles 3, 3, 3, 2 bring the chip back in step.");
    }
  }
  in_switch_ = build_.variant == hd44780::Variant::st7066u && startup_.wake_ups() == 1 &&
               strobe.transfer == Transfer::command && strobe.value >> 4 == 2 && data_lines() != 0xFF &&
               !interface_.is_in_mid_byte();
  startup_.see_strobe(strobe, reporter);
}

// Sitronix's 4-bit start-up is the nibble 3 and then whole bytes. It is assumed to work because the chip
// takes the strobe after the switch for the rest of that Function Set, unless it is the start of another.
bool Hd44780::completes_switch(Cycle& cycle) {
  in_switch_ = false;
  if (cycle.transfer != Transfer::command || cycle.value >> 4 == 2) return false;
  cycle.value = 0x20 | cycle.value >> 4;
  set_function(cycle.value);
  return true;
}

Hd44780::Admission Hd44780::admit(Cycle& cycle, const Reporter& reporter) {
  const Duration elapsed = cycle.end - busy_from_;
  polled_ = polled_ || cycle.transfer == Transfer::status;
  if (busy_with_ && !polled_ && busy_from_ != never) {
    const bool is_slow = work_of(*busy_with_) == Work::clear_or_home;
    note_wait({is_slow ? "Clear or Home" : "a byte", busy_time_.certain, elapsed}, is_slow);
  }
  if (cycle.transfer == Transfer::status || is_stray_read(cycle) ||
      !reporter.sampling().provably_shorter(elapsed, busy_time_.safe)) {
    return Admission::in_time;
  }
  if (!reporter.sampling().provably_shorter(elapsed, busy_time_.module)) {
    if (busy_with_ && !polled_) report_slow_oscillator(*busy_with_, reporter.at(cycle.end));
    return Admission::in_time;
  }
  if (!reporter.sampling().provably_shorter(elapsed, busy_time_.certain)) {
    // The byte has yet to be executed, so the finding cannot describe it.
    if (busy_with_) report_early(Rule::busy_marginal, busy_time_.module, reporter.at(cycle.end));
    return Admission::in_time;
  }
  const bool lost = strictness() != Strictness::lenient;
  if (lost && cycle.outcome != Outcome::first_nibble) cycle.outcome = Outcome::too_early;
  if (busy_with_) {
    report_early(Rule::busy, busy_time_.certain, lost ? reporter : reporter.at(cycle.end));
  } else {
    reporter.raise(Rule::power_on_wait, Measurement{"power-on", busy_from_, cycle.end, power_on_time}, [&] {
      return Explanation{
          fmt::format("The access came {} after power-on, inside the chip's {} internal reset.",
                      brief(elapsed), to_string(power_on_time)),
          fmt::format("Wait more than {} before the first strobe. If the trace began long after power-on, "
                      "use --start idle.{}",
                      to_string(startup_.power_on_wait()), strictness_advice(lost))};
    });
  }
  return lost ? Admission::dropped : Admission::early;
}

// Arduino's LiquidCrystal waits 2 ms after a Clear and works nearly everywhere, so that margin is only a
// note.
void Hd44780::report_slow_oscillator(const Cycle& before, const Reporter& reporter) const {
  const Duration elapsed = reporter.time() - busy_from_;
  constexpr double share_that_arduino_waits = 2ms / 2.16ms;
  const Duration nearly_safe = scale(busy_time_.safe, share_that_arduino_waits);
  const bool is_risky = reporter.sampling().provably_shorter(elapsed, nearly_safe);
  reporter.raise(
      Rule::busy_marginal, is_risky ? Severity::warning : Severity::note,
      is_risky ? "slow oscillator" : "slowest oscillator",
      Measurement{"busy", busy_from_, reporter.time(), busy_time_.safe}, [&] {
        return Explanation{
            fmt::format("The access came {} after \"{}\". That is enough only if the oscillator "
                        "runs at {:.0f} kHz or "
                        "more, and the datasheet lets it be as slow as {}.",
                        brief(elapsed), describe(before),
                        std::ceil(fosc_.value * to_seconds(busy_time_.module) / to_seconds(elapsed) / 1e3),
                        to_string(hd44780::slowest_fosc)),
            fmt::format("{} {}. If you know your module's oscillator, give it with --set fosc.",
                        is_risky ? "Wait" : "Few modules are that slow; to cover them all, wait",
                        rounded_up(busy_time_.safe))};
      });
}

void Hd44780::report_early(Rule rule, Duration required, const Reporter& reporter) const {
  reporter.raise(rule, Measurement{"busy", busy_from_, reporter.time(), required}, [&] {
    const std::string lead = fmt::format("The access came {} after \"{}\"",
                                         brief(reporter.time() - busy_from_), describe(*busy_with_));
    const bool lost = rule == Rule::busy && strictness() != Strictness::lenient;
    const Duration slowest =
        hd44780::busy_time(build_.variant, work_of(*busy_with_), {hd44780::slowest_fosc, true}).module;
    const std::string margin = slowest > busy_time_.module
                                   ? fmt::format("; {} also covers a slow oscillator ({})",
                                                 rounded_up(slowest), to_string(hd44780::slowest_fosc))
                                   : "";
    return Explanation{
        rule == Rule::busy
            ? fmt::format("{}, which takes at least {} at fosc = {}, so {}.", lead, brief(required),
                          to_string(fosc_), early_fate(lost))
            : fmt::format(
                  "{}. That is enough for Hitachi's chip, but the module allows itself {} at fosc = {}.",
                  lead, brief(required), to_string(fosc_)),
        fmt::format("Wait {}{}.{}", rounded_up(busy_time_.module), margin, strictness_advice(lost))};
  });
}

void Hd44780::execute_byte(Cycle& cycle, Admission admission, const Reporter& reporter) {
  if (cycle.transfer == Transfer::status) return;
  const bool eight_bit = data_lines() == 0xFF;
  const bool stray = is_stray_read(cycle);
  const std::uint8_t address_before = address_;
  const bool data = is_data(cycle.transfer);
  data ? access_ram(cycle, reporter) : command(cycle, reporter);
  if (!stray) startup_.see_byte(cycle, eight_bit, reporter);
  if (cycle.outcome == Outcome::ignored || admission == Admission::early || stray) return;
  busy_from_ = cycle.end;
  polled_ = false;
  busy_time_ = busy_times_[static_cast<std::size_t>(work_of(cycle))];
  busy_with_ = cycle;
  previous_address_ = address_before;
  address_settles_ =
      cycle.end + std::max(busy_time_.module, busy_time_.certain + (data ? address_update : 0us));
}

void Hd44780::conclude(Ending ending, const Reporter& reporter) const {
  if (ending == Ending::complete) {
    startup_.judge_function_sets(reporter);
    glyphs_.conclude(reporter);
  }
  if (ending != Ending::complete || !interface_.is_in_mid_byte() || first_nibble_.time == never) return;
  reporter.at(first_nibble_.time)
      .say(Rule::nibble_phase, "The trace ends with half a byte sent on the 4-bit bus.",
           "Look for one strobe too many or too few; every byte after it was put together from the wrong "
           "halves.");
}

}  // namespace lcdsim
