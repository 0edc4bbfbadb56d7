#include "engine/options/job.hpp"

#include "sim/text.hpp"

namespace lcdsim {
namespace {

Rect parse_region(OptionText text) {
  const auto parts = split(text, ',');
  if (parts.size() != 4) refuse("{} is not of the form X,Y,WIDTH,HEIGHT", quote(text));
  const auto part = [&](std::size_t index, int least) {
    return parse_within(std::string(parts[index]), least, 10'000);
  };
  return {part(0, 0), part(1, 0), part(2, 1), part(3, 1)};
}

Severity parse_severity(OptionText text) {
  for (const Severity severity : {Severity::error, Severity::warning, Severity::note}) {
    if (to_string(severity) == text) return severity;
  }
  refuse("{} is not error, warning or note", quote(text));
}

}  // namespace

OptionTable<ReportOptions> ReportOptions::table() {
  return {
      {{"at", "TIME", OptionKind::value, "Stop there, on the input's own clock"},
       [](ReportOptions& o, OptionText v) { o.at = Time{parse_duration(v)}; }},
      {{"dots", "FILE", OptionKind::output, "Write the dots driven at the end, as .pbm or .png"},
       [](ReportOptions& o, OptionText v) { o.dots = v; }},
      {{"png", "FILE", OptionKind::output, "Write the module as the eye would see it"},
       [](ReportOptions& o, OptionText v) { o.png = v; }},
      {{"scale", "N", OptionKind::value, "Pixels a dot in such pictures (default 6)"},
       [](ReportOptions& o, OptionText v) { o.scale = parse_within(v, 1, largest_scale); }},
      {{"frames", "FOLDER", OptionKind::output, "Write all that is shown as numbered PNG frames"},
       [](ReportOptions& o, OptionText v) { o.frames = v; }},
      {{"fps", "N", OptionKind::value, "Frames in each simulated second (default 30)"},
       [](ReportOptions& o, OptionText v) { o.fps = parse_within(v, 1, 1'000'000); }},
      {{"json", "FILE", OptionKind::output, "Write the report as JSON; - is standard output"},
       [](ReportOptions& o, OptionText v) { o.json = v; }},
      {{"junit", "FILE", OptionKind::output, "Write the report as JUnit XML"},
       [](ReportOptions& o, OptionText v) { o.junit = v; }},
      {{"html", "FILE", OptionKind::output, "Write the report as a page to share, in one file"},
       [](ReportOptions& o, OptionText v) { o.html = v; }},
      {{"artifacts", "FOLDER", OptionKind::output,
        "Write the reports there, and the pictures of each failed expectation"},
       [](ReportOptions& o, OptionText v) { o.artifacts = v; }},
      {{"list", "", OptionKind::flag, "List the decoded instructions with their times"},
       [](ReportOptions& o, OptionText) { o.list = true; }},
      {{"quiet", "", OptionKind::flag, "Print only the findings and the verdict"},
       [](ReportOptions& o, OptionText) { o.detail = Detail::quiet; }},
      {{"verbose", "", OptionKind::flag, "Also print the wiring, every remark and the whole timing table"},
       [](ReportOptions& o, OptionText) { o.detail = Detail::verbose; }},
      {{"expect", "FILE", OptionKind::paths, "Fail unless the dots (.pbm, .png) or the text (.txt) match"},
       [](ReportOptions& o, OptionText v) { o.expect.push_back(v); }},
      {{"region", "X,Y,W,H", OptionKind::value, "Compare only these dots, or these characters of a text"},
       [](ReportOptions& o, OptionText v) { o.region = parse_region(v); }},
      {{"diff", "FILE", OptionKind::output,
        "Where a mismatch's picture goes (default: the reference's name + .diff.png)"},
       [](ReportOptions& o, OptionText v) { o.diff = v; }},
      {{"update", "", OptionKind::flag, "Rewrite the references from what is shown"},
       [](ReportOptions& o, OptionText) { o.update = true; }},
      {{"waive", "RULE", OptionKind::list, "Still report this rule, but do not fail on it"},
       [](ReportOptions& o, OptionText v) { o.policy.waived.push_back(parse_rule(v)); }},
      {{"fail-on", "SEVERITY", OptionKind::value,
        "The mildest finding that fails: error (default), warning or note"},
       [](ReportOptions& o, OptionText v) { o.policy.fail_on = parse_severity(v); }},
  };
}

void Job::override_with(const OptionLayer& layer) {
  SetupOptions::override_with(layer);
  if (std::ranges::any_of(layer, [](const OptionEntry& entry) { return entry.spec.name == "expect"; }))
    expect.clear();
}

OptionTable<Job> Job::table() {
  return OptionTable<Job>().add(SetupOptions::table()).add(ReportOptions::table());
}

}  // namespace lcdsim
