#include "controllers/ax6120.hpp"
#include "panels/boards/chip_selects.hpp"
#include "panels/boards/families.hpp"

namespace lcdsim {
namespace {

BusLayout sed1520_layout(Pins pins, const std::vector<PortWiring>& ports) {
  const bool family_80 = pins.low().any(Pin::reset);
  return {.family = family_80 ? BusFamily::mpu8080 : BusFamily::mpu6800,
          .ports = ports,
          .reset = ResetStyle::on_edges,
          .may_have_6800_host = family_80,
          .chosen_by = family_80 ? "RST rests low, which selects the 80-family bus (E is /RD, RW is /WR)"
                                 : "RST rests high, which selects the 68-family bus (E pulses high)",
          .other_choices = family_80
                               ? "For a host that pulses E high, leave RST high after the reset pulse."
                               : "For a host that pulses /WR low, leave RST low after the reset pulse."};
}

/// Chips that share the bus, with a strobe or a select each. The level of RST chooses the bus family.
class Sed1520Board final : public BoardOf<Sed1520Board, Ax6120> {
 public:
  Sed1520Board(const ModuleSpec& spec, const ChipStart& start, Pins /*pins*/)
      : BoardOf(spec, start, [&](const ChipStart& own, int index) {
          return Ax6120(own, spec.description->tiles[index].area.height);
        }) {}

  void configure(const Settings& /*settings*/, Pins /*pins*/) override {}

  void draw(Dots& dots, Time /*now*/) const override {
    for (std::size_t index = 0; index < chips_.size(); ++index) {
      const Ax6120& chip = chips_[index];
      if (!chip.display_on()) continue;
      dots.fill(tile(index).area, [&](int x, int y) {
        return chip.static_drive() || bit_in(chip.ram(), shown_in(chip, tile(index), x, y, Ax6120::lines));
      });
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    std::vector<DriveZone> zones;
    for (const Ax6120& chip : chips_) {
      const bool power_save = chip.static_drive() && !chip.display_on();
      zones.push_back({tile(zones.size()).area, power_save ? Volts{} : settings.vlcd, chip.duty(),
                       module_->glass.bias, true, chip.display_on()});
    }
    return zones;
  }

  RamSources sources(int x, int y) const override {
    const std::uint8_t index = chip_at(x, y);
    if (!chips_[index].display_on() || chips_[index].static_drive()) return {};
    return {on_chip(index, shown_in(chips_[index], tile(index), x, y, Ax6120::lines))};
  }

  static ChipCondition condition_of(const Ax6120& chip) {
    return {chip.display_on(), chip.ram().holds_other_than(0)};
  }

  std::string visible_ram() const override { return visible_pages(tile(0), Ax6120::columns); }

  std::optional<std::string> unwritten_ram_advice(Rect area, RamBit first) const override {
    if (chips_[first.chip].adc_normal()) return std::nullopt;
    return offset_advice(*module_, area, first.chip, Ax6120::columns, false);
  }

  Sequence start_up(int chip) const override { return chips_[chip].start_up(); }
};

std::vector<PortWiring> fit_own_strobes(ModuleSpec& spec, std::vector<PinSpec> pins, const PinSpec& reset) {
  std::vector<PortWiring> ports;
  for (int chip = 0; chip < spec.chip_count; ++chip) {
    const std::string name = fmt::format("E{}", chip + 1);
    spec.vocabulary.chips.push_back(name_of_chip(spec, chip, name));
    const std::string place = place_of_chip(spec, chip);
    pins.push_back(
        {strobe_pins[chip], name,
         fmt::format("Strobe of the {}{}chip, or its /RD in the 80 family", place, place.empty() ? "" : " "),
         Level::floating, "idle", true});
    ports.push_back(
        {.strobe = strobe_pins[chip], .direction = Pin::rw, .chip = static_cast<std::uint8_t>(chip)});
  }
  pins.push_back(reset);
  spec.display_pinout.pins = with_common_pins(pins);
  return ports;
}

std::vector<PortWiring> fit_shared_strobe(ModuleSpec& spec, std::vector<PinSpec> pins, const PinSpec& reset) {
  pins.push_back(
      {Pin::e1, "E", "Strobe of every chip, or /RD in the 80 family", Level::floating, "idle", true});
  return {{.strobe = Pin::e1, .direction = Pin::rw, .chip_selects = fit_chip_selects(spec, pins, reset)}};
}

}  // namespace

void fit_sed1520(ModuleSpec& spec) {
  const std::vector<PinSpec> pins{
      {Pin::rs, "A0", "1 = data, 0 = command or status"},
      {Pin::rw, "RW", "68 family: 1 = read. 80 family: /WR of every chip", Level::low, "write"}};
  const PinSpec reset{Pin::reset,  "RST",       "Either edge resets; then 1 = 68 family, 0 = 80 family",
                      Level::high, "68 family", true};
  const bool has_selects = spec.defaults.build.selects != "none";
  const std::vector<PortWiring> ports =
      has_selects ? fit_shared_strobe(spec, pins, reset) : fit_own_strobes(spec, pins, reset);
  for (const PortWiring& port : ports) spec.display_pinout.strobes |= {port.strobe, port.direction};
  if (!has_selects && spec.chip_count == 2) spec.other_connectors = {"selects=active-low", "selects=single"};
  spec.vocabulary.instruction = Ax6120::describe;
  spec.setting_names.insert(spec.setting_names.end(), {"vlcd", "selects"});
  spec.wants_reset = true;
  spec.display_on_command = "Display On (0xAF)";
  spec.mode_pins = Pin::reset;
  spec.wiring = [ports](Pins levels) { return sed1520_layout(levels, ports); };
  spec.reset_wait = Ax6120::longest_reset;
  spec.make_board = Sed1520Board::make;
}

}  // namespace lcdsim
