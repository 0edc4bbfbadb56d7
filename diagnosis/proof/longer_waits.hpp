#pragma once

#include <map>

#include "diagnosis/proof/what_if.hpp"

namespace lcdsim {

inline bool is_early_access(Rule rule) { return rule == Rule::busy || rule == Rule::power_on_wait; }

/// Replays a run as if the host had always waited long enough, on a chip that loses no early byte. Until a
/// byte is lost it only keeps a recent copy of the module to start from, so a correct run is not played
/// twice.
class LongerWaits {
 public:
  explicit LongerWaits(const Module& module)
      : checkpoint_(module), is_ever_busy_(module.spec().execution_time != nullptr) {}

  /// For each early access, before its cycle is noted.
  void note_rule(Rule rule) { latest_rule_ = rule; }
  /// For a cycle that came too early.
  void note_loss(const Cycle& cycle) {
    std::vector<Cycle>& losses = losses_[latest_rule_];
    // Chips that share a strobe lose one byte between them.
    if (losses.empty() || (losses.size() < most_losses && losses.back().end != cycle.end))
      losses.push_back(cycle);
  }
  /// After `module` has had `changes`.
  void follow(const Module& module, std::span<const PinChange> changes) {
    if (!is_ever_busy_) return;
    if (!losses_.empty() || since_.size() + changes.size() >= most_since) return catch_up(module, changes);
    // A running program's changes come one at a time, for which insert is slow.
    if (changes.size() == 1) return since_.push_back(changes.front());
    since_.insert(since_.end(), changes.begin(), changes.end());
  }
  /// After `module` has had new settings.
  void configure(const Module& module);

  /// The first few that broke a rule.
  std::span<const Cycle> losses(Rule rule) const {
    const auto found = losses_.find(rule);
    return found == losses_.end() ? std::span<const Cycle>{} : found->second;
  }
  /// Set once a byte has been lost to a busy chip.
  const std::optional<WhatIf>& replay() const { return replay_; }

 private:
  static constexpr std::size_t most_since = 4096;
  static constexpr std::size_t most_losses = 16;

  void catch_up(const Module& module, std::span<const PinChange> changes);

  Module checkpoint_;
  bool is_ever_busy_;
  std::vector<PinChange> since_;
  Rule latest_rule_ = Rule::busy;
  std::map<Rule, std::vector<Cycle>> losses_;
  std::optional<WhatIf> replay_;
};

}  // namespace lcdsim
