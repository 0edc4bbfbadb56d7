#include "gui/views/gallery.hpp"

#include <cmath>

#include "replay/programs.hpp"

namespace lcdsim {

Gallery::Gallery(const std::function<void()>& wake) {
  for (const ModuleSpec& spec : reference_modules()) {
    Document& document =
        tiles_.emplace_back(spec, examples_folder() / fmt::format("{}.lcd", spec.id), wake).document;
    document.motion = Document::Motion::playing;
    document.loops = true;
  }
  // The wide modules share the top row.
  tiles_.sort([](const Tile& a, const Tile& b) { return a.spec.glass.height < b.spec.glass.height; });
}

void Gallery::update(Duration elapsed) {
  for (Tile& tile : tiles_) tile.document.update(elapsed);
}

std::optional<std::string> Gallery::draw(float footer) {
  const ImVec2 origin = ImGui::GetCursorPos();
  const ImVec2 room{ImGui::GetContentRegionAvail().x, ImGui::GetContentRegionAvail().y - footer};
  const auto is_wide = [](const Tile& tile) { return tile.spec.glass.height <= 32; };
  const auto share = [](const Tile& tile) {
    return static_cast<float>(tile.spec.glass.body.outline.x / tile.spec.glass.body.outline.y);
  };
  std::optional<std::string> clicked;
  for (const bool top_row : {true, false}) {
    float total = 0;
    for (const Tile& tile : tiles_) total += is_wide(tile) == top_row ? share(tile) : 0;
    float x = origin.x;
    for (Tile& tile : tiles_) {
      if (is_wide(tile) != top_row) continue;
      const float width = room.x * share(tile) / total;
      const float height = std::min(room.x / total, room.y * (top_row ? 0.42F : 0.58F) - 4 * em());
      const float top = origin.y + room.y * (top_row ? 0.23F : 0.70F) - height / 2 - 1.5F * em();
      ImGui::SetCursorPos({x + em() / 2, top});
      ImGui::PushID(&tile);
      if (tile.document.is_ready()) {
        tile.panel.draw(tile.document, {.whole_module = true}, {width - em(), height});
        if (ImGui::IsItemHovered()) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
        if (ImGui::IsItemClicked()) clicked = tile.document.options().input;
      }
      const std::string_view second_line =
          tile.document.error().empty() ? tile.spec.summary : tile.document.error();
      for (const std::string_view line : {std::string_view(tile.spec.id), second_line}) {
        ImGui::SetCursorPosX(
            std::floor(x + (width - ImGui::CalcTextSize(line.data(), line.data() + line.size()).x) / 2));
        show_text(line, line == tile.spec.id ? colours::text : colours::faint);
      }
      ImGui::PopID();
      x += width;
    }
  }
  return clicked;
}

}  // namespace lcdsim
