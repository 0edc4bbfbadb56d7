#pragma once

#include "gui/model/document.hpp"
#include "gui/model/pixel_fit.hpp"
#include "gui/views/texture.hpp"
#include "panels/optics/renderer.hpp"

namespace lcdsim {

struct PanelOptions {
  bool plain_dots = false;
  bool whole_module = false;
  /// A write takes the glass a tenth of a second to show, which would hide it from someone stepping.
  bool settle_when_paused = true;

  friend bool operator==(const PanelOptions&, const PanelOptions&) = default;
};

/// The module, drawn pixel for pixel at the size that it is shown.
class PanelView : Uncopyable {
 public:
  struct Dot {
    int x;
    int y;
  };

  struct Subject {
    const Module& module;
    /// Null to show it settled.
    const Glass* glass;
    /// Changes whenever the picture may have.
    std::uint64_t revision;
    bool has_dots_to_pick;
  };

  /// Takes up `size` as one item. Returns the dot under the pointer.
  std::optional<Dot> draw(const Document& document, const PanelOptions& options, ImVec2 size);
  std::optional<Dot> draw(const Subject& subject, const PanelOptions& options, ImVec2 size);

  /// Makes the next draw start afresh.
  void forget() { renderer_.reset(); }

  /// The same picture at any size.
  static Image picture(const Document& document, const PanelOptions& options, double scale);

 private:
  std::optional<PixelFit> fit_;
  std::optional<Renderer> renderer_;
  double scale_ = 0;
  Rect shown_;
  std::optional<std::tuple<std::uint64_t, PanelOptions, bool>> drawn_;
  Texture texture_;
};

/// A tooltip with the dot's place, and the chip, address and bit behind it.
void show_dot_tooltip(const Module& module, PanelView::Dot dot);

}  // namespace lcdsim
