#pragma once

#include <imgui.h>

#include <string>
#include <string_view>

#include "sim/rules.hpp"
#include "sim/uncopyable.hpp"

namespace lcdsim {

namespace colours {
inline constexpr ImU32 background = IM_COL32(24, 26, 31, 255);
inline constexpr ImU32 well = IM_COL32(15, 16, 20, 255);
inline constexpr ImU32 bench = IM_COL32(42, 45, 53, 255);
inline constexpr ImU32 line = IM_COL32(52, 56, 66, 255);
inline constexpr ImU32 text = IM_COL32(222, 226, 232, 255);
inline constexpr ImU32 faint = IM_COL32(136, 143, 156, 255);
inline constexpr ImU32 accent = IM_COL32(94, 170, 255, 255);
inline constexpr ImU32 good = IM_COL32(112, 208, 140, 255);
inline constexpr ImU32 warning = IM_COL32(242, 190, 84, 255);
inline constexpr ImU32 error = IM_COL32(255, 104, 104, 255);

constexpr ImU32 of(Severity severity) {
  return severity == Severity::error ? error : severity == Severity::warning ? warning : accent;
}
constexpr ImU32 faded(ImU32 colour, ImU32 alpha) {
  return (colour & ~IM_COL32_A_MASK) | alpha << IM_COL32_A_SHIFT;
}
}  // namespace colours

void apply_style(float zoom);

/// The height of a line of text, the unit of all layout.
inline float em() { return ImGui::GetFontSize(); }

/// Uses the fixed-width font while it lives.
struct Monospace : Uncopyable {
  Monospace() { ImGui::PushFont(ImGui::GetIO().Fonts->Fonts.back()); }
  ~Monospace() { ImGui::PopFont(); }
};

/// Shows text as it is: ImGui's own calls would read % and ## in it.
void show_text(std::string_view text, ImU32 colour = colours::text);
void show_wrapped(std::string_view text, ImU32 colour = colours::text);
/// In the next column of a table.
void show_cell(std::string_view text, ImU32 colour = colours::text);
/// Wrapped, so that it stays within the window.
void show_tooltip(std::string_view text);
/// As much of `text` as fits in so many lines of `width`, with an ellipsis for the rest.
std::string shortened(const std::string& text, float width, int lines = 1);
/// One line in the room that is left, with the whole as its tooltip if that is too little.
void show_shortened(const std::string& text, ImU32 colour = colours::text);
/// The upper or left edge of a pane that is `extent` pixels across. A drag sets `lines` to its new size, and
/// a double click to zero. It takes up no room.
void splitter(const char* id, ImVec2 corner, ImVec2 size, float extent, float& lines);
/// The last item was pressed and let go, and not dragged.
bool was_clicked_in_place();
/// A button with a tooltip, followed by more on the same line.
bool tool_button(const char* label, const char* hint);
/// A bar to drag, which shows `value` times `shown_factor`.
bool slider(const char* id, double& value, double least, double most, const char* format,
            double shown_factor = 1, ImGuiSliderFlags flags = 0);

}  // namespace lcdsim
