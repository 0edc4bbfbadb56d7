#include "traces/io/output_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <map>
#include <optional>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : real;
}

/// The same for every name of one file. Nothing for a pipe or a device, which writing cannot destroy.
std::optional<std::string> identity(const std::string& path) {
  struct stat status {};
  const bool exists = path == "-" ? fstat(STDIN_FILENO, &status) == 0 : stat(path.c_str(), &status) == 0;
  if (!exists) return resolved(path).string();
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  return fmt::format("{}:{}", status.st_dev, status.st_ino);
}

}  // namespace

FileHandle temporary_file() {
  FileHandle file(std::tmpfile());
  if (!file) refuse("cannot make a temporary file: {}", std::generic_category().message(errno));
  return file;
}

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : printable(path)) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (is_standard_output(path)) {
    std::fflush(stdout);
    file_.reset(fdopen(dup(STDOUT_FILENO), "w"));
  } else if (exists && !S_ISREG(status.st_mode)) {
    file_.reset(std::fopen(path.c_str(), "we"));
  } else {
    target_ = resolved(path);
    for (int attempt = 0; !file_ && (attempt == 0 || errno == EEXIST); ++attempt) {
      temporary_ = fs::path(target_).replace_filename(fmt::format(".lcdsim-{}-{}.part", getpid(), attempt));
      file_.reset(std::fopen(temporary_.c_str(), "wxe"));
    }
    if (file_ && exists) fchmod(fileno(file_.get()), status.st_mode & 0777);
  }
  if (!file_) fail();
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void OutputFile::fail() const {
  refuse("{}: cannot write: {}", name_, std::generic_category().message(errno));
}

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
}

void OutputFile::commit() {
  if (std::fclose(file_.release()) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  std::map<std::string, std::string_view> taken;
  for (const std::string& input : inputs) {
    if (const auto key = input.empty() ? std::nullopt : identity(input)) taken[*key] = "an input";
  }
  for (const std::string& output : outputs) {
    if (output.empty()) continue;
    const bool standard = is_standard_output(output);
    std::error_code ignored;
    if (!standard && fs::is_directory(output, ignored))
      refuse("{}: cannot write: it is a folder", printable(output));
    const auto key = standard ? "-" : identity(output);
    if (!key) continue;
    if (!standard && !fs::is_directory(resolved(output).parent_path(), ignored)) {
      refuse("{}: cannot write: its folder does not exist", printable(output));
    }
    const auto [entry, fresh] = taken.emplace(*key, "another output");
    if (!fresh) refuse("{}: will not write it, because it is also {}", printable(output), entry->second);
  }
}

}  // namespace lcdsim
