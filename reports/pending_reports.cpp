#include "reports/pending_reports.hpp"

#include "reports/job_files.hpp"
#include "sim/text.hpp"

namespace lcdsim {

PendingReports& PendingReports::of_process() {
  // It must outlast the handlers for exit.
  static auto* const reports = new PendingReports;
  return *reports;
}

void PendingReports::take(const TypedLine& line) {
  guard_.protect(line.settings.path);
  for (const std::string& input : line.operands) take(line, input, line.listed_for(input));
  if (line.operands.empty()) {
    for (const SettingsFile::TraceEntry& trace : line.file.traces) take(line, trace.path, trace.options);
    if (line.file.traces.empty()) take(line, program_invocation_name, {});
  }
  for (const auto& [path, report] : reports_) {
    if (guard_.has_earlier(report.output))
      write(report, {path, report.output.kind}, "the run did not finish");
  }
}

void PendingReports::take(const TypedLine& line, const std::string& input, const OptionLayer& listed) {
  guard_.protect(input);
  std::set<std::string_view> overridden;
  for (const OptionLayer* layer : {&line.typed, &listed, &line.file.common}) {
    for (const OptionEntry& entry : *layer) {
      const std::string_view option = entry.spec.name;
      if (entry.spec.kind != OptionKind::output || entry.value.empty() || overridden.contains(option))
        continue;
      const std::string path = path_for(input, entry.value);
      std::error_code error;
      if (const std::vector<ReportFile> files = report_files(option, path); !files.empty()) {
        for (const ReportFile& file : files)
          reports_.insert({file.path, {input, {file.path, file.kind(), entry.origin.path}, file.format}});
      } else if (option != "save-eeprom" && !descriptor_named(path) &&
                 !std::filesystem::is_other(path, error)) {
        const auto written = std::filesystem::last_write_time(path, error);
        if (!error && !std::filesystem::is_empty(path, error)) other_outputs_[path] = written;
      }
    }
    for (const OptionEntry& entry : *layer) overridden.insert(entry.spec.name);
  }
}

void PendingReports::write(const Named& named, const Output& output, std::string_view error) const try {
  const Report report{.source = {.name = printable(named.input)}, .error = printable(error)};
  guard_.write(output, named.format->write(report));
} catch (const InputError&) {
  // The run's own check of its outputs says why.
}

void PendingReports::hand_over(std::function<void(std::string_view)> on_failure) {
  reports_.clear();
  other_outputs_.clear();
  on_failure_ = std::move(on_failure);
}

void PendingReports::fail(std::string_view error) const {
  if (on_failure_) on_failure_(error);
  for (const auto& [path, report] : reports_) {
    // No earlier report can be in a pipe, and opening one would wait for its reader.
    std::error_code ignored;
    if (!descriptor_named(path) && !std::filesystem::is_other(guard_.locate(path), ignored))
      write(report, report.output, error);
  }
  name_leftovers();
}

void PendingReports::name_leftovers() const {
  for (const auto& [path, written] : other_outputs_) {
    std::error_code ignored;
    if (std::filesystem::last_write_time(guard_.locate(path), ignored) == written)
      std::fprintf(stderr, "lcdsim: note: %s is not from this run\n", printable(path).c_str());
  }
}

int PendingReports::run(const std::function<int()>& body) const {
  const auto checked = [&] {
    const int status = body();
    if (status == exit_bad_input) name_leftovers();
    return status;
  };
  return guarded_main(checked, [this](std::string_view error) { fail(error); });
}

}  // namespace lcdsim
