#include "gui/views/banner.hpp"

#include <fmt/format.h>

#include <cmath>

namespace lcdsim {
namespace {

/// A tinted strip with buttons at its right, and each of two texts in at most `lines` lines. Returns the
/// label of the button that was clicked.
std::string_view strip(ImU32 colour, const std::string& first, const std::string& second, int lines,
                       const std::vector<const char*>& labels) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImGuiStyle& style = ImGui::GetStyle();
  const float width = ImGui::GetContentRegionAvail().x;
  const float margin = std::floor(em() / 2);
  float buttons = 0;
  for (const char* label : labels)
    buttons += ImGui::CalcTextSize(label).x + 2 * style.FramePadding.x + style.ItemSpacing.x;
  const float wrap = std::max(width - buttons - 3 * margin, 10 * em());
  const std::string upper = shortened(first, wrap, lines);
  const std::string lower = shortened(second, wrap, lines);
  const float upper_height = ImGui::CalcTextSize(upper.c_str(), nullptr, false, wrap).y;
  const float lower_height =
      lower.empty() ? 0 : ImGui::CalcTextSize(lower.c_str(), nullptr, false, wrap).y + 2;
  const float height = upper_height + lower_height + 2 * margin;

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(corner, {corner.x + width, corner.y + height}, colours::faded(colour, 36));
  canvas.AddRectFilled(corner, {corner.x + 3, corner.y + height}, colour);
  const ImVec2 text{corner.x + 3 + margin, corner.y + margin};
  canvas.AddText(nullptr, 0, text, colours::text, upper.c_str(), nullptr, wrap);
  canvas.AddText(nullptr, 0, {text.x, text.y + upper_height + 2}, colours::good, lower.c_str(), nullptr,
                 wrap);
  ImGui::SetCursorScreenPos(
      {corner.x + width - buttons, corner.y + std::floor((height - ImGui::GetFrameHeight()) / 2)});
  std::string_view clicked;
  for (const char* label : labels) {
    if (label != labels.front()) ImGui::SameLine();
    if (ImGui::Button(label)) clicked = label;
  }
  ImGui::SetCursorScreenPos(corner);
  ImGui::Dummy({width - buttons, height});
  if (ImGui::IsItemHovered() && (upper != first || lower != second))
    show_tooltip(second.empty() ? first : first + '\n' + second);
  return clicked;
}

}  // namespace

Action Banner::draw(Document& document, WaveformView& waveform) {
  const float room = ImGui::GetContentRegionAvail().y / em();
  const int note_lines = room < 40 ? 1 : 3;
  const int cause_lines = room < 20 ? 1 : room < 40 ? 2 : 4;
  const std::optional<Finding> cause = document.cause();
  if (cause && !strip(colours::of(cause->severity), "The likely cause: " + cause->explanation.problem,
                      cause->explanation.fix, cause_lines, {"Show"})
                    .empty()) {
    document.go_to(cause->first);
    waveform.show(mark_of(*cause));
  }
  const std::string note = fmt::format("Note: {}", fmt::join(document.remarks(), "; "));
  if (document.remarks().empty() || note == closed_note_) return Action::none;
  const std::string_view clicked =
      strip(colours::accent, note, "", note_lines,
            document.info().is_stream ? std::vector{"Close"} : std::vector{"Change", "Close"});
  if (clicked == "Close") closed_note_ = note;
  return clicked == "Change" ? Action::open : Action::none;
}

}  // namespace lcdsim
