#include <utility>

#include "reports/job_files.hpp"
#include "reports/markup.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

struct Case {
  std::string name;
  /// "failure", "error" or "skipped"; empty if it passed.
  std::string_view outcome;
  std::string message;
  std::string detail;
  /// Simulated.
  Duration time{};
};

std::vector<Case> cases_of(const Report& report) {
  if (!report.module) return {{"read", "error", report.error, report.error}};
  std::vector<Case> cases;
  if (!report.cut_short.empty()) {
    const std::string message = "the run was cut short, because " + report.cut_short;
    cases.push_back({"whole run", report.error.empty() ? "skipped" : "error", message, message});
  }
  for (const Finding& finding : report.findings) {
    const std::string_view outcome = report.policy.fails(finding)         ? "failure"
                                     : report.policy.waives(finding.rule) ? "skipped"
                                                                          : "";
    const std::string message = finding.message(report.module->spec().vocabulary);
    const auto same_rule = std::ranges::count_if(
        cases, [&](const Case& other) { return other.name.starts_with(to_string(finding.rule)); });
    cases.push_back({same_rule == 0 ? std::string(to_string(finding.rule))
                                    : fmt::format("{} ({})", to_string(finding.rule), same_rule + 1),
                     outcome, message,
                     fmt::format("{} at {}, {} in all: {}", to_string(finding.severity), brief(finding.first),
                                 finding.count, message)});
  }
  if (std::ranges::count(cases, "failure", &Case::outcome) == 0) cases.push_back({"rules"});
  for (const ExpectationResult& result : report.expectations) {
    cases.push_back({"expect " + result.name, result.comparison.matches ? "" : "failure",
                     result.comparison.summary, result.comparison.drawing});
  }
  Time reached;
  for (const StepResult& step : report.steps) {
    const Time end = std::max(reached, step.at);
    constexpr std::array outcomes{"", "failure", "skipped"};
    cases.push_back(
        {fmt::format("{}: {}", step.place, step.statement),
         outcomes.at(static_cast<std::size_t>(step.outcome)),
         step.outcome == StepResult::Outcome::not_reached ? "not reached" : step.comparison.summary,
         step.comparison.drawing, end - std::exchange(reached, end)});
  }
  return cases;
}

/// Users' text is escaped, so only an element matches.
int count_elements(std::string_view xml, std::string_view name) {
  const std::string tag = fmt::format("<{} ", name);
  int count = 0;
  for (auto at = xml.find(tag); at != xml.npos; at = xml.find(tag, at + 1)) ++count;
  return count;
}

/// Without the skipped ones, which Jenkins's schema allows only on a single suite.
std::string counts(std::string_view xml) {
  return fmt::format(R"(tests="{}" failures="{}" errors="{}")", count_elements(xml, "testcase"),
                     count_elements(xml, "failure"), count_elements(xml, "error"));
}

std::string document_of(const std::string& suites) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"lcdsim\" {}>\n{}</testsuites>\n",
      counts(suites), suites);
}

std::string case_xml(const Case& test, const std::string& suite) {
  std::string xml = fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}">)", suite,
                                escaped(test.name), to_seconds(test.time));
  if (!test.outcome.empty()) {
    xml += fmt::format(R"(<{0} message="{1}">{2}</{0}>)", test.outcome, escaped(test.message),
                       escaped(test.detail));
  } else if (!test.detail.empty()) {
    xml += fmt::format("<system-out>{}</system-out>", escaped(test.detail));
  }
  return xml + "</testcase>\n";
}

}  // namespace

std::string to_junit(const Report& report) {
  const std::string name = escaped(report.source.name);
  std::string body;
  for (const Case& test : cases_of(report)) body += case_xml(test, name);
  if (!report.serial.empty())
    body += fmt::format("    <system-out>{}</system-out>\n", escaped(report.serial));
  const Duration time =
      report.module ? std::max(Duration{}, report.module->now().time_since_epoch()) : Duration{};
  return document_of(
      fmt::format("  <testsuite name=\"{}\" {} skipped=\"{}\" time=\"{:.3f}\">\n{}  </testsuite>\n", name,
                  counts(body), count_elements(body, "skipped"), to_seconds(time), body));
}

std::string join_junit(std::span<const std::string> reports) {
  std::string suites;
  for (const std::string& report : reports) {
    const std::size_t first = report.find("  <testsuite ");
    suites += report.substr(first, report.rfind("</testsuites>") - first);
  }
  return document_of(suites);
}

}  // namespace lcdsim
