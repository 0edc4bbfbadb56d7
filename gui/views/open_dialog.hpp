#pragma once

#include <filesystem>

#include "gui/model/document.hpp"
#include "gui/model/request.hpp"
#include "gui/model/wiring_choice.hpp"

namespace lcdsim {

/// Chooses a trace or a program, its module and any wiring.
class OpenDialog {
 public:
  /// Starts from `request`. `document` is what came of that, or null.
  void show(const Request& request, const Document* document);
  void hide() { shown_ = false; }
  bool is_shown() const { return shown_; }
  /// Returns the options once the user has chosen.
  std::optional<Request> draw();
  /// The same for the file that it was shown with, as a part of the window.
  std::optional<Request> draw_in_place();

 private:
  void enter(const std::filesystem::path& folder);
  bool draw_files();
  void draw_options();
  void draw_module();
  void follow_path();
  void read_signals(const Document* document);
  std::string chosen_path() const;
  Request chosen_request() const;

  bool shown_ = false;
  Request request_;
  /// Of the recording that is chosen, once its module is known.
  std::optional<WiringChoice> wiring_;
  bool wiring_changed_ = false;
  /// What the file's module was found to be, where the options name none.
  std::string found_module_;
  bool was_worked_out_ = false;
  std::filesystem::path folder_;
  /// Folders end with a slash.
  std::vector<std::string> entries_;
  std::array<char, 4096> path_{};
  std::array<char, 1024> pins_{};
  std::array<char, 256> ties_{};
  std::array<char, 1024> parts_{};
  std::array<char, 1024> settings_{};
};

/// A list of the recording's signals for each pin. True if the user changed any.
bool edit_wiring(WiringChoice& choice);

}  // namespace lcdsim
