#pragma once

#include <map>

#include "gui/model/ram_areas.hpp"
#include "gui/views/texture.hpp"

namespace lcdsim {

/// Each chip's registers, and its RAM as characters, glyphs and dots, or as bytes.
class ChipsView {
 public:
  void draw(const Module& module);

 private:
  void draw_area(const RamArea& area, const ModuleSpec& spec);

  bool shows_bytes_ = false;
  std::map<ImGuiID, Texture> textures_;
};

}  // namespace lcdsim
