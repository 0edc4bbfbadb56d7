#pragma once

#include "engine/options/live_options.hpp"
#include "engine/report.hpp"
#include "hosts/live/dry_runs.hpp"

namespace lcdsim {

/// What a process is to do. As it comes, it is the one run of a program that shares its process with others.
struct RunRole {
  /// For a real run.
  std::shared_ptr<DryRuns> dry_runs;
  /// For a dry run.
  std::optional<DryRunRecorder> recorder;
  /// For one scenario of a suite, whose report goes there and not to the files.
  std::optional<Mailbox> suite;
  bool owns_process = false;
};

/// For a program that owns its process, once it is built and before any thread starts. Returns in each
/// process that is to run it, with the options for that run. A suite's own process writes the summary, and
/// exits. Throws InputError.
RunRole launch(LiveOptions& options);

/// Runs each scenario in a child, in which it returns. Throws InputError.
Mailbox run_suite(LiveOptions& options, const std::vector<std::string>& scenarios);
/// In that process.
void send_to_suite(const Report& report, const ReportOptions& options, const Mailbox& mailbox);

/// A dry run reads what the real run does, and writes and checks nothing.
void make_dry(LiveOptions& options);
/// Calls `trial` in a dry run's process, and waits for that to end. Throws InputError.
DryRun try_in_dry_run(const std::function<void(const RunRole&)>& trial);

}  // namespace lcdsim
