#include "hosts/live/launch.hpp"

#include "reports/pending_reports.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> scenarios_in(const std::vector<std::string>& paths) {
  std::vector<std::string> scenarios;
  std::error_code error;
  for (const std::string& path : paths) {
    std::vector<std::string> found;
    for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      if (extension_of(entry->path()) == ".scenario" && !entry->path().filename().string().starts_with('.'))
        found.push_back(entry->path());
    }
    if (!fs::is_directory(path, error)) found = {path};
    if (found.empty()) refuse("{}: this folder holds no .scenario file", printable(path));
    std::ranges::sort(found);
    for (const std::string& scenario : found) {
      if (std::ranges::count(scenarios, scenario) == 0) scenarios.push_back(scenario);
    }
  }
  return scenarios;
}

}  // namespace

void make_dry(LiveOptions& options) {
  const Duration length = options.at ? options.at->time_since_epoch() : longest_dry_run;
  const bool is_open_ended = options.at || options.watch || !options.scenario.empty();
  options.run_for = std::min(
      {options.run_for.value_or(is_open_ended ? longest_dry_run : Duration{5s}), length, longest_dry_run});
  static_cast<ReportOptions&>(options) = {};
  options.vcd = options.scenario = options.save_eeprom = "";
  options.watch = options.init = false;
  std::error_code ignored;
  if (!fs::is_regular_file(options.eeprom, ignored)) options.eeprom.clear();
}

DryRun try_in_dry_run(const std::function<void(const RunRole&)>& trial) {
  auto begun = DryRuns::begin();
  if (auto* recorder = std::get_if<DryRunRecorder>(&begun)) {
    PendingReports::of_process().hand_over({});
    trial({.recorder = std::move(*recorder), .owns_process = true});
    exit_process(0);
  }
  return std::get<std::shared_ptr<DryRuns>>(begun)->run({});
}

RunRole launch(LiveOptions& options) {
  RunRole role{.owns_process = true};
  if (const std::vector<std::string> scenarios = scenarios_in(options.suite); scenarios.size() > 1) {
    role.suite = run_suite(options, scenarios);
  } else if (!scenarios.empty()) {
    options.scenario = scenarios.front();
    options.path_origins[options.scenario] = options.origin_of(options.suite.front());
  }
  auto begun = DryRuns::begin();
  if (auto* recorder = std::get_if<DryRunRecorder>(&begun)) {
    PendingReports::of_process().hand_over({});
    make_dry(options);
    return {.recorder = std::move(*recorder), .owns_process = true};
  }
  role.dry_runs = std::get<std::shared_ptr<DryRuns>>(begun);
  return role;
}

}  // namespace lcdsim
