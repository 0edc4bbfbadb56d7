#include "gui/views/chips_view.hpp"

#include <cmath>

#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr ImU32 never_written = colours::faded(colours::warning, 110);

void show_byte_tooltip(const RamArea& area, std::size_t address) {
  ImGui::SetTooltip("%s", fmt::format("0x{:04X} = {}{}", address, hex_byte(area.bytes[address]),
                                      area.known[address] == 0 ? " (never written)" : "")
                              .c_str());
}

/// Each line starts with its address. A row that is too wide is folded, so that all of it shows. `cells`
/// gives a row's texts, one of `letters` letters for each byte.
void draw_ram_rows(const RamArea& area, int letters,
                   const std::function<std::vector<std::string>(int)>& cells) {
  constexpr int most_lines = 16;
  const Monospace font;
  const float letter = ImGui::CalcTextSize("0").x;
  const float spacing = letters > 1 ? std::floor(em() * 0.4F) : 0;
  const float room = ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ScrollbarSize - 5 * letter;
  const int fitting = std::max(1, static_cast<int>(room / (static_cast<float>(letters) * letter + spacing)));
  const int folds = (area.columns + fitting - 1) / fitting;
  const int length = (area.columns + folds - 1) / folds;
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {spacing, 1});
  ImGui::BeginChild("rows",
                    {0, static_cast<float>(std::min(area.rows * folds, most_lines)) * (em() + 1) + 4});
  ImGuiListClipper clipper;
  for (clipper.Begin(area.rows * folds); clipper.Step();) {
    for (int line = clipper.DisplayStart; line < clipper.DisplayEnd; ++line) {
      const int row = line / folds;
      const int first = line % folds * length;
      show_text(fmt::format("{:04X} ", area.address(first, row)),
                first == 0 ? colours::accent : colours::faint);
      const std::vector<std::string> texts = cells(row);
      for (int column = first; column < std::min(first + length, area.columns); ++column) {
        const std::size_t address = area.address(column, row);
        const ImU32 known_colour = texts[column] == "00" ? colours::faint : colours::text;
        ImGui::SameLine();
        show_text(texts[column], area.known[address] == 0 ? never_written : known_colour);
        if (ImGui::IsItemHovered()) show_byte_tooltip(area, address);
      }
    }
  }
  ImGui::EndChild();
  ImGui::PopStyleVar();
}

void draw_bytes(const RamArea& area) {
  draw_ram_rows(area, 2, [&](int row) {
    std::vector<std::string> cells(area.columns);
    for (int column = 0; column < area.columns; ++column)
      cells[column] = fmt::format("{:02X}", area.bytes[area.address(column, row)]);
    return cells;
  });
}

void draw_characters(const RamArea& area, const ModuleSpec& spec) {
  draw_ram_rows(area, 1, [&](int row) {
    std::vector<std::string> cells;
    for (const char32_t character : characters_in(area, row, spec)) {
      const bool is_in_font =
          character <= IM_UNICODE_CODEPOINT_MAX &&
          ImGui::GetFont()->FindGlyphNoFallback(static_cast<ImWchar>(character)) != nullptr;
      append_utf8(cells.emplace_back(), is_in_font ? character : U'\u00B7');
    }
    return cells;
  });
}

void draw_ram_picture(const RamArea& area, Texture& texture) {
  // Clear and set, of a written byte and of one that never was.
  constexpr std::array<Pixel, 4> shades{{{40, 44, 52}, {236, 240, 244}, {44, 38, 28}, {120, 96, 48}}};
  constexpr float largest_dot = 6;
  const RamPicture picture(area);
  const Dots& dots = picture.dots;
  Image image(dots.width, dots.height, {24, 26, 31});
  for (std::size_t dot = 0; dot < dots.cells.size(); ++dot) {
    const int address = picture.addresses[dot];
    if (address != RamPicture::gap)
      image.pixels[dot] = shades.at(dots.cells[dot] + (area.known[address] == 0 ? 2 : 0));
  }
  texture.upload(image, {0, 0, image.width, image.height});

  const float fit = std::max(ImGui::GetContentRegionAvail().x, em()) / static_cast<float>(dots.width);
  const float dot_size = fit < 1 ? fit : std::min(std::floor(fit), largest_dot);
  ImGui::Dummy({static_cast<float>(dots.width) * dot_size, static_cast<float>(dots.height) * dot_size});
  const ImVec2 corner = ImGui::GetItemRectMin();
  texture.draw(corner, ImGui::GetItemRectMax());
  if (!ImGui::IsItemHovered()) return;
  const ImVec2 pointer = ImGui::GetMousePos();
  const int x = std::clamp(static_cast<int>((pointer.x - corner.x) / dot_size), 0, dots.width - 1);
  const int y = std::clamp(static_cast<int>((pointer.y - corner.y) / dot_size), 0, dots.height - 1);
  if (const int address = picture.addresses[y * dots.width + x]; address != RamPicture::gap)
    show_byte_tooltip(area, address);
}

void draw_registers(const Inspection& chip) {
  if (!ImGui::BeginTable("registers", 2, ImGuiTableFlags_RowBg | ImGuiTableFlags_SizingFixedFit)) return;
  for (const RegisterView& entry : chip.registers) {
    show_cell(entry.name, colours::faint);
    show_cell(entry.value);
  }
  ImGui::EndTable();
}

}  // namespace

void ChipsView::draw_area(const RamArea& area, const ModuleSpec& spec) {
  ImGui::PushID(static_cast<int>(area.kind));
  show_text(area.name, colours::faint);
  if (shows_bytes_ || area.kind == RamArea::Kind::bytes) {
    draw_bytes(area);
  } else if (area.kind == RamArea::Kind::characters) {
    draw_characters(area, spec);
  } else {
    draw_ram_picture(area, textures_[ImGui::GetID("picture")]);
  }
  ImGui::PopID();
}

void ChipsView::draw(const Module& module) {
  ImGui::Checkbox("RAM as bytes", &shows_bytes_);
  ImGui::SameLine();
  show_shortened("Amber was never written.", never_written);
  const std::vector<Inspection> chips = module.inspect();
  for (std::size_t chip = 0; chip < chips.size(); ++chip) {
    ImGui::PushID(static_cast<int>(chip));
    if (ImGui::CollapsingHeader(std::string(module.spec().vocabulary.chips[chip]).c_str(),
                                ImGuiTreeNodeFlags_DefaultOpen)) {
      const std::vector<RamArea> areas = ram_areas(module, chip);
      for (const RamArea& area : areas) {
        if (shows_bytes_ || area.kind != RamArea::Kind::bytes || areas.size() == 1)
          draw_area(area, module.spec());
      }
      draw_registers(chips[chip]);
    }
    ImGui::PopID();
  }
}

}  // namespace lcdsim
