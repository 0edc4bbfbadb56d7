#pragma once

#include "diagnosis/cause.hpp"
#include "replay/options/job.hpp"
#include "replay/reports/expectation.hpp"

namespace lcdsim {

struct ExpectationResult {
  /// The reference's path, or what else was expected.
  std::string name;
  Comparison comparison;
  bool updated = false;
  /// Where the difference picture went.
  std::string picture_path;
};

/// One statement of a scenario.
struct StepResult {
  enum class Outcome : std::uint8_t { passed, failed, not_reached };

  /// "a.scenario:7"
  std::string place;
  std::string statement;
  Outcome outcome = Outcome::not_reached;
  Time at;
  Comparison comparison;
  bool updated = false;
  std::string picture_path;
};

/// The result of one trace, or of one run of firmware.
struct Report {
  TraceInfo source;
  /// As it was at the end. Nothing if the input could not be read, and then `error` says why.
  std::optional<Module> module;
  std::string error;
  std::vector<Finding> findings;
  std::vector<ExpectationResult> expectations;
  Policy policy;
  std::vector<StepResult> steps;
  std::optional<Cause> cause;
  /// What the module would show with the fault of the wiring mended.
  std::optional<Module> mended;

  bool passed() const;
  /// "2 errors, 1 warning"
  std::string tally() const;
};

/// Does what a job asks for once its module has stopped. Everything here throws InputError.
class Examiner {
 public:
  /// Reads the references now, so that a bad one is found before a long run.
  explicit Examiner(const Job& job);

  /// Compares or updates the references, and writes --dots and --png. Without `glass` the picture is the
  /// settled one.
  Report examine(const Module& module, const TraceInfo& source, std::vector<Finding> findings,
                 const Glass* glass = nullptr) const;

 private:
  ExpectationResult check(std::size_t index, const Module& module) const;

  const Job& job_;
  std::vector<Reference> references_;
};

/// Refuses jobs whose outputs would overwrite an input, or one another. The lists hold the other files in
/// use.
void check_job_files(std::span<const Job> jobs, std::vector<std::string> inputs,
                     std::vector<std::string> outputs = {});

/// Writes each --json and --junit file, with the reports of all the jobs that name it.
void write_report_files(std::span<const Job> jobs, std::span<const Report> reports);

/// Standard output, unless a job writes a file there.
std::FILE* console_for(std::span<const Job> jobs);

std::string to_json(std::span<const Report* const> reports);
std::string to_junit(std::span<const Report* const> reports);

}  // namespace lcdsim
