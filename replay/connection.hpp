#pragma once

#include "replay/options/setup_options.hpp"

namespace lcdsim {

struct ConnectedTrace {
  /// It gives the module's pins. Its hints hold the settings that were worked out.
  std::unique_ptr<Trace> trace;
  ChosenModule module;
};

/// Connects a trace to the module that the options or the trace name, and works out from its opening whatever
/// they leave unsaid. Throws InputError.
ConnectedTrace connect_trace(std::unique_ptr<Trace> trace, const SetupOptions& setup);

}  // namespace lcdsim
