// The workbench's sliders and transport.

#include <cmath>

#include "gui/views/workbench.hpp"

namespace lcdsim {

void Workbench::draw_optics(Document& document, bool is_stacked) {
  const auto next = [&] {
    if (!is_stacked) ImGui::SameLine();
  };
  const Module& module = document.module();
  const ModuleSpec& spec = module.spec();
  Settings settings = module.settings();
  ImGui::PushItemWidth(
      is_stacked ? 16 * em() : (ImGui::GetContentRegionAvail().x - 3 * ImGui::GetStyle().ItemSpacing.x) / 4);
  const bool has_trimmer = spec.has_setting("vlcd");
  double volts = has_trimmer ? settings.vlcd.value : module.board().drive(settings).front().voltage.value;
  ImGui::BeginDisabled(!has_trimmer);
  bool changed = slider("##contrast", volts, spec.glass.rated.value * 0.7, spec.glass.rated.value * 1.35,
                        has_trimmer ? "Contrast %.2f V" : "Firmware sets %.2f V");
  ImGui::EndDisabled();
  if (changed) spec.set(settings, "vlcd", to_string(Volts{volts}));
  next();
  changed |= slider("##backlight", settings.backlight, 0, 100, "Backlight %.0f%%", 100);
  next();
  changed |= slider("##ambient", settings.ambient, 0, 100, "Ambient light %.0f%%", 100);
  next();
  changed |= slider("##temperature", settings.temperature.value, -20, 70, "Temperature %.0f C");
  ImGui::PopItemWidth();

  ImGui::Checkbox("Plain dots", &options.plain_dots);
  next();
  ImGui::Checkbox("Whole module", &options.whole_module);
  next();
  ImGui::Checkbox("Settle when paused", &options.settle_when_paused);
  next();
  if (document.report().fixed) {
    ImGui::Checkbox("After the fix", &shows_fixed_);
    next();
  }
  if (ImGui::Button("Reset look")) document.adjust(std::nullopt);
  if (changed) document.adjust(settings);
}

Action Workbench::draw_transport(Document& document, bool needs_look_button) {
  const bool is_narrow = ImGui::GetContentRegionAvail().x < 66 * em();
  const float space = is_narrow ? -1 : em();
  Action action = Action::none;
  const auto button = [&](const char* label, Action meaning) {
    if (tool_button(label, hint_for(meaning).c_str())) action = meaning;
  };
  button(is_narrow ? "|<" : "Start", Action::go_to_start);
  button(is_narrow ? "<" : "< Cycle", Action::previous_cycle);
  button(document.motion == Document::Motion::paused ? "  Play  ###play" : "Pause###play",
         Action::play_or_pause);
  button(is_narrow ? ">" : "Cycle >", Action::next_cycle);
  button(is_narrow ? ">|" : "End", Action::go_to_end);
  ImGui::SameLine(0, space);
  button("< Finding", Action::previous_finding);
  button("Finding >", Action::next_finding);
  ImGui::SameLine(0, space);
  ImGui::SetNextItemWidth((is_narrow ? 7 : 11) * em());
  const std::string speed = document.speed < 0.999 ? fmt::format("Speed 1/{:.0f}", 1 / document.speed)
                                                   : fmt::format("Speed x{:.3g}", document.speed);
  double decades = std::log10(document.speed);
  if (slider("##speed", decades, std::log10(slowest), std::log10(fastest), speed.c_str()))
    document.speed = std::pow(10, std::round(2 * decades) / 2);
  if (needs_look_button) {
    ImGui::SameLine(0, space);
    if (ImGui::Button("Look")) ImGui::OpenPopup("optics");
    if (ImGui::IsItemHovered()) ImGui::SetTooltip("Contrast, light, and how the module is drawn");
    if (ImGui::BeginPopup("optics")) {
      draw_optics(document, true);
      ImGui::EndPopup();
    }
  }

  const Monospace font;
  const std::string clock =
      fmt::format("{:>10} of {:10}", brief(document.time()), brief(document.timeline().end()));
  const float clock_width = ImGui::CalcTextSize(clock.c_str()).x + ImGui::GetStyle().ItemSpacing.x;
  draw_scrubber(document, ImGui::GetContentRegionAvail().x - clock_width);
  ImGui::SameLine();
  show_text(clock);
  return action;
}

}  // namespace lcdsim
