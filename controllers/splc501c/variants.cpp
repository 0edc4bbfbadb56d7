#include "controllers/splc501c/variants.hpp"

#include "controllers/paged_chip.hpp"

namespace lcdsim::splc501c {
namespace {

constexpr auto common_instructions = std::to_array<Instruction<Op>>({
    {0x00, 0x0F, Op::column, "Set column, low nibble", Operand::number, Role::column_low},
    {0x10, 0x1F, Op::column, "Set column, high nibble", Operand::number, Role::column},
    {0x20, 0x27, Op::ratio, "Resistor ratio", Operand::number, Role::set_up},
    {0x28, 0x2F, Op::power, "Power control", Operand::number, Role::set_up},
    {0x40, 0x7F, Op::start_line, "Set start line", Operand::number, Role::scroll},
    {0x81, 0x81, Op::volume, "Electronic volume", Operand::none, Role::plain, 1},
    {0xA0, 0xA0, Op::adc, "ADC normal", Operand::none, Role::set_up},
    {0xA1, 0xA1, Op::adc, "ADC reverse", Operand::none, Role::set_up},
    {0xA2, 0xA2, Op::bias, "Bias 1/9 (at 1/65 duty)", Operand::none, Role::set_up},
    {0xA3, 0xA3, Op::bias, "Bias 1/7 (at 1/65 duty)", Operand::none, Role::set_up},
    {0xA4, 0xA5, Op::all_on, "All points", Operand::off_on},
    {0xA6, 0xA7, Op::inverse, "Inverse", Operand::off_on},
    {0xAE, 0xAF, Op::display, "Display", Operand::off_on, Role::display_on},
    {0xB0, 0xBF, Op::page, "Set page", Operand::number, Role::page},
    {0xC0, 0xC7, Op::com, "COM scan normal", Operand::none, Role::set_up},
    {0xC8, 0xCF, Op::com, "COM scan reverse", Operand::none, Role::set_up},
    {0xE0, 0xE0, Op::begin_rmw, "Read-modify-write"},
    {0xE2, 0xE2, Op::reset, "Reset", Operand::none, Role::set_up},
    {0xE3, 0xE3, Op::nop, "No operation"},
    {0xEE, 0xEE, Op::end_rmw, "End"},
});

template <std::size_t Own>
constexpr auto with_common(const std::array<Instruction<Op>, Own>& own) {
  std::array<Instruction<Op>, common_instructions.size() + Own> all{};
  std::ranges::copy(own, std::ranges::copy(common_instructions, all.begin()).out);
  return all;
}

constexpr Instruction<Op> with_operand(std::uint8_t code, Op op, std::string_view name,
                                       Role role = Role::plain) {
  return {code, code, op, name, Operand::none, role, 1};
}

constexpr Instruction<Op> indicator_off{0xAC, 0xAC, Op::indicator_off, "Static indicator off"};
constexpr Instruction<Op> indicator_on = with_operand(0xAD, Op::indicator_on, "Static indicator on");
constexpr Instruction<Op> booster_ratio = with_operand(0xF8, Op::booster, "Booster ratio", Role::set_up);
constexpr Instruction<Op> advanced_control =
    with_operand(0xFA, Op::advanced, "Advanced control", Role::set_up);

constexpr auto splc501c_instructions = with_common(std::to_array<Instruction<Op>>({
    indicator_off,
    indicator_on,
    with_operand(0xD2, Op::driving_mode, "Driving mode"),
    {0xD4, 0xD4, Op::test, "(factory test)"},
    with_operand(0xD5, Op::page_blink, "Page blink"),
    {0xF0, 0xFF, Op::test, "(factory test)"},
}));
constexpr auto st7565r_instructions = with_common(std::to_array<Instruction<Op>>({
    indicator_off,
    indicator_on,
    {0xF0, 0xF7, Op::test, "(factory test)"},
    booster_ratio,
    {0xF9, 0xFF, Op::test, "(factory test)"},
}));
constexpr auto st7567_instructions = with_common(std::to_array<Instruction<Op>>({
    booster_ratio,
    {0xFE, 0xFF, Op::test, "(factory test)"},
}));
constexpr auto uc1701_instructions = with_common(std::to_array<Instruction<Op>>({
    {0xAC, 0xAC, Op::nop, "Static indicator off (no effect)"},
    with_operand(0xAD, Op::nop, "Static indicator on (no effect)"),
    with_operand(0xF8, Op::booster, "Booster ratio (no effect)"),
    advanced_control,
    {0xFB, 0xFF, Op::test, "(factory test)", Operand::none, Role::plain, 1},
}));

constexpr auto usual_codes = std::to_array<UsualCodes>(
    {{0x00, 0x0F, 0.005},  {0x00, 0x00, 0.09},     {0x04, 0x04, 0.025},    {0x10, 0x18, 0.005},
     {0x10, 0x10, 0.12},   {0x20, 0x27, 0.004},    {0x28, 0x2E, 0.002},    {0x2F, 0x2F, 0.025},
     {0x40, 0x7F, 0.0004}, {0x40, 0x40, 0.025},    {0x60, 0x60, 0.003},    {0x81, 0x81, 0.025},
     {0xA0, 0xA3, 0.015},  {0xA4, 0xA6, 0.012, 2}, {0xA5, 0xA7, 0.005, 2}, {0xAC, 0xAC, 0.004},
     {0xAD, 0xAD, 0.001},  {0xAE, 0xAE, 0.015},    {0xAF, 0xAF, 0.025},    {0xB0, 0xB7, 0.03},
     {0xB8, 0xB8, 0.002},  {0xC0, 0xC8, 0.015, 8}, {0xE0, 0xE0, 0.004},    {0xE2, 0xE2, 0.018},
     {0xE3, 0xE3, 0.002},  {0xEE, 0xEE, 0.004},    {0xF8, 0xF8, 0.008}});

template <std::size_t Index>
std::string describe_for(const Cycle& cycle);

constexpr std::array even_gains{3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5};

constexpr auto variants = std::to_array<Variant>({
    {.id = "splc501c",
     .instructions = {splc501c_instructions, Op::undefined},
     .describe = describe_for<0>,
     .gains = {3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.4},
     .vreg = Volts{2.22}},
    {.id = "st7565r",
     .instructions = {st7565r_instructions, Op::undefined},
     .describe = describe_for<1>,
     .gains = even_gains,
     .vreg = Volts{2.1},
     .step_ups = {4, 5, 4, 6}},
    {.id = "st7567",
     .instructions = {st7567_instructions, Op::undefined},
     .describe = describe_for<2>,
     .gains = even_gains,
     .vreg = Volts{2.1},
     .step_ups = {4, 5, 4, 5},
     .inverted_status = 0x40,
     .absent_status = 0x80,
     .adc_acts_on_writes = true},
    {.id = "uc1701",
     .instructions = {uc1701_instructions, Op::undefined},
     .describe = describe_for<3>,
     .gains = {3.769, 4.396, 5.020, 5.643, 6.266, 6.891, 7.517, 8.143},
     .vreg = Volts{1.68},
     .step_ups = {5, 5, 5, 5},
     .inverted_status = 0x60,
     .adc_acts_on_writes = true,
     .advanced = 0x90,
     .power_on_reset = 5ms,
     .ignores_unlisted_codes = true,
     .is_rated_by_drive = true},
});

template <std::size_t Index>
std::string describe_for(const Cycle& cycle) {
  const Variant& variant = variants[Index];
  if (cycle.transfer != Transfer::command) return describe_paged_access(cycle, variant.inverted_status);
  if (cycle.meaning == 0) return variant.instructions.describe(cycle.value);
  return fmt::format("0x{:02X}, the operand of {}", cycle.value,
                     variant.instructions.describe(cycle.meaning));
}

}  // namespace

const Variant& variant_named(std::string_view id) { return *std::ranges::find(variants, id, &Variant::id); }

const CommandUses& command_uses() {
  static constexpr CommandUses uses = [] {
    CommandUses all = InstructionSet(st7565r_instructions, Op::undefined).uses(usual_codes);
    all[advanced_control.first] = {0.004, advanced_control.role, advanced_control.operand_bytes};
    return all;
  }();
  return uses;
}

Volts RegulatorSetting::output(const Variant& variant, Volts vreg,
                               std::optional<double> external_gain) const {
  return vreg * (external_gain.value_or(variant.gains.at(ratio)) * (1 - (63 - volume) / 162.0));
}

RegulatorSetting RegulatorSetting::closest_to(Volts wanted, const Variant& variant, Volts vreg,
                                              std::optional<double> external_gain) {
  const auto cost = [&](RegulatorSetting setting) {
    return std::abs(setting.output(variant, vreg, external_gain).value - wanted.value) +
           0.005 * std::abs(setting.volume - 32);
  };
  RegulatorSetting best;
  for (int ratio = 0; ratio < 8; ++ratio) {
    for (int volume = 0; volume < 64; ++volume) {
      if (cost({ratio, volume}) < cost(best)) best = {ratio, volume};
    }
  }
  return best;
}

}  // namespace lcdsim::splc501c
