// What App draws around the gallery or the workbench.

#include <utility>

#include "gui/app.hpp"

namespace lcdsim {

Action App::draw_toolbar() {
  Action action = Action::none;
  using Tool = std::pair<const char*, Action>;
  std::vector<Tool> tools{{"Open", Action::open}, {"Gallery", Action::gallery}};
  if (running() != nullptr && running()->state().can_reset)
    tools.emplace_back("Reset", Action::reset_program);
  if (shown() != nullptr) tools.emplace_back("Save report", Action::save_report);
  if (shown() != nullptr || shows_raw()) tools.emplace_back("Copy diagnosis", Action::copy_diagnosis);
  if (has_presses()) tools.emplace_back("Save scenario", Action::save_scenario);
  tools.insert(tools.end(), {{"Screenshot", Action::save_panel}, {"Shortcuts", Action::help}});
  // Those that would crowd out the file's name go into a menu.
  auto tool = tools.begin();
  for (; tool != tools.end() && ImGui::GetContentRegionAvail().x > 25 * em(); ++tool) {
    if (tool_button(tool->first, hint_for(tool->second).c_str())) action = tool->second;
  }
  if (tool != tools.end() && tool_button("More", "The other buttons")) ImGui::OpenPopup("more");
  if (ImGui::BeginPopup("more")) {
    for (; tool != tools.end(); ++tool) {
      if (ImGui::Selectable(tool->first)) action = tool->second;
    }
    ImGui::EndPopup();
  }
  ImGui::SameLine(0, em());
  if (gallery_) {
    show_shortened("Click a module to explore its example, or drop a trace or a program here.",
                   colours::faint);
  } else if (document_) {
    show_text(document_->module().spec().id, colours::accent);
    ImGui::SameLine();
    const std::string& name = document_->name();
    const bool fits = ImGui::CalcTextSize(name.c_str()).x < ImGui::GetContentRegionAvail().x;
    show_shortened(fits ? name : std::filesystem::path(name).filename().string());
  } else if (opening_) {
    show_text("Opening...", colours::faint);
  } else if (shows_raw()) {
    show_shortened("The channels of " + raw_.capture()->name);
  } else {
    show_shortened("Open a trace or a program, or drop one here.", colours::faint);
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
  const float most = ImGui::GetContentRegionAvail().y * (shown() != nullptr || gallery_ ? 0.17F : 0.85F);
  ImGui::BeginChild("error", {0, std::max(std::min(height, most), ImGui::GetFrameHeight())});
  show_wrapped(error_, colours::error);
  ImGui::EndChild();
}

void App::draw_status(double frames_per_second) {
  std::string text =
      "Space play    Left, Right cycle    N, P finding    wheel zoom    right-click measure    F1 all "
      "shortcuts";
  if (ImGui::GetWindowWidth() < 60 * em()) text = "Space play    N finding    F1 all shortcuts";
  if (shows_raw()) text = "wheel zoom    drag move    right-click measure    F1 all shortcuts";
  if (running() != nullptr && document_->motion == Document::Motion::following)
    text = "Space pause    F fill the window    F1 all shortcuts";
  if (shown() != nullptr && workbench_.is_full_view()) text = "Esc leave the full view    F1 all shortcuts";
  if (gallery_) text = "The wheel shows more modules    O open    F1 all shortcuts";
  if (shown() != nullptr) {
    const Timeline& timeline = document_->timeline();
    text += fmt::format("    |    {} cycles{}{}", timeline.cycles().size(),
                        document_->is_loading() ? " so far" : "",
                        timeline.has_forgotten() ? " (earlier ones were let go)" : "");
    if (document_->motion == Document::Motion::paused)
      text += fmt::format(", seek {:.1f} ms", to_seconds(document_->seek_cost()) * 1e3);
  }
  if (is_animating()) text += fmt::format("    {:.0f} frames a second", frames_per_second);
  ImGui::SetCursorPosY(ImGui::GetWindowHeight() - ImGui::GetStyle().WindowPadding.y - em());
  const std::string reading = shows_raw()          ? raw_.waveform.cursors().reading()
                              : shown() != nullptr ? workbench_.cursors().reading()
                                                   : "";
  if (!reading.empty()) {
    show_text(reading, colours::accent);
    ImGui::SameLine(0, 2 * em());
    text = "Delete removes the cursors";
  }
  workbench_.notice.empty() ? show_shortened(text, colours::faint)
                            : show_shortened(workbench_.notice, colours::warning);
}

void App::draw_help() {
  if (!help_shown_) return;
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSizeConstraints({0, 0}, {screen.x - em(), screen.y - em()});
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
  } else if (shows_raw()) {
    text = std::filesystem::path(raw_.capture()->name).filename().string() + " not recognised";
  } else if (!gallery_) {
    text = "no trace";
  }
  return fmt::format("{}{} - lcdsim", text, error_.empty() ? "" : " (error)");
}

void App::draw(Window& window, Layout& layout, double frames_per_second) {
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
    action = std::max(action, workbench_.draw(*document_, layout, footer));
  } else if (shows_raw()) {
    if (const auto request = raw_.draw(layout, footer)) open(*request);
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
