// Newhaven NHD-0440WH-ATFH-JT#: 40 x 4 characters. Two HD44780s share the bus, with a strobe each.

#include "controllers/hd44780/hd44780.hpp"
#include "controllers/hd44780/rom.hpp"
#include "panels/module_spec.hpp"
#include "panels/nibble_phase.hpp"

namespace lcdsim {
namespace {

constexpr int cell_width = 5;
constexpr int chip_height = 16;
constexpr GlassSpec glass{
    .width = 200,
    .height = 32,
    .body = {.outline = {190.0, 54.0}, .bezel = {166.3, 41.3}, .header_pins = 18, .header_rows = 2},
    .window = {147.0, 29.5},
    .dot = {0.50, 0.55},
    .pitch = {0.57, 0.62},
    .cell_width = cell_width,
    .cell_height = 8,
    .cell_pitch = {3.53, 6.09},
    .duty = 16,
    .bias = 5,
    .rated = Volts{4.5},
    .rated_cold = Volts{5.7},
    .rated_hot = Volts{3.8},
    .contrast_ratio = 3,
    .rise = 150ms,
    .fall = 150ms,
    .steepness = 1.2};

BusLayout layout(Pins /*pins*/, const Settings& /*settings*/) {
  using enum Interval;
  return {.family = Family::mpu6800,
          .ports = {{.strobe = Pin::e1, .direction = Pin::rw, .chip = 0},
                    {.strobe = Pin::e2, .direction = Pin::rw, .chip = 1}},
          .limits = {{"tcycE", cycle, 400ns, "E rise to the next rise"},
                     {"PWEH", write_pulse, 150ns, "E rise to E fall", Source::datasheet, read_pulse},
                     {"tEr, tEf", edge, 25ns, "length of an E edge"},
                     {"tAS", address_setup, 30ns, "RS or RW change to E rise"},
                     {"tAH", address_hold, 10ns, "E fall to RS or RW change"},
                     {"tDSW", data_setup, 40ns, "DB change to E fall"},
                     {"tH", data_hold, 10ns, "E fall to DB change"},
                     {"tDDR", access, 100ns, "E rise to the host's sample"},
                     {"tDHR", output_hold, 20ns, "E fall to the host's sample"}},
          .optional_lines = 0x0F};
}

class Nhd0440 final : public CopyableBoard<Nhd0440> {
 public:
  explicit Nhd0440(const ChipStart& start) : chips_{Hd44780(start), Hd44780(second_chip(start))} {}

  Chips chips() override { return {&chips_.front(), &chips_.back()}; }

  void configure(const Settings& settings, Pins /*pins*/) override {
    for (Hd44780& chip : chips_) chip.set_oscillator(settings.fosc);
  }

  void join(std::span<const PinChange> opening, PinSet unwired) override {
    PinSet moved;
    for (const PinChange& change : opening) moved |= change.pins.differences(opening.front().pins);
    if (!unwired.all(low_nibble_pins) && (moved.any(low_nibble_pins) || !moved.any(high_nibble_pins))) return;
    chips_[0].assume_nibble_bus(starts_in_mid_byte(opening, Pin::e1));
    chips_[1].assume_nibble_bus(starts_in_mid_byte(opening, Pin::e2));
  }

  void draw(Dots& dots, Time now) const override {
    for (int y = 0; y < glass.height; ++y) {
      const Hd44780& chip = chips_[y / chip_height];
      for (int column = 0; column < Hd44780::visible_columns; ++column) {
        const auto cell = chip.cell(column, y % chip_height);
        if (cell) dots.set_run(column * cell_width, y, chip.dots(*cell, now), cell_width);
      }
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    std::vector<DriveZone> zones;
    for (int index = 0; index < 2; ++index) {
      const int duty = chips_[index].duty();
      const int top = index * chip_height;
      zones.push_back(
          {{0, top, glass.width, duty}, settings.vlcd, duty, glass.bias, true, chips_[index].display_on()});
      zones.push_back(
          {{0, top + duty, glass.width, chip_height - duty}, settings.vlcd, duty, glass.bias, false});
    }
    return zones;
  }

  std::vector<std::u32string> text() const override {
    std::vector<std::u32string> rows(4, std::u32string(Hd44780::visible_columns, U' '));
    for (int row = 0; row < 4; ++row) {
      for (int column = 0; column < Hd44780::visible_columns; ++column) {
        const auto cell = chips_[row / 2].cell(column, row % 2 * 8);
        if (cell && cell->row == 0) rows[row][column] = hd44780::to_unicode(cell->code);
      }
    }
    return rows;
  }

  RamSources sources(int x, int y) const override {
    const auto chip = static_cast<std::uint8_t>(y / chip_height);
    const auto cell = chips_[chip].cell(x / cell_width, y % chip_height);
    if (!cell) return {};
    RamSources found(RamBit{chip, Hd44780::ddram_memory, cell->address});
    const auto bit = static_cast<std::int8_t>(cell_width - 1 - x % cell_width);
    if (cell->cgram_address) found.add({chip, Hd44780::cgram_memory, *cell->cgram_address, bit});
    return found;
  }

  std::optional<Duration> blink_phase() const override {
    if (!chips_[0].blinks() && !chips_[1].blinks()) return std::nullopt;
    return chips_[0].blink_phase();
  }

  std::vector<ChipCondition> conditions() const override {
    return {{chips_[0].display_on(), chips_[0].ddram().holds_other_than(' ')},
            {chips_[1].display_on(), chips_[1].ddram().holds_other_than(' ')}};
  }

  std::string visible_area() const override {
    return "In 1-line mode only 40 of the 80 cells are shown, and codes 0x10-0x20 and 0x80-0xA0 are blank. "
           "Choose two lines with Function Set (0x38 or 0x28), and check the addresses and codes.";
  }

  std::optional<std::string> unwritten_advice(Rect /*area*/, RamBit first) const override {
    if (chips_[1 - first.chip].cgram().known(first.address) == 0)
      return "Load all 8 rows of the glyph into CGRAM.";
    return fmt::format(
        "Each chip has its own CGRAM, and the glyph was loaded through E{} only: load it through E{} too.",
        2 - first.chip, first.chip + 1);
  }

 private:
  std::array<Hd44780, 2> chips_;
};

}  // namespace

ModuleSpec nhd_0440() {
  return {
      .id = "nhd-0440",
      .part_number = "NHD-0440WH-ATFH-JT#",
      .summary = "40 x 4 characters, 2 x HD44780",
      .pinout = {.pins = with_common_pins({{Pin::rs, "RS", "1 = data, 0 = instruction or status"},
                                           {Pin::rw, "RW", "1 = read, 0 = write", Level::low, "write"},
                                           {Pin::e1, "E1", "Strobe of rows 1 and 2", Level::low, "idle"},
                                           {Pin::e2, "E2", "Strobe of rows 3 and 4", Level::low, "idle"}}),
                 .strobes = {Pin::e1, Pin::e2},
                 .has_nibble_bus = true},
      .vocabulary = {{"upper HD44780 (E1)", "lower HD44780 (E2)"}, Hd44780::describe},
      .glass = glass,
      .defaults = {.vlcd = glass.rated, .fosc = Hertz{270e3}, .glass = GlassColour::fstn},
      .setting_names = with_common_settings({"vlcd", "fosc"}),
      .least_vdd = Volts{4.75},
      .most_vdd = Volts{5.25},
      .ratings = {.input_high = Volts{3.5}, .most_drive = Volts{13}},
      .display_on_command = "Display Control with bit 2 set (0x0C)",
      .layout = layout,
      .execution_time =
          [](bool data, std::uint8_t byte, const Settings& settings) {
            return Hd44780::execution_time(data, byte, settings.fosc);
          },
      .power_on_wait = 15ms,
      .character = hd44780::to_unicode,
      .make_board = [](const ChipStart& start, Pins /*pins*/) -> std::unique_ptr<Board> {
        return std::make_unique<Nhd0440>(start);
      }};
}

}  // namespace lcdsim
