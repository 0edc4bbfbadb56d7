#include "diagnosis/checks/checks.hpp"
#include "panels/optics/fluid.hpp"
#include "panels/optics/view_words.hpp"

namespace lcdsim {
namespace {

bool is_held_down_by_supply(const Module& module, Volts wanted) {
  const Settings& settings = module.settings();
  return settings.vout == Volts{0} && !settings.vlcd_is_given &&
         settings.vlcd < std::min(wanted, module.spec().defaults.vlcd);
}

std::string trimmer_advice(const Module& module, Volts wanted) {
  const Settings& settings = module.settings();
  const Volts v0{settings.vdd.value - wanted.value};
  if (is_held_down_by_supply(module, wanted)) {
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

Legibility judge_contrast(const Module& module, const Fluid& fluid, const DriveZone& zone) {
  if (!zone.showing || !zone.scanned) return Legibility::readable;
  const Legibility legibility = fluid.legibility(zone);
  // Drivers that are known to work set a chip's regulator this high.
  const bool is_usual = legibility == Legibility::barely_readable && !module.spec().has_setting("vlcd") &&
                        fluid.darkness(zone).off > 0.5;
  return is_usual ? Legibility::readable : legibility;
}

Volts wanted_voltage(const Fluid& fluid, int duty, int bias) {
  return fluid.best_voltage(duty, bias) * (1 / fluid.view_gain());
}

std::string contrast_problem(const Module& module, const Fluid& fluid, const DriveZone& zone) {
  const Settings& settings = module.settings();
  const char* overdriven = is_negative(settings) ? "washed out" : "too dark";
  const char* state = fluid.darkness(zone).off < 0.5 ? "too faint" : overdriven;
  return fmt::format(
      "{} picture is {}: {} at 1/{} duty, 1/{} bias and {} gives a contrast ratio of {:.1f}, against the "
      "rated {:g}.",
      settings.view ? fmt::format("Seen from {}, the", to_string(*settings.view)) : "The",
      fluid.legibility(zone) == Legibility::unreadable ? fmt::format("{} to read", state)
                                                       : fmt::format("barely readable, being {}", state),
      to_string(zone.voltage), zone.duty, zone.bias, to_string(settings.temperature),
      fluid.contrast_ratio(zone), module.spec().glass.contrast_ratio);
}

std::string voltage_advice(const Module& module, const Fluid& fluid, const DriveZone& zone) {
  const GlassSpec& glass = module.spec().glass;
  return module.board()
      .regulator_advice(module.settings(), wanted_voltage(fluid, glass.duty, glass.bias))
      .value_or(trimmer_advice(module, wanted_voltage(fluid, zone.duty, zone.bias)));
}

std::string contrast_advice(const Module& module, const Fluid& seen, const Fluid& ahead,
                            const DriveZone& zone) {
  if (module.settings().view.value_or(ViewAngle{}) == ViewAngle{}) return voltage_advice(module, seen, zone);
  const GlassSpec& glass = module.spec().glass;
  const std::string turn =
      fmt::format("Face it more squarely: this glass is down to {}.", to_string(glass.view));
  const bool is_right_ahead = judge_contrast(module, ahead, zone) == Legibility::readable;
  if (!seen.can_be_readable(zone.duty, zone.bias))
    return is_right_ahead ? turn : turn + ' ' + voltage_advice(module, ahead, zone);
  const std::string advice = voltage_advice(module, seen, zone);
  return is_right_ahead ? fmt::format("{} Or suit the voltage to this angle. {}", turn, advice) : advice;
}

}  // namespace

void check_contrast(const Module& module, const Reporter& reporter) {
  Settings squarely = module.settings();
  squarely.view.reset();
  const Fluid seen(module.spec().glass, module.settings());
  const Fluid ahead(module.spec().glass, squarely);
  const auto judge = [&](const DriveZone& zone) { return judge_contrast(module, seen, zone); };
  const DriveZone worst = std::ranges::min(module.board().drive(module.settings()), {}, judge);
  if (judge(worst) == Legibility::readable) return;
  const std::string_view cause = ahead.legibility(worst) != Legibility::unreadable ? readable_from_ahead
                                 : is_held_down_by_supply(module, ahead.best_voltage(worst.duty, worst.bias))
                                     ? low_supply
                                     : "";
  const Severity severity = judge(worst) == Legibility::unreadable ? Severity::warning : Severity::note;
  reporter.raise(Rule::contrast, severity, cause, std::nullopt, [&] {
    return Explanation{contrast_problem(module, seen, worst), contrast_advice(module, seen, ahead, worst)};
  });
}

}  // namespace lcdsim
