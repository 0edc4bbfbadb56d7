#pragma once

#include "gui/model/file_watch.hpp"
#include "gui/model/request.hpp"
#include "gui/views/gallery.hpp"
#include "gui/views/open_dialog.hpp"
#include "gui/views/raw_view.hpp"
#include "gui/views/workbench.hpp"
#include "gui/window.hpp"

namespace lcdsim {

/// What the window shows, and what the user's actions do to that.
class App {
 public:
  /// With no input in the options, it starts with the gallery.
  explicit App(const Request& request);
  /// For the program that started the window.
  explicit App(std::unique_ptr<LiveLink> link);

  void handle(const SDL_Event& event);
  /// True if there is something new to show.
  bool update(Duration elapsed);
  void draw(Window& window, Layout& layout, double frames_per_second);

  bool is_animating() const;
  bool wants_to_quit() const { return quit_; }

 private:
  void open(Request request, bool is_reload = false);
  void open_file(const std::string& path);
  void open_example(const ModuleSpec& spec);
  void handle_key(const SDL_KeyboardEvent& event);
  /// The document, unless the gallery hides it.
  const Document* shown() const { return gallery_ ? nullptr : document_.get(); }
  bool shows_raw() const { return !gallery_ && raw_.capture() != nullptr; }
  /// The link to a program that is on show and still running.
  const LiveLink* running() const;
  /// What is on show is a program that the user works, or did.
  bool has_presses() const;
  void save_scenario();
  void save_report();
  void copy_diagnosis();
  void export_instructions();
  void adopt_opened();
  /// Takes a request as the one to follow, whether or not it opens.
  void take_request(Request request);
  void run_program(const std::vector<std::string>& command);
  void reload();
  void follow_program(const LiveState& state);
  void perform(Action action);
  void save(const Image& image);

  Action draw_toolbar();
  void draw_error();
  void draw_status(double frames_per_second);
  void draw_help();
  std::string title() const;

  /// The last asked for, which may have failed to open.
  Request request_;
  FileWatch watch_;
  /// As the program on show has given it.
  std::vector<std::string> rerun_command_;
  std::unique_ptr<Document> document_;
  std::string shown_input_;
  /// Replaces `document_` once it has something to show.
  std::unique_ptr<Document> opening_;
  bool is_reload_ = false;
  std::optional<Gallery> gallery_;
  std::string error_;
  std::string program_notice_;
  std::string program_failure_;

  Workbench workbench_;
  /// Takes the place of a document.
  RawView raw_;
  OpenDialog dialog_;
  bool help_shown_ = false;
  bool capture_window_ = false;
  bool quit_ = false;
};

}  // namespace lcdsim
