// What App draws around the gallery or the workbench.

#include <utility>

#include "gui/app.hpp"

namespace lcdsim {

Action App::draw_toolbar() {
  Action action = Action::none;
  const auto button = [&](const char* label, Action meaning) {
    if (tool_button(label, hint_for(meaning).c_str())) action = meaning;
  };
  button("Open", Action::open);
  button("Gallery", Action::gallery);
  button("Screenshot", Action::save_panel);
  button("Shortcuts", Action::help);
  if (running() != nullptr && running()->state().can_reset) button("Reset", Action::reset_program);
  if (has_presses()) button("Save scenario", Action::save_scenario);
  ImGui::SameLine(0, em());
  if (gallery_) {
    show_text("Click a module to explore its example, or drop a trace or a program here.", colours::faint);
  } else if (document_) {
    show_text(document_->module().spec().id, colours::accent);
    ImGui::SameLine();
    show_text(document_->name());
  } else {
    show_text(opening_ ? "Opening..." : "Open a trace or a program, or drop one here.", colours::faint);
  }
  return action;
}

void App::draw_error() {
  if (error_.empty()) return;
  if (ImGui::Button("Dismiss")) error_.clear();
  ImGui::SameLine();
  if (error_ != program_failure_ && ImGui::Button("Choose module and pins")) perform(Action::open);
  ImGui::SameLine();
  // A compiler's errors can be long, and point at columns.
  const Monospace font;
  const float height =
      ImGui::CalcTextSize(error_.c_str(), nullptr, false, ImGui::GetContentRegionAvail().x).y;
  ImGui::BeginChild("error", {0, std::clamp(height, ImGui::GetFrameHeight(), 8 * em())});
  show_wrapped(error_, colours::error);
  ImGui::EndChild();
}

void App::draw_status(double frames_per_second) {
  std::string text = "Space play    Left, Right cycle    N, P finding    wheel zoom    F1 all shortcuts";
  if (running() != nullptr && document_->motion == Document::Motion::following)
    text = "Space pause    F fill the window    F1 all shortcuts";
  if (gallery_) text = "The wheel shows more modules    O open    F1 all shortcuts";
  if (document_ && !gallery_) {
    const Timeline& timeline = document_->timeline();
    text += fmt::format("    |    {} cycles{}{}", timeline.cycles().size(),
                        document_->is_loading() ? " so far" : "",
                        timeline.has_forgotten() ? " (earlier ones were let go)" : "");
    if (document_->motion == Document::Motion::paused)
      text += fmt::format(", seek {:.1f} ms", to_seconds(document_->seek_cost()) * 1e3);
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
    const char* following = document_->link() != nullptr ? "running" : "following";
    const char* moving = document_->motion == Document::Motion::playing ? "playing" : following;
    text = fmt::format("{} {}", std::filesystem::path(document_->name()).filename().string(),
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
    if (const ModuleSpec* spec = gallery_->draw(footer)) open_example(*spec);
  } else if (document_) {
    action = std::max(action, workbench_.draw(*document_, footer));
  }
  draw_status(frames_per_second);
  ImGui::End();
  draw_help();
  if (const auto request = dialog_.draw()) open(*request);

  if (const auto image = window.end_frame(std::exchange(capture_window_, false))) save(*image);
  // After drawing, since an action may free a texture that this frame uses.
  perform(action);
  window.set_title(title());
}

}  // namespace lcdsim
