// The files that a job's options ask for.

#pragma once

#include "engine/report.hpp"
#include "reports/expectation.hpp"
#include "reports/formats.hpp"
#include "reports/output_guard.hpp"

namespace lcdsim {

/// A format of report, and where an option puts it.
struct ReportFile {
  std::string path;
  const ReportFormat* format;

  FileKind kind() const { return format->kind(); }
  friend auto operator<=>(const ReportFile&, const ReportFile&) = default;
};
/// Those that one use of an option asks for.
std::vector<ReportFile> report_files(std::string_view option, const std::string& value);

/// `path` is the value of one of the options.
Output output_of(const SetupOptions& options, const std::string& path, FileKind kind);
/// Dots, or by its name the text of `module`, or of any module if that is null.
FileKind reference_kind(const std::string& path, const Module* module);
/// Where a mismatch with one of the job's references is drawn. The path is empty if it may not be.
Output difference_output(const Job& job, std::size_t index);

/// Before any output is reserved.
void protect_inputs(const SetupOptions& options, OutputGuard& guard);
/// Protects the jobs' inputs, and reserves their outputs. Throws InputError.
void reserve_job_files(std::span<const Job> jobs, OutputGuard& guard);

/// Writes each report file, with the reports of all the jobs that name it. Throws InputError.
void write_report_files(std::span<const Job> jobs, std::span<const Report> reports, const OutputGuard& guard);
void write_report_files(std::span<const Job> jobs, std::span<const ReportTexts> reports,
                        const OutputGuard& guard);

/// Standard output, unless a job writes a file there.
std::FILE* console_for(std::span<const Job> jobs);

}  // namespace lcdsim
