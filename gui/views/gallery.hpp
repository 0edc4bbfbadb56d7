#pragma once

#include <list>

#include "gui/views/panel_view.hpp"

namespace lcdsim {

/// The five modules, each playing its example over and over.
class Gallery {
 public:
  /// Throws InputError if the examples are not installed.
  explicit Gallery(const std::function<void()>& wake);

  void update(Duration elapsed);
  /// Returns the path of the example that was clicked.
  std::optional<std::string> draw(float footer);

 private:
  struct Tile {
    Tile(const ModuleSpec& module, const std::string& path, const std::function<void()>& wake)
        : spec(module), document({{.input = path}}, "", wake) {}

    const ModuleSpec& spec;
    Document document;
    PanelView panel;
  };

  std::list<Tile> tiles_;
};

}  // namespace lcdsim
