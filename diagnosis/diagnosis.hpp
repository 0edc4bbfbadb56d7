#pragma once

#include "diagnosis/assessment.hpp"
#include "diagnosis/cause.hpp"
#include "diagnosis/checks/drawing_watch.hpp"
#include "diagnosis/proof/longer_waits.hpp"
#include "diagnosis/suggestions.hpp"

namespace lcdsim {

/// What the module would show after a fix.
struct Fixed {
  /// "With the wiring fixed"
  std::string how;
  Module module;
};

/// Follows a run, and at its end names a cause only where the signals, or a replay with the fix, bear it out.
class Diagnosis {
 public:
  struct Result {
    std::vector<Finding> findings;
    std::optional<Cause> cause;
    std::optional<Fixed> fixed;
    std::vector<std::string> suggestions;
  };

  /// `module` has had the first of `first_changes`, of which `assessment` was made.
  Diagnosis(Assessment assessment, const Module& module, std::span<const PinChange> first_changes);

  void see(const Occurrence& occurrence) {
    if (is_early_access(occurrence.rule)) waits_.note_rule(occurrence.rule);
  }
  void see(const Cycle& cycle) {
    if (cycle.outcome == Outcome::too_early) waits_.note_loss(cycle);
    drawing_.see(cycle);
  }
  /// Before `module` gets a change at `time`, and at least every DrawingWatch::long_enough_to_see.
  void look(const Module& module, Time time) { drawing_.look(module, time); }
  /// After `module` has had `changes`.
  void follow(const Module& module, std::span<const PinChange> changes) {
    waits_.follow(module, changes);
    if (assessment_.fault || without_glitches_) follow_assessment(changes);
  }
  /// After `module` has had new settings.
  void configure(const Module& module);

  Time last_drawn() const { return drawing_.last_drawn(); }

  /// `findings` are the run's, with those of its end.
  Result judge(std::vector<Finding> findings, const Module& module, const Circumstances& circumstances) const;

 private:
  void follow_assessment(std::span<const PinChange> changes);
  bool judge_wires(Result& result, const Module& module, const Circumstances& circumstances) const;
  void judge_glitches(Result& result, const Module& module, const Circumstances& circumstances) const;
  std::optional<Fixed> judge_lost_bytes(std::vector<Finding>& findings, const Module& module,
                                        Ending ending) const;
  void discount_early_slips(std::vector<Finding>& findings) const;
  void discount_meant_blank(std::vector<Finding>& findings) const;
  /// Set if the host may have drawn its picture before the capture began, or after it ended.
  std::optional<std::string> why_picture_may_be_missed(const Module& module,
                                                       const Circumstances& circumstances) const;

  Assessment assessment_;
  Time start_;
  SamplePeriod period_;
  std::optional<WhatIf> without_fault_;
  std::optional<WhatIf> without_glitches_;
  PinChange previous_;
  LongerWaits waits_;
  DrawingWatch drawing_;
};

}  // namespace lcdsim
