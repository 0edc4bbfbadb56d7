#include "engine/report.hpp"

#include "sim/text.hpp"

namespace lcdsim {

std::string_view to_string(RunVerdict verdict) {
  return verdict == RunVerdict::fail ? "FAIL" : verdict == RunVerdict::warn ? "WARN" : "PASS";
}

bool Report::passed() const {
  return module && error.empty() &&
         std::ranges::count(steps, StepResult::Outcome::failed, &StepResult::outcome) == 0 &&
         std::ranges::none_of(findings, [this](const Finding& finding) { return policy.fails(finding); }) &&
         std::ranges::all_of(expectations,
                             [](const ExpectationResult& result) { return result.comparison.matches; });
}

std::optional<Finding> Report::cause_as_finding() const {
  if (!cause) return std::nullopt;
  Finding finding = findings[cause->finding];
  if (cause->explanation) {
    finding.explanation = *cause->explanation;
    finding.instruction.clear();
  }
  return finding;
}

std::string Report::tally() const {
  std::vector<std::string> parts;
  const auto add = [&](std::ptrdiff_t count, std::string_view what) {
    if (count > 0) parts.push_back(fmt::format("{} {}{}", count, what, count == 1 ? "" : "s"));
  };
  for (const Severity severity : {Severity::error, Severity::warning, Severity::note}) {
    add(std::ranges::count_if(
            findings, [&](const Finding& f) { return f.severity == severity && !policy.waives(f.rule); }),
        to_string(severity));
  }
  add(std::ranges::count_if(findings, [&](const Finding& f) { return policy.waives(f.rule); }),
      "waived finding");
  add(std::ranges::count_if(expectations, [](const auto& result) { return !result.comparison.matches; }),
      "failed expectation");
  add(std::ranges::count(steps, StepResult::Outcome::failed, &StepResult::outcome), "failed step");
  return parts.empty() ? "no findings" : join_list(parts, "and");
}

}  // namespace lcdsim
