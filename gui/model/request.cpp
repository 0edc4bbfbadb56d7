#include "gui/model/request.hpp"

#include <filesystem>

#include "engine/options/command_line.hpp"
#include "engine/options/live_options.hpp"
#include "engine/programs.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {

namespace fs = std::filesystem;

Request Request::from_settings(const SettingsOrigin& settings, std::string input) {
  const Usage usage{"lcdsim view"};
  const auto line = parse_command_line<ViewOptions>(usage, {"--config=" + settings.path}).value();
  if (input.empty() && !line.file.traces.empty()) input = line.file.traces.front().path;
  Request request{line.options_for(input), settings};
  if (request.is_program())
    request.parts = parse_command_line<LiveOptions>(usage, {"--config=" + settings.path})
                        .value()
                        .options_for(input)
                        .parts;
  return request;
}

bool Request::is_program() const {
  const std::string extension = extension_of(options.input);
  std::error_code ignored;
  return fs::is_directory(options.input, ignored) || extension == ".elf" || extension == ".hex" ||
         extension == ".ino" || extension == ".py";
}

std::vector<std::string> Request::run_command() const {
  std::vector<std::string> arguments{companion_program("lcdsim"), "run", "--watch", "--quiet",
                                     options.input.starts_with('-') ? "./" + options.input : options.input};
  const auto add = [&](std::string_view name, const std::vector<std::string>& values) {
    for (const std::string& value : values) {
      if (!value.empty()) arguments.push_back(fmt::format("--{}={}", name, value));
    }
  };
  add(settings.may_write ? "config" : "read-only-config", {settings.path});
  add("module", {options.module});
  add("pin", options.wiring.pins);
  add("tie", options.wiring.ties);
  add("set", options.settings);
  add("part", parts);
  if (options.start) add("start", {std::string(to_string(*options.start))});
  return arguments;
}

bool is_settings_path(const std::string& path) { return extension_of(path) == ".json"; }

SettingsOrigin settings_beside(const std::string& program) {
  std::error_code ignored;
  for (const fs::path& path : {fs::path(program).replace_extension(".json"),
                               fs::path(program).replace_filename(project_settings_name)}) {
    if (fs::is_regular_file(path, ignored)) return {.path = path, .may_write = false};
  }
  return {};
}

std::string main_file_of(const std::string& path) {
  std::error_code ignored;
  const fs::path sketch = fs::path(path) / fs::weakly_canonical(path, ignored).filename().concat(".ino");
  return !path.empty() && fs::is_regular_file(sketch, ignored) ? sketch.string() : path;
}

}  // namespace lcdsim
