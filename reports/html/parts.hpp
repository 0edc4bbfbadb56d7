// The parts of the HTML report. Each returns markup, in which users' text is escaped.

#pragma once

#include "engine/report.hpp"

namespace lcdsim::html {

/// The whole document around `body`.
std::string page(std::string_view title, std::string_view body);

/// With the PNG inside it.
std::string picture(const Image& image, std::string_view description);
/// The module as the eye would see it.
std::string module_figure(const Module& module, const std::optional<Glass>& glass, std::string_view caption);
/// "<span>" with the word, in the colour of `kind`: error, warning, note, good or idle.
std::string badge(std::string_view kind, std::string_view word);

/// Empty if the report has no edges for the finding.
std::string waveform_figure(const Report& report, const Finding& finding);
/// Its expectations, and its scenario's steps.
std::string checks_sections(const Report& report);

}  // namespace lcdsim::html
