#include "cli/commands.hpp"
#include "engine/options/command_line.hpp"
#include "engine/resolve/resolve.hpp"
#include "engine/sample_script.hpp"
#include "panels/backpack/limits.hpp"
#include "panels/optics/view_words.hpp"
#include "reports/terminal.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

using Table = std::vector<std::vector<std::string>>;

void list_modules() {
  Table table;
  const auto add = [&](const std::string& heading, const ModuleList& modules) {
    if (modules.empty()) return;
    table.push_back({});
    table.push_back({heading});
    for (const ModuleSpec& spec : modules) {
      const Description& description = *spec.description;
      table.push_back(
          {"  " + spec.id, spec.summary,
           description.part_number.empty() ? join_list(description.aliases, "or") : description.part_number});
    }
  };
  add("Reference modules", reference_modules());
  for (const ChipFamily family : chip_families) {
    const ModuleList modules = modules_of(family);
    add(fmt::format("{} family", to_string(family)), {modules.begin() + 1, modules.end()});
  }
  fmt::print("{}\nOutside the reference five, some figures are derived; 'lcdsim modules ID' says which.\n",
             draw_table(table).substr(1));
}

Table pin_table(const ModuleSpec& spec) {
  Table table{{"Pin", "If not wired", "Purpose"}};
  if (!spec.pinout.is_backpack())
    table.push_back({"DB0-DB7", spec.pinout.has_nibble_bus ? "DB0-DB3 read as 1" : "needed", "Data bus"});
  for (const PinSpec& pin : spec.pinout.pins) {
    if (data_pins.any(pin.pin)) continue;
    const std::string rest =
        pin.rest == Level::floating || spec.pinout.strobes.any(pin.pin) || spec.pinout.is_backpack()
            ? std::string(pin.rest_meaning)
            : std::string(1, to_char(pin.rest));
    table.push_back({std::string(pin.name), pin.pin == Pin::rs ? "needed" : rest, std::string(pin.purpose)});
  }
  return table;
}

Table limit_table(const std::vector<Limit>& limits) {
  Table table{{"Symbol", "Rule", "Limit", "Between"}};
  for (const Limit& limit : limits) {
    table.push_back(
        {std::string(limit.symbol), std::string(to_string(rule_of(limit.interval))),
         fmt::format("{} {}", is_maximum(limit.interval) ? "<=" : ">=", to_string(limit.value)),
         fmt::format("{}{}", limit.edges, limit.source == Provenance::assumed ? " (assumed)" : "")});
  }
  return table;
}

std::string current_text(const Current& current, bool is_alternating) {
  std::string text = fmt::format("{:g} mA", current.milliamps);
  if (current.most_milliamps) text += fmt::format(" (at most {:g} mA)", *current.most_milliamps);
  if (current.at) text += fmt::format(" at {}{}", to_string(*current.at), is_alternating ? " RMS" : "");
  return text;
}

Table figure_table(const ModuleSpec& spec, const Settings& settings) {
  const Description& description = *spec.description;
  Table table;
  table.push_back({"Supply current", description.supply_current
                                         ? current_text(*description.supply_current, false)
                                         : "not known"});
  if (settings.lamp != Lamp::none) {
    const auto lamp = description.lamp_currents.find(settings.lamp);
    table.push_back(
        {fmt::format("Lamp current ({})", setting_spec("lamp").show(settings)),
         lamp == description.lamp_currents.end()
             ? "not known"
             : current_text(lamp->second, settings.lamp == Lamp::ccfl || settings.lamp == Lamp::el) +
                   (settings.lamp == Lamp::rgb ? " for each colour" : "")});
  }
  table.push_back({"Viewing angles", to_string(spec.glass.view)});
  return table;
}

void describe_module(const ModuleSpec& spec, const Settings& settings) {
  const Description& description = *spec.description;
  fmt::print("{}: {}{}{}\n", spec.id, description.part_number, description.part_number.empty() ? "" : ", ",
             spec.summary);
  if (!description.derived.empty())
    fmt::print("Derived rather than read from a datasheet: {}\n", description.derived);
  fmt::print("\n{}", draw_table(figure_table(spec, settings)));
  fmt::print("\nPins\n{}", draw_table(pin_table(spec)));
  if (const auto& backpack = settings.build.backpack) {
    fmt::print("\nLimits of the {} at {}\n{}", backpack->kind().name, to_string(settings.vdd),
               draw_table(limit_table(limits_of(backpack->expander, settings.vdd)), 0b100));
  }
  for (const BusLayout& layout : spec.layouts(settings)) {
    if (layout.limits.empty()) continue;
    fmt::print("\nLimits on the {} bus at {}\n{}", to_string(layout.family), to_string(settings.vdd),
               draw_table(limit_table(layout.limits), 0b100));
  }
  Table table{{"Name", "Value", "Meaning"}};
  for (const std::string_view name : spec.setting_names) {
    const SettingSpec& setting = setting_spec(name);
    table.push_back({std::string(name), setting.show(settings), std::string(setting.meaning)});
  }
  fmt::print("\nSettings (--set NAME=VALUE)\n{}", draw_table(table));
}

}  // namespace

int modules_main(const Arguments& arguments) {
  const auto line = parse_command_line<ModulesOptions>(
      {"lcdsim modules", "List the modules, or one's pins, limits and settings.", "ID"}, arguments);
  if (!line) return exit_passed;
  if (line->operands.size() > 1) refuse("lcdsim modules takes one module at most");
  ModulesOptions options = line->options_for("");
  if (options.as_json && options.as_script) refuse("--json and --script print different files; give one");
  if (line->operands.empty()) {
    if (options.as_json || options.as_script) refuse("name a module to print ('lcdsim modules' lists them)");
    list_modules();
    return exit_passed;
  }
  options.module = line->operands[0];
  const Setup setup = resolve(options);
  if (options.as_json || options.as_script) {
    fmt::print("{}", options.as_json ? setup.spec->description->text : sample_script(*setup.spec));
  } else {
    describe_module(*setup.spec, setup.settings);
  }
  return exit_passed;
}

}  // namespace lcdsim
