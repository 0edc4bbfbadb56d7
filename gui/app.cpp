#include "gui/app.hpp"

#include <utility>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {
namespace {

namespace fs = std::filesystem;

std::pair<fs::file_time_type, std::uintmax_t> stamp_of(const std::string& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return {};
  return {fs::last_write_time(path, ignored), fs::file_size(path, ignored)};
}

}  // namespace

App::App(const ViewOptions& options) : options_(options), last_module_(options.module) {
  workbench_.options.settle_when_paused = !options.at;
  options.input.empty() ? perform(Action::gallery) : open(options);
}

void App::open(const ViewOptions& options, bool is_reload) {
  options_ = options;
  stamp_ = stamp_of(options.input);
  is_reload_ = is_reload && document_ && document_->options().input == options.input;
  opening_ = std::make_unique<Document>(options_, last_module_, Window::wake);
}

void App::adopt_opened() {
  if (!opening_->is_ready()) {
    error_ = opening_->error();
    opening_.reset();
    return;
  }
  if (is_reload_) opening_->resume_from(*document_);
  workbench_.change_document(is_reload_);
  workbench_.notice = is_reload_ ? "Reloaded." : "";
  document_ = std::move(opening_);
  last_module_ = document_->module().spec().id;
  error_ = document_->error();
  if (!is_reload_) gallery_.reset();
}

void App::watch_file() {
  const FileStamp stamp = stamp_of(options_.input);
  // A file that has just changed may still be being written.
  const bool at_rest =
      stamp != FileStamp{} && std::chrono::abs(fs::file_time_type::clock::now() - stamp.first) > 150ms;
  if (stamp != stamp_ && at_rest && !opening_) open(options_, true);
}

bool App::update(Duration elapsed) {
  watch_file();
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
  return changed;
}

bool App::is_animating() const {
  return gallery_ || (document_ && document_->motion == Document::Motion::playing);
}

void App::handle(const SDL_Event& event) {
  if (event.type == SDL_QUIT) quit_ = true;
  if (event.type == SDL_DROPFILE) {
    ViewOptions options{{.input = event.drop.file}};
    SDL_free(event.drop.file);
    open(options);
  }
  if (event.type != SDL_KEYDOWN) return;
  if (event.key.keysym.sym == SDLK_ESCAPE) {
    help_shown_ = false;
    dialog_.hide();
  } else if (!dialog_.is_shown() && !ImGui::GetIO().WantTextInput) {
    perform(action_for(event.key.keysym));
  }
}

void App::perform(Action action) try {
  if (action != Action::none) workbench_.notice.clear();
  switch (action) {
    case Action::quit: quit_ = true; break;
    case Action::help: help_shown_ = !help_shown_; break;
    case Action::open: dialog_.show(options_); break;
    case Action::save_window: capture_window_ = true; break;
    case Action::save_panel:
      capture_window_ = gallery_ || !document_;
      if (!capture_window_) save(PanelView::picture(*document_, workbench_.options, default_scale));
      break;
    case Action::reload:
      if (stamp_of(options_.input) != FileStamp{}) open(options_, true);
      break;
    case Action::gallery:
      if (gallery_ && document_) {
        gallery_.reset();
      } else if (!gallery_) {
        gallery_.emplace(Window::wake);
      }
      break;
    default:
      if (document_ && !gallery_) workbench_.perform(action, *document_);
  }
} catch (const InputError& error) {
  error_ = error.what();
}

void App::save(const Image& image) try {
  std::string path;
  std::error_code ignored;
  for (int number = 1; path.empty() || fs::exists(path, ignored); ++number)
    path = fmt::format("lcdsim-{:03}.png", number);
  write_file(path, encode_png(image));
  workbench_.notice = "Saved " + printable(fs::absolute(path, ignored).string());
} catch (const InputError& error) {
  error_ = error.what();
}

Action App::draw_toolbar() {
  Action action = Action::none;
  for (const auto& [label, meaning] : {std::pair{"Open", Action::open},
                                       {"Gallery", Action::gallery},
                                       {"Screenshot", Action::save_panel},
                                       {"Shortcuts", Action::help}}) {
    if (tool_button(label, hint_for(meaning).c_str())) action = meaning;
  }
  ImGui::SameLine(0, em());
  if (gallery_) {
    show_text("Click a module to explore its example, or drop a trace here.", colours::faint);
  } else if (document_) {
    show_text(document_->module().spec().id, colours::accent);
    ImGui::SameLine();
    show_text(document_->info().name);
  } else {
    show_text(opening_ ? "Waiting for the trace." : "Open a trace, or drop one here.", colours::faint);
  }
  return action;
}

void App::draw_error() {
  if (error_.empty()) return;
  if (ImGui::Button("Dismiss")) error_.clear();
  ImGui::SameLine();
  if (ImGui::Button("Choose module and pins")) perform(Action::open);
  ImGui::SameLine();
  show_wrapped(error_, colours::error);
}

void App::draw_status(double frames_per_second) {
  std::string text = "Space play    Left, Right cycle    N, P finding    wheel zoom    F1 all shortcuts";
  if (document_ && !gallery_) {
    const Timeline& timeline = document_->timeline();
    text += fmt::format("    |    {} cycles{}{}", timeline.cycles().size(),
                        document_->is_loading() ? " so far" : "",
                        timeline.has_forgotten() ? " (earlier ones were let go)" : "");
    if (!is_animating()) text += fmt::format(", seek {:.1f} ms", to_seconds(document_->seek_cost()) * 1e3);
  }
  if (is_animating()) text += fmt::format("    {:.0f} frames a second", frames_per_second);
  ImGui::SetCursorPosY(ImGui::GetWindowHeight() - ImGui::GetStyle().WindowPadding.y - em());
  workbench_.notice.empty() ? show_text(text, colours::faint)
                            : show_text(workbench_.notice, colours::warning);
}

void App::draw_help() {
  if (!help_shown_) return;
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  if (ImGui::Begin("Shortcuts", &help_shown_,
                   ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoCollapse))
    draw_shortcut_table();
  ImGui::End();
}

std::string App::title() const {
  std::string text = "gallery";
  if (!gallery_ && document_) {
    const bool paused = document_->motion == Document::Motion::paused;
    const char* moving = document_->motion == Document::Motion::playing ? "playing" : "following";
    text = fmt::format("{} {}", fs::path(document_->info().name).filename().string(),
                       paused ? "at " + to_string(document_->time()) : moving);
  } else if (!gallery_) {
    text = "no trace";
  }
  return fmt::format("{}{} - lcdsim", text, error_.empty() ? "" : " (error)");
}

void App::draw(Window& window, double frames_per_second) {
  window.begin_frame();
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
  ImGui::Begin("lcdsim", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                   ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoScrollWithMouse);
  Action action = draw_toolbar();
  draw_error();
  const float footer = ImGui::GetTextLineHeightWithSpacing();
  if (gallery_) {
    if (const auto example = gallery_->draw(footer)) open({{.input = *example}});
  } else if (document_) {
    action = std::max(action, workbench_.draw(*document_, footer));
  }
  draw_status(frames_per_second);
  ImGui::End();
  draw_help();
  if (const auto options = dialog_.draw()) open(*options);

  if (const auto image = window.end_frame(std::exchange(capture_window_, false))) save(*image);
  // After drawing, since an action may free a texture that this frame uses.
  perform(action);
  window.set_title(title());
}

}  // namespace lcdsim
