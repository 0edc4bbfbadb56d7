#include <fmt/format.h>

#include "controllers/splc501c/splc501c.hpp"
#include "panels/boards/families.hpp"
#include "panels/catalogue.hpp"
#include "panels/optics/fluid.hpp"
#include "sim/timing_checker.hpp"

namespace lcdsim {
namespace {

using splc501c::RegulatorSetting;

BusLayout st7565_layout(Pins pins, int chips) {
  BusLayout layout{.family = BusFamily::mpu8080,
                   .reset = ResetStyle::while_low,
                   .other_choices =
                       "Tie PS = 1 and C86 = 0 for 8080, PS = 1 and C86 = 1 for 6800, or PS = 0 for serial "
                       "(with --tie if the trace lacks these pins)."};
  PortWiring port{.strobe = Pin::rd, .direction = Pin::wr};
  if (pins.low().any(Pin::ps)) {
    layout.family = BusFamily::serial;
    port = {.strobe = Pin::db6, .direction = Pin::db7};
    layout.chosen_by = "PS = 0 selects the serial bus (DB6 is SCL, DB7 is SI)";
  } else if (pins.high().any(Pin::c86)) {
    layout.family = BusFamily::mpu6800;
    layout.chosen_by = "PS = 1 and C86 = 1 select the 6800 bus (RD is E, WR is R/W)";
  } else {
    layout.may_have_6800_host = true;
    layout.chosen_by = "PS = 1 and C86 = 0 select the 8080 bus (WR and RD pulse low)";
  }
  for (; port.chip < chips; ++port.chip) {
    port.gate = select_pins[port.chip];
    layout.ports.push_back(port);
  }
  return layout;
}

Splc501c::Mounting upright_mounting(const ModuleSpec& spec, std::size_t chip) {
  const Tile& tile = spec.description->tiles[chip];
  const int first_scanned = tile.common_step > 0 ? tile.common : spec.glass.duty - 2 - tile.common;
  const splc501c::Variant& variant = splc501c::variant_named(spec.chip->id);
  return {.variant = &variant,
          .duty = spec.glass.duty,
          .adc_normal = tile.segment_step > 0,
          .com_normal = tile.common_step > 0,
          .start_line = (Splc501c::lines - first_scanned) % Splc501c::lines,
          .low_bias = spec.glass.bias == Splc501c::bias_for(spec.glass.duty, true),
          .regulator = RegulatorSetting::closest_to(spec.glass.rated, variant, spec.defaults.vreg)};
}

/// Chip-on-glass, whose firmware sets the drive voltage.
class St7565Board final : public BoardOf<St7565Board, Splc501c> {
 public:
  St7565Board(const ModuleSpec& spec, const ChipStart& start, Pins /*pins*/)
      : BoardOf(spec, start, [&](const ChipStart& own, int index) {
          return Splc501c(own, upright_mounting(spec, index));
        }) {
    for (int index = 0; index < spec.chip_count; ++index) upright_.at(index) = upright_mounting(spec, index);
  }

  void configure(const Settings& settings, Pins pins) override {
    rotated_ = settings.rotated;
    mirrored_ = settings.mirrored;
    external_gain_ = pins.low().any(Pin::irs) ? std::optional(settings.divider) : std::nullopt;
  }

  void draw(Dots& dots, Time now) const override {
    for (std::size_t index = 0; index < chips_.size(); ++index) {
      if (!showing(index)) continue;
      const Splc501c& chip = chips_[index];
      const std::uint8_t blanked = chip.blanked_pages(now);
      dots.fill(as_mounted(tile(index).area), [&](int x, int y) {
        const RamBit bit = source(index, x, y);
        return chip.all_on() || ((blanked == 0 || (blanked >> bit.address / Splc501c::columns & 1) == 0) &&
                                 bit_in(chip.ram(), bit) != chip.inverse());
      });
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    std::vector<DriveZone> zones;
    for (const Splc501c& chip : chips_) {
      const std::size_t index = zones.size();
      const Volts voltage = powered(index) && !chip.power_save() ? drive_voltage(chip, settings) : Volts{};
      zones.push_back(
          {as_mounted(tile(index).area), voltage, module_->glass.duty, chip.bias(), true, showing(index)});
    }
    return zones;
  }

  RamSources sources(int x, int y) const override {
    const Rect dot = as_mounted({x, y, 1, 1});
    const std::uint8_t index = chip_at(dot.x, dot.y);
    if (!showing(index) || chips_[index].all_on()) return {};
    return {on_chip(index, source(index, x, y))};
  }

  static ChipCondition condition_of(const Splc501c& chip) {
    return {chip.display_on(), chip.ram().holds_other_than(chip.inverse() ? 0xFF : 0)};
  }

  std::optional<Duration> blink_phase() const override {
    return std::ranges::any_of(chips_, &Splc501c::blinks) ? std::optional(Splc501c::blink_phase)
                                                          : std::nullopt;
  }

  std::string visible_ram() const override { return visible_pages(tile(0), Splc501c::columns); }

  std::optional<Explanation> why_undriven() const override {
    const Splc501c& chip = chips_[0];
    if (chip.power_save())
      return Explanation{"the chip is in power save (display off with all points on).",
                         "Send 0xA4, then 0xAF."};
    if (!chip.display_on() || powered(0)) return std::nullopt;
    return Explanation{
        fmt::format("the power circuits are off (power control 0x{:02X}), so there is no drive voltage.",
                    0x28 | chip.power_circuits()),
        "Send 0x2F to start the booster, the regulator and the follower."};
  }

  Volts drive_supply(const Settings& settings) const override {
    return chips_[0].variant().is_rated_by_drive ? drive_voltage(chips_[0], settings)
                                                 : booster_output(settings);
  }

  std::optional<std::string> regulator_advice(const Settings& settings, Volts wanted) const override {
    if (const Volts most = booster_output(settings); wanted > most)
      return fmt::format("The panel needs {}, more than the booster's {}.", to_string(wanted),
                         to_string(most));
    const Splc501c& chip = chips_[0];
    const int bias = module_->glass.bias;
    const Volts vreg = reference(chip, settings);
    const auto best = RegulatorSetting::closest_to(wanted, chip.variant(), vreg, external_gain_);
    std::string advice;
    if (chip.bias() != bias)
      advice = fmt::format("This panel is made for 1/{} bias: send 0x{:02X}. ", bias,
                           bias < chip.bias() ? 0xA3 : 0xA2);
    if (!external_gain_ && !chip.ratio_was_set()) advice += "The resistor ratio (0x20-0x27) was never set. ";
    advice +=
        fmt::format("{}lectronic volume {} (0x81, 0x{:02X}) gives {}.",
                    external_gain_ ? "E" : fmt::format("Ratio 0x{:02X} with e", 0x20 + best.ratio),
                    best.volume, best.volume, to_string(best.output(chip.variant(), vreg, external_gain_)));
    if (!module_->namesake.empty())
      advice += fmt::format(" Another glass is sold under the same name; for that one, use --module {}.",
                            module_->namesake);
    else if (suits_some_panel(settings) && !module_->derived.empty())
      advice += fmt::format(" If your glass is readable as it is, it is another one: --set rated={:.2f}V.",
                            best_rating(settings).value);
    return advice;
  }

  bool suits_some_panel(const Settings& settings) const override {
    // The RMS voltage of a lit dot. These are assumed from the settings that drivers ship for such panels.
    constexpr Volts least{1.15};
    constexpr Volts most{2.1};
    return std::ranges::all_of(drive(settings), [&](const DriveZone& zone) {
      const Volts lit = rms_voltages(zone).on;
      return !zone.showing || (lit >= least && lit <= most);
    });
  }

  std::vector<Assumption> assumptions(const Settings& settings) const override {
    std::vector<Assumption> all;
    if (!rotated_ && !mirrored_ && (is_flipped_across() || is_flipped_down())) {
      Assumption& turn = all.emplace_back(Assumption{
          .remark = "the glass is assumed to be mounted so that the start-up's scan directions are upright"});
      if (is_flipped_down()) turn.assignments.emplace_back("rotate=180");
      if (is_flipped_across() != is_flipped_down()) turn.assignments.emplace_back("mirror=yes");
    }
    constexpr double tolerance = 0.07;
    if (const double excess = drive_excess(settings);
        !settings.rated && std::abs(excess - 1) > tolerance && suits_some_panel(settings)) {
      all.push_back({{fmt::format("rated={:.2f}V", best_rating(settings).value)},
                     "the glass is assumed to be made for the bias and voltage that the host sets"});
    }
    return all;
  }

  std::optional<std::string> unwritten_ram_advice(Rect area, RamBit first) const override {
    return offset_advice(*module_, area, first.chip, Splc501c::columns, chips_[first.chip].adc_normal());
  }

  double setup_cost(const Settings& settings, std::optional<int> /*stride*/) const override {
    const Splc501c& chip = chips_[0];
    // A glass may well be mounted on its head, but few are mirrored.
    const double turn = is_flipped_across() != is_flipped_down() ? 3 : is_flipped_across() ? 2 : 0;
    const bool is_shifted = chip.start_line() != upright_[0].start_line && !chip.draws_pages_backwards();
    return turn + (is_shifted ? 6 : 0) + (chip.bias() != module_->glass.bias ? 1 : 0) +
           5 * std::min(std::abs(drive_excess(settings) - 1), 0.2);
  }

  Sequence start_up(int chip) const override { return Splc501c::start_up(upright_[chip]); }

 private:
  bool is_flipped_across() const { return chips_[0].first_directions().adc_normal != upright_[0].adc_normal; }
  bool is_flipped_down() const {
    return !chips_[0].draws_pages_backwards() &&
           chips_[0].first_directions().com_normal != upright_[0].com_normal;
  }

  static Volts reference(const Splc501c& chip, const Settings& settings) {
    return settings.vreg * (1 - chip.temperature_coefficient() * (settings.temperature.value - 25));
  }
  Volts booster_output(const Settings& settings) const {
    return settings.booster.value_or(settings.vdd * chips_[0].largest_step_up(settings.vdd));
  }
  Volts drive_voltage(const Splc501c& chip, const Settings& settings) const {
    return std::min(chip.regulator().output(chip.variant(), reference(chip, settings), external_gain_),
                    booster_output(settings));
  }
  /// The drive voltage as a multiple of the best one for the glass. 1 while nothing is shown.
  double drive_excess(const Settings& settings) const {
    const DriveZone zone = drive(settings).front();
    return zone.showing ? zone.voltage / Fluid(module_->glass, settings).best_voltage(zone.duty, zone.bias)
                        : 1;
  }

  /// The rated voltage of a glass that this drive would suit best.
  Volts best_rating(const Settings& settings) const {
    return settings.rated.value_or(module_->glass.rated) * drive_excess(settings);
  }

  bool powered(std::size_t index) const {
    return chips_[index].power_circuits() == Splc501c::all_power_circuits;
  }
  bool showing(std::size_t index) const { return chips_[index].display_on() && powered(index); }

  RamBit source(std::size_t index, int x, int y) const {
    const Rect dot = as_mounted({x, y, 1, 1});
    return shown_in(chips_[index], tile(index), dot.x, dot.y, module_->glass.duty - 1);
  }

  Rect as_mounted(Rect area) const {
    if (rotated_ != mirrored_) area.x = module_->glass.width - area.x - area.width;
    if (rotated_) area.y = module_->glass.height - area.y - area.height;
    return area;
  }

  /// For each chip, the registers that show RAM upright and readable.
  std::array<Splc501c::Mounting, most_chips> upright_{};
  bool rotated_ = false;
  bool mirrored_ = false;
  /// 1 + Rb/Ra while IRS is low.
  std::optional<double> external_gain_;
};

}  // namespace

void fit_st7565(ModuleSpec& spec) {
  std::vector<PinSpec> pins;
  for (int chip = 0; chip < spec.chip_count; ++chip) {
    const std::string name = fmt::format("CS{}", chip + 1);
    pins.push_back({select_pins[chip], name, "0 = selected", chip == 0 ? Level::low : Level::high,
                    chip == 0 ? "selected" : "", true});
    spec.vocabulary.chips.push_back(name_of_chip(spec, chip, name));
  }
  pins.insert(pins.end(), {{Pin::reset, "RES", "0 = reset", Level::high, "out of reset", true},
                           {Pin::rs, "A0", "1 = data, 0 = command or status"},
                           {Pin::wr, "WR", "8080: /WR. 6800: R/W, 1 = read", Level::floating, "idle", true},
                           {Pin::rd, "RD", "8080: /RD. 6800: E", Level::floating, "idle", true},
                           {Pin::ps, "PS", "1 = parallel, 0 = serial with SCL on DB6 and SI on DB7",
                            spec.description->serial_by_default ? Level::low : Level::high},
                           {Pin::c86, "C86", "1 = 6800, 0 = 8080", Level::low},
                           {Pin::irs, "IRS", "1 = internal regulator resistors", Level::high}});
  spec.display_pinout = {
      .pins = with_common_pins(pins), .strobes = {Pin::wr, Pin::rd}, .has_serial_bus = true};
  const splc501c::Variant& variant = splc501c::variant_named(spec.chip->id);
  spec.vocabulary.instruction = variant.describe;
  spec.setting_names.insert(spec.setting_names.end(),
                            {"rotate", "mirror", "rated", "booster", "vreg", "divider"});
  spec.wants_reset = variant.power_on_reset == Duration{};
  spec.power_on_wait = variant.power_on_reset;
  if (!spec.wants_reset)
    spec.reset_wait = limit_for(timing_table(spec.chip->timing).limits(BusFamily::serial, spec.defaults.vdd),
                                Interval::reset_recovery);
  spec.display_on_command = "Display On (0xAF)";
  spec.mode_pins = {Pin::ps, Pin::c86, Pin::irs};
  spec.wiring = [chips = spec.chip_count](Pins levels) { return st7565_layout(levels, chips); };
  spec.make_board = St7565Board::make;
}

}  // namespace lcdsim
