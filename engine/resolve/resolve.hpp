// The one place that applies --module, --set, --pin, --tie, --start and --part. Everything here throws
// InputError.

#pragma once

#include "diagnosis/detect/candidate.hpp"
#include "engine/dry_run.hpp"
#include "engine/options/live_options.hpp"
#include "engine/setup.hpp"
#include "traces/prefix.hpp"

namespace lcdsim {

/// Judging a recording's wiring and start takes a look at its first cycles. Someone who watches a stream
/// cannot wait for those.
enum class Lookahead { enough, what_has_arrived };

/// For a file or a stream, whose source it connects. What the options and the file leave unsaid is detected.
Setup resolve(const SetupOptions& options, Prefix& prefix, Lookahead lookahead = Lookahead::enough);

/// For a running program. What the options leave unsaid is detected in a dry run.
Setup resolve(const LiveOptions& options, const ProgramSource& program);
/// For that dry run itself: the parts, and no display but `backpack`.
Setup resolve_dry_run(const LiveOptions& options, const ProgramSource& program,
                      const std::optional<TrialBackpack>& backpack);

struct WrongPins {
  Explanation explanation;
  /// At the end of the dry run, wired as the program drives it.
  Module module;
};
/// Set if the program drives other pins than those given, and those show a picture. It throws nothing.
std::optional<WrongPins> find_wrong_pins(const LiveOptions& options, const Setup& given,
                                         const ProgramSource& program);

/// For a module whose pins are set directly. The options override the hints.
Setup resolve(const SetupOptions& options, const SourceHints& hints = {});

/// The taps that the options give, and then those that the signals' names point to.
Candidate match_names(const SignalList& signals, const Pinout& pinout, const WiringOptions& options);

/// Applies one more "NAME=VALUE".
void assign(Setup& setup, std::string_view assignment);

}  // namespace lcdsim
