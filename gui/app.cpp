#include "gui/app.hpp"

#include <utility>

#include "sim/error.hpp"

namespace lcdsim {
namespace {

namespace fs = std::filesystem;

/// And not a pipe, which can be read only once.
bool can_be_reopened(const std::string& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) || fs::is_directory(path, ignored);
}

}  // namespace

App::App(const Request& request) : request_(request) {
  workbench_.options.settle_when_paused = !request.options.at;
  request.options.input.empty() ? perform(Action::gallery) : open(request);
}

App::App(std::unique_ptr<LiveLink> link)
    : opening_(std::make_unique<Document>(std::move(link), Window::wake)) {}

void App::open(Request request, bool is_reload) try {
  if (is_settings_path(request.options.input)) return open_file(request.options.input);
  request.options.input = main_file_of(request.options.input);
  if (request.is_program() && request.options.module.empty() && request.settings.path.empty()) {
    const SettingsOrigin settings = settings_beside(request.options.input);
    if (!settings.path.empty()) request = Request::from_settings(settings, request.options.input);
  }
  take_request(std::move(request));
  is_reload_ = is_reload && document_ && shown_input_ == request_.options.input;
  if (request_.is_program()) return run_program(request_.run_command());
  opening_ = std::make_unique<Document>(request_.options, Window::wake);
} catch (const InputError& error) {
  error_ = error.what();
}

void App::take_request(Request request) {
  request_ = std::move(request);
  rerun_command_.clear();
  watch_ = {};
  watch_.add({request_.options.input});
}

void App::run_program(const std::vector<std::string>& command) {
  opening_ = std::make_unique<Document>(std::make_unique<LiveLink>(command, Window::wake), Window::wake);
  workbench_.notice = "Building and starting the program";
}

void App::reload() {
  if (!rerun_command_.empty()) {
    is_reload_ = document_ != nullptr;
    run_program(rerun_command_);
  } else if (can_be_reopened(request_.options.input)) {
    open(request_, true);
  }
}

void App::follow_program(const LiveState& state) {
  if (!state.command.empty() && shown_input_ == request_.options.input) {
    rerun_command_ = state.command;
    watch_.add(state.files);
  }
  if (state.notice != program_notice_) workbench_.notice = program_notice_ = state.notice;
  if (state.failure != program_failure_) error_ = program_failure_ = state.failure;
}

// Settings are for the first input that they list, or else for what is open, or else for what is opened next.
void App::open_file(const std::string& path) try {
  if (!is_settings_path(path)) {
    const bool settings_wait = request_.options.input.empty() && !request_.settings.path.empty();
    return open(settings_wait ? Request::from_settings(request_.settings, path) : Request{{{.input = path}}});
  }
  Request request = Request::from_settings({path}, "");
  if (request.options.input.empty() && can_be_reopened(request_.options.input)) {
    open(Request::from_settings({path}, request_.options.input));
  } else if (request.options.input.empty() || request.is_program() ||
             is_settings_path(request.options.input)) {
    // A program that the user has not named is not started unasked.
    take_request(std::move(request));
    watch_ = {};
    dialog_.show(request_, nullptr);
  } else {
    open(std::move(request));
  }
} catch (const InputError& error) {
  error_ = error.what();
}

void App::open_example(const ModuleSpec& spec) {
  opening_ = std::make_unique<Document>(spec, Window::wake);
  take_request({opening_->options()});
  is_reload_ = false;
}

void App::adopt_opened() {
  workbench_.notice.clear();
  if (!opening_->is_ready()) {
    error_ = opening_->error();
    // A file that has changed for the worse keeps its last good picture.
    if (opening_->raw() && !is_reload_) {
      raw_.show(opening_->raw(), request_, std::exchange(error_, {}));
      document_.reset();
      gallery_.reset();
    }
    opening_.reset();
    return;
  }
  shown_input_ = request_.options.input;
  program_notice_.clear();
  program_failure_.clear();
  if (is_reload_) opening_->resume_from(*document_);
  workbench_.change_document(is_reload_);
  workbench_.notice = is_reload_ ? "Reloaded." : "";
  document_ = std::move(opening_);
  raw_.hide();
  error_ = document_->error();
  if (!is_reload_) gallery_.reset();
}

bool App::update(Duration elapsed) {
  if (!opening_ && watch_.take_change()) perform(Action::reload);
  bool changed = false;
  if (opening_) {
    changed = opening_->update({});
    if (opening_->is_ready() || !opening_->is_loading()) adopt_opened();
  }
  if (gallery_) gallery_->update(elapsed);
  if (!document_) return changed;
  const bool was_loading = document_->is_loading();
  changed |= document_->update(gallery_ ? Duration{} : elapsed);
  if (was_loading && !document_->error().empty()) error_ = document_->error();
  if (const LiveLink* link = document_->link()) follow_program(link->state());
  return changed;
}

bool App::is_animating() const {
  return gallery_ || (document_ && document_->motion == Document::Motion::playing);
}

const LiveLink* App::running() const {
  const LiveLink* link = shown() != nullptr ? document_->link() : nullptr;
  return link != nullptr && !link->state().has_ended ? link : nullptr;
}

bool App::has_presses() const {
  return shown() != nullptr && document_->link() != nullptr && document_->link()->state().can_work;
}

void App::handle_key(const SDL_KeyboardEvent& event) {
  const bool is_typing = dialog_.is_shown() || ImGui::GetIO().WantTextInput;
  // While the program is paused, the keys are the timeline's.
  const bool works_parts =
      running() != nullptr && running()->state().can_work &&
      (event.type == SDL_KEYUP || (!is_typing && document_->motion == Document::Motion::following));
  if ((works_parts && workbench_.parts.handle(event, *running())) || event.type == SDL_KEYUP) return;
  if (event.keysym.sym == SDLK_ESCAPE) {
    if (!help_shown_ && !is_typing) workbench_.leave_full_view();
    help_shown_ = false;
    dialog_.hide();
  } else if (!is_typing) {
    perform(action_for(event.keysym));
  }
}

void App::handle(const SDL_Event& event) {
  if (event.type == SDL_QUIT) quit_ = true;
  if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) handle_key(event.key);
  if (event.type == SDL_DROPFILE) {
    const std::string path = event.drop.file;
    SDL_free(event.drop.file);
    dialog_.hide();
    open_file(path);
  }
}

void App::perform(Action action) try {
  if (action != Action::none) workbench_.notice.clear();
  switch (action) {
    case Action::quit: quit_ = true; break;
    case Action::help: help_shown_ = !help_shown_; break;
    case Action::open:
      dialog_.show(request_, shown_input_ == request_.options.input ? document_.get() : nullptr);
      break;
    case Action::save_window: capture_window_ = true; break;
    case Action::save_panel:
      capture_window_ = gallery_ || !document_;
      if (!capture_window_) save(PanelView::picture(*document_, workbench_.options, default_scale));
      break;
    case Action::save_report: save_report(); break;
    case Action::copy_diagnosis: copy_diagnosis(); break;
    case Action::export_instructions: export_instructions(); break;
    case Action::save_scenario: save_scenario(); break;
    case Action::reset_program:
      if (running() != nullptr && running()->state().can_reset) running()->send("reset");
      break;
    case Action::reload: reload(); break;
    case Action::gallery:
      if (gallery_ && (document_ || raw_.capture() != nullptr)) {
        gallery_.reset();
      } else if (!gallery_) {
        gallery_.emplace(Window::wake);
      }
      break;
    default:
      if (shown() != nullptr) workbench_.perform(action, *document_);
      if (shows_raw()) raw_.waveform.perform(action);
  }
} catch (const InputError& error) {
  error_ = error.what();
}

}  // namespace lcdsim
