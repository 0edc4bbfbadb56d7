// The formats of a report's file.

#pragma once

#include "engine/report.hpp"
#include "reports/output_guard.hpp"

namespace lcdsim {

std::string to_json(const Report& report);
std::string to_junit(const Report& report);
/// One page, which needs no script and fetches nothing.
std::string to_html(const Report& report);
// One file from several of those.
std::string join_json(std::span<const std::string> reports);
std::string join_junit(std::span<const std::string> reports);
std::string join_html(std::span<const std::string> reports);

struct ReportFormat {
  std::string_view option;
  std::string ReportOptions::*path;
  /// Its name in the folder of --artifacts.
  std::string_view artifact;
  FileKind (*kind)();
  std::string (*write)(const Report&);
  std::string (*join)(std::span<const std::string>);
};

inline constexpr auto report_formats = std::to_array<ReportFormat>({
    {"json", &ReportOptions::json, "report.json", FileKind::json_report, to_json, join_json},
    {"junit", &ReportOptions::junit, "report.xml", FileKind::junit_report, to_junit, join_junit},
    {"html", &ReportOptions::html, "report.html", FileKind::html_report, to_html, join_html},
});

/// A report in each of those formats, which can pass from one process to another.
using ReportTexts = std::array<std::string, report_formats.size()>;
/// Those that `options` do not ask for are empty.
ReportTexts texts_of(const Report& report, const ReportOptions& options);

}  // namespace lcdsim
