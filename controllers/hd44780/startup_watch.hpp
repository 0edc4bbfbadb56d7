#pragma once

#include "controllers/ram.hpp"

namespace lcdsim::hd44780 {

/// `compatible` is an unnamed equivalent, with the slightly longer execution times that modules quote.
enum class Variant : std::uint8_t { compatible, hd44780u, st7066u, aip31068 };

constexpr Duration power_on_wait(Variant variant, Volts vdd) {
  return variant == Variant::st7066u || (variant == Variant::hd44780u && vdd < Volts{4.5}) ? 40ms : 15ms;
}

/// Compares a host's start-up with the datasheet's: wait, wake the chip with three Function Sets (two on the
/// ST7066U, one on the AiP31068), choose the bus width, then set the lines and font. It only raises findings;
/// the chip never depends on it.
class StartupWatch {
 public:
  StartupWatch(const ChipStart& start, Variant variant);
  void set_supply(Volts vdd) { power_on_wait_ = hd44780::power_on_wait(variant_, vdd); }
  Duration power_on_wait() const { return power_on_wait_; }
  int wake_ups() const { return wake_ups_; }
  /// The first strobe of the start-up, which undoes whatever came before; `never` if there was none.
  Time woken_at() const { return wake_ups_ == wake_ups_needed ? wake_times_[0] : never; }

  /// Every strobe as latched, dropped ones too.
  void see_strobe(const Cycle& strobe, const Reporter& reporter) {
    if (strobe.transfer == Transfer::status && run_.count > 0 && !run_.changed_width)
      read_before_switch_ = true;
    if (wake_ups_ >= wake_ups_needed) return;
    watch_for_whole_bytes(strobe, reporter);
    follow_wake_up(strobe, reporter);
  }
  /// Every byte executed, other than a status read, with the bus width that it came by.
  void see_byte(const Cycle& cycle, bool eight_bit, const Reporter& reporter);

  /// Judges the latest run of Function Sets, which the next other byte or the end of the trace completes.
  void judge_function_sets(const Reporter& reporter) const;
  /// Nothing has been set up yet, so a stray strobe does no harm.
  bool before_first_step() const { return !function_set_ && !complained_; }

 private:
  static constexpr int wake_ups_needed = 3;

  /// Function Sets that came one after another.
  struct FunctionSets {
    int count = 0;
    bool changed_width = false;
    /// The N and F bits that the last one leaves.
    std::uint8_t format = 0;
    Time end = never;
  };

  void follow_wake_up(const Cycle& strobe, const Reporter& reporter);
  void watch_for_whole_bytes(const Cycle& strobe, const Reporter& reporter);
  void judge_wake_up(const Reporter& reporter) const;

  Variant variant_;
  Duration power_on_wait_{};
  Time power_on_ = never;
  int wake_ups_ = 0;
  std::array<Time, wake_ups_needed> wake_times_{never};
  bool polled_too_soon_ = false;
  bool function_set_ = false;
  /// A strobe among the Function Sets was a read, perhaps because R/W was left high.
  bool read_before_switch_ = false;
  bool awaiting_function_set_ = false;
  /// The Function Set that chose the 4-bit bus, if the host drove all eight lines for it.
  std::optional<std::uint8_t> wide_switch_;
  bool complained_ = false;
  /// DB4-DB7 at the latest strobes before the wake-up, the last in the low bits.
  std::uint64_t nibbles_ = 0;
  FunctionSets run_;
  /// The N and F bits that the chip has been used with.
  std::optional<std::uint8_t> used_format_;
};

}  // namespace lcdsim::hd44780
