#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace lcdsim::avr {

struct ProcessResult {
  bool succeeded;
  /// Standard output and standard error together.
  std::string output;
};

std::optional<std::filesystem::path> find_on_path(std::string_view program);

/// Runs a program, with no shell and no input, and waits for it. Throws InputError if it cannot start.
ProcessResult run_process(std::vector<std::string> words);

}  // namespace lcdsim::avr
