#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "sim/error.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {

/// A kind of file that lcdsim writes, and how an earlier one is known by its content.
struct FileKind {
  /// For a message: "a JSON report".
  std::string name;
  /// Is given the file's first `head_size` bytes.
  std::function<bool(std::string_view head)> holds;

  static constexpr std::size_t head_size = 1 << 20;

  static FileKind json_report();
  static FileKind junit_report();
  static FileKind html_report();
  static FileKind png();
  static FileKind vcd();
  static FileKind scenario();
  /// A PNG or a PBM, by the name.
  static FileKind dots(const std::string& path);
  /// Text has no mark of its own, so it counts as a display's if it would fit this one or the largest
  /// character module.
  static FileKind display_text(int columns, int rows);
};

/// A file that a run may write. An empty path asks for nothing.
struct Output {
  std::string path;
  FileKind kind;
  /// The settings file or scenario that names it, if any.
  std::string asked_by;
};

/// Two outputs of one run are one file.
class OutputClash : public InputError {
 public:
  using InputError::InputError;
};

/// Every file that a user names for output is written through this. It replaces only an empty file or one of
/// the same kind, and never an input. It makes missing folders, and says on standard error when a settings
/// file or scenario writes outside its own folder. Paths keep their meaning if the program later changes its
/// working folder. Everything here throws InputError.
class OutputGuard {
 public:
  OutputGuard();

  /// Before any output is reserved. Skips an empty path.
  void protect(const std::string& input);
  /// Before the run: refuses an output that could not be written, or that is already reserved.
  void reserve(const Output& output);

  OutputFile open(const Output& output) const;
  void write(const Output& output, std::string_view bytes) const;
  /// Whether an earlier file of the output's kind is there, which the guard would let it replace.
  bool has_earlier(const Output& output) const;
  /// Removes that, if it can.
  void remove_earlier(const Output& output) const;

  /// For a path that the user gave.
  std::filesystem::path locate(const std::string& path) const { return working_folder_ / path; }

 private:
  /// The same for every name of one file. Nothing for a pipe or a device, which writing cannot destroy.
  std::optional<std::string> identity(const std::string& path, int standard_stream) const;
  void check(const Output& output) const;
  void check_folder(const Output& output) const;
  void announce(const Output& output, std::string_view verb) const;

  std::filesystem::path working_folder_;
  std::set<std::string> inputs_;
  std::set<std::string> reserved_files_;
  /// As they were spelled.
  std::set<std::string> reserved_paths_;
  /// Copies, since a simulated program may close or redirect the originals.
  std::map<int, FileHandle> descriptors_;
};

}  // namespace lcdsim
