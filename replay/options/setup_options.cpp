#include "replay/options/setup_options.hpp"

#include "sim/text.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {
namespace {

using Value = const std::string&;
using enum OptionKind;

SamplePeriod parse_resolution(Value text) {
  return lower_case(text).ends_with("hz") ? sample_period_at(parse_hertz(text)) : parse_length(text);
}

std::string left_side(std::string_view assignment) {
  return compact_name(assignment.substr(0, assignment.find('=')));
}

Option<SetupOptions> set_option() {
  return {{"set", "NAME=VALUE", list, "A module setting (see 'lcdsim modules ID')"},
          [](SetupOptions& o, Value v) { o.settings.push_back(v); }};
}

}  // namespace

void SetupOptions::make_way_for(const OptionEntry& entry) {
  if (entry.spec.name != "pin" && entry.spec.name != "tie") return;
  const auto same_pin = [&](Value earlier) { return left_side(earlier) == left_side(entry.value); };
  std::erase_if(wiring.pins, same_pin);
  std::erase_if(wiring.ties, same_pin);
}

OptionTable<SetupOptions> SetupOptions::module_table() {
  return {
      {{"module", "ID", value, "The module, by id or part number (see 'lcdsim modules')"},
       [](SetupOptions& o, Value v) { o.module = find_module(v).id; }},
      {{"pin", "PIN=SIGNAL,...", list, "Wire a pin to a trace's signal, a port bit or an Arduino pin"},
       [](SetupOptions& o, Value v) { o.wiring.pins.push_back(v); }},
      {{"tie", "PIN=0,...", list, "Hold a pin at 0 or 1"},
       [](SetupOptions& o, Value v) { o.wiring.ties.push_back(v); }},
      set_option(),
      {{"start", "STATE", value, "The module at the first instant: power-on, idle or running"},
       [](SetupOptions& o, Value v) { o.start = parse_start(v); }},
  };
}

OptionTable<SetupOptions> SetupOptions::table() {
  return module_table().add(OptionTable<SetupOptions>{
      {{"resolution", "TIME", value, "The sample period, or the rate; 0 for exact times"},
       [](SetupOptions& o, Value v) { o.wiring.resolution = parse_resolution(v); }}});
}

OptionTable<ViewOptions> ViewOptions::table() {
  return OptionTable<ViewOptions>()
      .add(SetupOptions::table())
      .add(OptionTable<ViewOptions>{{{"at", "TIME", value, "Stop there, on the trace's own clock"},
                                     [](ViewOptions& o, Value v) { o.at = Time{parse_duration(v)}; }}});
}

OptionTable<ModulesOptions> ModulesOptions::table() {
  return OptionTable<ModulesOptions>().add(OptionTable<SetupOptions>{set_option()});
}

Settings settings_for(const ModuleSpec& spec, const SetupOptions& options, const TraceHints& hints) {
  Settings settings = spec.defaults;
  for (const TraceHints::Setting& hint : hints.settings)
    at_place(hint.place, [&] { spec.set(settings, hint.assignment); });
  for (const std::string& assignment : options.settings)
    at_place("--set", [&] { spec.set(settings, assignment); });
  return settings;
}

}  // namespace lcdsim
