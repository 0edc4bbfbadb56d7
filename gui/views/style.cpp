#include "gui/views/style.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace lcdsim {

void apply_style(float zoom) {
  ImGui::StyleColorsDark();
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = {10, 8};
  style.FramePadding = {8, 4};
  style.ItemSpacing = {7, 6};
  style.FrameRounding = style.GrabRounding = style.TabRounding = style.PopupRounding = 4;
  style.ScaleAllSizes(zoom);

  const auto paint = [&](std::initializer_list<ImGuiCol> parts, ImU32 colour) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
  };
  paint({ImGuiCol_Text}, colours::text);
  paint({ImGuiCol_TextDisabled}, colours::faint);
  paint({ImGuiCol_WindowBg}, colours::background);
  paint({ImGuiCol_PopupBg, ImGuiCol_Tab, ImGuiCol_TableHeaderBg}, IM_COL32(34, 37, 44, 255));
  paint({ImGuiCol_Border, ImGuiCol_Separator}, colours::line);
  paint({ImGuiCol_Button, ImGuiCol_FrameBg, ImGuiCol_TitleBgActive}, IM_COL32(44, 48, 58, 255));
  paint({ImGuiCol_ButtonHovered, ImGuiCol_FrameBgHovered, ImGuiCol_HeaderHovered, ImGuiCol_TabHovered},
        IM_COL32(60, 68, 84, 255));
  paint({ImGuiCol_ButtonActive, ImGuiCol_FrameBgActive, ImGuiCol_HeaderActive, ImGuiCol_Header,
         ImGuiCol_TabActive},
        IM_COL32(44, 76, 118, 255));
  paint({ImGuiCol_CheckMark}, colours::accent);
  paint({ImGuiCol_ScrollbarBg, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, 0);
  paint({ImGuiCol_ModalWindowDimBg}, IM_COL32(0, 0, 0, 140));
}

void show_text(std::string_view text, ImU32 colour) {
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextUnformatted(text.empty() ? "" : text.data(), text.empty() ? nullptr : text.data() + text.size());
  ImGui::PopStyleColor();
}

void show_wrapped(std::string_view text, ImU32 colour) {
  ImGui::PushTextWrapPos();
  show_text(text, colour);
  ImGui::PopTextWrapPos();
}

bool tool_button(const char* label, const char* hint) {
  const bool pressed = ImGui::Button(label);
  if (ImGui::IsItemHovered()) ImGui::SetTooltip("%s", hint);
  ImGui::SameLine();
  return pressed;
}

bool slider(const char* id, double& value, double least, double most, const char* format, double shown_factor,
            ImGuiSliderFlags flags) {
  double shown = value * shown_factor;
  const bool moved = ImGui::SliderScalar(id, ImGuiDataType_Double, &shown, &least, &most, format,
                                         ImGuiSliderFlags_AlwaysClamp | flags);
  if (moved) value = shown / shown_factor;
  // A bar rather than a knob, which would sit on the text.
  const ImVec2 min = ImGui::GetItemRectMin();
  const ImVec2 max = ImGui::GetItemRectMax();
  const auto scale = [&](double x) {
    return (flags & ImGuiSliderFlags_Logarithmic) != 0 ? std::asinh(x) : x;
  };
  const double along = (scale(shown) - scale(least)) / (scale(most) - scale(least));
  const auto share = static_cast<float>(std::clamp(along, 0.0, 1.0));
  ImGui::GetWindowDrawList()->AddRectFilled(min, {std::lerp(min.x, max.x, share), max.y},
                                            colours::faded(colours::accent, 60),
                                            ImGui::GetStyle().FrameRounding);
  return moved;
}

}  // namespace lcdsim
