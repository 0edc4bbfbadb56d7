#include "reports/text_report.hpp"

#include <fmt/format.h>

#include "reports/summary.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

std::string header_text(const Report& report, const Terminal& terminal) {
  return terminal.wrap(
      fmt::format("{}: {}\n", terminal.paint(Ink::bold, report.source.name), run_summary(report)));
}

/// What was guessed is always said; what was given, only on request.
std::string setup_text(const Report& report, bool is_verbose) {
  const Module& module = *report.module;
  std::string text;
  std::array<std::vector<std::string>, 3> groups;
  for (const Connection& connection : report.connections) {
    const bool is_idle = connection.level == Level::floating || lamp_pins.any(connection.pin);
    if (!is_verbose && (connection.kind != Connection::Kind::assumed || is_idle)) continue;
    const std::string_view name = module.spec().pinout.name_of(connection.pin);
    groups.at(static_cast<std::size_t>(connection.kind))
        .push_back(fmt::format("{}={}", name, connection_text(connection)));
  }
  const std::array labels{"pins:", "tied:", "assumed:"};
  for (std::size_t kind = 0; kind < groups.size(); ++kind) {
    if (!groups[kind].empty()) text += fmt::format("  {:9}{}\n", labels[kind], fmt::join(groups[kind], ", "));
  }
  for (const std::string& remark : is_verbose ? report.source.remarks : report.guesses)
    text += fmt::format("  {:9}{}\n", "remark:", remark);
  if (!is_verbose && report.source.remarks.size() > report.guesses.size())
    text += fmt::format("  {:9}--verbose says what was inferred about the file\n", "remark:");
  return text;
}

std::string timing_text(const Module& module, const Terminal& terminal, bool is_verbose) {
  std::vector<std::vector<std::string>> rows{timing_headings};
  int met = 0;
  int undecidable = 0;
  for (MarginRow& row : margin_rows(module)) {
    constexpr std::array inks{Ink::faint, Ink::green, Ink::yellow, Ink::red};
    met += !row.is_wait && row.verdict == Verdict::met ? 1 : 0;
    undecidable += !row.is_wait && row.verdict == Verdict::undecidable ? 1 : 0;
    row.cells.back() = terminal.paint(inks.at(static_cast<std::size_t>(row.verdict)), row.cells.back());
    if (is_verbose || row.is_notable) rows.push_back(std::move(row.cells));
  }
  std::string table = rows.size() > 1 ? draw_table(rows, 0b0111100) : "";
  if (is_verbose) return table;
  return table +
         terminal.wrap(fmt::format(
             "  {:9}{} met{}; --verbose lists them all\n", "limits:", met,
             undecidable > 0 ? fmt::format(", and {} undecidable at this sample rate", undecidable) : ""));
}

std::string mismatch_text(const Comparison& comparison, const std::string& picture_path,
                          const Terminal& terminal) {
  std::string text;
  for (const std::string_view line : lines_of(comparison.drawing)) {
    const bool is_dots = line.find_first_not_of(".#+-") == std::string_view::npos;
    text += "    ";
    for (const char& c : line) {
      const std::string_view dot(&c, 1);
      text += is_dots && (c == '+' || c == '-') ? terminal.paint(c == '+' ? Ink::red : Ink::cyan, dot)
                                                : std::string(dot);
    }
    text += '\n';
  }
  if (!picture_path.empty())
    text += fmt::format("    See {}; --update accepts what is shown.\n", picture_path);
  return text;
}

std::string expectation_text(const ExpectationResult& result, const Report& report,
                             const Terminal& terminal) {
  if (result.comparison.matches)
    return fmt::format("{}: {} {}\n", report.source.name, result.updated ? "updated" : "matches",
                       result.name);
  return fmt::format("{}: {} {}: {}\n{}", report.source.name, terminal.paint(Ink::red, "mismatch with"),
                     result.name, result.comparison.summary,
                     mismatch_text(result.comparison, result.picture_path, terminal));
}

std::string finding_text(const Report& report, const Finding& finding, const Terminal& terminal) {
  return terminal.wrap(finding_text(finding, report.source.name, report.module->spec().vocabulary, terminal,
                                    report.policy.waives(finding.rule)));
}

/// The consequences come without their advice, which would mislead.
std::string cause_text(const Report& report, const Cause& cause, const Terminal& terminal, Detail detail) {
  const Finding root = report.cause_as_finding().value();
  std::string text =
      terminal.paint(Ink::bold, "The likely cause:") + '\n' + finding_text(report, root, terminal);
  if (report.fixed && detail != Detail::quiet) {
    text += fmt::format("{}, the display would show:\n{}", report.fixed->how,
                        draw_display(report.fixed->module, terminal));
  }
  if (!cause.consequences.empty()) text += "It may also explain:\n";
  for (const std::size_t index : cause.consequences) {
    const Finding& finding = report.findings[index];
    text += terminal.wrap(fmt::format("    {}{}: {} [{}]{}{}\n", to_string(finding.severity),
                                      report.policy.waives(finding.rule) ? " (waived)" : "",
                                      finding.explanation.problem, to_string(finding.rule),
                                      finding.count > 1 ? fmt::format(" ({} times)", finding.count) : "",
                                      finding.origin.empty() ? "" : " at " + finding.origin));
  }
  return text;
}

std::string suggestions_text(const Report& report, const Terminal& terminal) {
  std::string text = report.suggestions.empty() ? "" : terminal.paint(Ink::bold, "Suggestions:") + '\n';
  for (const std::string& suggestion : report.suggestions) text += fmt::format("  - {}\n", suggestion);
  return terminal.wrap(text);
}

/// It stays one line, for scripts to read.
std::string verdict_text(const Report& report, const Terminal& terminal) {
  const Ink ink = report.verdict() == RunVerdict::fail   ? Ink::red
                  : report.verdict() == RunVerdict::warn ? Ink::yellow
                                                         : Ink::green;
  const std::string verdict = terminal.paint(ink, to_string(report.verdict()));
  return fmt::format("{} {}: {}\n", verdict, report.source.name, outcome_summary(report));
}

}  // namespace

std::string step_text(const StepResult& step, const Terminal& terminal) {
  if (step.outcome != StepResult::Outcome::failed)
    return step.updated ? fmt::format("{}: updated: {}\n", step.place, step.statement) : "";
  return fmt::format("{}: at {}: {} {}: {}\n{}", step.place, brief(step.at),
                     terminal.paint(Ink::red, "failed:"), step.statement, step.comparison.summary,
                     mismatch_text(step.comparison, step.picture_path, terminal));
}

std::string finding_text(const Finding& finding, std::string_view source, const Vocabulary& vocabulary,
                         const Terminal& terminal, bool waived) {
  constexpr std::array inks{Ink::cyan, Ink::yellow, Ink::red};
  const std::string severity = fmt::format("{}{}:", to_string(finding.severity), waived ? " (waived)" : "");
  std::string text = fmt::format(
      "{}: at {}: {} {} [{}]\n", finding.origin.empty() ? source : finding.origin, brief(finding.first),
      terminal.paint(inks.at(static_cast<std::size_t>(finding.severity)), severity),
      terminal.paint(Ink::bold, finding.explanation.problem), to_string(finding.rule));
  if (finding.chips != 0 && (vocabulary.chips.size() > 1 || !finding.instruction.empty())) {
    text += fmt::format("    on the {}{}{}\n", finding.chip_names(vocabulary),
                        finding.instruction.empty() ? "" : ": ", finding.instruction);
  }
  if (finding.count > 1)
    text += fmt::format("    {} times, the last at {}\n", finding.count, brief(finding.last));
  return text + fmt::format("    {} {}\n", terminal.paint(Ink::green, "fix:"), finding.explanation.fix);
}

std::string to_text(const Report& report, const Terminal& terminal, Detail detail) {
  const Module& module = *report.module;
  std::string text;
  if (detail != Detail::quiet) text = header_text(report, terminal) + draw_display(module, terminal);
  if (report.cause) text += cause_text(report, *report.cause, terminal, detail);
  std::string others;
  for (const std::size_t index : other_findings(report))
    others += finding_text(report, report.findings[index], terminal);
  text += (report.cause && !others.empty() ? "Other findings:\n" : "") + others;
  for (const ExpectationResult& result : report.expectations)
    text += expectation_text(result, report, terminal);
  for (const StepResult& step : report.steps) text += step_text(step, terminal);
  if (detail != Detail::quiet) {
    const bool is_verbose = detail == Detail::verbose;
    text +=
        fmt::format("{}\n{}{}", suggestions_text(report, terminal), timing_text(module, terminal, is_verbose),
                    terminal.wrap(setup_text(report, is_verbose)));
  }
  return text + verdict_text(report, terminal);
}

std::string listing_line(const Cycle& cycle, const Vocabulary& vocabulary) {
  if (cycle.outcome == Outcome::first_nibble) return "";
  return fmt::format("{:>16.6f} ms  {}  {}\n", to_ns(cycle.end) / 1e6, vocabulary.chips[cycle.chip],
                     vocabulary.describe(cycle));
}

void Listing::on_cycle(const Cycle& cycle) {
  if (const std::string line = listing_line(cycle, vocabulary_); !line.empty()) console_.print(line);
}

}  // namespace lcdsim
