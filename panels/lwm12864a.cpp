// Densitron LWM12864A: 128 x 64 dots. Two NT7108s share the bus and its strobe, with a select each.

#include "controllers/nt7108.hpp"
#include "panels/module_spec.hpp"
#include "panels/optics/fluid.hpp"

namespace lcdsim {
namespace {

constexpr GlassSpec glass{.width = 128,
                          .height = 64,
                          .body = {.outline = {93.0, 70.0}, .bezel = {84.0, 54.0}, .header_pins = 22},
                          .window = {72.0, 40.0},
                          .dot = {0.48, 0.48},
                          .pitch = {0.52, 0.52},
                          .duty = 64,
                          .bias = 9,
                          .rated = Volts{9.1},
                          .rated_cold = Volts{10.6},
                          .rated_hot = Volts{7.6},
                          .contrast_ratio = 3,
                          .rise = 200ms,
                          .fall = 200ms,
                          .steepness = 1.12};

BusLayout layout(Pins /*pins*/, const Settings& /*settings*/) {
  using enum Interval;
  return {.family = Family::mpu6800,
          .ports = {{.strobe = Pin::e1,
                     .direction = Pin::rw,
                     .chip_selects = {{.high = Pin::cs1}, {.high = Pin::cs2}}}},
          .limits = {{"tcyc", cycle, 1000ns, "E rise to the next rise"},
                     {"twhE", write_pulse, 450ns, "E rise to E fall", Source::datasheet, read_pulse},
                     {"twlE", write_gap, 450ns, "E fall to the next rise", Source::datasheet, read_gap},
                     {"tr, tf", edge, 25ns, "length of an E edge"},
                     {"tas", address_setup, 140ns, "DI, RW or CS change to E rise"},
                     {"tah", address_hold, 10ns, "E fall to DI, RW or CS change"},
                     {"tdsw", data_setup, 200ns, "DB change to E fall"},
                     {"tdhw", data_hold, 10ns, "E fall to DB change"},
                     {"tddr", access, 320ns, "E rise to the host's sample"},
                     {"tdhr", output_hold, 20ns, "E fall to the host's sample"},
                     {"tRS", reset_pulse, 1000ns, "RST fall to RST rise"}},
          .reset = ResetStyle::while_low};
}

class Lwm12864a final : public CopyableBoard<Lwm12864a> {
 public:
  explicit Lwm12864a(const ChipStart& start) : chips_{Nt7108(start), Nt7108(second_chip(start))} {}

  Chips chips() override { return {&chips_.front(), &chips_.back()}; }

  void configure(const Settings& settings, Pins /*pins*/) override {
    for (Nt7108& chip : chips_) chip.set_clock(settings.fosc, settings.busy_clocks);
  }

  void draw(Dots& dots, Time /*now*/) const override {
    for (int x = 0; x < glass.width; ++x) {
      const Nt7108& chip = chips_[x / Nt7108::columns];
      if (!chip.display_on()) continue;
      for (int y = 0; y < glass.height; ++y)
        dots.set(x, y, bit_in(chip.ram(), chip.shown_at(x % Nt7108::columns, y)));
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    const double correction =
        settings.compensated ? rated_voltage(glass, settings.temperature) / glass.rated : 1;
    return {{{0, 0, glass.width, glass.height}, settings.vlcd * correction, glass.duty, glass.bias}};
  }

  RamSources sources(int x, int y) const override {
    const int chip = x / Nt7108::columns;
    if (!chips_[chip].display_on()) return {};
    return {on_chip(chip, chips_[chip].shown_at(x % Nt7108::columns, y))};
  }

  std::vector<ChipCondition> conditions() const override {
    return {{chips_[0].display_on(), chips_[0].ram().holds_other_than(0)},
            {chips_[1].display_on(), chips_[1].ram().holds_other_than(0)}};
  }

  std::string visible_area() const override { return "All of this module's RAM is visible."; }

 private:
  std::array<Nt7108, 2> chips_;
};

}  // namespace

ModuleSpec lwm12864a() {
  return {.id = "lwm12864a",
          .part_number = "LWM12864A",
          .summary = "128 x 64 dots, 2 x NT7108",
          .pinout = {.pins = with_common_pins(
                         {{Pin::rs, "DI", "1 = data, 0 = instruction or status"},
                          {Pin::rw, "RW", "1 = read, 0 = write", Level::low, "write"},
                          {Pin::e1, "E", "Strobe of both chips", Level::low, "idle"},
                          {Pin::cs1, "CS1", "1 selects the left half", Level::low},
                          {Pin::cs2, "CS2", "1 selects the right half", Level::low},
                          {Pin::reset, "RST", "0 = reset", Level::high, "out of reset", true},
                          {Pin::red, "BLR", "Red of the rgb lamp: 1 = lit", Level::high, "lit"},
                          {Pin::green, "BLG", "Its green", Level::high, "lit"},
                          {Pin::blue, "BLB", "Its blue", Level::high, "lit"}}),
                     .strobes = Pin::e1,
                     .chip_selects = {Pin::cs1, Pin::cs2}},
          .vocabulary = {{"left NT7108 (CS1)", "right NT7108 (CS2)"}, Nt7108::describe},
          .glass = glass,
          .defaults = {.vlcd = glass.rated, .fosc = Hertz{500e3}, .glass = GlassColour::yellow_green},
          .setting_names = with_common_settings(
              {"vlcd", "fosc", "busy-clocks", "glass", "polariser", "lamp", "colour", "compensated", "vout"}),
          .least_vdd = Volts{4.5},
          .most_vdd = Volts{5.5},
          .ratings = {.input_high = Volts{2.0}, .most_drive = Volts{16.7}},
          .wants_reset = true,
          .display_on_command = "Display On (0x3F)",
          .layout = layout,
          .execution_time = [](bool /*data*/, std::uint8_t /*byte*/,
                               const Settings& settings) { return Nt7108::busy_time(settings.fosc, 3); },
          .make_board = [](const ChipStart& start, Pins /*pins*/) -> std::unique_ptr<Board> {
            return std::make_unique<Lwm12864a>(start);
          }};
}

}  // namespace lcdsim
