#include "gui/views/workbench.hpp"

#include <cmath>

#include "gui/model/tilt_drag.hpp"

namespace lcdsim {

namespace {

void set_view(Document& document, const std::string& view) {
  const Module& module = document.module();
  Settings settings = module.settings();
  module.spec().set(settings, "view", view);
  if (settings.view != module.settings().view) document.adjust(settings);
}

}  // namespace

void Workbench::step_finding(Document& document, bool forward) {
  const Time before = document.time();
  const std::optional<Mark> mark = document.step_finding(forward);
  if (!mark) {
    notice = "There are no findings.";
    return;
  }
  waveform_.show(*mark);
  if (forward ? mark->time <= before : mark->time >= before)
    notice = forward ? "Back at the first finding." : "Back at the last finding.";
}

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
    case Action::previous_finding: step_finding(document, action == Action::next_finding); break;
    case Action::faster: document.speed = std::min(fastest, document.speed * 10); break;
    case Action::slower: document.speed = std::max(slowest, document.speed / 10); break;
    case Action::plain_dots: options.plain_dots = !options.plain_dots; break;
    case Action::whole_module: options.whole_module = !options.whole_module; break;
    case Action::panel_only: panel_only_ = !panel_only_; break;
    case Action::show_findings: inspector_.open(Inspector::Tab::findings); break;
    case Action::show_instructions: inspector_.open(Inspector::Tab::instructions); break;
    case Action::show_margins: inspector_.open(Inspector::Tab::margins); break;
    case Action::show_chips: inspector_.open(Inspector::Tab::chips); break;
    case Action::show_pins: inspector_.open(Inspector::Tab::pins); break;
    case Action::show_fixed: shows_fixed_ = !shows_fixed_; break;
    case Action::straight_view: set_view(document, "none"); break;
    case Action::search:
      panel_only_ = false;
      inspector_.start_search();
      break;
    default: waveform_.perform(action, document.time());
  }
}

void Workbench::change_document(bool same_file) {
  panel_.forget();
  fixed_panel_.forget();
  parts = {};
  if (same_file) return;
  waveform_ = {};
  banner_ = {};
}

void Workbench::tilt(Document& document) {
  if (ImGui::IsItemActivated()) press_straightened_ = false;
  if (options.plain_dots) return;
  const std::optional<ViewAngle> view = document.module().settings().view;
  if (ImGui::IsItemActivated()) tilted_from_ = view.value_or(ViewAngle{});
  if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left)) {
    const ImVec2 drag = ImGui::GetMouseDragDelta();
    const ViewAngle angle = dragged_view(tilted_from_, drag.x / em(), drag.y / em());
    set_view(document, fmt::format("{},{}", angle.vertical, angle.horizontal));
  }
  if (!view || !ImGui::IsItemHovered()) return;
  show_tooltip(fmt::format("view={:g},{:g}. A double click or V looks straight at it.", view->vertical,
                           view->horizontal));
  if (!ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) return;
  set_view(document, "none");
  press_straightened_ = true;
}

void Workbench::draw_panel(Document& document, ImVec2 size) {
  const auto dot = panel_.draw(document, options, size);
  tilt(document);
  if (!dot) return;
  show_dot_tooltip(document.module(), *dot);
  if (!was_clicked_in_place() || press_straightened_) return;
  if (document.go_to_write(dot->x, dot->y)) {
    waveform_.show_cycles(document);
    inspector_.open(Inspector::Tab::instructions);
  } else {
    notice = "Nothing has written that dot yet.";
  }
}

void Workbench::draw_panels(Document& document, ImVec2 size) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, colours::bench,
                       ImGui::GetStyle().FrameRounding);
  const std::optional<Fixed>& fixed = document.report().fixed;
  if (!fixed || !shows_fixed_ || panel_only_) return draw_panel(document, size);

  // Side by side, or one above the other, whichever makes them larger.
  const float caption = ImGui::GetTextLineHeightWithSpacing();
  const Millimetres glass = document.module().spec().glass.window;
  const auto pixels_per_mm = [&](ImVec2 room) {
    return std::min(room.x / glass.x, (room.y - caption) / glass.y);
  };
  const ImVec2 beside{std::floor(size.x / 2), size.y};
  const ImVec2 above{size.x, std::floor(size.y / 2)};
  const ImVec2 half = pixels_per_mm(beside) > pixels_per_mm(above) ? beside : above;
  const ImVec2 picture{half.x - em() / 2, half.y - caption - 2};
  const auto begin_half = [&](ImVec2 place, const std::string& words, ImU32 colour) {
    const std::string text = shortened(words, picture.x);
    canvas.AddText({std::floor(place.x + (half.x - ImGui::CalcTextSize(text.c_str()).x) / 2), place.y + 3},
                   colour, text.c_str());
    ImGui::SetCursorScreenPos({place.x + em() / 4, place.y + caption});
  };
  begin_half({corner.x + size.x - half.x, corner.y + size.y - half.y}, fixed->how, colours::good);
  ImGui::PushID("fixed");
  fixed_panel_.draw({fixed->module, nullptr, document.report_revision(), false}, options, picture);
  ImGui::PopID();
  if (ImGui::IsItemHovered()) show_tooltip(fixed->how + ", the display would show this at the end.");
  // From here on, a tilt may have replaced the report.
  tilt(document);
  begin_half(corner, "As it is", colours::faint);
  draw_panel(document, picture);
  ImGui::SetCursorScreenPos(corner);
  ImGui::Dummy(size);
}

void Workbench::draw_gadget(Document& document, ImVec2 size) {
  const float height = document.link() != nullptr
                           ? std::min(PartsView::height(document.link()->state()), std::floor(size.y * 0.55F))
                           : 0;
  draw_panels(document, {size.x, height > 0 ? size.y - height - ImGui::GetStyle().ItemSpacing.y : size.y});
  if (height > 0) parts.draw(*document.link(), {size.x, height});
}

Action Workbench::draw_side(Document& document, float height) {
  const LiveLink* link = document.link();
  const bool has_console = link != nullptr && (link->state().can_send || link->state().serial_bytes > 0);
  // In a low window the tabs come first.
  const float console = has_console && height > 12 * em() ? std::floor(height * 0.4F) : 0;
  ImGui::BeginGroup();
  ImGui::BeginChild("inspector", {0, height - console}, true);
  const Action action = inspector_.draw(document, waveform_);
  ImGui::EndChild();
  if (console > 0) {
    ImGui::BeginChild("console", {0, console - ImGui::GetStyle().ItemSpacing.y}, true);
    console_.draw(*link);
    ImGui::EndChild();
  }
  ImGui::EndGroup();
  return action;
}

Action Workbench::draw(Document& document, Layout& layout, float footer) {
  if (panel_only_) {
    draw_gadget(document, {ImGui::GetContentRegionAvail().x, ImGui::GetContentRegionAvail().y - footer});
    return Action::none;
  }
  const Action noted = banner_.draw(document, waveform_);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const ImVec2 gap = ImGui::GetStyle().ItemSpacing;
  const float row = ImGui::GetFrameHeightWithSpacing();
  const float transport = row + em() + 2 * gap.y;
  const float shared = room.y - footer - transport;
  const float least_above =
      8 + (document.link() != nullptr ? PartsView::height(document.link()->state()) / em() : 0);
  float lower = std::round(
      em() * waveform_height(layout, shared / em(), WaveformView::height(document) / em(), least_above));
  if (lower < WaveformView::least_height(1)) lower = 0;
  const float upper = std::max(shared - lower, row);
  const float side = std::floor(em() * side_width(layout, room.x / em()));
  const float left = room.x - side - gap.x;
  const bool has_sliders = left > 39 * em() && upper > (least_above + 6) * em();

  ImGui::BeginChild("glass", {left, upper}, false,
                    ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  draw_gadget(document, {left, has_sliders ? upper - 2 * row : upper});
  if (has_sliders) draw_optics(document, false);
  ImGui::EndChild();
  ImGui::SameLine();
  const Action asked = draw_side(document, upper);
  splitter("side edge", {corner.x + left, corner.y}, {gap.x, upper}, side, layout.side);
  splitter("waveform edge", {corner.x, corner.y + upper}, {room.x, gap.y}, lower, layout.waveform);

  const Action action = draw_transport(document, !has_sliders);
  waveform_.draw(document, lower);
  return std::max({action, asked, noted});
}

}  // namespace lcdsim
