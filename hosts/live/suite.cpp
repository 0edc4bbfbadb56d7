// Several scenarios, each from power-on in a process of its own, with one summary and one set of report
// files.

#include <sys/wait.h>

#include "engine/interruption.hpp"
#include "hosts/live/launch.hpp"
#include "reports/console.hpp"
#include "reports/job_files.hpp"
#include "reports/pending_reports.hpp"
#include "reports/screen_checks.hpp"
#include "sim/text.hpp"
#include "traces/io/input.hpp"

namespace lcdsim {
namespace {

void refuse_single_outputs(const LiveOptions& options) {
  const std::vector<std::pair<const char*, bool>> given{{"--png", !options.png.empty()},
                                                        {"--dots", !options.dots.empty()},
                                                        {"--frames", !options.frames.empty()},
                                                        {"--vcd", !options.vcd.empty()},
                                                        {"--diff", !options.diff.empty()},
                                                        {"--save-eeprom", !options.save_eeprom.empty()},
                                                        {"--watch", options.watch},
                                                        {"--init", options.init}};
  for (const auto& [name, is_given] : given) {
    if (is_given)
      refuse("{} takes one scenario at a time; --artifacts and 'save' keep pictures from a suite", name);
  }
}

Report failure_of(const std::string& scenario, std::string_view error) {
  return {.source = {.name = printable(scenario)}, .error = printable(error)};
}

/// So that no scenario saves over another's reference.
void protect_references(LiveOptions& options, const std::string& scenario) try {
  // A pipe can be read only once.
  if (std::error_code ignored; !std::filesystem::is_regular_file(scenario, ignored)) return;
  for (const ScenarioStep& step : parse_scenario(Input::open(scenario).read_all(), scenario)) {
    if (step.verb == Verb::expect_picture) options.files_read.push_back(file_of_step(scenario, step));
  }
} catch (const InputError&) {
  // Its own run says what is wrong with it.
}

bool shares_its_name(const std::string& scenario, const std::vector<std::string>& scenarios) {
  const auto stem_of = [](const std::string& path) { return std::filesystem::path(path).stem(); };
  return std::ranges::count(scenarios, stem_of(scenario), stem_of) > 1;
}

/// In the scenario's own process.
void take_scenario(LiveOptions& options, const std::string& scenario, const Mailbox& mailbox) {
  // A folder's scenarios come from where the folder did.
  const std::string named = options.path_origins.contains(scenario) ? scenario : options.suite.front();
  options.path_origins[scenario] = options.origin_of(named);
  options.scenario = scenario;
  if (options.detail == Detail::usual) options.detail = Detail::quiet;
  PendingReports::of_process().hand_over(
      [scenario, mailbox, outputs = ReportOptions(options)](std::string_view error) {
        send_to_suite(failure_of(scenario, error), outputs, mailbox);
      });
}

}  // namespace

void send_to_suite(const Report& report, const ReportOptions& options, const Mailbox& mailbox) {
  const ReportTexts texts = texts_of(report, options);
  std::vector<std::string_view> fields(texts.begin(), texts.end());
  fields.push_back(to_string(report.verdict()));
  mailbox.put(fields);
}

Mailbox run_suite(LiveOptions& options, const std::vector<std::string>& scenarios) {
  refuse_single_outputs(options);
  const Job job = options;
  OutputGuard guard;
  for (const std::string& scenario : scenarios) guard.protect(scenario);
  reserve_job_files({&job, 1}, guard);

  for (const std::string& scenario : scenarios) {
    if (!options.update) protect_references(options, scenario);
  }

  Mailbox mailbox;
  std::vector<ReportTexts> reports;
  // By exit status.
  std::array<int, 3> counts{};
  bool has_warned = false;
  for (const std::string& scenario : scenarios) {
    if (Interruption::caught() != 0) {
      reports.push_back(
          texts_of(failure_of(scenario, "it was not run, because " + Interruption::reason()), job));
      ++counts[exit_bad_input];
      continue;
    }
    const pid_t child = fork_child();
    if (child == 0) {
      if (!options.artifacts.empty() && shares_its_name(scenario, scenarios))
        options.artifacts += fmt::format("/{}", reports.size() + 1);
      take_scenario(options, scenario, mailbox);
      return mailbox;
    }
    const Interruption interruption(Interruption::CtrlC::ends_soon);
    const int status = wait_for(child);
    const std::vector<std::string> texts = mailbox.take();
    const bool has_reported = texts.size() == report_formats.size() + 1;
    has_warned = has_warned || (has_reported && texts.back() == to_string(RunVerdict::warn));
    reports.push_back(texts_of(failure_of(scenario, "the run did not finish"), job));
    if (has_reported) std::copy_n(texts.begin(), report_formats.size(), reports.back().begin());
    ++counts.at(has_reported && WIFEXITED(status) ? std::min<int>(WEXITSTATUS(status), exit_bad_input)
                                                  : exit_bad_input);
  }

  const auto [passed, failed, unrun] = counts;
  const RunVerdict verdict = failed + unrun > 0 ? RunVerdict::fail
                             : has_warned       ? RunVerdict::warn
                                                : RunVerdict::pass;
  Console console(console_for({&job, 1}));
  console.print(fmt::format("{} {}: {} scenarios, {} passed, {} failed{}\n", to_string(verdict),
                            printable(options.input), scenarios.size(), passed, failed,
                            unrun > 0 ? fmt::format(", {} could not be run", unrun) : ""));
  console.flush();
  write_report_files(std::vector<Job>(reports.size(), job), reports, guard);
  std::fflush(nullptr);
  if (Interruption::caught() != 0) Interruption::end_by_signal();
  exit_process(console.close(unrun > 0 ? exit_bad_input : failed > 0 ? exit_failed : exit_passed));
}

}  // namespace lcdsim
