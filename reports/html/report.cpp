#include <fmt/format.h>

#include "reports/formats.hpp"
#include "reports/html/parts.hpp"
#include "reports/markup.hpp"
#include "reports/summary.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t most_in_list = 40;

std::string verdict_badge(RunVerdict verdict) {
  return html::badge(verdict == RunVerdict::fail   ? "error"
                     : verdict == RunVerdict::warn ? "warning"
                                                   : "good",
                     to_string(verdict));
}

/// `markup_of` each of the first items, and a line about the rest.
template <class Items, class MarkupOf>
std::string capped_list(const Items& items, std::string_view tag, MarkupOf markup_of) {
  std::string markup;
  for (const auto& item : std::span(items).first(std::min(items.size(), most_in_list)))
    markup += markup_of(item);
  if (items.size() > most_in_list)
    markup += fmt::format("<{0} class=\"faint\">And {1} more, which the JSON report lists.</{0}>\n", tag,
                          items.size() - most_in_list);
  return markup;
}

std::string list_section(std::string_view heading, const std::vector<std::string>& items) {
  if (items.empty()) return "";
  return fmt::format("<h2>{}</h2>\n<ul>\n{}</ul>\n", heading,
                     capped_list(items, "li", [](const std::string& item) {
                       return fmt::format("<li>{}</li>\n", escaped(item));
                     }));
}

std::string circumstances_of(const Finding& finding, const Vocabulary& vocabulary) {
  std::string text = fmt::format("[{}] At {}", to_string(finding.rule), brief(finding.first));
  if (!finding.origin.empty()) text += ", from " + finding.origin;
  if (finding.chips != 0) text += ", on the " + finding.chip_names(vocabulary);
  if (!finding.instruction.empty()) text += ": " + finding.instruction;
  if (finding.count > 1)
    text += fmt::format(". {} times, the last at {}", finding.count, brief(finding.last));
  return text + '.';
}

/// A consequence comes without its advice, which would mislead.
std::string finding_card(const Report& report, const Finding& finding, bool has_fix) {
  const std::string_view severity = to_string(finding.severity);
  return fmt::format("<div class=\"card {}\"><p>{} {}</p>\n{}<p class=\"faint\">{}</p>\n{}</div>\n", severity,
                     html::badge(severity, fmt::format("{}{}", severity,
                                                       report.policy.waives(finding.rule) ? ", waived" : "")),
                     escaped(finding.explanation.problem),
                     has_fix ? fmt::format("<p><b>Fix:</b> {}</p>\n", escaped(finding.explanation.fix)) : "",
                     escaped(circumstances_of(finding, report.module.value().spec().vocabulary)),
                     html::waveform_figure(report, finding));
}

std::string finding_cards(const Report& report, const std::vector<std::size_t>& indexes, bool have_fixes) {
  return capped_list(indexes, "p", [&](std::size_t index) {
    return finding_card(report, report.findings[index], have_fixes);
  });
}

std::string cause_section(const Report& report, const Cause& cause) {
  std::string markup =
      "<h2>The likely cause</h2>\n" + finding_card(report, report.cause_as_finding().value(), true);
  if (report.fixed)
    markup +=
        "<h3>After the fix</h3>\n" +
        html::module_figure(report.fixed->module, {}, report.fixed->how + ", the display would show this.");
  if (!cause.consequences.empty())
    markup += "<h3>It may also explain</h3>\n" + finding_cards(report, cause.consequences, false);
  return markup;
}

std::string table_row(std::string_view cell, const std::vector<std::string>& texts,
                      std::string_view kind = "") {
  std::string markup = kind.empty() ? "<tr>" : fmt::format("<tr class=\"{}\">", kind);
  for (const std::string& text : texts) markup += fmt::format("<{0}>{1}</{0}>", cell, escaped(text));
  return markup + "</tr>\n";
}

std::string table_section(std::string_view heading, const std::vector<std::string>& columns,
                          const std::string& rows) {
  if (rows.empty()) return "";
  return fmt::format("<h2>{}</h2>\n<div class=\"table {}\"><table>\n{}{}</table></div>\n", heading,
                     lower_case(heading), table_row("th", columns), rows);
}

std::string margins_section(const Module& module) {
  constexpr std::array kinds{"idle", "good", "warning", "error"};
  std::string rows;
  for (const MarginRow& row : margin_rows(module))
    rows += table_row("td", row.cells, kinds.at(static_cast<std::size_t>(row.verdict)));
  return table_section("Margins", timing_headings, rows);
}

std::string wiring_section(const Report& report) {
  constexpr std::array kinds{"signal", "tied", "assumed"};
  std::string rows;
  for (const Connection& each : report.connections) {
    rows += table_row("td", {std::string(report.module.value().spec().pinout.name_of(each.pin)),
                             kinds.at(static_cast<std::size_t>(each.kind)), connection_text(each)});
  }
  return table_section("Wiring", {"Pin", "From", "Signal or level"}, rows);
}

std::vector<std::string> assumptions_of(const Report& report) {
  const Module& module = report.module.value();
  std::vector<std::string> all = report.source.remarks;
  std::string settings;
  for (const std::string_view name : module.spec().setting_names)
    settings += fmt::format("{}{}={}", settings.empty() ? "" : ", ", name,
                            setting_spec(name).show(module.settings()));
  all.push_back("the module's settings: " + settings);
  if (const std::string& derived = module.spec().description->derived; !derived.empty())
    all.push_back("derived rather than read from a datasheet: " + derived);
  return all;
}

std::string article_of(const Report& report) {
  std::string markup = fmt::format("<article>\n<header><h1>{} {}</h1>\n", verdict_badge(report.verdict()),
                                   escaped(report.source.name));
  if (!report.error.empty() && report.cut_short.empty())
    markup += fmt::format("<{0}>{1}</{0}>\n", report.error.find('\n') == std::string::npos ? "p" : "pre",
                          escaped(report.error));
  if (!report.module) return markup + "</header>\n</article>\n";
  const Module& module = *report.module;
  markup += fmt::format("<p>{}</p></header>\n", escaped(outcome_summary(report)));
  markup += html::module_figure(module, report.glass, run_summary(report));
  if (report.cause) markup += cause_section(report, *report.cause);
  const std::vector<std::size_t> others = other_findings(report);
  const std::string findings =
      others.empty() ? ""
                     : fmt::format("<h2>{}</h2>\n{}", report.cause ? "Other findings" : "Findings",
                                   finding_cards(report, others, true));
  const std::string checks = html::checks_sections(report);
  const bool has_failed_step =
      std::ranges::count(report.steps, StepResult::Outcome::failed, &StepResult::outcome) > 0;
  markup += (has_failed_step ? checks + findings : findings + checks) +
            list_section("Suggestions", report.suggestions) + margins_section(module) +
            wiring_section(report) +
            list_section("What was assumed, and other remarks", assumptions_of(report));
  if (!report.serial.empty())
    markup += fmt::format("<h2>What the program printed</h2>\n<pre class=\"log\">{}</pre>\n",
                          escaped(report.serial));
  return markup + "</article>\n";
}

/// Users' text is escaped, so only an element matches.
std::string_view element_of(std::string_view page, std::string_view name) {
  const std::size_t first = page.find(fmt::format("<{}>", name));
  const std::string end = fmt::format("</{}>\n", name);
  return page.substr(first, page.find(end, first) + end.size() - first);
}

}  // namespace

std::string to_html(const Report& report) {
  return html::page(fmt::format("{} {}: lcdsim", to_string(report.verdict()), report.source.name),
                    article_of(report));
}

std::string join_html(std::span<const std::string> reports) {
  constexpr std::size_t most_bytes = 4 << 20;
  const auto has_verdict = [](std::string_view page, RunVerdict verdict) {
    return element_of(page, "header").find(verdict_badge(verdict)) != std::string_view::npos;
  };
  std::string articles;
  std::string headers;
  std::vector<std::string_view> titles;
  std::vector<std::string> counts;
  std::size_t left_out = 0;
  for (const RunVerdict verdict : {RunVerdict::fail, RunVerdict::warn, RunVerdict::pass}) {
    int count = 0;
    for (const std::string& report : reports) {
      if (!has_verdict(report, verdict)) continue;
      ++count;
      const std::string_view heading = element_of(report, "h1");
      titles.push_back(heading.substr(4, heading.rfind('<') - 4));
      if (articles.size() < most_bytes) {
        articles += element_of(report, "article");
      } else if (headers.size() < most_bytes / 8) {
        headers += element_of(report, "header");
      } else {
        ++left_out;
      }
    }
    if (count > 0) counts.push_back(fmt::format("{} {}", verdict_badge(verdict), count));
  }
  if (left_out > 0) headers += fmt::format("<p>And {} more, which the JSON report lists.</p>\n", left_out);
  if (!headers.empty())
    articles +=
        "<article>\n<p>The page has room for only the verdicts of the rest.</p>\n" + headers + "</article>\n";
  const std::string title = fmt::format("{} runs", reports.size());
  const std::string contents =
      capped_list(titles, "li", [](std::string_view each) { return fmt::format("<li>{}</li>\n", each); });
  return html::page(title + ": lcdsim",
                    fmt::format("<article>\n<h1>{}</h1>\n<p>{}</p>\n<ul>\n{}</ul>\n</article>\n{}", title,
                                fmt::join(counts, " &nbsp; "), contents, articles));
}

}  // namespace lcdsim
