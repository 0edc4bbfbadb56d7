// Newhaven NHD-12232DZ-FSY-GBW: 122 x 32 dots. Two AX6120s share the bus; the level of RST chooses its
// family.

#include "controllers/ax6120.hpp"
#include "panels/module_spec.hpp"

namespace lcdsim {
namespace {

constexpr GlassSpec glass{.width = 122,
                          .height = 32,
                          .body = {.outline = {65.8, 27.2}, .bezel = {63.6, 22.2}, .header_pins = 18},
                          .window = {59.2, 18.3},
                          .dot = {0.36, 0.40},
                          .pitch = {0.40, 0.44},
                          .duty = 32,
                          .bias = 6,
                          .rated = Volts{5.5},
                          .contrast_ratio = 5,
                          .rise = 100ms,
                          .fall = 150ms,
                          .steepness = 1.12};

BusLayout layout(Pins pins, const Settings& /*settings*/) {
  using enum Interval;
  const bool family_80 = pins.low().any(Pin::reset);
  return {
      .family = family_80 ? Family::mpu8080 : Family::mpu6800,
      .ports = {{.strobe = Pin::e1, .direction = Pin::rw, .chip = 0},
                {.strobe = Pin::e2, .direction = Pin::rw, .chip = 1}},
      .limits = {{"tCYC", cycle, 1000ns, "strobe start to the next start"},
                 {"tAW", address_setup, 20ns, "address change to strobe start"},
                 {"tAH", address_hold, 10ns, "strobe end to address change"},
                 {"tCC", write_pulse, 200ns, "strobe start to strobe end", Source::datasheet, read_pulse},
                 {"tDS", data_setup, 80ns, "DB change to strobe end"},
                 {"tDH", data_hold, 10ns, "strobe end to DB change"},
                 {"tACC", access, 90ns, "strobe start to the host's sample"},
                 {"tCH min", output_hold, 10ns, "strobe end to the host's sample"},
                 {"tCH max", output_release, 60ns, "read strobe end to the host driving DB"},
                 {"tRW", reset_pulse, 1000ns, "one RST edge to the next", Source::assumed},
                 {"tR", reset_recovery, 1000ns, "RST edge to the next access", Source::assumed}},
      .reset = ResetStyle::on_edges,
      .may_have_6800_host = family_80,
      .chosen_by = family_80 ? "RST rests low, which selects the 80-family bus (E1 and E2 are /RD, RW is /WR)"
                             : "RST rests high, which selects the 68-family bus (E1 and E2 pulse high)",
      .other_choices = family_80 ? "For a host that pulses E high, leave RST high after the reset pulse."
                                 : "For a host that pulses /WR low, leave RST low after the reset pulse."};
}

class Nhd12232 final : public CopyableBoard<Nhd12232> {
 public:
  explicit Nhd12232(const ChipStart& start) : chips_{Ax6120(start), Ax6120(second_chip(start))} {}

  Chips chips() override { return {&chips_.front(), &chips_.back()}; }
  void configure(const Settings& /*settings*/, Pins /*pins*/) override {}

  void draw(Dots& dots, Time /*now*/) const override {
    for (int x = 0; x < glass.width; ++x) {
      const Ax6120& chip = chips_[x / Ax6120::segments];
      if (!chip.display_on()) continue;
      for (int y = 0; y < glass.height; ++y) {
        dots.set(x, y, chip.static_drive() || bit_in(chip.ram(), chip.shown_at(x % Ax6120::segments, y)));
      }
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    const auto half = [&](int index) {
      const Ax6120& chip = chips_[index];
      const bool power_save = chip.static_drive() && !chip.display_on();
      return DriveZone{{index * Ax6120::segments, 0, Ax6120::segments, glass.height},
                       power_save ? Volts{} : settings.vlcd,
                       chip.duty(),
                       glass.bias,
                       true,
                       chip.display_on()};
    };
    return {half(0), half(1)};
  }

  RamSources sources(int x, int y) const override {
    const int chip = x / Ax6120::segments;
    if (!chips_[chip].display_on() || chips_[chip].static_drive()) return {};
    return {on_chip(chip, chips_[chip].shown_at(x % Ax6120::segments, y))};
  }

  std::vector<ChipCondition> conditions() const override {
    return {{chips_[0].display_on(), chips_[0].ram().holds_other_than(0)},
            {chips_[1].display_on(), chips_[1].ram().holds_other_than(0)}};
  }

  std::string visible_area() const override {
    return "Each chip shows columns 0-60 with ADC normal (0xA0), and 19-79 with ADC reversed (0xA1).";
  }

  std::optional<std::string> unwritten_advice(Rect area, RamBit first) const override {
    const bool hidden_by_offset =
        first.address % Ax6120::columns >= Ax6120::segments && area.height == glass.height;
    if (chips_[first.chip].adc_normal() || !hidden_by_offset) return std::nullopt;
    return "With ADC reversed (0xA1) the glass shows columns 19-79: start each page at an offset of 19 "
           "columns.";
  }

 private:
  std::array<Ax6120, 2> chips_;
};

}  // namespace

ModuleSpec nhd_12232() {
  return {
      .id = "nhd-12232",
      .part_number = "NHD-12232DZ-FSY-GBW",
      .summary = "122 x 32 dots, 2 x AX6120",
      .pinout =
          {.pins = with_common_pins(
               {{Pin::rs, "A0", "1 = data, 0 = command or status"},
                {Pin::rw, "RW", "68 family: 1 = read. 80 family: /WR of both chips", Level::low, "write"},
                {Pin::e1, "E1", "Left half: strobe, or /RD in the 80 family", Level::floating, "idle", true},
                {Pin::e2, "E2", "Right half: the same", Level::floating, "idle", true},
                {Pin::reset, "RST", "Either edge resets; then 1 = 68 family, 0 = 80 family", Level::high,
                 "68 family", true}}),
           .strobes = {Pin::e1, Pin::e2, Pin::rw}},
      .vocabulary = {{"left AX6120 (E1)", "right AX6120 (E2)"}, Ax6120::describe},
      .glass = glass,
      .defaults = {.vlcd = glass.rated, .lamp = Lamp::yellow_green},
      .setting_names = with_common_settings({"vlcd"}),
      .least_vdd = Volts{4.7},
      .most_vdd = Volts{5.5},
      .ratings = {.input_high = Volts{2.2}},
      .wants_reset = true,
      .display_on_command = "Display On (0xAF)",
      .mode_pins = Pin::reset,
      .layout = layout,
      .reset_wait = Ax6120::longest_reset,
      .make_board = [](const ChipStart& start, Pins /*pins*/) -> std::unique_ptr<Board> {
        return std::make_unique<Nhd12232>(start);
      }};
}

}  // namespace lcdsim
