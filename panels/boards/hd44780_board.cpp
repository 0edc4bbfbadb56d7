#include <fmt/format.h>

#include "controllers/hd44780/hd44780.hpp"
#include "panels/boards/families.hpp"
#include "panels/boards/hd44780_text.hpp"
#include "panels/catalogue.hpp"
#include "sim/text.hpp"
#include "sim/timing_checker.hpp"

namespace lcdsim {
namespace {

constexpr int glyph_width = 5;
constexpr int glyph_height = 8;

hd44780::Variant variant_of(std::string_view chip) {
  using enum hd44780::Variant;
  return chip == "hd44780u"   ? hd44780u
         : chip == "st7066u"  ? st7066u
         : chip == "aip31068" ? aip31068
                              : compatible;
}

hd44780::Oscillator oscillator_of(const Settings& settings) {
  return {settings.fosc, settings.fosc_is_given || settings.wait_is_automatic};
}

int first_common(const CellRun& run) { return run.address / Hd44780::second_line * glyph_height; }

void note_clone_limits(std::vector<Limit>& limits, const ModuleSpec& spec, const Settings& settings) {
  if (spec.chip->id != "hd44780u" || spec.description->timing) return;
  const std::vector<Limit> clone = timing_table("st7066u").limits(BusFamily::mpu6800, settings.vdd);
  for (Limit& limit : limits) {
    limit.clone = {
        limit_for(clone, limit.interval),
        settings.build.chip_is_named
            ? "The ST7066U clone, which many such modules carry, allows it (--set chip=st7066u)."
            : "The ST7066U clone, which many such modules carry, allows it, so this is only a warning until "
              "--set chip=hd44780u or st7066u says which you have.",
        !settings.build.chip_is_named};
  }
}

/// Character glass. Its chips share the bus, with a strobe each.
class Hd44780Board final : public BoardOf<Hd44780Board, Hd44780> {
 public:
  Hd44780Board(const ModuleSpec& spec, const ChipStart& start, Pins /*pins*/)
      : BoardOf(
            spec, start,
            [&](const ChipStart& own, int /*index*/) {
              return Hd44780(own, {variant_of(spec.chip->id), spec.defaults.build.rom, spec.glass.duty > 11});
            }),
        rom_(spec.defaults.build.rom) {}

  void configure(const Settings& settings, Pins /*pins*/) override {
    for (Hd44780& chip : chips_) chip.configure(oscillator_of(settings), settings.vdd);
  }

  void draw(Dots& dots, Time now) const override {
    for (const CellRun& run : module_->runs) {
      for (int y = 0; y < glyph_height; ++y) {
        for (int offset = 0; offset < run.cells; ++offset) {
          if (const auto shown = cell(run, offset, y))
            dots.set_run((run.column + offset) * glyph_width, run.row * glyph_height + y,
                         chips_[run.chip].dots(*shown, now), glyph_width);
        }
      }
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    std::vector<DriveZone> zones;
    for (const CellRun& run : module_->runs) {
      const Hd44780& chip = chips_[run.chip];
      const int scanned = std::clamp(chip.duty() - first_common(run), 0, glyph_height);
      Rect area{run.column * glyph_width, run.row * glyph_height, run.cells * glyph_width, scanned};
      if (scanned > 0)
        zones.push_back({area, settings.vlcd, chip.duty(), module_->glass.bias, true, chip.display_on()});
      area.y += scanned;
      area.height = glyph_height - scanned;
      if (area.height > 0) zones.push_back({area, settings.vlcd, chip.duty(), module_->glass.bias, false});
    }
    return zones;
  }

  RamSources sources(int x, int y) const override {
    const int column = x / glyph_width;
    const CellRun& run = *std::ranges::find_if(module_->runs, [&](const CellRun& each) {
      return Rect{each.column, each.row, each.cells, 1}.contains(column, y / glyph_height);
    });
    const auto shown = cell(run, column - run.column, y % glyph_height);
    if (!shown) return {};
    const auto chip = static_cast<std::uint8_t>(run.chip);
    RamSources found(RamBit{chip, Hd44780::ddram_memory, shown->address});
    const auto bit = static_cast<std::int8_t>(glyph_width - 1 - x % glyph_width);
    if (shown->cgram_address) found.add({chip, Hd44780::cgram_memory, *shown->cgram_address, bit});
    return found;
  }

  static ChipCondition condition_of(const Hd44780& chip) {
    return {chip.display_on(), chip.ddram().holds_other_than(' ')};
  }

  // In one-line mode, as after power-up, two-line glass is overdriven on its first line.
  std::string_view look_when_blank() const override {
    return chips_[0].duty() < module_->glass.duty ? "The display shows only a row of blocks"
                                                  : "Nothing is visible";
  }

  std::string visible_ram() const override {
    std::vector<std::string> ranges;
    for (const CellRun& run : module_->runs) {
      if (run.chip == 0)
        ranges.push_back(fmt::format("0x{:02X}-0x{:02X}", run.address, run.address + run.cells - 1));
    }
    return fmt::format(
        "With no shift the display shows {}; those from 0x40 need two lines (Function Set 0x38 or "
        "0x28). Some codes have blank glyphs.",
        join_list(ranges, "and"));
  }

  std::optional<std::string> unwritten_ram_advice(Rect /*area*/, RamBit first) const override {
    if (chips_[first.chip].has_overlapping_glyphs())
      return "The glyphs were loaded one row apart, so they overlap: a glyph's CGRAM address is its number "
             "times 8.";
    for (std::size_t other = 0; other < chips_.size(); ++other) {
      if (chips_[other].cgram().known(first.address) == 0) continue;
      return fmt::format(
          "Each chip has its own CGRAM, and the glyph was loaded through E{} only: load it through E{} too.",
          other + 1, first.chip + 1);
    }
    return "Load all 8 rows of the glyph into CGRAM.";
  }

  void check_placement(const Reporter& reporter) const override {
    for (int index = 0; index < std::ssize(chips_); ++index) {
      std::vector<CellRun> runs = module_->runs;
      std::erase_if(runs, [&](const CellRun& run) { return run.chip != index; });
      if (const auto explanation = misplaced_text(chips_[index], runs))
        reporter.about(index).raise(Rule::out_of_view, "row", [&] { return *explanation; });
      for (const CellRun& run : runs) {
        if (const auto explanation = misencoded_text(chips_[index], run))
          reporter.about(index).raise(Rule::text_encoding, "", [&] { return *explanation; });
      }
    }
  }

  Time woken_at() const override {
    return std::ranges::min_element(chips_, {}, &Hd44780::woken_at)->woken_at();
  }

  // Text that begins where a third or fourth row does speaks for this panel, and outweighs its size.
  double setup_cost(const Settings& /*settings*/, std::optional<int> /*stride*/) const override {
    const auto is_addressed = [&](const CellRun& run) {
      return run.row >= 2 && run.address % Hd44780::second_line != 0 &&
             chips_[run.chip].text_began_at(run.address);
    };
    return -0.5 * static_cast<double>(std::ranges::count_if(module_->runs, is_addressed));
  }

  Sequence start_up(int chip) const override { return chips_[chip].start_up(); }

  void join(std::span<const PinChange> prefix, PinSet unwired) override {
    if (module_->chip->port) return;
    PinSet moved;
    for (const PinChange& change : prefix) moved |= change.pins.differences(prefix.front().pins);
    if (!unwired.all(low_nibble_pins) && (moved.any(low_nibble_pins) || !moved.any(high_nibble_pins))) return;
    for (std::size_t index = 0; index < chips_.size(); ++index)
      chips_[index].assume_nibble_bus(starts_in_mid_byte(prefix, strobe_pins[index]));
  }

  std::vector<std::u32string> text() const override {
    std::vector<std::u32string> rows(module_->glass.height / glyph_height,
                                     std::u32string(module_->glass.width / glyph_width, U' '));
    for (const CellRun& run : module_->runs) {
      for (int offset = 0; offset < run.cells; ++offset) {
        const auto shown = cell(run, offset, 0);
        if (shown && shown->row == 0)
          rows[run.row][run.column + offset] = hd44780::to_unicode(rom_, shown->code);
      }
    }
    return rows;
  }

  std::optional<Duration> blink_phase() const override {
    return std::ranges::any_of(chips_, &Hd44780::blinks) ? std::optional(chips_[0].blink_phase())
                                                         : std::nullopt;
  }

 private:
  std::optional<Hd44780::Cell> cell(const CellRun& run, int offset, int dot_row) const {
    return chips_[run.chip].cell(run.address % Hd44780::second_line + offset, first_common(run) + dot_row);
  }

  hd44780::Rom rom_;
};

}  // namespace

void fit_hd44780(ModuleSpec& spec) {
  std::vector<PinSpec> pins{{Pin::rs, "RS", "1 = data, 0 = instruction or status"},
                            {Pin::rw, "RW", "1 = read, 0 = write", Level::low, "write"}};
  BusLayout layout{.family = BusFamily::mpu6800, .optional_lines = 0x0F};
  spec.display_pinout.has_nibble_bus = !spec.chip->port;
  for (int chip = 0; chip < spec.chip_count; ++chip) {
    const bool lone = spec.chip_count == 1;
    const std::string name = lone ? "E" : fmt::format("E{}", chip + 1);
    pins.push_back({strobe_pins[chip], name,
                    lone ? "Strobe" : fmt::format("Strobe of the {} chip", place_of_chip(spec, chip)),
                    Level::low, "idle"});
    spec.display_pinout.strobes |= strobe_pins[chip];
    spec.vocabulary.chips.push_back(name_of_chip(spec, chip, name));
    layout.ports.push_back(
        {.strobe = strobe_pins[chip], .direction = Pin::rw, .chip = static_cast<std::uint8_t>(chip)});
  }
  spec.display_pinout.pins = with_common_pins(pins);
  spec.vocabulary.instruction = spec.chip->port ? Hd44780::describe_without_width : Hd44780::describe;
  spec.setting_names.insert(spec.setting_names.end(), {"vlcd", "vout", "fosc", "address"});
  if (!spec.chip->port) spec.setting_names.insert(spec.setting_names.end(), {"rom", "backpack"});
  if (!spec.chip->port && !spec.description->timing) spec.setting_names.emplace_back("chip");
  if (!spec.defaults.build.backpack) spec.other_connectors = {"backpack=pcf8574", "backpack=74hc595"};
  spec.display_on_command = "Display Control with bit 2 set (0x0C)";
  spec.wiring = [layout](Pins /*pins*/) { return layout; };
  spec.amend_limits = note_clone_limits;
  spec.asks_wait_margin = hd44780::asks_wait_margin(variant_of(spec.chip->id));
  spec.slowest_fosc = hd44780::slowest_fosc;
  spec.execution_time = [](bool data, std::uint8_t byte, const Settings& settings) {
    return hd44780::busy_time(variant_of(settings.build.chip), hd44780::work_of(data, byte),
                              oscillator_of(settings))
        .module;
  };
  spec.power_on_wait = hd44780::power_on_wait(variant_of(spec.chip->id), Volts{2.7});
  spec.character =
      spec.defaults.build.rom == hd44780::Rom::a00 ? hd44780::a00_to_unicode : hd44780::a02_to_unicode;
  spec.make_board = Hd44780Board::make;
}

}  // namespace lcdsim
