#include "gui/views/workbench.hpp"

#include <cmath>

namespace lcdsim {

constexpr double slowest = 1e-6;
constexpr double fastest = 100;

void Workbench::perform(Action action, Document& document) {
  switch (action) {
    case Action::play_or_pause: document.toggle_play(); break;
    case Action::go_to_start: document.go_to(document.timeline().begin()); break;
    case Action::go_to_end: document.go_to_end(); break;
    case Action::next_cycle:
    case Action::previous_cycle:
      document.step_cycle(action == Action::next_cycle);
      waveform_.show_cycles(document);
      break;
    case Action::next_finding:
    case Action::previous_finding:
      if (const auto mark = document.step_finding(action == Action::next_finding)) {
        waveform_.show(*mark);
      } else {
        notice = action == Action::next_finding ? "No later finding." : "No earlier finding.";
      }
      break;
    case Action::faster: document.speed = std::min(fastest, document.speed * 10); break;
    case Action::slower: document.speed = std::max(slowest, document.speed / 10); break;
    case Action::zoom_in: waveform_.zoom(0.5, document.time()); break;
    case Action::zoom_out: waveform_.zoom(2, document.time()); break;
    case Action::zoom_to_fit: waveform_ = {}; break;
    case Action::plain_dots: options.plain_dots = !options.plain_dots; break;
    case Action::whole_module: options.whole_module = !options.whole_module; break;
    case Action::panel_only: panel_only_ = !panel_only_; break;
    case Action::show_findings: inspector_.open(Inspector::Tab::findings); break;
    case Action::show_instructions: inspector_.open(Inspector::Tab::instructions); break;
    case Action::show_margins: inspector_.open(Inspector::Tab::margins); break;
    case Action::show_chips: inspector_.open(Inspector::Tab::chips); break;
    case Action::show_pins: inspector_.open(Inspector::Tab::pins); break;
    default: break;
  }
}

void Workbench::change_document(bool same_file) {
  panel_.forget();
  parts = {};
  if (!same_file) waveform_ = {};
}

void Workbench::draw_panel(Document& document, ImVec2 size) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::GetWindowDrawList()->AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, colours::bench,
                                            ImGui::GetStyle().FrameRounding);
  const auto dot = panel_.draw(document, options, size);
  if (!dot) return;
  show_dot_tooltip(document.module(), *dot);
  if (!ImGui::IsItemClicked()) return;
  if (document.go_to_write(dot->x, dot->y)) {
    waveform_.show_cycles(document);
    inspector_.open(Inspector::Tab::instructions);
  } else {
    notice = "Nothing has written that dot yet.";
  }
}

void Workbench::draw_gadget(Document& document, ImVec2 size) {
  const float height = document.link() != nullptr ? PartsView::height(document.link()->state()) : 0;
  draw_panel(document, {size.x, height > 0 ? size.y - height - ImGui::GetStyle().ItemSpacing.y : size.y});
  if (height > 0) parts.draw(*document.link(), {size.x, height});
}

Action Workbench::draw_side(Document& document, float height) {
  const LiveLink* link = document.link();
  const bool has_console = link != nullptr && (link->state().can_send || link->state().serial_bytes > 0);
  const float console = has_console ? std::floor(height * 0.4F) : 0;
  ImGui::BeginGroup();
  ImGui::BeginChild("inspector", {0, height - console}, true);
  const Action action = inspector_.draw(document, waveform_);
  ImGui::EndChild();
  if (has_console) {
    ImGui::BeginChild("console", {0, console - ImGui::GetStyle().ItemSpacing.y}, true);
    console_.draw(*link);
    ImGui::EndChild();
  }
  ImGui::EndGroup();
  return action;
}

void Workbench::draw_optics(Document& document) {
  const Module& module = document.module();
  const ModuleSpec& spec = module.spec();
  Settings settings = module.settings();
  ImGui::PushItemWidth((ImGui::GetContentRegionAvail().x - 3 * ImGui::GetStyle().ItemSpacing.x) / 4);
  const bool has_trimmer = spec.has_setting("vlcd");
  double volts = has_trimmer ? settings.vlcd.value : module.board().drive(settings).front().voltage.value;
  ImGui::BeginDisabled(!has_trimmer);
  bool changed = slider("##contrast", volts, spec.glass.rated.value * 0.7, spec.glass.rated.value * 1.35,
                        has_trimmer ? "Contrast %.2f V" : "Firmware sets %.2f V");
  ImGui::EndDisabled();
  if (changed) spec.set(settings, "vlcd", to_string(Volts{volts}));
  ImGui::SameLine();
  changed |= slider("##backlight", settings.backlight, 0, 100, "Backlight %.0f%%", 100);
  ImGui::SameLine();
  changed |= slider("##ambient", settings.ambient, 0, 100, "Ambient light %.0f%%", 100);
  ImGui::SameLine();
  changed |= slider("##temperature", settings.temperature.value, -20, 70, "Temperature %.0f C");
  ImGui::PopItemWidth();

  ImGui::Checkbox("Plain dots", &options.plain_dots);
  ImGui::SameLine();
  ImGui::Checkbox("Whole module", &options.whole_module);
  ImGui::SameLine();
  ImGui::Checkbox("Settle when paused", &options.settle_when_paused);
  ImGui::SameLine();
  if (ImGui::Button("Reset sliders")) document.adjust(std::nullopt);
  if (changed) document.adjust(settings);
}

Action Workbench::draw_transport(Document& document) {
  Action action = Action::none;
  const auto button = [&](const char* label, Action meaning) {
    if (tool_button(label, hint_for(meaning).c_str())) action = meaning;
  };
  button("Start", Action::go_to_start);
  button("< Cycle", Action::previous_cycle);
  button(document.motion == Document::Motion::paused ? "  Play  ###play" : "Pause###play",
         Action::play_or_pause);
  button("Cycle >", Action::next_cycle);
  button("End", Action::go_to_end);
  ImGui::SameLine(0, em());
  button("< Finding", Action::previous_finding);
  button("Finding >", Action::next_finding);
  ImGui::SameLine(0, em());
  ImGui::SetNextItemWidth(11 * em());
  const std::string speed = document.speed < 0.999 ? fmt::format("Speed 1/{:.0f}", 1 / document.speed)
                                                   : fmt::format("Speed x{:.3g}", document.speed);
  double decades = std::log10(document.speed);
  if (slider("##speed", decades, std::log10(slowest), std::log10(fastest), speed.c_str()))
    document.speed = std::pow(10, std::round(2 * decades) / 2);
  ImGui::SameLine(0, em());
  const Monospace font;
  show_text(fmt::format("{:.6f} ms of {:.3f} ms", to_ns(document.time()) / 1e6,
                        to_ns(document.timeline().end()) / 1e6));
  return action;
}

Action Workbench::draw(Document& document, float footer) {
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const float row = ImGui::GetFrameHeightWithSpacing();
  const float gap = ImGui::GetStyle().ItemSpacing.y;
  if (panel_only_) {
    draw_gadget(document, {room.x, room.y - footer});
    return Action::none;
  }
  const float lower = row + em() + WaveformView::height(document) + 3 * gap;
  const float upper = std::max(room.y - footer - lower + gap, 3 * row);
  const float side = std::floor(std::min(29 * em(), room.x * 0.42F));

  ImGui::BeginChild("glass", {room.x - side - gap, upper}, false, ImGuiWindowFlags_NoScrollbar);
  const Action noted = draw_banner(document, waveform_);
  draw_gadget(document, {ImGui::GetContentRegionAvail().x, upper - 2 * row - ImGui::GetCursorPosY()});
  draw_optics(document);
  ImGui::EndChild();
  ImGui::SameLine();
  const Action asked = draw_side(document, upper);

  const Action action = draw_transport(document);
  draw_scrubber(document);
  waveform_.draw(document);
  return std::max({action, asked, noted});
}

}  // namespace lcdsim
