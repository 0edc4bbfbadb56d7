#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lcdsim::testing {

std::string read_file(const std::filesystem::path& path);

struct CommandResult {
  int status;
  std::string out;
  std::string err;
};

/// A temporary folder that goes away with the object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(std::string_view name) const { return folder_ / name; }
  /// Returns the path.
  std::string write(std::string_view name, std::string_view bytes) const;
  std::string read(std::string_view name) const { return read_file(path(name)); }
  /// Runs a shell command in the folder, with the built programs first on the PATH.
  CommandResult run(const std::string& command) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace lcdsim::testing
