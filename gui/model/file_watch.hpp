#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace lcdsim {

/// Notices when files change.
class FileWatch {
 public:
  /// Each counts from now, unless it is watched already.
  void add(const std::vector<std::string>& paths) {
    for (const std::string& path : paths) stamps_.try_emplace(path, stamp_of(path));
  }

  /// True once for each change, when the file has come to rest: one that has just changed may still be being
  /// written.
  bool take_change() {
    using namespace std::chrono_literals;
    bool has_changed = false;
    for (auto& [path, stamp] : stamps_) {
      const Stamp now = stamp_of(path);
      if (now == stamp || now == Stamp{} ||
          std::chrono::abs(std::filesystem::file_time_type::clock::now() - now.first) < 150ms)
        continue;
      stamp = now;
      has_changed = true;
    }
    return has_changed;
  }

 private:
  using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

  static Stamp stamp_of(const std::string& path) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) return {};
    return {std::filesystem::last_write_time(path, ignored), std::filesystem::file_size(path, ignored)};
  }

  std::map<std::string, Stamp> stamps_;
};

}  // namespace lcdsim
