#pragma once

#include <filesystem>

#include "replay/options/setup_options.hpp"

namespace lcdsim {

/// Chooses a trace, its module and any wiring.
class OpenDialog {
 public:
  /// Starts from `options`'s file and options.
  void show(const ViewOptions& options);
  void hide() { shown_ = false; }
  bool is_shown() const { return shown_; }
  /// Returns the options once the user has chosen.
  std::optional<ViewOptions> draw();

 private:
  void enter(const std::filesystem::path& folder);
  bool draw_files();
  void draw_options();
  ViewOptions chosen_options() const;

  bool shown_ = false;
  ViewOptions options_;
  std::filesystem::path folder_;
  /// Folders end with a slash.
  std::vector<std::string> entries_;
  std::array<char, 4096> path_{};
  std::array<char, 1024> pins_{};
  std::array<char, 256> ties_{};
};

}  // namespace lcdsim
