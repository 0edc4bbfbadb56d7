#include "reports/job_files.hpp"

#include <map>

#include "reports/frame_writer.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// The T6963C's limits.
constexpr int most_text_columns = 80;
constexpr int most_text_rows = 32;

/// Each with the value of the option that asks for it.
std::vector<std::pair<ReportFile, std::string>> report_files_of(const Job& job) {
  std::vector<std::pair<ReportFile, std::string>> files;
  const auto add = [&](std::string_view option, const std::string& value) {
    for (const ReportFile& file : report_files(option, value)) files.emplace_back(file, value);
  };
  for (const ReportFormat& format : report_formats) add(format.option, job.*format.path);
  add("artifacts", job.artifacts);
  return files;
}

void reserve_outputs(std::span<const Job> jobs, OutputGuard& guard) {
  // Several jobs may have these in common.
  std::set<std::pair<std::string_view, std::string>> shared;
  const auto reserve_once = [&](std::string_view option, const Output& output) {
    if (shared.emplace(option, output.path).second) guard.reserve(output);
  };
  for (const Job& job : jobs) {
    guard.reserve(output_of(job, job.dots, FileKind::dots(job.dots)));
    guard.reserve(output_of(job, job.png, FileKind::png()));
    for (const auto& [file, value] : report_files_of(job))
      reserve_once(file.format->option, {file.path, file.kind(), job.origin_of(value).path});
    for (std::size_t index = 0; index < job.expect.size(); ++index) {
      const std::string& reference = job.expect[index];
      if (job.update) guard.reserve(output_of(job, reference, reference_kind(reference, nullptr)));
      if (!job.update && !job.diff.empty()) reserve_once("diff", difference_output(job, index));
    }
    if (!job.frames.empty()) reserve_frames(job, guard);
  }
}

}  // namespace

Output output_of(const SetupOptions& options, const std::string& path, FileKind kind) {
  return {path, std::move(kind), options.origin_of(path).path};
}

FileKind reference_kind(const std::string& path, const Module* module) {
  if (!lower_case(path).ends_with(".txt")) return FileKind::dots(path);
  const TextRows rows = module != nullptr ? module->text() : TextRows{};
  if (rows.empty()) return FileKind::display_text(most_text_columns, most_text_rows);
  return FileKind::display_text(static_cast<int>(rows[0].size()), static_cast<int>(rows.size()));
}

Output difference_output(const Job& job, std::size_t index) {
  const std::string& reference = job.expect[index];
  const SettingsOrigin origin = job.origin_of(job.diff.empty() ? reference : job.diff);
  const bool is_numbered = index > 0 && !job.diff.starts_with("/dev/") && job.diff != "-";
  const std::string path = !origin.may_write  ? ""
                           : job.diff.empty() ? reference + ".diff.png"
                           : is_numbered      ? fmt::format("{}.{}.png", job.diff, index + 1)
                                              : job.diff;
  return {path, FileKind::png(), origin.path};
}

void protect_inputs(const SetupOptions& options, OutputGuard& guard) {
  guard.protect(options.input);
  if (names_module_file(options.module)) guard.protect(options.module);
  for (const std::string& path : options.files_read) guard.protect(path);
}

void reserve_job_files(std::span<const Job> jobs, OutputGuard& guard) {
  for (const Job& job : jobs) {
    protect_inputs(job, guard);
    for (const std::string& reference : job.expect) {
      if (!job.update) guard.protect(reference);
    }
  }
  try {
    reserve_outputs(jobs, guard);
  } catch (const OutputClash& clash) {
    if (jobs.size() == 1) throw;
    refuse("{}; with several traces, put {{}} in the name for each trace's own", clash.what());
  }
  for (const Job& job : jobs) {
    for (std::size_t index = 0; index < job.expect.size(); ++index)
      guard.remove_earlier(difference_output(job, index));
  }
}

std::vector<ReportFile> report_files(std::string_view option, const std::string& value) {
  std::vector<ReportFile> files;
  for (const ReportFormat& format : report_formats) {
    if (!value.empty() && option == "artifacts")
      files.push_back({fmt::format("{}/{}", value, format.artifact), &format});
    if (!value.empty() && option == format.option) files.push_back({value, &format});
  }
  return files;
}

ReportTexts texts_of(const Report& report, const ReportOptions& options) {
  ReportTexts texts;
  std::ranges::transform(report_formats, texts.begin(), [&](const ReportFormat& format) {
    return (options.*format.path).empty() && options.artifacts.empty() ? "" : format.write(report);
  });
  return texts;
}

void write_report_files(std::span<const Job> jobs, std::span<const Report> reports,
                        const OutputGuard& guard) {
  std::vector<ReportTexts> texts(jobs.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) texts[i] = texts_of(reports[i], jobs[i]);
  write_report_files(jobs, texts, guard);
}

void write_report_files(std::span<const Job> jobs, std::span<const ReportTexts> reports,
                        const OutputGuard& guard) {
  std::map<ReportFile, std::vector<std::string>> files;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    for (const auto& [file, value] : report_files_of(jobs[i]))
      files[file].push_back(reports[i][file.format - report_formats.data()]);
  }
  for (const auto& [file, texts] : files)
    guard.write({file.path, file.kind()}, texts.size() == 1 ? texts[0] : file.format->join(texts));
}

std::FILE* console_for(std::span<const Job> jobs) {
  for (const Job& job : jobs) {
    for (const std::string* path : {&job.json, &job.junit, &job.html, &job.dots, &job.png, &job.diff}) {
      if (is_standard_output(*path)) return stderr;
    }
  }
  return stdout;
}

}  // namespace lcdsim
