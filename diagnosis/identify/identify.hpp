// Works out what the user left unsaid about a recording: its pins, its module, its backpack and its straps.

#pragma once

#include "diagnosis/identify/channels.hpp"
#include "panels/module_spec.hpp"

namespace lcdsim {

/// What the user did say.
struct Question {
  /// Null if no module was named.
  std::shared_ptr<const ModuleSpec> spec;
  /// Each is "NAME=VALUE".
  std::vector<std::string> settings;
  TraceOptions wiring;
  std::optional<Start> start;
};

struct Identity {
  std::shared_ptr<const ModuleSpec> spec;
  /// Those that were worked out, as for --set.
  std::vector<std::string> settings;
  Wiring wiring;
  /// The options that would give the same, and what else came close.
  std::vector<std::string> remarks;
};

/// Whether the module and the names of the signals leave nothing to work out.
bool is_settled(const SignalList& signals, const Question& question);

/// The channels that may matter.
Channels channels_for(const SignalList& signals, const Question& question);

/// `opening` holds the lines of `channels`. Throws InputError that says what was seen, where the evidence is
/// thin or the traffic is some other chip's.
Identity identify(const Channels& channels, std::span<const PinChange> opening, const TraceInfo& info,
                  const Question& question);

}  // namespace lcdsim
