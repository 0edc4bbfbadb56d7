#include "reports/summary.hpp"

namespace lcdsim {

std::string run_summary(const Report& report) {
  const Module& module = report.module.value();
  const SourceInfo& source = report.source;
  std::string text = fmt::format("{} on the {}, from {} to {}", source.format, module.spec().id,
                                 to_string(module.start()), brief(module.now()));
  if (source.sample_period != SamplePeriod{})
    text += ", sampled at " + to_string(sample_rate(source.sample_period));
  return text;
}

std::string outcome_summary(const Report& report) {
  std::string text = report.tally() + (report.is_blank() ? "; the display is blank" : "");
  if (!report.cut_short.empty())
    text += fmt::format("; the run was cut short at {}, because {}", brief(report.module.value().now()),
                        report.cut_short);
  return text;
}

std::vector<std::size_t> other_findings(const Report& report) {
  std::vector<std::size_t> others;
  for (std::size_t index = 0; index < report.findings.size(); ++index) {
    if (!report.cause ||
        (index != report.cause->finding && std::ranges::count(report.cause->consequences, index) == 0))
      others.push_back(index);
  }
  return others;
}

std::string connection_text(const Connection& connection) {
  if (connection.kind == Connection::Kind::signal || connection.level == Level::floating)
    return connection.text;
  return to_char(connection.level) + (connection.text.empty() ? "" : fmt::format(" ({})", connection.text));
}

std::vector<std::string> timing_cells(const TimingRow& row) {
  const auto shown = [](const std::optional<Duration>& duration) {
    return duration ? brief(*duration) : "-";
  };
  std::string verdict(to_string(row.verdict()));
  if (row.broken > 0) verdict += fmt::format(" ({})", row.broken);
  if (row.deciding_rate)
    verdict += fmt::format(" ({}); sample at {} to decide", row.undecidable, to_string(*row.deciding_rate));
  return {fmt::format("{}{}", row.limit.symbol, row.limit.source == Provenance::assumed ? " (assumed)" : ""),
          std::string(to_string(row.rule())),
          fmt::format("{} {}", is_maximum(row.limit.interval) ? "<=" : ">=", to_string(row.limit.value)),
          shown(row.worst),
          shown(row.margin()),
          std::to_string(row.checked),
          verdict};
}

std::vector<MarginRow> margin_rows(const Module& module) {
  // A script's own timing is close to every limit by design.
  const auto is_close = [&](Duration margin, Duration limit) {
    return margin < (module.bus_setup().host == Host::scripted ? Duration{} : limit / 5);
  };
  std::vector<MarginRow> rows;
  for (const TimingRow& row : module.timing()) {
    const Verdict verdict = row.verdict();
    rows.push_back(
        {timing_cells(row), verdict,
         verdict == Verdict::broken ||
             (verdict == Verdict::met && is_close(row.margin().value_or(Duration{}), row.limit.value))});
  }
  for (const Wait& wait : module.waits()) {
    const Sampling& sampling = module.bus().checker.sampling();
    const Verdict verdict = sampling.provably_shorter(wait.shortest, wait.required) ? Verdict::broken
                            : wait.shortest < sampling.met_from(wait.required)      ? Verdict::undecidable
                                                                                    : Verdict::met;
    rows.push_back({{fmt::format("After {}", wait.after), std::string(to_string(Rule::busy)),
                     ">= " + brief(wait.required), brief(wait.shortest), brief(wait.margin()), "-",
                     std::string(to_string(verdict))},
                    verdict,
                    is_close(wait.margin(), wait.required),
                    true});
  }
  return rows;
}

}  // namespace lcdsim
