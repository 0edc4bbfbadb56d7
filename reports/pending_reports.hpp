#pragma once

#include "engine/options/command_line.hpp"
#include "reports/formats.hpp"
#include "reports/output_guard.hpp"

namespace lcdsim {

/// Keeps an earlier run's --json and --junit files from passing for this run's, however early it ends.
class PendingReports {
 public:
  /// For a run that owns its process.
  static PendingReports& of_process();

  /// For parse_command_line. From now on, an earlier report in a file that the line names says that the run
  /// did not finish.
  LineObserver observer() {
    return [this](const TypedLine& line) { take(line); };
  }

  /// For a child process, whose parent writes the reports. `on_failure`, if set, is given the error.
  void hand_over(std::function<void(std::string_view)> on_failure);

  /// Puts the error that ended the run in each report, and names the other outputs that are left from an
  /// earlier run.
  void fail(std::string_view error) const;
  /// guarded_main, with `fail` for the error.
  int run(const std::function<int()>& body) const;

 private:
  struct Named {
    std::string input;
    Output output;
    const ReportFormat* format;
  };

  void name_leftovers() const;
  void take(const TypedLine& line);
  void take(const TypedLine& line, const std::string& input, const OptionLayer& listed);
  void write(const Named& named, const Output& output, std::string_view error) const;

  OutputGuard guard_;
  /// By path.
  std::map<std::string, Named> reports_;
  std::map<std::string, std::filesystem::file_time_type> other_outputs_;
  std::function<void(std::string_view)> on_failure_;
};

}  // namespace lcdsim
