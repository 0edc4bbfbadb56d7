#include "gui/views/open_dialog.hpp"
#include "gui/views/style.hpp"

namespace lcdsim {
namespace {

constexpr const char* undecided = "automatic";
constexpr std::array tie_names{"tied to 0", "tied to 1"};

bool choose_signal(WiringChoice& choice, std::size_t index) {
  WiringChoice::Row& row = choice.rows[index];
  bool changed = ImGui::Selectable(undecided, row.signal.empty() && !row.tie);
  if (changed) choice.choose(index, "");
  for (const bool level : {false, true}) {
    if (!ImGui::Selectable(tie_names.at(level ? 1 : 0), row.tie == level)) continue;
    choice.choose(index, "");
    row.tie = level;
    changed = true;
  }
  ImGui::Separator();
  ImGuiListClipper clipper;
  for (clipper.Begin(static_cast<int>(choice.signals.size())); clipper.Step();) {
    for (int signal = clipper.DisplayStart; signal < clipper.DisplayEnd; ++signal) {
      const std::string& name = choice.signals[signal];
      ImGui::PushID(signal);
      if (ImGui::Selectable("##signal", name == row.signal)) {
        choice.choose(index, name);
        changed = true;
      }
      ImGui::PopID();
      ImGui::SameLine(0, 0);
      show_text(name);
      const auto user = std::ranges::find(choice.rows, name, &WiringChoice::Row::signal);
      if (user == choice.rows.end()) continue;
      ImGui::SameLine();
      show_text("now " + user->pin, colours::faint);
    }
  }
  return changed;
}

bool edit_row(WiringChoice& choice, std::size_t index) {
  WiringChoice::Row& row = choice.rows[index];
  ImGui::AlignTextToFramePadding();
  const float left = ImGui::GetCursorPosX();
  show_text(row.pin);
  if (ImGui::IsItemHovered()) ImGui::SetTooltip("%s", row.purpose.c_str());
  ImGui::SameLine();
  ImGui::SetCursorPosX(left + 3.6F * em());
  ImGui::SetNextItemWidth(-4.2F * em());
  const bool is_open = row.signal.empty() && !row.tie;
  const char* shown = row.tie ? tie_names.at(*row.tie ? 1 : 0) : is_open ? undecided : row.signal.c_str();
  ImGui::PushStyleColor(ImGuiCol_Text, is_open ? colours::faint : colours::text);
  const bool listing = ImGui::BeginCombo("##signal", shown, ImGuiComboFlags_HeightLarge);
  bool changed = false;
  if (listing) {
    changed = choose_signal(choice, index);
    ImGui::EndCombo();
  }
  ImGui::PopStyleColor();
  if (row.tie) return changed;
  ImGui::SameLine();
  changed |= ImGui::Checkbox("not", &row.inverted);
  if (ImGui::IsItemHovered()) ImGui::SetTooltip("The signal reaches the pin through an inverter");
  return changed;
}

}  // namespace

bool edit_wiring(WiringChoice& choice) {
  const int columns = ImGui::GetContentRegionAvail().x < 30 * em() ? 1 : 2;
  if (!ImGui::BeginTable("wiring", columns, ImGuiTableFlags_SizingStretchSame)) return false;
  const std::size_t height = (choice.rows.size() + columns - 1) / columns;
  bool changed = false;
  for (std::size_t place = 0; place < choice.rows.size(); ++place) {
    ImGui::TableNextColumn();
    ImGui::PushID(static_cast<int>(place));
    changed |= edit_row(choice, place / columns + place % columns * height);
    ImGui::PopID();
  }
  ImGui::EndTable();
  return changed;
}

}  // namespace lcdsim
