#include "panels/module_spec.hpp"

#include "panels/backpack/backpack.hpp"
#include "panels/boards/families.hpp"
#include "panels/catalogue.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/wait_setting.hpp"

namespace lcdsim {
namespace {

void add_backpack(ModuleSpec& spec, const BackpackWiring& backpack) {
  const PinSet unknown = backpack.pins() - spec.display_pinout.all();
  if (!unknown.empty()) refuse("backpack: its map has a pin that the {} lacks", spec.id);
  const ExpanderKind& kind = backpack.kind();
  spec.pinout = backpack_pinout(kind);
  spec.vocabulary.chips.push_back(fmt::format("{} {}", kind.name, kind.is_on_chip ? "I2C port" : "backpack"));
  spec.vocabulary.backpack_byte = Backpack::describe;
  spec.own_parts = parts_on_board(backpack);
}

bool has_rgb_backpack(const Build& build) { return build.backpack && build.backpack->pins().any(Pin::red); }

/// The lamp that such a module is sold with.
Lamp fitting_lamp(const Settings& usual, const Settings& settings) {
  if (has_rgb_backpack(settings.build)) return Lamp::rgb;
  const bool is_white = usual.lamp == Lamp::rgb || usual.lamp == Lamp::ccfl;
  return settings.glass == GlassColour::blue && usual.glass != GlassColour::blue && !is_white ? Lamp::white
                                                                                              : usual.lamp;
}

/// Moves the settings that depend on the one just set, unless they have been set themselves.
void follow_setting(std::string_view name, const ModuleSpec& spec, Settings& settings) {
  const Settings& usual = spec.defaults;
  if ((name == "vdd" || name == "vout") && spec.has_setting("vout") && !settings.vlcd_is_given)
    settings.vlcd = std::min(usual.vlcd, Volts{settings.vdd.value - settings.vout.value});
  if ((name != "backpack" && name != "glass") || settings.lamp_is_given) return;
  if (name == "backpack" && has_rgb_backpack(settings.build) && settings.glass == usual.glass)
    settings.glass = GlassColour::fstn;
  settings.lamp = fitting_lamp(usual, settings);
}

void parse_setting(const ModuleSpec& spec, Settings& settings, std::string_view name,
                   std::string_view value) {
  const std::string key = lower_case(trim(name));
  if (!spec.has_setting(key) && key != wait_setting) {
    refuse("the {} has no setting {}; its settings are {}", spec.id, quote(name),
           join_list({spec.setting_names.begin(), spec.setting_names.end()}, "and"));
  }
  at_place(key, [&] { setting_spec(key).parse(settings, trim(value)); });
}

std::shared_ptr<ModuleSpec> build(const std::shared_ptr<const Description>& description,
                                  const Settings& settings, bool is_custom) {
  auto spec = std::make_shared<ModuleSpec>();
  spec->description = description;
  spec->is_custom = is_custom;
  spec->id = description->id;
  spec->chip = &find_chip_kind(settings.build.chip);
  spec->chip_count = description->chip_count;
  spec->glass = description->glass;
  spec->defaults = settings;
  spec->setting_names = {"vdd",  "host-vdd", "temperature", "backlight", "ambient", "view",
                         "seed", "strict",   "glass",       "polariser", "lamp",    "colour"};
  fit_family(*spec);
  if (description->rgb_pins || has_rgb_backpack(settings.build)) {
    spec->display_pinout.pins.insert(spec->display_pinout.pins.end() - 1,
                                     {{Pin::red, "BLR", "Red of the rgb lamp: 1 = lit", Level::high, "lit"},
                                      {Pin::green, "BLG", "Its green", Level::high, "lit"},
                                      {Pin::blue, "BLB", "Its blue", Level::high, "lit"}});
  }
  spec->pinout = spec->display_pinout;
  if (settings.build.backpack) add_backpack(*spec, *settings.build.backpack);
  const GlassSpec& glass = spec->glass;
  spec->summary =
      fmt::format("{}, {}{}",
                  glass.cell_width > 0 ? fmt::format("{} x {} characters", glass.width / glass.cell_width,
                                                     glass.height / glass.cell_height)
                                       : fmt::format("{} x {} dots", glass.width, glass.height),
                  spec->chip_count > 1 ? fmt::format("{} x ", spec->chip_count) : "", spec->chip->name);
  return spec;
}

}  // namespace

std::shared_ptr<const ModuleSpec> make_module_spec(std::string_view text, bool is_custom) {
  const auto description = std::make_shared<const Description>(parse_description(text));
  Settings settings = usual_settings(*description);
  const auto plain = build(description, settings, is_custom);
  return at_place("settings", [&] {
    for (const auto& [name, value] : description->settings) parse_setting(*plain, settings, name, value);
    settings.vlcd_is_given = settings.fosc_is_given = settings.lamp_is_given = false;
    // A glass that needs more than its supply has a negative one too.
    settings.vout = std::min(settings.vout, Volts{settings.vdd.value - settings.vlcd.value});
    return build(description, settings, is_custom);
  });
}

std::shared_ptr<const ModuleSpec> ModuleSpec::built_for(const Settings& settings) const {
  if (settings.build == defaults.build) return shared_from_this();
  Settings changed = defaults;
  changed.build = settings.build;
  return build(description, changed, is_custom);
}

void ModuleSpec::set(Settings& settings, std::string_view name, std::string_view value) const {
  Settings changed = settings;
  parse_setting(*this, changed, name, value);
  follow_setting(lower_case(trim(name)), *this, changed);
  settings = changed;
}

void ModuleSpec::set(Settings& settings, std::string_view assignment) const {
  const auto equals = assignment.find('=');
  if (equals == std::string_view::npos) refuse("{} is not of the form NAME=VALUE", quote(assignment));
  set(settings, assignment.substr(0, equals), assignment.substr(equals + 1));
}

BusLayout ModuleSpec::layout(Pins pins, const Settings& settings) const {
  BusLayout result = wiring(pins);
  result.limits = (description->timing ? *description->timing : timing_table(chip->timing))
                      .limits(result.family, settings.vdd);
  if (amend_limits != nullptr) amend_limits(result.limits, *this, settings);
  result.strictness = settings.strictness;
  result.backpack = defaults.build.backpack;
  result.backpack_address = settings.build.address;
  return result;
}

std::vector<BusLayout> ModuleSpec::layouts(const Settings& settings) const {
  std::vector<BusLayout> found;
  const auto add = [&](Pins pins) {
    BusLayout candidate = layout(pins, settings);
    if (std::ranges::count(found, candidate.family, &BusLayout::family) == 0)
      found.push_back(std::move(candidate));
  };
  const Pins rest = display_pinout.rest_levels({});
  add(rest);
  for (const Pins base : {rest, Pins(rest).drive(Pin::ps, true)}) {
    for (const PinSpec& spec : display_pinout.pins) {
      if (mode_pins.any(spec.pin)) add(Pins(base).drive(spec.pin, spec.rest != Level::high));
    }
  }
  return found;
}

}  // namespace lcdsim
