#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace lcdsim::avr {

/// A platformio.ini, with the files that its extra_configs names. Everything here throws InputError.
class ProjectConfig {
 public:
  struct Value {
    std::string text;
    /// "platformio.ini:4"
    std::string place;

    /// The items on its lines, or between its commas.
    std::vector<std::string> list() const;
  };

  explicit ProjectConfig(const std::filesystem::path& file);

  const std::vector<std::filesystem::path>& files() const { return files_; }
  /// The NAME of each [env:NAME], in order.
  const std::vector<std::string>& environments() const { return environments_; }
  /// From the section, those that it extends, or [env], with each ${...} filled in. Empty if none has it.
  Value get(const std::string& section, const std::string& key) const;

 private:
  void read(const std::filesystem::path& file);
  const Value* find(const std::string& section, const std::string& key) const;
  std::string expand(const Value& value, const std::string& section, int& budget) const;

  std::filesystem::path folder_;
  std::map<std::string, std::map<std::string, Value>> sections_;
  std::vector<std::string> environments_;
  std::vector<std::filesystem::path> files_;
};

}  // namespace lcdsim::avr
