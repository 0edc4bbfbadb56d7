// HD44780 and its clones, and the AiP31068 behind its I2C port.
//
// Pins: RS, RW, E and DB0-DB7, or DB4-DB7 alone, on a 6800 bus.
//
// Modelled: 80 characters of DDRAM, 64 bytes of CGRAM, two ROMs, the cursor, the display shift, and execution
// times that scale with the oscillator.
//
// Not modelled: a supply that rises too slowly for the internal reset.

#pragma once

#include <bitset>

#include "controllers/hd44780/busy_time.hpp"
#include "controllers/hd44780/glyph_watch.hpp"
#include "controllers/hd44780/interface.hpp"
#include "controllers/hd44780/rom.hpp"
#include "controllers/hd44780/startup_watch.hpp"
#include "controllers/hd44780/text_runs.hpp"
#include "controllers/instruction_set.hpp"
#include "controllers/ram.hpp"

namespace lcdsim {

class Hd44780 final : public Chip {
 public:
  static constexpr std::uint8_t ddram_memory = 0;
  static constexpr std::uint8_t cgram_memory = 1;

  /// Its first address.
  static constexpr int second_line = 0x40;
  static constexpr Duration power_on_time = 10ms;

  /// What one common line shows in one character column.
  struct Cell {
    std::uint8_t address;
    std::uint8_t code;
    int row;
    /// Where the row's dots are, for a user-defined glyph.
    std::optional<std::uint8_t> cgram_address;
  };

  struct Build {
    hd44780::Variant variant;
    hd44780::Rom rom;
    /// What a running host would have chosen.
    bool two_line_glass;
  };

  Hd44780(const ChipStart& start, const Build& build);
  Time woken_at() const { return startup_.woken_at(); }
  void configure(hd44780::Oscillator oscillator, Volts vdd);
  /// For a capture that starts in mid-stream on a 4-bit bus. A `mid_byte` first strobe is thrown away.
  void assume_nibble_bus(bool mid_byte);

  Answer answer(bool data, Time now) const override;
  void execute(Cycle& cycle, const Reporter& reporter) override;
  void finish_early(Time now) override;
  void conclude(Ending ending, const Reporter& reporter) const override;
  Inspection inspect(Time now) const override;
  static std::string describe(const Cycle& cycle);
  /// For a chip that has no choice of bus width.
  static std::string describe_without_width(const Cycle& cycle);
  static const CommandUses& command_uses();
  /// What follows the nibbles 3, 3, 3, 2.
  Sequence start_up() const;
  static Sequence go_to(int address);

  bool display_on() const { return display_on_; }
  bool blinks() const { return display_on_ && blink_on_; }
  Duration blink_phase() const;
  /// The common lines scanned: 8, 11 or 16.
  int duty() const { return two_lines_ ? 16 : large_font_ ? 11 : 8; }
  /// Whether the host set this DDRAM address and then began a run of text there.
  bool text_began_at(int address) const { return text_starts_[address]; }
  bool has_shifted() const { return has_shifted_; }
  bool has_overlapping_glyphs() const { return glyphs_.saw_overlap(); }
  const Ram<128>& ddram() const { return ddram_; }
  const Ram<64>& cgram() const { return cgram_; }
  /// Nothing while the display is off, or for a common line that is not scanned.
  std::optional<Cell> cell(int column, int common) const;
  /// Five dots with the cursor and blink, bit 4 on the left.
  std::uint8_t dots(const Cell& cell, Time now) const;

 private:
  /// An early byte that is carried out all the same leaves the busy time as it would have been without it.
  enum class Admission : std::uint8_t { in_time, early, dropped };

  struct FirstNibble {
    Admission admission = Admission::dropped;
    /// When it was latched, or `never` if that was before the trace.
    Time time = never;
  };

  Admission admit(Cycle& cycle, const Reporter& reporter);
  bool completes_switch(Cycle& cycle);
  void report_slow_oscillator(const Cycle& before, const Reporter& reporter) const;
  void report_early(Rule rule, Duration required, const Reporter& reporter) const;
  void execute_byte(Cycle& cycle, Admission admission, const Reporter& reporter);
  void command(Cycle& cycle, const Reporter& reporter);
  void set_function(std::uint8_t code);
  void set_ddram_address(std::uint8_t address, const Reporter& reporter);
  void access_ram(Cycle& cycle, const Reporter& reporter);
  std::uint8_t valid_ddram_address(int address) const;
  void step_address(bool up);
  void shift_display(bool left);
  void prefetch();
  /// Pins that start out high, as a PCF8574's do, make a data read that no one meant.
  bool is_stray_read(const Cycle& cycle) const {
    return cycle.transfer == Transfer::read_data && startup_.before_first_step();
  }
  bool busy(Time now) const { return now - busy_from_ < busy_time_.module; }

  Build build_;
  Ram<128> ddram_;
  Ram<64> cgram_;
  std::uint8_t address_ = 0;
  bool in_cgram_ = false;
  /// A capture that starts in mid-stream does not show where the counter stood.
  bool address_unknown_ = false;
  std::uint8_t data_register_ = ' ';
  std::uint8_t data_register_known_ = 0;
  bool prefetched_ = false;
  int shift_ = 0;
  bool has_shifted_ = false;
  std::bitset<128> text_starts_;
  hd44780::TextRuns text_runs_;
  hd44780::GlyphWatch glyphs_;
  bool increment_ = true;
  bool shift_on_write_ = false;
  bool display_on_ = false;
  bool cursor_on_ = false;
  bool blink_on_ = false;
  bool two_lines_ = false;
  bool large_font_ = false;
  hd44780::Interface interface_;
  FirstNibble first_nibble_;
  /// An ST7066U has taken the high nibble of the Function Set that chose the 4-bit bus.
  bool in_switch_ = false;

  Hertz fosc_;
  /// For each kind of work.
  std::array<hd44780::BusyTime, 3> busy_times_{};
  Time origin_;
  Time busy_from_ = never;
  hd44780::BusyTime busy_time_;
  /// The busy flag has been read since the last byte.
  bool polled_ = false;
  /// The byte being executed; none during the power-on reset.
  std::optional<Cycle> busy_with_;
  /// The address counter before that byte, which a real chip may show until `address_settles_`.
  std::uint8_t previous_address_ = 0;
  Time address_settles_ = never;
  hd44780::StartupWatch startup_;
};

}  // namespace lcdsim
