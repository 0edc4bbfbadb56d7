#include "gui/views/gallery.hpp"

#include <cmath>

namespace lcdsim {
namespace {

/// Under a tile's picture.
float caption_height() { return 2 * ImGui::GetTextLineHeightWithSpacing() + em() / 2; }

float shape_of(const ModuleSpec& spec) {
  return static_cast<float>(spec.glass.body.outline.x / spec.glass.body.outline.y);
}

}  // namespace

Gallery::Gallery(const std::function<void()>& wake) : wake_(wake) {
  for (const ModuleSpec& spec : reference_modules()) {
    Document& document = references_.emplace_back(spec).document.emplace(spec, wake);
    document.motion = Document::Motion::playing;
    document.loops = true;
  }
  // The wide modules share the top row.
  references_.sort([](const Tile& a, const Tile& b) { return a.spec.glass.height < b.spec.glass.height; });
  for (const ChipFamily family : chip_families) {
    const ModuleList modules = modules_of(family);
    if (modules.size() > 1) families_.emplace_back(modules.begin() + 1, modules.end());
  }
}

void Gallery::update(Duration elapsed) {
  for (Tile& tile : references_) tile.document->update(elapsed);
  for (Tiles& family : families_) {
    for (Tile& tile : family) {
      if (tile.document) tile.document->update({});
    }
  }
}

void Gallery::draw_tile(Tile& tile, ImVec2 corner, ImVec2 size) {
  ImGui::SetCursorPos({corner.x + em() / 2, corner.y});
  const ImVec2 picture{size.x - em(), size.y};
  const bool is_visible = ImGui::IsRectVisible(picture);
  if (is_visible && !tile.document) {
    tile.document.emplace(tile.spec, wake_);
    tile.document->loops = true;
  }
  ImGui::PushID(&tile);
  if (is_visible && tile.document->is_ready()) {
    tile.panel.draw(*tile.document, {.whole_module = true}, picture);
    if (ImGui::IsItemHovered()) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    if (ImGui::IsItemClicked()) clicked_ = &tile.spec;
  } else {
    ImGui::Dummy(picture);
  }
  ImGui::PopID();
  const bool has_failed = tile.document && !tile.document->error().empty();
  for (const std::string* line : {&tile.spec.id, has_failed ? &tile.document->error() : &tile.spec.summary}) {
    const std::string text = shortened(*line, picture.x);
    ImGui::SetCursorPosX(std::floor(corner.x + (size.x - ImGui::CalcTextSize(text.c_str()).x) / 2));
    show_text(text, line == &tile.spec.id ? colours::text : colours::faint);
    if (text != *line && ImGui::IsItemHovered()) show_tooltip(*line);
  }
}

void Gallery::draw_references(ImVec2 room) {
  for (const bool top_row : {true, false}) {
    const auto is_in_row = [&](const Tile& tile) { return (tile.spec.glass.height <= 32) == top_row; };
    float total = 0;
    for (const Tile& tile : references_) total += is_in_row(tile) ? shape_of(tile.spec) : 0;
    const float height =
        std::max(em(), std::min(room.x / total, room.y * (top_row ? 0.42F : 0.58F) - 4 * em()));
    ImVec2 corner{0, room.y * (top_row ? 0.22F : 0.70F) - height / 2 - 1.5F * em()};
    for (Tile& tile : references_) {
      if (!is_in_row(tile)) continue;
      const float width = room.x * shape_of(tile.spec) / total;
      draw_tile(tile, corner, {width, height});
      corner.x += width;
    }
  }
  ImGui::SetCursorPos({0, room.y});
}

void Gallery::draw_family(Tiles& tiles) {
  ImGui::Separator();
  show_text(fmt::format("More on the {}", to_string(tiles.front().spec.family())), colours::accent);
  const float room = ImGui::GetContentRegionAvail().x;
  const int columns = std::max(1, static_cast<int>(room / (28 * em())));
  const ImVec2 size{std::floor(room / static_cast<float>(columns)), 12 * em()};
  float top = 0;
  int column = 0;
  for (Tile& tile : tiles) {
    if (column == 0) top = ImGui::GetCursorPosY();
    draw_tile(tile, {static_cast<float>(column) * size.x, top}, size);
    ImGui::SetCursorPos({0, top + size.y + caption_height() + em() / 2});
    column = (column + 1) % columns;
  }
}

const ModuleSpec* Gallery::draw(float footer) {
  ImGui::BeginChild("gallery", {0, -footer}, false, ImGuiWindowFlags_AlwaysVerticalScrollbar);
  // The first family peeps in below, to show that there is more.
  draw_references({ImGui::GetContentRegionAvail().x, ImGui::GetWindowHeight() - 5 * em()});
  for (Tiles& family : families_) draw_family(family);
  ImGui::Dummy({1, 1});
  ImGui::EndChild();
  return std::exchange(clicked_, nullptr);
}

}  // namespace lcdsim
