#pragma once

#include <functional>

#include "replay/job.hpp"

namespace lcdsim {

enum ExitStatus : int { exit_passed = 0, exit_failed = 1, exit_bad_input = 2 };

struct Usage {
  Command command;
  std::string name;
  std::string_view description;
  /// Empty if it takes no arguments but options.
  std::string_view operands;
  /// What the options start from.
  Job defaults;
};

/// A command's options, merged with those of its settings file.
struct CommandLine {
  std::vector<std::string> operands;
  std::string settings_path;
  /// The traces that the settings file lists.
  std::vector<Job> listed_jobs;
  std::function<Job(const std::string& input)> job_for;
};

/// Nothing if the user only asked for help, which is then printed. Throws InputError.
std::optional<CommandLine> parse_command_line(const Usage& usage, std::vector<std::string> arguments);

/// Runs a program's body, and turns an exception into a message on standard error and exit_bad_input.
int guarded_main(const std::function<int()>& body);

}  // namespace lcdsim
