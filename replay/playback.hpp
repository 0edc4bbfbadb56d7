#pragma once

#include "diagnosis/conclude.hpp"
#include "replay/options/setup_options.hpp"

namespace lcdsim {

/// A trace wired to its module. The changes that it gives are those after the first instant.
class Playback : public PinSource {
 public:
  /// Joining a running host takes a look at its first cycles. Someone watching a stream cannot wait for
  /// those.
  enum class Lookahead { enough, what_has_arrived };

  /// Throws InputError.
  Playback(std::unique_ptr<Trace> trace, const SetupOptions& setup, Lookahead lookahead = Lookahead::enough);

  std::span<const PinChange> read() override;

  /// The module at the first instant.
  Module start_module() const { return {*module_.spec, module_.settings, hookup_, opening_}; }
  const Trace& trace() const { return *trace_; }

 private:
  std::unique_ptr<Trace> trace_;
  ChosenModule module_;
  Hookup hookup_;
  std::vector<PinChange> opening_;
  bool opening_read_ = false;
};

/// Connects a trace to the module that the options or the trace names, and returns that. Throws InputError.
ChosenModule connect_trace(Trace& trace, const SetupOptions& setup);

/// For a recording that stopped at an arbitrary moment: only a quiet bus shows that the host had finished.
inline Ending ending_after(Duration quiet) { return quiet < 10ms ? Ending::interrupted : Ending::complete; }

/// For a trace that was read to its end.
Ending ending_of(const TraceInfo& info, Duration quiet_at_end);

/// Tracks how long the pins have been still.
class QuietTimer {
 public:
  explicit QuietTimer(const Module& module) : pins_(module.pins()), since_(module.now()) {}

  void see(std::span<const PinChange> changes);
  Duration quiet_at(Time now) const { return now - since_; }

 private:
  Pins pins_;
  Time since_;
};

/// Raises the findings that only the end of a trace shows.
void conclude_trace(const Module& module, const TraceInfo& info, Ending ending, FindingLog& log);

}  // namespace lcdsim
