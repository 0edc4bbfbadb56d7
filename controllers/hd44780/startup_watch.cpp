#include "controllers/hd44780/startup_watch.hpp"

#include <utility>

#include "controllers/hd44780/hd44780.hpp"

namespace lcdsim::hd44780 {
namespace {

/// The least time before one of the Function Sets that wake the chip.
struct WakeUpWait {
  Duration length;
  std::string_view place;
};
constexpr std::array<WakeUpWait, 3> wake_up_waits{{{{}, "power-on and the first Function Set"},
                                                   {4100us, "the first and second Function Set"},
                                                   {100us, "the second and third Function Set"}}};

constexpr int function_sets_needed(Variant variant) {
  return variant == Variant::aip31068 ? 1 : variant == Variant::st7066u ? 2 : 3;
}

std::string_view start_up_advice(Variant variant) {
  switch (variant) {
    case Variant::aip31068:
      return "Wait 15 ms, then send Function Set, Display Control, Clear and Entry Mode.";
    case Variant::st7066u:
      return "Wait 40 ms, then send Function Set twice, 39 us apart; on a 4-bit bus, send the lone nibble 3 "
             "first.";
    case Variant::hd44780u:
      return "Wait 15 ms (40 ms below 4.5 V), then send Function Set 0x3x three times, 4.1 ms and 100 us "
             "apart. "
             "The ST7066U clone needs only two (--set chip=st7066u).";
    default:
      return "Wait 15 ms, then send Function Set 0x3x three times, 4.1 ms and 100 us apart. For a capture "
             "that "
             "begins in mid-stream, use --start running.";
  }
}

}  // namespace

StartupWatch::StartupWatch(const ChipStart& start, Variant variant) : variant_(variant) {
  if (start.start == Start::power_on) power_on_ = start.origin;
  if (start.start != Start::running) return;
  wake_ups_ = wake_ups_needed;
  function_set_ = true;
}

void StartupWatch::follow_wake_up(const Cycle& strobe, const Reporter& reporter) {
  if (strobe.transfer == Transfer::status) {
    polled_too_soon_ = wake_ups_ > 0;
  } else if (variant_ == Variant::aip31068) {
    if (strobe.transfer != Transfer::command || strobe.value >> 5 != 1) return;
    wake_times_[0] = strobe.end;
    wake_ups_ = wake_ups_needed;
    judge_wake_up(reporter);
  } else if (variant_ == Variant::st7066u && wake_ups_ == 1 && strobe.transfer == Transfer::command &&
             strobe.value >> 5 == 1) {
    wake_ups_ = wake_ups_needed;
    judge_wake_up(reporter);
  } else if (strobe.transfer == Transfer::command && strobe.value >> 4 == 3) {
    wake_times_.at(wake_ups_++) = strobe.end;
    if (wake_ups_ == wake_ups_needed) judge_wake_up(reporter);
  } else {
    wake_ups_ = 0;
    polled_too_soon_ = false;
  }
}

// The nibbles 0 3, 0 3, 0 3, 0 2 are in step, and 3 0, 3 0, 3 0, 2 0 are not; only the first strobe tells
// which.
void StartupWatch::watch_for_whole_bytes(const Cycle& strobe, const Reporter& reporter) {
  constexpr std::uint64_t begun = 0xF;
  nibbles_ = (nibbles_ == 0 ? begun : nibbles_) << 4 | strobe.value >> 4;
  if (strobe.transfer != Transfer::command || (nibbles_ != 0xF30303020 && nibbles_ != 0xF303020)) return;
  complained_ = true;
  reporter.at(strobe.start)
      .in(Layer::start_up)
      .say(Rule::init_sequence,
           "The start-up's lone nibbles were sent as whole bytes (3 0, 3 0, 2 0), which leaves the chip half "
           "a byte out of step.",
           "Send only the high nibble of those: 3, 3, 3, 2, one strobe each.");
}

void StartupWatch::judge_wake_up(const Reporter& reporter) const {
  for (std::size_t step = 0;
       step < (function_sets_needed(variant_) < wake_ups_needed ? 1 : wake_up_waits.size()); ++step) {
    const Time from = step == 0 ? power_on_ : wake_times_[step - 1];
    const Duration waited = wake_times_[step] - from;
    const WakeUpWait wait{step == 0 ? power_on_wait_ : wake_up_waits[step].length, wake_up_waits[step].place};
    // Sooner than the power-on time is an error of its own.
    if (step == 0 && reporter.sampling().provably_shorter(waited, Hd44780::power_on_time)) continue;
    if (!reporter.sampling().provably_shorter(waited, wait.length)) continue;
    reporter.at(wake_times_[step])
        .raise(Rule::init_sequence, Measurement{wait.place, from, wake_times_[step], wait.length}, [&] {
          return Explanation{fmt::format("Start-up left {} between {}; the datasheet asks for more than {}.",
                                         brief(waited), wait.place, to_string(wait.length)),
                             "Lengthen the wait: it is what lets the chip recover from any state."};
        });
  }
  if (polled_too_soon_) {
    reporter.say(Rule::init_sequence, "The busy flag was read between the first Function Sets of start-up.",
                 "Use fixed waits there: the bus width is not yet known, so the flag cannot be read.");
  }
}

void StartupWatch::judge_function_sets(const Reporter& reporter) const {
  const bool new_start_up = run_.count >= function_sets_needed(variant_) || run_.changed_width;
  if (run_.count == 0 || new_start_up || used_format_.value_or(run_.format) == run_.format) return;
  reporter.at(run_.end).say(
      Rule::undefined_command,
      "A Function Set changed the lines or the font after start-up, which the datasheet forbids unless the "
      "bus width changes too. It is carried out here, but a real chip may ignore it.",
      "Choose the lines and the font during start-up, or repeat the whole start-up.");
}

void StartupWatch::see_byte(const Cycle& cycle, bool eight_bit, const Reporter& reporter) {
  const bool command = cycle.transfer == Transfer::command;
  if (command && cycle.value >> 5 == 1) {
    function_set_ = true;
    const bool chooses_eight_bits = (cycle.value & 0x10) != 0 || variant_ == Variant::aip31068;
    awaiting_function_set_ = eight_bit && !chooses_eight_bits;
    const bool drives_low_lines = (cycle.open_lines & 0x0F) == 0 && (cycle.value & 0x0F) != 0;
    wide_switch_ = awaiting_function_set_ && drives_low_lines ? std::optional(cycle.value) : std::nullopt;
    // Two lines leave no choice of font.
    const auto format = static_cast<std::uint8_t>(cycle.value & ((cycle.value & 0x08) != 0 ? 0x08 : 0x04));
    run_ = {run_.count + 1, run_.changed_width || eight_bit != chooses_eight_bits, format, cycle.end};
    return;
  }
  if (run_.count > 0) {
    judge_function_sets(reporter);
    used_format_ = std::exchange(run_, {}).format;
  }
  if (complained_) return;
  const auto complain = [&](std::string_view problem, std::string_view fix) {
    complained_ = true;
    const bool is_awake = wake_ups_ >= wake_ups_needed || wide_switch_;
    // Some drivers only send their Function Set late, so it takes more than that to explain a picture.
    const bool is_root = is_awake && (eight_bit || wide_switch_ || read_before_switch_);
    reporter.in(is_root ? Layer::start_up : Layer::none)
        .raise(Rule::init_sequence, is_awake ? "bus width" : "no wake-up", [&] {
          return Explanation{std::string(problem), std::string(fix)};
        });
  };
  if (wake_ups_ < wake_ups_needed && !wide_switch_) {
    if (command && (cycle.value & 0xFC) != 0x0C) return;
    complain("The chip is used without the datasheet's start-up, which works only after a clean power-up.",
             start_up_advice(variant_));
    return;
  }
  const bool is_narrow = eight_bit && (cycle.open_lines & 0x0F) == 0x0F;
  if (!is_narrow && !awaiting_function_set_) return;
  const std::string about_reads =
      read_before_switch_ ? " A strobe was a read: check that RW is low again after any poll." : "";
  if (is_narrow) {
    complain(
        "DB0-DB3 are open, but the chip is still in 8-bit mode, so it takes each nibble for a whole byte.",
        "Send the lone nibble 2 as a write after the three 3s." + about_reads);
  } else if (wide_switch_) {
    complain(
        fmt::format(
            "Function Set 0x{:02X} came on eight data lines and switched the chip to the 4-bit bus, so it "
            "takes two of the host's bytes for one.",
            *wide_switch_),
        fmt::format("On an 8-bit bus, send 0x{:02X} in its place.", *wide_switch_ | 0x10));
  } else {
    complain(
        "The switch to the 4-bit bus was not followed by a whole Function Set, so the bytes may be out of "
        "step.",
        "Send the lone nibble 2, then 0x28 as two nibbles." + about_reads);
  }
}

}  // namespace lcdsim::hd44780
