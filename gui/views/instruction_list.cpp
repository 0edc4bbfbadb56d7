#include "gui/views/instruction_list.hpp"

#include <utility>

#include "gui/model/instructions.hpp"

namespace lcdsim {

// A million rows are more than ImGui's scrolling can place, so the list holds those around the playhead.
void InstructionList::draw_rows(Document& document, WaveformView& waveform) {
  constexpr std::size_t reach = 5000;
  const auto& cycles = document.timeline().cycles();
  const Vocabulary& vocabulary = document.module().spec().vocabulary;
  const std::size_t ended = document.timeline().cycles_until(document.time());
  const Monospace font;
  if (listed_at_ != document.time()) {
    first_listed_ = ended - std::min(ended, reach);
    ImGui::SetScrollY(static_cast<float>(ended - first_listed_) * ImGui::GetTextLineHeightWithSpacing() -
                      ImGui::GetWindowHeight() / 2);
    listed_at_ = document.time();
  }
  const std::size_t first = std::min(first_listed_, cycles.size());
  ImGuiListClipper clipper;
  for (clipper.Begin(static_cast<int>(std::min(cycles.size() - first, 2 * reach))); clipper.Step();) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
      const Cycle& cycle = cycles[first + row];
      ImGui::PushID(row);
      if (ImGui::Selectable("##row", ended > 0 && cycle.end == cycles[ended - 1].end)) {
        document.go_to(cycle.end);
        waveform.show_cycles(document);
        listed_at_ = document.time();
      }
      const std::string words = vocabulary.describe(cycle);
      if (ImGui::IsItemHovered())
        show_tooltip(fmt::format("At {}, {}: {}", to_string(cycle.end), vocabulary.chips[cycle.chip], words));
      if (mentions(words, wanted_.data())) {
        ImGui::GetWindowDrawList()->AddRectFilled(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
                                                  colours::faded(colours::warning, 50));
      }
      ImGui::PopID();
      ImGui::SameLine(0, 0);
      show_text(
          fmt::format("{:>10}{}", brief(cycle.end),
                      document.module().spec().chip_count > 1 ? fmt::format(" {}", cycle.chip + 1) : ""),
          colours::faint);
      ImGui::SameLine();
      show_text(words, cycle.outcome == Outcome::executed       ? colours::text
                       : cycle.outcome == Outcome::first_nibble ? colours::faint
                                                                : colours::error);
    }
  }
}

Action InstructionList::draw_search(Document& document, WaveformView& waveform) {
  const auto find = [&](bool forward) {
    const Cycle* cycle = find_instruction(document.timeline(), wanted_.data(), document.time(), forward);
    found_nothing_ = cycle == nullptr && wanted_[0] != '\0';
    if (cycle == nullptr) return;
    document.go_to(cycle->end);
    waveform.show_cycles(document);
  };
  if (std::exchange(wants_keys_, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-9 * em());
  if (ImGui::InputTextWithHint("##wanted", "Search", wanted_.data(), wanted_.size(),
                               ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll)) {
    find(!ImGui::GetIO().KeyShift);
    wants_keys_ = true;
  } else if (ImGui::IsItemEdited()) {
    found_nothing_ = false;
  }
  ImGui::SameLine();
  if (tool_button("<", "Previous match (Shift+Enter)")) find(false);
  if (tool_button(">", "Next match (Enter)")) find(true);
  const bool exports = tool_button("Export", hint_for(Action::export_instructions).c_str());
  ImGui::NewLine();
  if (found_nothing_) show_wrapped("No instruction has those words.", colours::warning);
  return exports ? Action::export_instructions : Action::none;
}

Action InstructionList::draw(Document& document, WaveformView& waveform) {
  const Action action = draw_search(document, waveform);
  ImGui::BeginChild("rows");
  draw_rows(document, waveform);
  ImGui::EndChild();
  return action;
}

}  // namespace lcdsim
