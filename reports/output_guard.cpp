#include "reports/output_guard.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "sim/text.hpp"
#include "traces/io/input.hpp"

namespace lcdsim {
namespace {

bool contains(std::string_view text, std::string_view part) { return text.find(part) != text.npos; }

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const Output& output, int error) {
  refuse("{}: cannot write: {}", printable(output.path), std::generic_category().message(error));
}

bool is_of_kind(const fs::path& file, const FileKind& kind) {
  // The bytes as they are come first, since an EEPROM's may look like gzip or UTF-16.
  const std::optional<std::string> head = read_raw(file, FileKind::head_size);
  if (!head) return false;
  try {
    return kind.holds(*head) || kind.holds(Input::open(file).head(FileKind::head_size));
  } catch (const InputError&) {
    return false;
  }
}

bool is_within(const fs::path& folder, const fs::path& file) {
  return std::ranges::mismatch(folder, file).in1 == folder.end();
}

}  // namespace

FileKind FileKind::json_report() {
  return {"a JSON report", [](std::string_view head) {
            return trim(head).starts_with('{') && contains(head, "\"schema\"") &&
                   (contains(head, "\"passed\"") || contains(head, "\"findings\""));
          }};
}

FileKind FileKind::junit_report() {
  return {"a JUnit report",
          [](std::string_view head) { return trim(head).starts_with('<') && contains(head, "<testsuite"); }};
}

FileKind FileKind::html_report() {
  return {"an HTML report from lcdsim", [](std::string_view head) {
            return trim(head).starts_with('<') &&
                   contains(head, R"(<meta name="generator" content="lcdsim")");
          }};
}

FileKind FileKind::png() {
  return {"a PNG picture", [](std::string_view head) { return head.starts_with("\x89PNG\r\n"); }};
}

FileKind FileKind::vcd() {
  return {"a VCD", [](std::string_view head) {
            return trim(head).starts_with('$') && contains(head, "$enddefinitions");
          }};
}

FileKind FileKind::scenario() {
  return {"a scenario", [](std::string_view head) { return head.starts_with("lcdsim-scenario"); }};
}

FileKind FileKind::dots(const std::string& path) {
  if (lower_case(path).ends_with(".png")) return png();
  return {"a PBM picture", [](std::string_view head) {
            const std::string_view magic = take_word(head);
            return (magic == "P1" || magic == "P4") && head.find_first_of("#0123456789") == 0;
          }};
}

FileKind FileKind::display_text(int columns, int rows) {
  columns = std::max(columns, 40);
  rows = std::max(rows, 4);
  return {fmt::format("a display's text of at most {} rows of {} characters", rows, columns),
          [=](std::string_view head) {
            const auto lines = lines_of(head.substr(0, head.find_last_not_of(" \t\r\n") + 1));
            return std::ssize(lines) <= rows && std::ranges::all_of(lines, [&](std::string_view line) {
                     line = line.substr(0, line.find_last_not_of(" \t") + 1);
                     return std::ssize(from_utf8(line)) <= columns && line.find('\0') == line.npos;
                   });
          }};
}

OutputGuard::OutputGuard() {
  std::error_code ignored;
  working_folder_ = fs::current_path(ignored);
}

std::optional<std::string> OutputGuard::identity(const std::string& path, int standard_stream) const {
  struct stat status {};
  const std::optional<int> descriptor = path == "-" ? standard_stream : descriptor_named(path);
  if (descriptor) {
    fstat(*descriptor, &status);
  } else if (const fs::path real = real_path(locate(path)); stat(real.c_str(), &status) != 0) {
    return real.string();
  }
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  return fmt::format("{}:{}", status.st_dev, status.st_ino);
}

void OutputGuard::protect(const std::string& input) {
  if (const auto key = input.empty() ? std::nullopt : identity(input, STDIN_FILENO)) inputs_.insert(*key);
}

void OutputGuard::check(const Output& output) const {
  const std::string name = printable(output.path);
  if (const auto key = identity(output.path, STDOUT_FILENO); key && inputs_.contains(*key))
    refuse("{}: will not write it, because it is also an input", name);
  if (descriptor_named(output.path)) return;
  if (output.path.ends_with('/')) cannot_write(output, EISDIR);
  const fs::path file = real_path(locate(output.path));
  struct stat status {};
  if (stat(file.c_str(), &status) != 0) {
    if (errno != ENOENT) cannot_write(output, errno);
    return;
  }
  if (S_ISDIR(status.st_mode)) refuse("{}: cannot write: it is a folder", name);
  if (S_ISBLK(status.st_mode)) refuse("{}: will not write it, because it is a disk", name);
  if (access(file.c_str(), W_OK) != 0) cannot_write(output, errno);
  if (S_ISREG(status.st_mode) && status.st_size > 0 && !is_of_kind(file, output.kind)) {
    refuse("{}: will not replace it, because it is not {}; name another file, or remove this one first", name,
           output.kind.name);
  }
}

// Permissions do not tell: root passes them, even where no file can be made.
void OutputGuard::check_folder(const Output& output) const {
  std::error_code ignored;
  if (descriptor_named(output.path) || fs::is_other(locate(output.path), ignored)) return;
  fs::path folder = real_path(locate(output.path)).parent_path();
  while (!fs::exists(folder, ignored) && folder.has_relative_path()) folder = folder.parent_path();
  int descriptor = ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
  if (descriptor < 0) {
    std::string trial = folder / ".lcdsim-XXXXXX";
    descriptor = mkstemp(trial.data());
    if (descriptor < 0) cannot_write(output, errno);
    unlink(trial.c_str());
  }
  close(descriptor);
}

void OutputGuard::announce(const Output& output, std::string_view verb) const {
  std::error_code ignored;
  if (output.asked_by.empty() || descriptor_named(output.path) || fs::is_other(locate(output.path), ignored))
    return;
  const fs::path file = real_path(locate(output.path));
  if (is_within(real_path(locate(output.asked_by).parent_path()), file)) return;
  std::fputs(fmt::format("lcdsim: note: {} {} {}, outside its own folder\n", printable(output.asked_by), verb,
                         printable(file.string()))
                 .c_str(),
             stderr);
}

void OutputGuard::reserve(const Output& output) {
  if (output.path.empty()) return;
  check(output);
  check_folder(output);
  const auto key = is_standard_output(output.path) ? "-" : identity(output.path, STDOUT_FILENO);
  if (key && !reserved_files_.insert(*key).second) {
    throw OutputClash(
        fmt::format("{}: will not write it, because it is also another output", printable(output.path)));
  }
  reserved_paths_.insert(output.path);
  if (const std::optional<int> descriptor = descriptor_named(output.path))
    descriptors_[*descriptor] = FileHandle(fdopen(fcntl(*descriptor, F_DUPFD_CLOEXEC, 0), "w"));
  announce(output, "writes");
}

OutputFile OutputGuard::open(const Output& output) const {
  if (output.path.empty()) refuse("the path is empty");
  check(output);
  if (const std::optional<int> descriptor = descriptor_named(output.path)) {
    const auto kept = descriptors_.find(*descriptor);
    if (kept == descriptors_.end() || !kept->second) return OutputFile(output.path);
    return OutputFile(fmt::format("/dev/fd/{}", fileno(kept->second.get())),
                      is_standard_output(output.path) ? "standard output" : output.path);
  }
  if (!reserved_paths_.contains(output.path)) announce(output, "writes");
  const fs::path file = real_path(locate(output.path));
  std::error_code error;
  fs::create_directories(file.parent_path(), error);
  if (error) cannot_write(output, error.value());
  return OutputFile(file, output.path);
}

void OutputGuard::write(const Output& output, std::string_view bytes) const {
  OutputFile file = open(output);
  file.write(bytes);
  file.commit();
}

bool OutputGuard::has_earlier(const Output& output) const try {
  std::error_code ignored;
  if (output.path.empty() || descriptor_named(output.path)) return false;
  const fs::path file = locate(output.path);
  if (!fs::is_regular_file(file, ignored) || fs::is_empty(file, ignored)) return false;
  check(output);
  return true;
} catch (const InputError&) {
  return false;
}

void OutputGuard::remove_earlier(const Output& output) const {
  if (!has_earlier(output)) return;
  if (!reserved_paths_.contains(output.path)) announce(output, "removes");
  std::error_code ignored;
  fs::remove(locate(output.path), ignored);
}

}  // namespace lcdsim
