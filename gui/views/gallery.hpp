#pragma once

#include <list>

#include "gui/views/panel_view.hpp"

namespace lcdsim {

/// The reference modules, each playing its example over and over, and below them the others by family.
class Gallery {
 public:
  /// Throws InputError if the examples are not installed.
  explicit Gallery(const std::function<void()>& wake);

  void update(Duration elapsed);
  /// Returns the module that was clicked, or null.
  const ModuleSpec* draw(float footer);

 private:
  struct Tile {
    explicit Tile(const ModuleSpec& module) : spec(module) {}

    const ModuleSpec& spec;
    /// Made when the tile first comes into view.
    std::optional<Document> document;
    PanelView panel;
  };
  using Tiles = std::list<Tile>;

  void draw_tile(Tile& tile, ImVec2 corner, ImVec2 size);
  void draw_references(ImVec2 room);
  void draw_family(Tiles& tiles);

  std::function<void()> wake_;
  Tiles references_;
  std::list<Tiles> families_;
  const ModuleSpec* clicked_ = nullptr;
};

}  // namespace lcdsim
