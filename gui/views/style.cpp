#include "gui/views/style.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <initializer_list>

#include "sim/text.hpp"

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

void show_cell(std::string_view text, ImU32 colour) {
  ImGui::TableNextColumn();
  show_text(text, colour);
}

void show_tooltip(std::string_view text) {
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(std::min(40 * em(), ImGui::GetIO().DisplaySize.x - 3 * em()));
  show_text(text);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

std::string shortened(const std::string& text, float width, int lines) {
  const auto fits = [&](const std::string& words) {
    const ImVec2 size = ImGui::CalcTextSize(words.c_str(), nullptr, false, lines > 1 ? width : -1);
    return lines > 1 ? size.y < (static_cast<float>(lines) + 0.5F) * em() : size.x < width && size.y <= em();
  };
  if (fits(text)) return text;
  const std::u32string letters = from_utf8(text);
  const auto first = [&](std::size_t count) {
    return std::string(trim(to_utf8(letters.substr(0, count)))) + "...";
  };
  std::size_t count = 0;
  for (std::size_t step = std::bit_floor(letters.size()); step > 0; step /= 2) {
    if (count + step < letters.size() && fits(first(count + step))) count += step;
  }
  return count == 0 ? "" : first(count);
}

void show_shortened(const std::string& text, ImU32 colour) {
  const std::string shown = shortened(text, ImGui::GetContentRegionAvail().x);
  show_text(shown, colour);
  if (shown != text && ImGui::IsItemHovered()) show_tooltip(text);
}

void splitter(const char* id, ImVec2 corner, ImVec2 size, float extent, float& lines) {
  const ImVec2 next = ImGui::GetCursorScreenPos();
  const bool is_upright = size.y > size.x;
  ImGui::SetCursorScreenPos(corner);
  ImGui::InvisibleButton(id, size);
  const bool is_held = ImGui::IsItemHovered() || ImGui::IsItemActive();
  if (is_held) ImGui::SetMouseCursor(is_upright ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
  const ImVec2 middle{std::floor(corner.x + size.x / 2), std::floor(corner.y + size.y / 2)};
  const ImVec2 grip = is_upright ? ImVec2(1, 1.5F * em()) : ImVec2(1.5F * em(), 1);
  ImGui::GetWindowDrawList()->AddRectFilled({middle.x - grip.x, middle.y - grip.y},
                                            {middle.x + grip.x, middle.y + grip.y},
                                            is_held ? colours::accent : colours::faint);
  if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
    lines = 0;
  } else if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left)) {
    const ImVec2 pointer = ImGui::GetMousePos();
    lines = std::max(1.0F, (extent + (is_upright ? middle.x - pointer.x : middle.y - pointer.y)) / em());
  }
  ImGui::SetCursorScreenPos(next);
}

bool was_clicked_in_place() {
  const ImGuiIO& io = ImGui::GetIO();
  return ImGui::IsItemDeactivated() &&
         io.MouseDragMaxDistanceSqr[0] < io.MouseDragThreshold * io.MouseDragThreshold;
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
