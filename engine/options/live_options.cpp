#include "engine/options/live_options.hpp"

#include <filesystem>

#include "sim/text.hpp"

namespace lcdsim {

void LiveOptions::override_with(const OptionLayer& layer) {
  Job::override_with(layer);
  // Unlike pins, parts are told apart by every character of their names.
  const auto name_of = [](std::string_view part) { return trim(part.substr(0, part.find('='))); };
  for (const OptionEntry& entry : layer) {
    if (entry.spec.name == "scenario") suite.clear();
    if (entry.spec.name != "part") continue;
    std::erase_if(parts, [&](const std::string& part) { return name_of(part) == name_of(entry.value); });
  }
}

OptionTable<LiveOptions> LiveOptions::table() {
  const OptionTable<LiveOptions> own{
      {{"for", "TIME", OptionKind::value,
        "Stop after this much simulated time (default 5s, but none with --watch or --scenario)"},
       [](LiveOptions& o, OptionText v) { o.run_for = parse_length(v); }},
      {{"startup-delay", "TIME", OptionKind::value,
        "From power-on to the first instruction (default 65ms, as on an Arduino)"},
       [](LiveOptions& o, OptionText v) { o.startup_delay = parse_length(v); }},
      {{"vcd", "FILE", OptionKind::output, "Record the host's pins"},
       [](LiveOptions& o, OptionText v) { o.vcd = v; }},
      {{"watch", "", OptionKind::flag, "Show the module in the window, in real time"},
       [](LiveOptions& o, OptionText) { o.watch = true; }},
      {{"part", "NAME=KIND:PINS", OptionKind::list,
        "A button, sensor or chip: ok=button:4, knob=encoder:2+3, level=analog:A0, rtc=ds1307, "
        "air=dht22:7:celsius=21 and more"},
       [](LiveOptions& o, OptionText v) { o.parts.push_back(v); }},
      {{"scenario", "FILE", OptionKind::paths,
        "Work the parts and check the display, step by step; or a folder of such files"},
       [](LiveOptions& o, OptionText v) { o.scenario = o.suite.emplace_back(v); }},
      {{"init", "", OptionKind::flag,
        "Write lcdsim.json and a first scenario beside the program, as 'lcdsim init' does"},
       [](LiveOptions& o, OptionText) { o.init = true; }},
      {{"eeprom", "FILE", OptionKind::path, "Fill the EEPROM from raw bytes or Intel HEX"},
       [](LiveOptions& o, OptionText v) { o.eeprom = v; }},
      {{"save-eeprom", "FILE", OptionKind::output,
        "Write the EEPROM at the end; may be the file of --eeprom"},
       [](LiveOptions& o, OptionText v) { o.save_eeprom = v; }},
  };
  return OptionTable<LiveOptions>().add(SetupOptions::module_table()).add(ReportOptions::table()).add(own);
}

std::string project_folder_of(const std::string& program) {
  std::error_code ignored;
  return std::filesystem::is_directory(program, ignored)
             ? program
             : std::filesystem::path(program).parent_path().string();
}

std::string settings_to_add(const TypedLine& line) {
  const bool is_settled = std::ranges::any_of(line.typed, [](const OptionEntry& entry) {
    return entry.spec.name == "module" || entry.spec.name == "init";
  });
  if (is_settled || !line.settings.path.empty() || line.operands.empty()) return "";
  const auto path = std::filesystem::path(project_folder_of(line.operands.front())) / project_settings_name;
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) ? path.string() : "";
}

}  // namespace lcdsim
