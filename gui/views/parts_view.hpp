#pragma once

#include <SDL.h>

#include <set>

#include "gui/model/live_link.hpp"
#include "gui/views/style.hpp"

namespace lcdsim {

/// A running program's buttons, knobs and sliders, for the mouse and the keyboard.
class PartsView {
 public:
  static float height(const LiveState& state);

  /// True if the key works a part.
  bool handle(const SDL_KeyboardEvent& event, const LiveLink& link);
  void draw(const LiveLink& link, ImVec2 size);

 private:
  using Part = LiveState::Part;

  /// A key of the keyboard that holds `target`, or turns it by `detents`.
  struct Binding {
    SDL_Keycode key;
    std::string target;
    int detents = 0;
  };

  void bind(const LiveState& state);
  std::string keys_of(const std::string& target) const;
  void draw_key(const LiveLink& link, const Part& part, std::size_t index, ImVec2 corner, ImVec2 size);
  void draw_part(const LiveLink& link, const Part& part, ImVec2 corner, ImVec2 size);
  void draw_encoder(const LiveLink& link, const Part& part, ImVec2 corner, ImVec2 size);

  std::vector<Binding> bindings_;
  std::size_t parts_bound_ = 0;
  std::set<std::string> held_by_keys_;
  /// The wheel's movement that is not yet a whole detent.
  float wheel_ = 0;
};

}  // namespace lcdsim
