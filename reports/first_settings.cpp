#include "reports/first_settings.hpp"

#include <nlohmann/json.hpp>

#include "engine/scenario/scenario.hpp"
#include "reports/dots_file.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::string_view first_scenario = "first.scenario";
constexpr std::string_view first_picture = "first.pbm";

/// Those that say how the program is built and run, and that the setup does not hold.
constexpr auto kept_options =
    std::to_array<std::string_view>({"board", "mcu", "clock", "libraries", "start", "startup-delay",
                                     "call-cost", "patience", "eeprom", "waive", "fail-on"});

}  // namespace

FirstSettings::FirstSettings(const LiveOptions& options, OutputGuard& guard)
    : options_(options), guard_(guard) {
  for (const std::string_view name : {project_settings_name, first_scenario, first_picture})
    guard.reserve(output(name));
}

Output FirstSettings::output(std::string_view name) const {
  return {std::filesystem::path(options_.project_folder) / name,
          {"empty", [](std::string_view /*head*/) { return false; }}};
}

std::string FirstSettings::settings_text(const Setup& setup) const {
  const auto from_project = [&](const std::string& path) {
    return real_path(guard_.locate(path))
        .lexically_proximate(real_path(guard_.locate(options_.project_folder)))
        .string();
  };
  nlohmann::ordered_json json{
      {"version", 1},
      {"module", names_module_file(options_.module) ? from_project(options_.module) : setup.spec->id}};
  const auto add = [&](const char* key, const std::vector<std::string>& assignments) {
    for (const std::string& each : assignments)
      json[key][each.substr(0, each.find('='))] = each.substr(each.find('=') + 1);
  };
  add("set", setup.assignments);
  add("pin", setup.assignments_of(Connection::Kind::signal));
  add("tie", setup.assignments_of(Connection::Kind::tied));
  add("part", options_.parts);
  for (const auto& [spec, value, place, origin] : options_.typed) {
    if (std::ranges::count(kept_options, spec.name) == 0) continue;
    const std::string text = spec.is_path() ? from_project(value) : value;
    auto& entry = json[std::string(spec.name)];
    spec.kind == OptionKind::paths || spec.kind == OptionKind::list ? entry.push_back(text)
                                                                    : void(entry = text);
  }
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

std::string FirstSettings::write(const Setup& setup, const Module& module) const {
  const auto seconds = std::chrono::ceil<std::chrono::seconds>(module.now().time_since_epoch()).count();
  const std::string steps =
      steps_expecting(module.text(), std::string(first_picture), fmt::format(" within {}s", seconds));
  guard_.write(output(project_settings_name), settings_text(setup));
  std::vector<std::string> names{output(project_settings_name).path};
  if (!steps.empty()) {
    guard_.write(output(first_scenario), fmt::format("{}\n{}", scenario_header, steps));
    names.push_back(output(first_scenario).path);
  }
  if (module.text().empty()) {
    guard_.write(output(first_picture), encode_dots(module.dots(), std::string(first_picture)));
    names.push_back(output(first_picture).path);
  }
  return fmt::format("Wrote {}.\n", printable(join_list(names, "and")));
}

}  // namespace lcdsim
