// A program's state cannot be put back, so a copy of the process is kept from before its start. Each dry run
// is a child of that copy, and carries on from there as the real run does.

#pragma once

#include <variant>

#include "engine/circuit.hpp"
#include "engine/dry_run.hpp"
#include "hosts/live/processes.hpp"
#include "sim/uncopyable.hpp"

namespace lcdsim {

/// In a dry run's process: notes down the host's lines, and hands them to the real run.
class DryRunRecorder {
 public:
  DryRunRecorder(const Trial& trial, Mailbox mailbox) : trial_(trial), mailbox_(std::move(mailbox)) {
    levels_.fill(Level::floating);
  }

  const std::optional<TrialBackpack>& backpack() const { return trial_.backpack; }
  /// Adds what answers a driver that polls its display's status. It also makes every line a part's.
  void add_stand_ins(Setup& setup, const SignalList& lines) const;

  /// After the host has written a port.
  void record(const Circuit& circuit, std::size_t port, Time now);
  bool has_enough(Time now) const;
  [[noreturn]] void finish(Time now, const std::vector<TrialBackpack>& wanted,
                           const std::string& trouble) const;

 private:
  void record_line(const Circuit& circuit, std::size_t line, Time now);

  Trial trial_;
  Mailbox mailbox_;
  std::array<Level, line_count> levels_{};
  std::array<std::size_t, line_count> change_counts_{};
  LineSet ever_high_;
  std::vector<DryRun::Change> changes_;
};

/// In the real run's process.
class DryRuns : Uncopyable {
 public:
  /// Returns here once, and again in each dry run's process. Call it before any thread starts. Throws
  /// InputError.
  static std::variant<std::shared_ptr<DryRuns>, DryRunRecorder> begin();

  DryRuns(pid_t copy, int socket, Mailbox mailbox)
      : copy_(copy), socket_(socket), mailbox_(std::move(mailbox)) {}
  ~DryRuns();

  DryRun run(const Trial& trial) const;

 private:
  pid_t copy_;
  int socket_;
  Mailbox mailbox_;
};

}  // namespace lcdsim
