#include "gui/views/serial_console.hpp"

#include "engine/scenario/scenario.hpp"
#include "gui/views/style.hpp"
#include "sim/text.hpp"

namespace lcdsim {

void SerialConsole::draw_entry(const LiveLink& link) {
  constexpr std::array ending_names{"LF", "CR LF", "CR", "none"};
  constexpr std::array endings{"\n", "\r\n", "\r", ""};
  const float chooser = 5.5F * em();
  ImGui::SetNextItemWidth(-chooser - ImGui::GetStyle().ItemSpacing.x);
  if (ImGui::InputTextWithHint("##line", "Type a line to send", line_.data(), line_.size(),
                               ImGuiInputTextFlags_EnterReturnsTrue)) {
    link.send("send " + in_quotes(std::string(line_.data()) + endings.at(ending_)));
    line_[0] = '\0';
    ImGui::SetKeyboardFocusHere(-1);
  }
  ImGui::SameLine();
  ImGui::SetNextItemWidth(chooser);
  ImGui::Combo("##ending", &ending_, ending_names.data(), ending_names.size());
  if (ImGui::IsItemHovered()) ImGui::SetTooltip("What ends the line");
}

void SerialConsole::draw(const LiveLink& link) {
  const LiveState& state = link.state();
  const bool can_send = state.can_send && !state.has_ended;
  show_text("Serial", colours::faint);
  ImGui::BeginChild("printed", {0, can_send ? -ImGui::GetFrameHeightWithSpacing() : 0}, false,
                    ImGuiWindowFlags_HorizontalScrollbar);
  {
    const Monospace font;
    const bool was_at_end = ImGui::GetScrollY() >= ImGui::GetScrollMaxY();
    ImGuiListClipper clipper;
    for (clipper.Begin(static_cast<int>(state.serial.size()) - (state.serial.back().empty() ? 1 : 0));
         clipper.Step();) {
      for (int line = clipper.DisplayStart; line < clipper.DisplayEnd; ++line)
        show_text(printable(state.serial[line]));
    }
    if (std::exchange(bytes_shown_, state.serial_bytes) != state.serial_bytes && was_at_end)
      ImGui::SetScrollHereY(1);
  }
  ImGui::EndChild();
  if (can_send) draw_entry(link);
}

}  // namespace lcdsim
