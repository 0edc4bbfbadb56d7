#include "controllers/t6963c/rom.hpp"
#include "controllers/t6963c/t6963c.hpp"
#include "panels/boards/families.hpp"

namespace lcdsim {
namespace {

/// The clock at which the busy-time setting holds.
constexpr Hertz nominal_fosc{4.9e6};
constexpr int reset_clocks = 5;

Duration busy_time(const Settings& settings) {
  return scale(settings.busy_time, nominal_fosc / settings.fosc);
}

int cell_width_for(Pins pins) { return pins.low().any(Pin::fs) ? 8 : 6; }

void add_reset_pulse(std::vector<Limit>& limits, const ModuleSpec& /*spec*/, const Settings& settings) {
  if (std::ranges::count(limits, Interval::reset_pulse, &Limit::interval) > 0) return;
  const auto length =
      std::chrono::ceil<std::chrono::nanoseconds>(scale(1s, reset_clocks / settings.fosc.value));
  limits.push_back({"tRST", Interval::reset_pulse, length, "RESET fall to RESET rise"});
}

/// Single-scan glass with text and graphics.
class T6963cBoard final : public BoardOf<T6963cBoard, T6963c> {
 public:
  T6963cBoard(const ModuleSpec& spec, const ChipStart& start, Pins pins)
      : BoardOf(spec, start, [&](const ChipStart& own, int index) {
          const Tile& tile = spec.description->tiles[index];
          return T6963c(own, {tile.area.width, tile.area.height, tile.columns, spec.defaults.build.ram_size},
                        cell_width_for(pins));
        }) {}

  void configure(const Settings& settings, Pins pins) override {
    for (T6963c& chip : chips_) {
      chip.set_cell_width(cell_width_for(pins));
      chip.set_busy_time(busy_time(settings));
    }
    reversed_ = pins.high().any(Pin::rv);
  }

  void draw(Dots& dots, Time now) const override {
    for (std::size_t index = 0; index < chips_.size(); ++index) {
      const T6963c& chip = chips_[index];
      const Rect area = tile(index).area;
      const int width = chip.cell_width();
      for (int y = 0; y < area.height; ++y) {
        for (int column = 0; column < chip.columns(); ++column) {
          const int shown = std::min(width, area.width - column * width);
          dots.set_run(area.x + column * width, area.y + y,
                       (chip.dots(column, y, now) ^ (reversed_ ? 0xFF : 0)) >> (width - shown), shown);
        }
      }
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    const GlassSpec& glass = module_->glass;
    return {{{0, 0, glass.width, glass.height}, settings.vlcd, glass.duty, glass.bias}};
  }

  RamSources sources(int x, int y) const override {
    const std::uint8_t index = chip_at(x, y);
    const int width = chips_[index].cell_width();
    const int across = x - tile(index).area.x;
    RamSources found;
    for (const RamBit bit :
         chips_[index].sources(across / width, y - tile(index).area.y, width - 1 - across % width))
      found.add(on_chip(index, bit));
    return found;
  }

  static ChipCondition condition_of(const T6963c& chip) {
    return {chip.text().on || chip.graphics().on, chip.ram().holds_other_than(0)};
  }

  std::string visible_ram() const override {
    const T6963c& chip = chips_[0];
    const auto extent = [&](const T6963c::Plane& layer, int rows) {
      return layer.on ? fmt::format("shown from 0x{:04X}-0x{:04X}", chip.address(layer, 0, 0),
                                    chip.address(layer, chip.columns() - 1, rows - 1))
                      : "off";
    };
    return fmt::format(
        "Text is {} and graphics are {}. Check the address pointer, the home addresses and the mode.",
        extent(chip.text(), tile(0).area.height / 8), extent(chip.graphics(), tile(0).area.height));
  }

  double setup_cost(const Settings& /*settings*/, std::optional<int> stride) const override {
    const T6963c& chip = chips_[0];
    if (stride) return *stride % chip.columns() == 0 ? 0 : 2000;
    return (chip.graphics().on || !chip.text().on ? chip.graphics() : chip.text()).area == chip.columns()
               ? 0
               : 15;
  }

  Sequence start_up(int chip) const override { return chips_[chip].start_up(); }

  Sequence write(int address, std::span<const std::uint8_t> bytes) const override {
    Sequence sequence = BoardOf::write(address, bytes);
    std::ranges::copy(T6963c::end_write(), std::back_inserter(sequence));
    return sequence;
  }

  std::vector<std::u32string> text() const override {
    const int width = chips_[0].cell_width();
    std::vector<std::u32string> rows(module_->glass.height / 8);
    for (int row = 0; row < std::ssize(rows); ++row) {
      for (int x = 0; x < module_->glass.width; x += width) {
        const std::uint8_t index = chip_at(x, row * 8);
        rows[row] += chips_[index].character((x - tile(index).area.x) / width, row - tile(index).area.y / 8);
      }
    }
    return rows;
  }

  std::optional<Duration> blink_phase() const override {
    return std::ranges::any_of(chips_, &T6963c::blinks) ? std::optional(T6963c::blink_phase) : std::nullopt;
  }

 private:
  bool reversed_ = false;
};

}  // namespace

void fit_t6963c(ModuleSpec& spec) {
  std::vector<PinSpec> pins{{Pin::wr, "WR", "Write strobe", Level::high, "idle", true},
                            {Pin::rd, "RD", "Read strobe", Level::high, "idle", true}};
  BusLayout layout{.family = BusFamily::mpu8080, .reset = ResetStyle::while_low, .data_when_high = false};
  for (int chip = 0; chip < spec.chip_count; ++chip) {
    const std::string name = spec.chip_count == 1 ? "CE" : fmt::format("CE{}", chip + 1);
    pins.push_back({select_pins[chip], name, "0 = selected", chip == 0 ? Level::low : Level::high,
                    chip == 0 ? "selected" : "", true});
    spec.vocabulary.chips.push_back(name_of_chip(spec, chip, name));
    layout.ports.push_back({.strobe = Pin::rd,
                            .direction = Pin::wr,
                            .gate = select_pins[chip],
                            .chip = static_cast<std::uint8_t>(chip)});
  }
  pins.insert(pins.end(), {{Pin::rs, "CD", "1 = command or status, 0 = data"},
                           {Pin::reset, "RESET", "0 = reset", Level::high, "out of reset", true},
                           {Pin::fs, "FS", "1 = 6-dot cells, 0 = 8-dot cells", Level::high, "6-dot cells"},
                           {Pin::rv, "RV", "1 = picture inverted", Level::low}});
  spec.display_pinout = {.pins = with_common_pins(pins), .strobes = {Pin::wr, Pin::rd}};
  spec.vocabulary.instruction = T6963c::describe;
  spec.setting_names.insert(spec.setting_names.end(), {"vlcd", "fosc", "busy-time", "ram"});
  spec.wants_reset = true;
  spec.display_on_command = "Display Mode with text (0x94), graphics (0x98) or both (0x9C)";
  spec.mode_pins = {Pin::fs, Pin::rv};
  spec.wiring = [layout](Pins /*pins*/) { return layout; };
  spec.amend_limits = add_reset_pulse;
  spec.execution_time = [](bool /*data*/, std::uint8_t /*byte*/, const Settings& settings) {
    return busy_time(settings);
  };
  spec.character = t6963c::to_unicode;
  spec.make_board = T6963cBoard::make;
}

}  // namespace lcdsim
