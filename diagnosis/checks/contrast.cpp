#include "diagnosis/checks/checks.hpp"
#include "panels/optics/fluid.hpp"

namespace lcdsim {
namespace {

bool is_held_down_by_supply(const Module& module) {
  const Settings& settings = module.settings();
  return settings.vout == Volts{0} && !settings.vlcd_is_given && settings.vlcd < module.spec().defaults.vlcd;
}

std::string trimmer_advice(const Module& module, Volts wanted) {
  const Settings& settings = module.settings();
  const Volts v0{settings.vdd.value - wanted.value};
  if (is_held_down_by_supply(module)) {
    return fmt::format(
        "With its trimmer between the supply and ground, the drive cannot exceed the {} supply, and this "
        "glass "
        "needs about {:.1f} V. Run it on 5 V, or give V0 a negative supply. A module made for 3.3 V has its "
        "own: "
        "say so with --set vout=-3.3V.",
        to_string(settings.vdd), wanted.value);
  }
  std::string advice =
      fmt::format("Set VDD - V0 to about {0:.1f} V (--set vlcd={0:.1f}V), which is V0 = {1:.1f} V.",
                  wanted.value, v0.value);
  if (module.spec().has_setting("vout") && v0 < settings.vout) {
    advice += settings.vout == Volts{0}
                  ? " That is below ground, and so takes a negative supply."
                  : fmt::format(" That is below the module's own {} supply.", to_string(settings.vout));
  }
  return advice;
}

}  // namespace

void check_contrast(const Module& module, const Reporter& reporter) {
  const GlassSpec& glass = module.spec().glass;
  const Fluid fluid(glass, module.settings());
  for (const DriveZone& zone : module.board().drive(module.settings())) {
    if (!zone.showing || !zone.scanned || fluid.readable(zone)) continue;
    reporter.raise(Rule::contrast, is_held_down_by_supply(module) ? low_supply : "", [&] {
      const bool faint = fluid.darkness(zone).on < 0.5;
      const char* overdriven = is_negative(module.settings()) ? "washed out" : "too dark";
      const std::string problem = fmt::format(
          "The picture is {} to read: {} at 1/{} duty, 1/{} bias and {} gives a contrast ratio of "
          "{:.1f}, against the rated {:g}.",
          faint ? "too faint" : overdriven, to_string(zone.voltage), zone.duty, zone.bias,
          to_string(module.settings().temperature), fluid.contrast_ratio(zone), glass.contrast_ratio);
      return Explanation{problem,
                         module.board()
                             .regulator_advice(module.settings(), fluid.best_voltage(glass.duty, glass.bias))
                             .value_or(trimmer_advice(module, fluid.best_voltage(zone.duty, zone.bias)))};
    });
    return;
  }
}

}  // namespace lcdsim
