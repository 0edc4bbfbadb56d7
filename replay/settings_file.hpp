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

/// Keeps the options that `command` has, and takes paths to be relative to `folder`. Throws InputError.
SettingsFile read_settings_file(Input input, const std::string& folder, Command command);

}  // namespace lcdsim
