#include "cli/commands.hpp"
#include "replay/options/command_line.hpp"
#include "replay/options/setup_options.hpp"
#include "replay/reports/terminal.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

using Table = std::vector<std::vector<std::string>>;

void list_modules() {
  Table table{{"Id", "Part number", "Display"}};
  for (const ModuleSpec& spec : all_modules()) {
    table.push_back({std::string(spec.id), std::string(spec.part_number), std::string(spec.summary)});
  }
  fmt::print("{}", draw_table(table));
}

Table pin_table(const ModuleSpec& spec) {
  Table table{{"Pin", "If not wired", "Purpose"},
              {"DB0-DB7", spec.pinout.has_nibble_bus ? "DB0-DB3 read as 1" : "needed", "Data bus"}};
  for (const PinSpec& pin : spec.pinout.pins) {
    if (data_pins.any(pin.pin)) continue;
    const std::string rest =
        pin.rest == Level::floating ? std::string(pin.rest_meaning) : std::string(1, to_char(pin.rest));
    table.push_back({std::string(pin.name), pin.pin == Pin::rs ? "needed" : rest, std::string(pin.purpose)});
  }
  return table;
}

Table limit_table(const BusLayout& layout) {
  Table table{{"Symbol", "Rule", "Limit", "Between"}};
  for (const Limit& limit : layout.limits) {
    table.push_back({std::string(limit.symbol), std::string(to_string(rule_of(limit.interval))),
                     fmt::format("{} {}", is_maximum(limit.interval) ? "<=" : ">=", to_string(limit.value)),
                     fmt::format("{}{}", limit.edges, limit.source == Source::assumed ? " (assumed)" : "")});
  }
  return table;
}

void describe_module(const ModuleSpec& spec, const Settings& settings) {
  fmt::print("{}: {}, {}\n\nPins\n{}", spec.id, spec.part_number, spec.summary, draw_table(pin_table(spec)));
  for (const BusLayout& layout : spec.layouts(settings)) {
    fmt::print("\nLimits on the {} bus at {}\n{}", to_string(layout.family), to_string(settings.vdd),
               draw_table(limit_table(layout), 0b100));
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
  if (line->operands.empty()) {
    list_modules();
  } else {
    const ModuleSpec& spec = find_module(line->operands[0]);
    describe_module(spec, settings_for(spec, line->options_for("")));
  }
  return exit_passed;
}

}  // namespace lcdsim
