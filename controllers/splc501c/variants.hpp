// What tells the chips of the ST7565 family apart.

#pragma once

#include "controllers/instruction_set.hpp"

namespace lcdsim::splc501c {

enum class Op : std::uint8_t {
  column,
  ratio,
  power,
  start_line,
  volume,
  adc,
  bias,
  all_on,
  inverse,
  indicator_off,
  indicator_on,
  display,
  page,
  com,
  begin_rmw,
  end_rmw,
  reset,
  driving_mode,
  page_blink,
  booster,
  advanced,
  nop,
  test,
  undefined,
};

struct Variant {
  /// As a module's file has it.
  std::string_view id;
  InstructionSet<Op> instructions;
  std::string (*describe)(const Cycle&);
  /// Of the resistor ratios 0 to 7.
  std::array<double, 8> gains;
  Volts vreg;
  /// By the low two bits of the booster command's operand. Zeros if it has no such command.
  std::array<int, 4> step_ups{};
  /// The status bits that mean the opposite of an SPLC501C's, and those that are always 0.
  std::uint8_t inverted_status = 0;
  std::uint8_t absent_status = 0;
  /// The ADC command mirrors later writes, and not what is on show.
  bool adc_acts_on_writes = false;
  /// Its advanced control after a reset.
  std::uint8_t advanced = 0;
  /// How long it takes to reset itself at power-on. Zero if it needs its reset pin.
  Duration power_on_reset{};
  /// Its datasheet says that a code which it does not list does nothing.
  bool ignores_unlisted_codes = false;
  /// Its datasheet limits the drive voltage, and not the booster's.
  bool is_rated_by_drive = false;
};

/// `id` must be that of a chip of this family.
const Variant& variant_named(std::string_view id);
/// Of all the variants together.
const CommandUses& command_uses();

/// The regulator's resistor ratio and electronic volume.
struct RegulatorSetting {
  int ratio = 4;
  int volume = 32;

  /// `external_gain` is 1 + Rb/Ra of a divider on VR, which then replaces the internal resistors.
  Volts output(const Variant& variant, Volts vreg, std::optional<double> external_gain = {}) const;
  /// Prefers a volume in mid-range, which leaves room to adjust.
  static RegulatorSetting closest_to(Volts wanted, const Variant& variant, Volts vreg,
                                     std::optional<double> external_gain = {});
};

}  // namespace lcdsim::splc501c
