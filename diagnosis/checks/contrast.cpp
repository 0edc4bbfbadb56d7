#include "diagnosis/checks/checks.hpp"
#include "panels/boards/st7565_board.hpp"
#include "panels/optics/fluid.hpp"

namespace lcdsim {
namespace {

std::string trimmer_advice(const Module& module, Volts wanted) {
  const Settings& settings = module.settings();
  const Volts v0{settings.vdd.value - wanted.value};
  std::string advice =
      fmt::format("Set VDD - V0 to about {0:.1f} V (--set vlcd={0:.1f}V), which is V0 = {1:.1f} V.",
                  wanted.value, v0.value);
  if (module.spec().has_setting("vout") && v0 < settings.vout) {
    advice += fmt::format(" That is below the module's own {} supply.", to_string(settings.vout));
  }
  return advice;
}

std::string regulator_advice(const Module& module, const St7565Board& board, Volts wanted) {
  if (const Volts most = board.booster(module.settings()); wanted > most) {
    return fmt::format("The glass needs {}, more than the booster's {}.", to_string(wanted), to_string(most));
  }
  const Splc501c& chip = board.chip(0);
  const GlassSpec& glass = module.spec().glass;
  const std::optional<double> gain = board.external_gain();
  const auto best = RegulatorSetting::closest_to(wanted, board.reference(), chip.is_st7565r(), gain);
  std::string advice;
  if (chip.bias() != glass.bias)
    advice = fmt::format("This glass is made for 1/{} bias: send 0x{:02X}. ", glass.bias,
                         glass.bias < chip.bias() ? 0xA3 : 0xA2);
  if (!gain && !chip.ratio_was_set()) advice += "The resistor ratio (0x20-0x27) was never set. ";
  return advice + fmt::format("{}lectronic volume {} (0x81, 0x{:02X}) gives {}.",
                              gain ? "E" : fmt::format("Ratio 0x{:02X} with e", 0x20 + best.ratio),
                              best.volume, best.volume,
                              to_string(best.output(board.reference(), chip.is_st7565r(), gain)));
}

}  // namespace

void check_contrast(const Module& module, const Reporter& reporter) {
  const GlassSpec& glass = module.spec().glass;
  const Fluid fluid(glass, module.settings());
  for (const DriveZone& zone : module.board().drive(module.settings())) {
    if (!zone.showing || !zone.scanned || fluid.readable(zone)) continue;
    reporter.raise(Rule::contrast, "", [&] {
      const bool faint = fluid.darkness(zone).on < 0.5;
      const char* overdriven = is_negative(module.settings()) ? "washed out" : "too dark";
      const std::string problem = fmt::format(
          "The picture is {} to read: {} at 1/{} duty, 1/{} bias and {} gives a contrast ratio of "
          "{:.1f}, against the rated {:g}.",
          faint ? "too faint" : overdriven, to_string(zone.voltage), zone.duty, zone.bias,
          to_string(module.settings().temperature), fluid.contrast_ratio(zone), glass.contrast_ratio);
      const auto* regulated = module.board().as<St7565Board>();
      return Explanation{
          problem, regulated != nullptr
                       ? regulator_advice(module, *regulated, fluid.best_voltage(glass.duty, glass.bias))
                       : trimmer_advice(module, fluid.best_voltage(zone.duty, zone.bias))};
    });
    return;
  }
}

}  // namespace lcdsim
