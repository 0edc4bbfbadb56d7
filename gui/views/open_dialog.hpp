#pragma once

#include <filesystem>

#include "replay/job.hpp"

namespace lcdsim {

/// Chooses a trace, its module and any wiring.
class OpenDialog {
 public:
  /// Starts from `job`'s file and options.
  void show(const Job& job);
  void hide() { shown_ = false; }
  bool is_shown() const { return shown_; }
  /// Returns the job once the user has chosen.
  std::optional<Job> draw();

 private:
  void enter(const std::filesystem::path& folder);
  bool draw_files();
  void draw_options();
  Job chosen_job() const;

  bool shown_ = false;
  Job job_;
  std::filesystem::path folder_;
  /// Folders end with a slash.
  std::vector<std::string> entries_;
  std::array<char, 4096> path_{};
  std::array<char, 1024> pins_{};
  std::array<char, 256> ties_{};
};

}  // namespace lcdsim
