#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace lcdsim {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, FileCloser>;

inline bool is_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

/// An unnamed file that goes away when closed. Throws InputError.
FileHandle temporary_file();

/// A file that replaces its path only once it is complete. A pipe or a device is written directly, and "-" is
/// standard output. Everything here throws InputError.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;
  std::string temporary_;
  FileHandle file_;
};

void write_file(const std::string& path, std::string_view bytes);

/// Refuses an output that is also an input or another output, or that is a folder or in none. Skips empty
/// paths.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

}  // namespace lcdsim
