#pragma once

#include "engine/options/command_line.hpp"
#include "engine/options/job.hpp"

namespace lcdsim {

/// What every way of running firmware takes.
struct LiveOptions : Job {
  std::optional<Duration> run_for;
  Duration startup_delay = 65ms;
  std::string vcd;
  bool watch = false;
  /// Each is "NAME=KIND:PINS".
  std::vector<std::string> parts;
  /// The files and folders of --scenario, and the one that this run follows.
  std::vector<std::string> suite;
  std::string scenario;
  std::string eeprom;
  std::string save_eeprom;
  /// For `lcdsim init`: whether to write a settings file, and the typed options that it is to keep.
  bool init = false;
  OptionLayer typed;
  /// The folder of the program or its project, and the settings file that was found there unasked.
  std::string project_folder;
  std::string found_settings;

  /// A layer's parts replace the earlier ones of the same name too, and its scenarios all the earlier ones.
  void override_with(const OptionLayer& layer);

  static OptionTable<LiveOptions> table();
};

inline constexpr std::string_view project_settings_name = "lcdsim.json";

/// A folder itself, or the one that holds a file.
std::string project_folder_of(const std::string& program);
/// The project's settings file, if the line names neither a module nor another. Empty otherwise.
std::string settings_to_add(const TypedLine& line);

/// As parse_command_line, for `lcdsim run`. A settings file that the user did not name writes nothing.
template <class Options>
std::optional<CommandLine<Options>> parse_program_line(const Usage& usage,
                                                       std::vector<std::string> arguments) {
  auto line = parse_command_line<Options>(usage, arguments);
  const std::string settings = line ? settings_to_add(*line) : "";
  if (!settings.empty()) {
    arguments.insert(arguments.begin(), "--read-only-config=" + settings);
    line = parse_command_line<Options>(usage, arguments);
  }
  if (!line || line->operands.empty()) return line;
  line->defaults.typed = line->typed;
  line->defaults.project_folder = project_folder_of(line->operands.front());
  line->defaults.found_settings = settings;
  return line;
}

}  // namespace lcdsim
