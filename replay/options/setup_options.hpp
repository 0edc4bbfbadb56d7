#pragma once

#include "panels/module_spec.hpp"
#include "replay/options/option.hpp"
#include "traces/trace.hpp"

namespace lcdsim {

/// Which module a trace or a program drives, and how it is wired and set. `lcdsim convert` takes no more.
struct SetupOptions {
  std::string input;
  std::string module;
  TraceOptions wiring;
  std::vector<std::string> settings;
  std::optional<Start> start;

  /// A layer's pins and ties replace those that earlier layers gave for the same pin.
  void make_way_for(const OptionEntry& entry);

  /// Those that hold for any source of pin changes.
  static OptionTable<SetupOptions> module_table();
  /// With those for reading a trace.
  static OptionTable<SetupOptions> table();
};

struct ViewOptions : SetupOptions {
  std::optional<Time> at;

  static OptionTable<ViewOptions> table();
};

struct ModulesOptions : SetupOptions {
  bool as_json = false;

  static OptionTable<ModulesOptions> table();
};

/// The defaults, then the trace's own settings, then the user's. Throws InputError.
Settings settings_for(const ModuleSpec& spec, const SetupOptions& options, const TraceHints& hints = {});

}  // namespace lcdsim
