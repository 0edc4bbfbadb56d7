#include "panels/module_spec.hpp"

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {

ModuleSpec nhd_0440();
ModuleSpec lwm12864a();
ModuleSpec nhd_12232();
ModuleSpec nhd_c12864();
ModuleSpec nhd_240128();

std::span<const ModuleSpec> all_modules() {
  static const std::array modules{nhd_0440(), lwm12864a(), nhd_12232(), nhd_c12864(), nhd_240128()};
  return modules;
}

const ModuleSpec& find_module(std::string_view name) {
  // Shops print the part numbers with and without the RoHS mark.
  const auto plain = [](std::string_view text) {
    std::string result = lower_case(trim(text));
    std::erase(result, '#');
    return result;
  };
  std::vector<std::string> ids;
  for (const ModuleSpec& spec : all_modules()) {
    if (plain(name) == spec.id || plain(name) == plain(spec.part_number)) return spec;
    ids.emplace_back(spec.id);
  }
  refuse("there is no module {}; the modules are {}", quote(name), join_list(ids, "and"));
}

void ModuleSpec::set(Settings& settings, std::string_view name, std::string_view value) const {
  const std::string key = lower_case(trim(name));
  if (!has_setting(key)) {
    refuse("the {} has no setting {}; its settings are {}", id, quote(name),
           join_list({setting_names.begin(), setting_names.end()}, "and"));
  }
  Settings changed = settings;
  at_place(key, [&] { setting_spec(key).parse(changed, trim(value)); });
  settings = changed;
}

void ModuleSpec::set(Settings& settings, std::string_view assignment) const {
  const auto equals = assignment.find('=');
  if (equals == std::string_view::npos) refuse("{} is not of the form NAME=VALUE", quote(assignment));
  set(settings, assignment.substr(0, equals), assignment.substr(equals + 1));
}

std::vector<BusLayout> ModuleSpec::layouts(const Settings& settings) const {
  std::vector<BusLayout> found;
  const auto add = [&](Pins pins) {
    BusLayout candidate = layout(pins, settings);
    if (std::ranges::count(found, candidate.family, &BusLayout::family) == 0)
      found.push_back(std::move(candidate));
  };
  const Pins rest = pinout.rest_levels({});
  add(rest);
  for (const PinSpec& spec : pinout.pins) {
    if (mode_pins.any(spec.pin)) add(Pins(rest).drive(spec.pin, spec.rest != Level::high));
  }
  return found;
}

}  // namespace lcdsim
