#include "diagnosis/suggestions.hpp"

#include "panels/backpack/pin_maps.hpp"

namespace lcdsim {
namespace {

/// A chip is busy for a fixed number of its clocks, so the shortest waits tell what a slower one would lose.
std::optional<std::string> slow_oscillator(const Module& module) {
  const std::optional<Hertz> slowest = module.spec().slowest_fosc;
  const std::vector<Wait> waits = module.waits();
  if (!slowest || *slowest >= module.settings().fosc || waits.empty()) return std::nullopt;
  const std::string option = fmt::format("--set fosc={:g}kHz", slowest->value / 1e3);
  const Sampling& sampling = module.bus().checker.sampling();
  bool is_sure = true;
  for (const Wait& wait : waits) {
    const Duration needed = scale(wait.required, module.settings().fosc / *slowest);
    is_sure = is_sure && wait.shortest >= sampling.met_from(needed);
    if (!sampling.provably_shorter(wait.shortest, needed)) continue;
    return fmt::format("A slow oscillator would lose bytes: at {}, {} takes {}, and the host waits {} ({}).",
                       to_string(*slowest), wait.after, brief(needed), brief(wait.shortest), option);
  }
  return fmt::format("A slow oscillator {} at {} ({}).",
                     is_sure ? "is not to blame: the waits are long enough"
                             : "may lose bytes: the waits are too close to tell",
                     to_string(*slowest), option);
}

}  // namespace

void add_suggestions(std::vector<std::string>& all, const Module& module, std::span<const Finding> findings,
                     const Circumstances& circumstances) {
  if (!circumstances.from_analyser) return;
  const ModuleSpec& spec = module.spec();
  const bool is_right = all.empty() && std::ranges::all_of(findings, [](const Finding& finding) {
                          return finding.severity == Severity::note || finding.rule == Rule::capture;
                        });
  all.push_back(fmt::format(
      "{}If the display differs, look at the wires beyond the probes, and at what no capture shows.",
      is_right ? "The bus is right, as far as this capture shows. " : ""));
  all.emplace_back(
      spec.has_setting("vlcd")
          ? "The contrast trimmer: turn it through its whole range (--set vlcd=VOLTS --png FILE shows "
            "its effect)."
          : "The drive voltage: check the booster's capacitors, and try a higher and a lower electronic "
            "volume (--set booster=VOLTS shows a weak booster).");
  all.push_back(fmt::format(
      "The supply: it is taken to be {}, like the host's levels (--set vdd=VOLTS,host-vdd=VOLTS).",
      to_string(module.settings().vdd)));
  if (module.start() != Start::power_on && spec.power_on_wait > Duration{}) {
    all.push_back(
        fmt::format("The wait after power-on: allow {} before the first strobe (--start power-on checks a "
                    "capture that begins there).",
                    to_string(spec.power_on_wait)));
  }
  if (const Backpack* backpack = module.backpack(); backpack != nullptr && !backpack->kind().is_on_chip) {
    all.push_back(
        fmt::format("The backpack: the host writes for the pin map {}, and your board may have another "
                    "(--set backpack=MAP).",
                    to_string(backpack->wiring())));
  }
  if (circumstances.panel_is_guessed)
    all.push_back(fmt::format(
        "The panel: {} is a guess, and another shows the same bytes differently (--module ID).", spec.id));
  if (const auto oscillator = slow_oscillator(module)) all.push_back(*oscillator);
}

}  // namespace lcdsim
