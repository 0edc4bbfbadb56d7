#pragma once

#include <utility>

#include "engine/dry_run.hpp"
#include "traces/source.hpp"

namespace lcdsim {

/// A dry run as a source: the lines that it moved, and those in `wanted`. Each signal's channel is its line.
class DrivenLines final : public Source {
 public:
  DrivenLines(DryRun run, const ProgramSource& program, const std::string& name,
              std::span<const std::size_t> wanted);

  const SourceInfo& info() const override { return info_; }
  const SignalList* signals() const override { return &signals_; }
  void connect(const Wiring& wiring, std::optional<SamplePeriod> resolution,
               const ScriptTarget& target) override;
  Batch read() override { return {std::exchange(unread_, {})}; }

  /// How many lines went both high and low.
  std::size_t moving_lines() const { return moving_lines_; }

 private:
  DryRun run_;
  SourceInfo info_;
  SignalList signals_;
  std::size_t moving_lines_ = 0;
  std::vector<PinChange> changes_;
  std::span<const PinChange> unread_;
};

}  // namespace lcdsim
