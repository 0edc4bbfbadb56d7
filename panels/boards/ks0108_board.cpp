#include "controllers/nt7108.hpp"
#include "panels/boards/chip_selects.hpp"
#include "panels/boards/families.hpp"
#include "panels/optics/fluid.hpp"

namespace lcdsim {
namespace {

/// Chips that share the bus and its strobe, told apart by select lines.
class Ks0108Board final : public BoardOf<Ks0108Board, Nt7108> {
 public:
  Ks0108Board(const ModuleSpec& spec, const ChipStart& start, Pins /*pins*/)
      : BoardOf(spec, start, [](const ChipStart& own, int /*index*/) { return Nt7108(own); }) {}

  void configure(const Settings& settings, Pins /*pins*/) override {
    for (Nt7108& chip : chips_) chip.set_clock(settings.fosc, settings.busy_clocks);
  }

  void draw(Dots& dots, Time /*now*/) const override {
    for (std::size_t index = 0; index < chips_.size(); ++index) {
      const Nt7108& chip = chips_[index];
      if (!chip.display_on()) continue;
      dots.fill(tile(index).area, [&](int x, int y) {
        return bit_in(chip.ram(), shown_in(chip, tile(index), x, y, Nt7108::lines));
      });
    }
  }

  std::vector<DriveZone> drive(const Settings& settings) const override {
    const GlassSpec& glass = module_->glass;
    const double correction =
        settings.compensated ? rated_voltage(glass, settings.temperature) / glass.rated : 1;
    return {{{0, 0, glass.width, glass.height}, settings.vlcd * correction, glass.duty, glass.bias}};
  }

  RamSources sources(int x, int y) const override {
    const std::uint8_t index = chip_at(x, y);
    if (!chips_[index].display_on()) return {};
    return {on_chip(index, shown_in(chips_[index], tile(index), x, y, Nt7108::lines))};
  }

  static ChipCondition condition_of(const Nt7108& chip) {
    return {chip.display_on(), chip.ram().holds_other_than(0)};
  }

  std::string visible_ram() const override { return visible_pages(tile(0)); }
  Sequence start_up(int /*chip*/) const override { return Nt7108::start_up(); }
};

}  // namespace

void fit_ks0108(ModuleSpec& spec) {
  const PortWiring port{
      .strobe = Pin::e1,
      .direction = Pin::rw,
      .chip_selects = fit_chip_selects(spec,
                                       {{Pin::rs, "DI", "1 = data, 0 = instruction or status"},
                                        {Pin::rw, "RW", "1 = read, 0 = write", Level::low, "write"},
                                        {Pin::e1, "E", "Strobe of every chip", Level::low, "idle"}},
                                       {Pin::reset, "RST", "0 = reset", Level::high, "out of reset", true})};
  spec.display_pinout.strobes = Pin::e1;
  spec.vocabulary.instruction = Nt7108::describe;
  spec.setting_names.insert(spec.setting_names.end(),
                            {"vlcd", "fosc", "busy-clocks", "selects", "compensated", "vout"});
  spec.wants_reset = true;
  spec.display_on_command = "Display On (0x3F)";
  spec.wiring = [port](Pins /*pins*/) {
    return BusLayout{.family = BusFamily::mpu6800, .ports = {port}, .reset = ResetStyle::while_low};
  };
  spec.slowest_fosc = Hertz{315e3};
  spec.execution_time = [](bool /*data*/, std::uint8_t /*byte*/, const Settings& settings) {
    return Nt7108::busy_time(settings.fosc, 3);
  };
  spec.make_board = Ks0108Board::make;
}

}  // namespace lcdsim
