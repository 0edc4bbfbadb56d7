#include <nlohmann/json.hpp>

#include "reports/job_files.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

using Json = nlohmann::ordered_json;

constexpr int schema = 1;

/// Whole nanoseconds print without a fraction.
Json nanoseconds(Duration duration) {
  return duration % 1ns == Duration{} ? Json(duration / 1ns) : Json(to_ns(duration));
}
Json nanoseconds(Time time) { return nanoseconds(time.time_since_epoch()); }
Json nanoseconds(const std::optional<Duration>& duration) {
  return duration ? nanoseconds(*duration) : Json();
}

Json finding_json(const Finding& finding, const Report& report) {
  const Vocabulary& vocabulary = report.module->spec().vocabulary;
  Json json{{"rule", to_string(finding.rule)},
            {"severity", to_string(finding.severity)},
            {"count", finding.count},
            {"first_ns", nanoseconds(finding.first)},
            {"last_ns", nanoseconds(finding.last)},
            {"message", finding.message(vocabulary)},
            {"waived", report.policy.waives(finding.rule)},
            {"chip", finding.chip_names(vocabulary)},
            {"instruction", finding.instruction},
            {"origin", finding.origin},
            {"fix", finding.explanation.fix}};
  if (finding.measurement) {
    json["measured_ns"] = nanoseconds(finding.measurement->to - finding.measurement->from);
    json["required_ns"] = nanoseconds(finding.measurement->required);
  }
  return json;
}

Json cause_json(const Cause& cause, const Report& report) {
  const Finding finding = report.cause_as_finding().value();
  Json json{{"rule", to_string(finding.rule)},
            {"message", finding.explanation.problem},
            {"fix", finding.explanation.fix},
            {"finding", cause.finding},
            {"consequences", cause.consequences}};
  if (!report.fixed) return json;
  for (const std::u32string& row : report.fixed->module.text()) json["mended_text"].push_back(to_utf8(row));
  const Dots dots = report.fixed->module.dots();
  for (int y = 0; y < dots.height; ++y) {
    std::string row;
    for (int x = 0; x < dots.width; ++x) row += dots.at(x, y) ? '1' : '0';
    json["mended_dots"].push_back(row);
  }
  return json;
}

Json timing_json(const TimingRow& row) {
  Json json{{"rule", to_string(row.rule())},
            {"symbol", row.limit.symbol},
            {"limit_ns", nanoseconds(row.limit.value)},
            {"worst_ns", nanoseconds(row.worst)},
            {"checked", row.checked},
            {"broken", row.broken},
            {"undecidable", row.undecidable},
            {"verdict", to_string(row.verdict())},
            {"bound", is_maximum(row.limit.interval) ? "max" : "min"},
            {"margin_ns", nanoseconds(row.margin())},
            {"assumed", row.limit.source == Provenance::assumed}};
  if (row.deciding_rate) json["deciding_rate_hz"] = row.deciding_rate->value;
  return json;
}

Json pins_json(const Report& report) {
  Json json = Json::object();
  for (const Connection& connection : report.connections) {
    const std::string level(1, to_char(connection.level));
    json[std::string(report.module->spec().pinout.name_of(connection.pin))] =
        connection.kind == Connection::Kind::signal
            ? Json{{"signal", connection.text}}
            : Json{{connection.kind == Connection::Kind::tied ? "tied" : "assumed", level}};
  }
  return json;
}

Json report_json(const Report& report) {
  Json json{{"schema", schema}, {"trace", report.source.name}, {"passed", report.passed()}};
  if (!report.error.empty()) json["error"] = report.error;
  if (!report.module) return json;
  if (!report.cut_short.empty()) json["cut_short"] = report.cut_short;
  const Module& module = *report.module;
  const SamplePeriod period = report.source.sample_period;
  json["module"] = module.spec().id;
  json["format"] = report.source.format;
  json["start"] = to_string(module.start());
  json["resolution_ns"] = period == SamplePeriod{} ? Json() : Json(period.count() / 1000);
  json["end_ns"] = nanoseconds(module.now());
  for (const std::u32string& row : module.text()) json["text"].push_back(to_utf8(row));
  json["findings"] = Json::array();
  for (const Finding& finding : report.findings) json["findings"].push_back(finding_json(finding, report));
  json["cause"] = report.cause ? cause_json(*report.cause, report) : Json();
  for (const TimingRow& row : module.timing()) json["timing"].push_back(timing_json(row));
  json["waits"] = Json::array();
  for (const Wait& wait : module.waits()) {
    json["waits"].push_back({{"after", wait.after},
                             {"limit_ns", nanoseconds(wait.required)},
                             {"worst_ns", nanoseconds(wait.shortest)},
                             {"margin_ns", nanoseconds(wait.margin())}});
  }
  json["suggestions"] = report.suggestions;
  json["expectations"] = Json::array();
  for (const ExpectationResult& result : report.expectations) {
    json["expectations"].push_back({{"reference", result.name},
                                    {"passed", result.comparison.matches},
                                    {"message", result.comparison.summary},
                                    {"difference", result.picture_path}});
  }
  for (const StepResult& step : report.steps) {
    constexpr std::array outcomes{"passed", "failed", "not reached"};
    json["steps"].push_back(
        {{"place", step.place},
         {"statement", step.statement},
         {"outcome", outcomes.at(static_cast<std::size_t>(step.outcome))},
         {"at_ns", step.outcome == StepResult::Outcome::not_reached ? Json() : nanoseconds(step.at)},
         {"message", step.comparison.summary},
         {"shown", step.comparison.drawing},
         {"difference", step.picture_path}});
  }
  json["pins"] = pins_json(report);
  json["remarks"] = report.source.remarks;
  if (!report.serial.empty()) json["serial"] = report.serial;
  return json;
}

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string to_json(const Report& report) { return json_text(report_json(report)); }

std::string join_json(std::span<const std::string> reports) {
  Json json{{"schema", schema}, {"passed", true}};
  for (const std::string& report : reports) {
    json["traces"].push_back(Json::parse(report));
    json["passed"] = json["passed"] == true && json["traces"].back()["passed"] == true;
  }
  return json_text(json);
}

}  // namespace lcdsim
