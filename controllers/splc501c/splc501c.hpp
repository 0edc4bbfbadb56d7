// SPLC501C, and its relatives ST7565R, ST7567 and UC1701.
//
// Pins: DB0-DB7, A0, WR, RD, CS1 and RES. PS and C86 choose the 8080, 6800 or serial bus, and IRS the
// resistors.
//
// Modelled: 132 x 65 bits of RAM, the scan directions, the drive supply, page blink and read-modify-write.
//
// Not modelled: execution times, so BUSY shows only during a reset. The static indicator and the driving mode
// are stored but change nothing visible.

#pragma once

#include "controllers/paged_chip.hpp"
#include "controllers/splc501c/page_order.hpp"
#include "controllers/splc501c/variants.hpp"

namespace lcdsim {

class Splc501c final : public PagedChip {
 public:
  static constexpr int columns = 132;
  static constexpr int pages = 9;
  static constexpr int lines = 64;
  static constexpr int all_power_circuits = 7;
  static constexpr Duration blink_phase = 500ms;
  using DisplayRam = Ram<std::size_t{columns} * pages>;

  /// Which chip it is and how its pins are strapped, and the registers that a running host would have set.
  struct Mounting {
    const splc501c::Variant* variant;
    int duty;
    bool adc_normal;
    bool com_normal;
    int start_line;
    /// As 0xA3 chooses.
    bool low_bias;
    splc501c::RegulatorSetting regulator;
  };

  struct ScanDirections {
    bool adc_normal;
    bool com_normal;
  };

  Splc501c(const ChipStart& start, const Mounting& mounting);

  static constexpr int bias_for(int duty, bool low) {
    return duty == 65 ? (low ? 7 : 9) : duty == 33 ? (low ? 5 : 6) : (low ? 6 : 8);
  }

  Answer answer(bool data, Time now) const override;
  void execute(Cycle& cycle, const Reporter& reporter) override;
  void enter_reset() override;
  Inspection inspect(Time now) const override;
  static Sequence start_up(const Mounting& mounting);
  static Sequence go_to(int address);

  bool display_on() const { return hard_.display_on; }
  bool all_on() const { return hard_.all_on; }
  bool inverse() const { return hard_.inverse; }
  bool power_save() const { return !hard_.display_on && hard_.all_on; }
  bool adc_normal() const { return hard_.adc_normal; }
  /// As they were when the first picture came on show, or else as they are.
  ScanDirections first_directions() const {
    return first_directions_.value_or(ScanDirections{hard_.adc_normal, soft_.com_normal});
  }
  bool draws_pages_backwards() const { return page_order_.is_backwards(); }
  int start_line() const { return soft_.start_line; }
  int bias() const { return bias_for(duty_, hard_.low_bias); }
  const splc501c::Variant& variant() const { return *variant_; }
  /// The share of its reference voltage that is lost with each degree.
  double temperature_coefficient() const {
    return (hard_.advanced & steep_compensation) != 0 ? 0.0011 : 0.0005;
  }
  /// By which the booster may multiply `vdd`.
  int largest_step_up(Volts vdd) const;
  /// Bit 2 booster, bit 1 regulator, bit 0 follower.
  int power_circuits() const { return hard_.power; }
  splc501c::RegulatorSetting regulator() const { return soft_.regulator; }
  bool ratio_was_set() const { return soft_.ratio_set; }
  const DisplayRam& ram() const { return ram_; }
  RamBit shown_at(int segment, int common) const;
  /// The RAM pages that blinking blanks at `now`, one bit a page.
  std::uint8_t blanked_pages(Time now) const;
  bool blinks() const { return soft_.blinking_pages != 0; }

 private:
  /// Bits of the UC1701's advanced control.
  enum Advanced : std::uint8_t { wraps_pages = 0x01, wraps_columns = 0x02, steep_compensation = 0x80 };

  /// What only /RES resets.
  struct HardRegisters {
    bool display_on = false;
    bool inverse = false;
    bool all_on = false;
    bool adc_normal = true;
    bool low_bias = false;
    int booster = 0;
    int power = 0;
    int driving_mode = 0;
    std::uint8_t advanced = 0;
  };
  /// What the Reset command resets too.
  struct SoftRegisters {
    int start_line = 0;
    int page = 0;
    int column = 0;
    /// The last column has been written, and the counter could not move on.
    bool column_stopped = false;
    bool com_normal = true;
    /// Set in read-modify-write mode.
    std::optional<int> saved_column;
    bool indicator_on = false;
    int indicator_mode = 0;
    splc501c::RegulatorSetting regulator;
    bool ratio_set = false;
    std::uint8_t blinking_pages = 0;
  };

  void command(Cycle& cycle, const Reporter& reporter);
  void second_byte(Cycle& cycle);
  void set_adc(bool normal);
  void step_column();
  void check_power_on_wait(const Reporter& reporter) const;
  void report_unlisted_code(Cycle& cycle, const Reporter& reporter) const;
  void report_missing_operand(const Reporter& reporter) const;
  void set_column(Cycle& cycle, const Reporter& reporter);
  void access_ram(Cycle& cycle, const Reporter& reporter);
  bool address_valid() const { return soft_.page < pages && soft_.column < columns; }

  const splc501c::Variant* variant_;
  int duty_;
  DisplayRam ram_;
  HardRegisters hard_;
  SoftRegisters soft_;
  /// The first byte of a two-byte command, or 0.
  std::uint8_t pending_ = 0;
  Time origin_;
  bool has_drawn_ = false;
  std::optional<ScanDirections> first_directions_;
  PageOrder page_order_;
  /// It has just been powered, and has had neither a command nor a reset.
  bool is_powering_up_;
};

}  // namespace lcdsim
