// Newhaven NHD-C12864CZ-FSW-GBW: 128 x 64 dots, with an SPLC501C on the glass. Dot (x, y) is assumed to hang
// on SEG(127 - x) and COM y, as drivers for its sister modules imply.

#include <cmath>

#include "controllers/splc501c.hpp"
#include "panels/module_spec.hpp"
#include "panels/nhd_c12864_bus.hpp"

namespace lcdsim {
namespace {

constexpr GlassSpec glass{.width = 128,
                          .height = 64,
                          .body = {.outline = {71.3, 54.9}},
                          .window = {65.5, 40.0},
                          .dot = {0.42, 0.51},
                          .pitch = {0.46, 0.56},
                          .duty = Splc501c::duty,
                          .bias = 9,
                          .rated = Volts{9.5},
                          .contrast_ratio = 6,
                          .rise = 150ms,
                          .fall = 150ms,
                          .steepness = 1.12};

constexpr int all_power_circuits = 7;
constexpr int spare_columns = Splc501c::columns - glass.width;

/// The chip may quadruple up to 3 V and triple up to 4 V.
Volts booster(const Settings& settings) {
  return settings.booster.value_or(settings.vdd * (settings.vdd <= Volts{3}   ? 4
                                                   : settings.vdd <= Volts{4} ? 3
                                                                              : 2));
}

class NhdC12864 final : public CopyableBoard<NhdC12864> {
 public:
  explicit NhdC12864(const ChipStart& start) : chip_(start) {}

  Chips chips() override { return {&chip_, nullptr}; }

  void configure(const Settings& settings, Pins pins) override {
    rotated_ = settings.rotated;
    vreg_ = settings.vreg * (1 - 0.0005 * (settings.temperature.value - 25));
    external_gain_ = pins.low().any(Pin::irs) ? std::optional(settings.divider) : std::nullopt;
  }

  void draw(Dots& dots, Time now) const override {
    if (!showing()) return;
    const std::uint8_t blanked = chip_.blanked_pages(now);
    for (int y = 0; y < glass.height; ++y) {
      const bool row_blanked = (blanked >> source(0, y).address / Splc501c::columns & 1) != 0;
      for (int x = 0; x < glass.width; ++x) {
        dots.set(x, y,
                 chip_.all_on() || (!row_blanked && bit_in(chip_.ram(), source(x, y)) != chip_.inverse()));
      }
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    const bool powered = chip_.power_circuits() == all_power_circuits && !chip_.power_save();
    const Volts voltage =
        powered ? std::min(chip_.regulator().output(vreg_, external_gain_), booster(settings)) : Volts{};
    return {{{0, 0, glass.width, glass.height}, voltage, glass.duty, chip_.bias(), true, showing()}};
  }

  Volts peak_drive(const Settings& settings) const override { return booster(settings); }

  RamSources sources(int x, int y) const override {
    if (!showing() || chip_.all_on()) return {};
    return {source(x, y)};
  }

  std::optional<Duration> blink_phase() const override {
    return chip_.blinks() ? std::optional(Splc501c::blink_phase) : std::nullopt;
  }

  std::vector<ChipCondition> conditions() const override {
    return {{chip_.display_on(), chip_.ram().holds_other_than(chip_.inverse() ? 0xFF : 0)}};
  }

  std::optional<Explanation> why_dark() const override {
    if (chip_.power_save()) {
      return Explanation{"the chip is in power save (display off with all points on).",
                         "Send 0xA4, then 0xAF."};
    }
    if (!chip_.display_on() || chip_.power_circuits() == all_power_circuits) return std::nullopt;
    return Explanation{
        fmt::format("the power circuits are off (power control 0x{:02X}), so there is no drive voltage.",
                    0x28 | chip_.power_circuits()),
        "Send 0x2F to start the booster, the regulator and the follower."};
  }

  std::string visible_area() const override {
    return "The glass shows pages 0-7: columns 4-131 with ADC reverse (0xA1), and 0-127 with ADC normal "
           "(0xA0).";
  }

  std::optional<std::string> unwritten_advice(Rect area, RamBit first) const override {
    if (area.width > spare_columns) return std::nullopt;
    const int column = first.address % Splc501c::columns;
    if (!chip_.adc_normal() && column >= glass.width) {
      return "With ADC reverse (0xA1) the glass shows columns 4-131, so the picture is 4 columns off: start "
             "each page at an offset of 4 (0x10, 0x04).";
    }
    if (!chip_.adc_normal() || column >= spare_columns) return std::nullopt;
    return "With ADC normal (0xA0) the glass shows columns 0-127, so the picture is 4 columns off: drop the "
           "offset of 4.";
  }

  std::optional<std::string> contrast_advice(Volts wanted, const Settings& settings) const override {
    if (wanted > booster(settings)) {
      return fmt::format("The glass needs {}, more than the booster's {}.", to_string(wanted),
                         to_string(booster(settings)));
    }
    const RegulatorSetting best = closest_setting(wanted);
    std::string advice = chip_.bias() == glass.bias ? "" : "This glass is made for 1/9 bias: send 0xA2. ";
    if (!external_gain_ && !chip_.ratio_was_set()) advice += "The resistor ratio (0x20-0x27) was never set. ";
    return advice +
           fmt::format("{}lectronic volume {} (0x81, 0x{:02X}) gives {}.",
                       external_gain_ ? "E" : fmt::format("Ratio 0x{:02X} with e", 0x20 + best.ratio),
                       best.volume, best.volume, to_string(best.output(vreg_, external_gain_)));
  }

 private:
  bool showing() const { return chip_.display_on() && chip_.power_circuits() == all_power_circuits; }

  RamBit source(int x, int y) const {
    return rotated_ ? chip_.shown_at(x, glass.height - 1 - y) : chip_.shown_at(glass.width - 1 - x, y);
  }

  // Prefers a volume in mid-range, which leaves room to adjust.
  RegulatorSetting closest_setting(Volts wanted) const {
    const auto cost = [&](RegulatorSetting setting) {
      return std::abs(setting.output(vreg_, external_gain_).value - wanted.value) +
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

  Splc501c chip_;
  bool rotated_ = false;
  Volts vreg_;
  std::optional<double> external_gain_;
};

}  // namespace

ModuleSpec nhd_c12864() {
  return {
      .id = "nhd-c12864",
      .part_number = "NHD-C12864CZ-FSW-GBW",
      .summary = "128 x 64 dots, SPLC501C",
      .pinout = {.pins = with_common_pins(
                     {{Pin::cs1, "CS1", "0 = selected", Level::low, "selected", true},
                      {Pin::reset, "RES", "0 = reset", Level::high, "out of reset", true},
                      {Pin::rs, "A0", "1 = data, 0 = command or status"},
                      {Pin::wr, "WR", "8080: /WR. 6800: R/W, 1 = read", Level::floating, "idle", true},
                      {Pin::rd, "RD", "8080: /RD. 6800: E", Level::floating, "idle", true},
                      {Pin::ps, "PS", "1 = parallel, 0 = serial with SCL on DB6 and SI on DB7", Level::high},
                      {Pin::c86, "C86", "1 = 6800, 0 = 8080", Level::low},
                      {Pin::irs, "IRS", "1 = internal regulator resistors", Level::high}}),
                 .strobes = {Pin::wr, Pin::rd},
                 .has_serial_bus = true},
      .vocabulary = {{"SPLC501C"}, Splc501c::describe},
      .glass = glass,
      .setting_names = with_common_settings({"rotate", "booster", "vreg", "divider"}),
      .least_vdd = Volts{4.7},
      .most_vdd = Volts{5.5},
      .ratings = {.input_high = Volts{2.2}, .most_drive = Volts{12}},
      .wants_reset = true,
      .display_on_command = "Display On (0xAF)",
      .mode_pins = {Pin::ps, Pin::c86, Pin::irs},
      .layout = nhd_c12864_layout,
      .make_board = [](const ChipStart& start, Pins /*pins*/) -> std::unique_ptr<Board> {
        return std::make_unique<NhdC12864>(start);
      }};
}

}  // namespace lcdsim
