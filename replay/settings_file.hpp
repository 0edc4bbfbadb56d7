#pragma once

#include "replay/job.hpp"

namespace lcdsim {

/// A project's options, and perhaps its traces. docs/ci.md defines the format.
struct SettingsFile {
  struct TraceEntry {
    std::string path;
    OptionLayer options;
  };

  OptionLayer common;
  std::vector<TraceEntry> traces;
};

/// Keeps the options that `command` has. Throws InputError.
SettingsFile read_settings_file(const std::string& path, Command command);

}  // namespace lcdsim
