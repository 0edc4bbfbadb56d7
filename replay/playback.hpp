#pragma once

#include "diagnosis/assessment.hpp"
#include "diagnosis/conclude.hpp"
#include "replay/connection.hpp"

namespace lcdsim {

/// A trace wired to its module. The changes that it gives are those after the first instant.
class Playback : public PinSource {
 public:
  /// Judging a trace's wiring and start takes a look at its first cycles. Someone watching a stream cannot
  /// wait for those.
  enum class Lookahead { enough, what_has_arrived };

  /// Throws InputError.
  Playback(std::unique_ptr<Trace> trace, const SetupOptions& setup, Lookahead lookahead = Lookahead::enough);

  std::span<const PinChange> read() override;

  /// The module at the first instant.
  Module start_module() const {
    return {*connected_.module.spec, connected_.module.settings, hookup_, opening_};
  }
  const Trace& trace() const { return *connected_.trace; }
  /// The trace's, with what is wrong with its wiring or its capture, as far as it has been read.
  TraceInfo info() const;

  /// The module as it would be with a fault of the wiring mended, fed by whoever reads the trace.
  struct Mended {
    Module module;
    Remap remap;

    void play(std::span<const PinChange> changes);
  };
  std::optional<Mended> start_mended() const;

 private:
  ConnectedTrace connected_;
  Hookup hookup_;
  bool may_join_ = false;
  std::vector<PinChange> opening_;
  bool opening_read_ = false;
  std::optional<Assessment> assessment_;
  /// Of the lines that seemed stuck.
  PinSet moved_;
};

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
