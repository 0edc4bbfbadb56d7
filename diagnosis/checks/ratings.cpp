#include "diagnosis/checks/checks.hpp"

namespace lcdsim {
namespace {

void check_supply(const Module& module, const Reporter& reporter) {
  const Ratings& ratings = module.spec().description->ratings;
  const Volts vdd = module.settings().vdd;
  if (vdd >= ratings.least_vdd && vdd <= ratings.most_vdd) return;
  reporter.raise(Rule::supply_range, "", [&] {
    return Explanation{fmt::format("VDD is {}, but the module is specified only for {} to {}.",
                                   to_string(vdd), to_string(ratings.least_vdd), to_string(ratings.most_vdd)),
                       "A real module may be slower than the limits checked, or not work."};
  });
}

/// The host meets a backpack's chip, if there is one, and not the display's.
void check_levels(const Module& module, Volts host, const Reporter& reporter) {
  constexpr double rounding = 1e-9;
  constexpr double diode_drop = 0.3;
  const Volts vdd = module.settings().vdd;
  const Ratings& ratings = module.spec().description->ratings;
  const ExpanderKind* expander = module.backpack() != nullptr ? &module.backpack()->kind() : nullptr;
  const Volts least_high = expander != nullptr
                               ? vdd * expander->input_high_share
                               : Volts{ratings.input_high.value + ratings.input_high_share * vdd.value};
  if (host.value < least_high.value - rounding) {
    reporter.raise(Rule::rating, "high level", [&] {
      const bool is_i2c = expander != nullptr && expander->is_i2c();
      return Explanation{
          fmt::format("The host's {} is below the {} that the {} needs to read a high level.{}",
                      to_string(host), to_string(least_high), expander != nullptr ? expander->name : "module",
                      is_i2c ? fmt::format(" Pull-ups to {} reach that, but overdrive the host's pins.",
                                           to_string(vdd))
                             : ""),
          fmt::format("{} The picture assumes that it works.",
                      is_i2c                ? "Put an I2C level shifter between them."
                      : expander != nullptr ? "Fit a 74HCT595, or put a level shifter between them."
                                            : "Put a level shifter, such as a 74HCT245, between them.")};
    });
  }
  if (host.value > vdd.value + diode_drop + rounding) {
    reporter.raise(Rule::rating, "overdrive", [&] {
      return Explanation{
          fmt::format("The host's {} is above the module's {} supply, which no input may exceed.",
                      to_string(host), to_string(vdd)),
          "Put a level shifter between them."};
    });
  }
  if (expander == nullptr && module.bus().traffic.reads > 0 &&
      vdd.value > host.value + diode_drop + rounding) {
    reporter.raise(Rule::rating, "answer", [&] {
      return Explanation{
          fmt::format("The host reads the module, which answers with up to {} on the pins of a {} host.",
                      to_string(vdd), to_string(host)),
          fmt::format("Unless those pins tolerate {}, never read and use fixed waits, or put a level shifter "
                      "on the data lines.",
                      to_string(vdd))};
    });
  }
}

}  // namespace

void check_ratings(const Module& module, const Reporter& reporter) {
  const Settings& settings = module.settings();
  const Ratings& ratings = module.spec().description->ratings;
  check_supply(module, reporter);
  if (settings.host_vdd) check_levels(module, *settings.host_vdd, reporter);
  if (settings.temperature < ratings.coldest || settings.temperature > ratings.hottest) {
    reporter.raise(Rule::rating, "temperature", [&] {
      return Explanation{fmt::format("{} is outside the module's operating range of {} to {}.",
                                     to_string(settings.temperature), to_string(ratings.coldest),
                                     to_string(ratings.hottest)),
                         "The picture is extrapolated; choose a module that is rated for it."};
    });
  }
  const Volts drive = module.board().drive_supply(settings);
  if (!ratings.most_drive || drive <= *ratings.most_drive) return;
  reporter.raise(Rule::rating, "drive", [&] {
    return Explanation{fmt::format("The drive supply of {} is past the absolute maximum of {}.",
                                   to_string(drive), to_string(*ratings.most_drive)),
                       "Lower it, or the module may be damaged."};
  });
}

}  // namespace lcdsim
