// Newhaven NHD-240128WG-AFTI-VZ#-C5: 240 x 128 dots of negative glass on a T6963C.

#include "controllers/t6963c/rom.hpp"
#include "controllers/t6963c/t6963c.hpp"
#include "panels/module_spec.hpp"

namespace lcdsim {
namespace {

constexpr GlassSpec glass{
    .width = T6963c::width,
    .height = T6963c::height,
    .body = {.outline = {170.0, 103.5}, .bezel = {148.0, 92.0}, .header_pins = 20, .header_rows = 2},
    .window = {129.0, 75.0},
    .dot = {0.47, 0.47},
    .pitch = {0.50, 0.50},
    .duty = 128,
    .bias = 12,
    .rated = Volts{18.0},
    .rated_cold = Volts{20.1},
    .rated_hot = Volts{16.3},
    .contrast_ratio = 5,
    .rise = 200ms,
    .fall = 200ms,
    .steepness = 1.08};

constexpr Hertz nominal_fosc{4.9e6};

BusLayout layout(Pins /*pins*/, const Settings& settings) {
  using enum Interval;
  return {.family = Family::mpu8080,
          .ports = {{.strobe = Pin::rd, .direction = Pin::wr, .gate = Pin::cs1}},
          .limits = {{"tCDS", address_setup, 100ns, "CD change to strobe start"},
                     {"tCDH", address_hold, 10ns, "strobe end to CD change"},
                     {"tWR", write_pulse, 80ns, "WR and CE both low"},
                     {"tRD", read_pulse, 80ns, "RD and CE both low"},
                     {"tDS", data_setup, 80ns, "DB change to strobe end"},
                     {"tDH", data_hold, 40ns, "strobe end to DB change"},
                     {"tACC", access, 150ns, "strobe start to the host's sample"},
                     {"tOH min", output_hold, 10ns, "strobe end to the host's sample"},
                     {"tOH max", output_release, 50ns, "read strobe end to the host driving DB"},
                     {"tRST", reset_pulse,
                      std::chrono::ceil<std::chrono::nanoseconds>(scale(1s, 5 / settings.fosc.value)),
                      "RESET fall to RESET rise"}},
          .reset = ResetStyle::while_low,
          .data_when_high = false};
}

Duration busy_time(const Settings& settings) {
  return scale(settings.busy_time, nominal_fosc / settings.fosc);
}

int cell_width(Pins pins) { return pins.low().any(Pin::fs) ? 8 : 6; }

class Nhd240128 final : public CopyableBoard<Nhd240128> {
 public:
  Nhd240128(const ChipStart& start, Pins pins) : chip_(start, cell_width(pins)) {}

  Chips chips() override { return {&chip_, nullptr}; }

  void configure(const Settings& settings, Pins pins) override {
    chip_.set_cell_width(cell_width(pins));
    chip_.set_busy_time(busy_time(settings));
    reversed_ = pins.high().any(Pin::rv);
  }

  void draw(Dots& dots, Time now) const override {
    const int width = chip_.cell_width();
    for (int y = 0; y < glass.height; ++y) {
      for (int column = 0; column < chip_.columns(); ++column) {
        dots.set_run(column * width, y, chip_.dots(column, y, now) ^ (reversed_ ? 0xFF : 0), width);
      }
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    return {{{0, 0, glass.width, glass.height}, settings.vlcd, glass.duty, glass.bias}};
  }

  std::vector<std::u32string> text() const override {
    std::vector<std::u32string> rows(glass.height / 8);
    for (int row = 0; row < glass.height / 8; ++row) {
      for (int column = 0; column < chip_.columns(); ++column) rows[row] += chip_.character(column, row);
    }
    return rows;
  }

  RamSources sources(int x, int y) const override {
    const int width = chip_.cell_width();
    return chip_.sources(x / width, y, width - 1 - x % width);
  }

  std::optional<Duration> blink_phase() const override {
    return chip_.blinks() ? std::optional(T6963c::blink_phase) : std::nullopt;
  }

  std::vector<ChipCondition> conditions() const override {
    return {{chip_.text().on || chip_.graphics().on, chip_.ram().holds_other_than(0)}};
  }

  std::string visible_area() const override {
    const auto extent = [&](const T6963c::Layer& layer, int rows) {
      if (!layer.on) return std::string("off");
      return fmt::format("shown from 0x{:04X}-0x{:04X}", layer.address(0, 0),
                         layer.address(chip_.columns() - 1, rows - 1));
    };
    return fmt::format(
        "Text is {} and graphics are {}. Check the address pointer, the home addresses and the mode.",
        extent(chip_.text(), glass.height / 8), extent(chip_.graphics(), glass.height));
  }

 private:
  T6963c chip_;
  bool reversed_ = false;
};

}  // namespace

ModuleSpec nhd_240128() {
  return {.id = "nhd-240128",
          .part_number = "NHD-240128WG-AFTI-VZ#-C5",
          .summary = "240 x 128 dots, T6963C",
          .pinout = {.pins = with_common_pins(
                         {{Pin::wr, "WR", "Write strobe", Level::high, "idle", true},
                          {Pin::rd, "RD", "Read strobe", Level::high, "idle", true},
                          {Pin::cs1, "CE", "0 = selected", Level::low, "selected", true},
                          {Pin::rs, "CD", "1 = command or status, 0 = data"},
                          {Pin::reset, "RESET", "0 = reset", Level::high, "out of reset", true},
                          {Pin::fs, "FS", "1 = 6-dot cells, 0 = 8-dot cells", Level::high, "6-dot cells"},
                          {Pin::rv, "RV", "1 = picture inverted", Level::low}}),
                     .strobes = {Pin::wr, Pin::rd}},
          .vocabulary = {{"T6963C"}, T6963c::describe},
          .glass = glass,
          .defaults = {.vlcd = glass.rated,
                       .fosc = nominal_fosc,
                       .glass = GlassColour::fstn,
                       .polariser = Polariser::transmissive,
                       .lamp = Lamp::ccfl},
          .setting_names = with_common_settings({"vlcd", "fosc", "busy-time"}),
          .least_vdd = Volts{4.75},
          .most_vdd = Volts{5.25},
          .ratings = {.input_high = Volts{-2.2}, .input_high_share = 1},
          .wants_reset = true,
          .display_on_command = "Display Mode with text (0x94), graphics (0x98) or both (0x9C)",
          .mode_pins = {Pin::fs, Pin::rv},
          .layout = layout,
          .execution_time = [](bool /*data*/, std::uint8_t /*byte*/,
                               const Settings& settings) { return busy_time(settings); },
          .character = t6963c::to_unicode,
          .make_board = [](const ChipStart& start, Pins pins) -> std::unique_ptr<Board> {
            return std::make_unique<Nhd240128>(start, pins);
          }};
}

}  // namespace lcdsim
