#pragma once

#include "engine/options/setup_options.hpp"
#include "panels/optics/renderer.hpp"
#include "sim/rules.hpp"

namespace lcdsim {

/// What makes a run fail.
struct Policy {
  std::vector<Rule> waived;
  Severity fail_on = Severity::error;

  bool waives(Rule rule) const { return std::ranges::count(waived, rule) > 0; }
  bool fails(const Finding& finding) const { return finding.severity >= fail_on && !waives(finding.rule); }
};

enum class Detail : std::uint8_t { quiet, usual, verbose };

/// What to write and check once a module has stopped. An empty path asks for nothing.
struct ReportOptions {
  std::optional<Time> at;
  std::string dots;
  std::string png;
  int scale = default_scale;
  std::string frames;
  double fps = 30;
  std::string json;
  std::string junit;
  std::string html;
  std::string artifacts;
  bool list = false;
  Detail detail = Detail::usual;
  std::vector<std::string> expect;
  std::optional<Rect> region;
  std::string diff;
  bool update = false;
  Policy policy;

  bool wants_html() const { return !html.empty() || !artifacts.empty(); }

  static OptionTable<ReportOptions> table();
};

/// One input, with its module and its report: the options of `lcdsim replay` for one trace.
struct Job : SetupOptions, ReportOptions {
  /// A layer's expectations replace the earlier ones too.
  void override_with(const OptionLayer& layer);

  static OptionTable<Job> table();
};

}  // namespace lcdsim
