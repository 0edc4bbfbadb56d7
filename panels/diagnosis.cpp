#include "panels/diagnosis.hpp"

#include "panels/optics/fluid.hpp"
#include "panels/optics/light.hpp"

namespace lcdsim {
namespace {

bool drives_any_dot(const Module& module) {
  const auto phase = module.board().blink_phase();
  return module.dots().any() || (phase && module.dots_at(module.now() + *phase).any());
}

void check_unwritten_ram(const Module& module, const Reporter& reporter) {
  const std::vector<Inspection> chips = module.inspect();
  const auto unwritten = [&](RamBit source) {
    const std::uint8_t known = chips[source.chip].memories[source.memory].known[source.address];
    return source.bit < 0 ? known != 0xFF : (known >> source.bit & 1) == 0;
  };
  const GlassSpec& glass = module.spec().glass;
  std::optional<RamBit> first;
  int count = 0;
  int left = glass.width, top = glass.height, right = 0, bottom = 0;
  for (int y = 0; y < glass.height; ++y) {
    for (int x = 0; x < glass.width; ++x) {
      const RamSources sources = module.board().sources(x, y);
      const RamBit* found = std::ranges::find_if(sources, unwritten);
      if (found == sources.end()) continue;
      if (count++ == 0) first = *found;
      left = std::min(left, x), right = std::max(right, x), top = std::min(top, y), bottom = y;
    }
  }
  if (!first) return;
  reporter.about(first->chip).raise(Rule::uninitialised_ram, "", [&] {
    const Rect area{left, top, right - left + 1, bottom - top + 1};
    return Explanation{
        fmt::format(
            "{} dots within x = {}-{}, y = {}-{} show {} that was never written (first at 0x{:02X}), so "
            "they differ from one power-up to the next.",
            count, left, right, top, bottom, chips[first->chip].memories[first->memory].name, first->address),
        module.board()
            .unwritten_advice(area, *first)
            .value_or("Clear all the visible RAM during start-up; no reset does.")};
  });
}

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
      const auto own =
          module.board().contrast_advice(fluid.best_voltage(glass.duty, glass.bias), module.settings());
      return Explanation{problem,
                         own ? *own : trimmer_advice(module, fluid.best_voltage(zone.duty, zone.bias))};
    });
    return;
  }
}

void check_lamp(const Module& module, const Reporter& reporter) {
  if (!is_negative(module.settings()) || luminance(lamp_light(module.settings(), module.lamp_duty())) > 0)
    return;
  reporter.say(Rule::blank,
               "Nothing is visible: the backlight is off, and negative glass is black without it.",
               "Switch the backlight on.");
}

void check_unused_chips(const Module& module, const Reporter& reporter) {
  const BusState& bus = module.bus();
  const std::vector<ChipCondition> chips = module.board().conditions();
  for (std::size_t chip = 0; chip < chips.size(); ++chip) {
    const PortWiring& port = bus.layout.ports[std::min(chip, bus.layout.ports.size() - 1)];
    const PinSet own_pin =
        port.chip_selects.empty() ? port.strobe : port.chip_selects[chip].high | port.chip_selects[chip].low;
    if (chips[chip].display_on || bus.unwired.any(own_pin)) continue;
    reporter.about(static_cast<int>(chip)).raise(Rule::unused_chip, "", [&] {
      return Explanation{
          "This half of the display is off.",
          fmt::format("Each chip needs its own start-up and {}.", module.spec().display_on_command)};
    });
  }
}

void check_power_up(const Module& module, const Reporter& reporter) {
  const ModuleSpec& spec = module.spec();
  const BusState& bus = module.bus();
  if (spec.wants_reset && module.start() == Start::power_on && !bus.unwired.any(Pin::reset) &&
      bus.traffic.resets == 0 && bus.traffic.writes > 0) {
    reporter.raise(Rule::no_reset, "", [&] {
      return Explanation{fmt::format("{} was never pulsed; the chip is assumed to power up reset.",
                                     spec.pinout.name_of(Pin::reset)),
                         "Pulse it after power-up, since the datasheet promises no reset otherwise."};
    });
  }
  const Volts vdd = module.settings().vdd;
  if (vdd >= spec.least_vdd && vdd <= spec.most_vdd) return;
  reporter.raise(Rule::supply_range, "", [&] {
    return Explanation{fmt::format("VDD is {}, but the module is specified only for {} to {}.",
                                   to_string(vdd), to_string(spec.least_vdd), to_string(spec.most_vdd)),
                       "A real module may be slower than the limits checked, or not work."};
  });
}

void check_ratings(const Module& module, const Reporter& reporter) {
  const Settings& settings = module.settings();
  const Ratings& ratings = module.spec().ratings;
  const Volts least_high{ratings.input_high.value + ratings.input_high_share * settings.vdd.value};
  const Volts host = settings.host_vdd.value_or(settings.vdd);
  constexpr double rounding = 1e-9;
  if (settings.host_vdd && host.value < least_high.value - rounding) {
    reporter.raise(Rule::rating, "high level", [&] {
      return Explanation{
          fmt::format("The host's {} is below the {} that the module needs to read a high level.",
                      to_string(host), to_string(least_high)),
          "Put a level shifter, such as a 74HCT245, between them. The picture assumes that it works."};
    });
  }
  if (host.value > settings.vdd.value + 0.3 + rounding) {
    reporter.raise(Rule::rating, "overdrive", [&] {
      return Explanation{
          fmt::format("The host's {} is above the module's {} supply, which no input may exceed.",
                      to_string(host), to_string(settings.vdd)),
          "Put a level shifter between them."};
    });
  }
  if (settings.temperature < ratings.coldest || settings.temperature > ratings.hottest) {
    reporter.raise(Rule::rating, "temperature", [&] {
      return Explanation{fmt::format("{} is outside the module's operating range of {} to {}.",
                                     to_string(settings.temperature), to_string(ratings.coldest),
                                     to_string(ratings.hottest)),
                         "The picture is extrapolated; choose a module that is rated for it."};
    });
  }
  const Volts drive = module.board().peak_drive(settings);
  if (!ratings.most_drive || drive <= *ratings.most_drive) return;
  reporter.raise(Rule::rating, "drive", [&] {
    return Explanation{fmt::format("The drive supply of {} is past the absolute maximum of {}.",
                                   to_string(drive), to_string(*ratings.most_drive)),
                       "Lower it, or the module may be damaged."};
  });
}

}  // namespace

void diagnose(const Module& module, const Reporter& reporter) {
  check_power_up(module, reporter);
  check_ratings(module, reporter);
  if (!drives_any_dot(module)) {
    reporter.raise(Rule::blank, "", [&] { return explain_blank(module); });
    return;
  }
  check_lamp(module, reporter);
  check_unwritten_ram(module, reporter);
  check_contrast(module, reporter);
  check_unused_chips(module, reporter);
}

}  // namespace lcdsim
