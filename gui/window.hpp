#pragma once

#include <SDL.h>

#include <string>

#include "gui/model/layout.hpp"
#include "panels/optics/image.hpp"
#include "sim/uncopyable.hpp"

namespace lcdsim {

/// The SDL window, with Dear ImGui drawing into it through OpenGL.
class Window : Uncopyable {
 public:
  /// Throws InputError where there is no display.
  explicit Window(const Layout& layout);
  ~Window();

  /// Ends a wait for events. Safe to call from any thread.
  static void wake();
  /// Hands the event to ImGui too. False if none came within the time.
  static bool next_event(SDL_Event& event, int wait_ms);

  /// Notes its size, if the user has changed that.
  void measure(Layout& layout);

  void begin_frame();
  /// With `capture`, also returns what was drawn.
  std::optional<Image> end_frame(bool capture);
  void set_title(const std::string& title);

 private:
  void load_fonts(float pixel_density);

  SDL_Window* window_ = nullptr;
  SDL_GLContext context_ = nullptr;
  /// How much larger than on a 96 dpi screen the controls are, in window units.
  float zoom_ = 1;
  float pixel_density_ = 0;
  std::string title_;
  int width_ = 0;
  int height_ = 0;
};

}  // namespace lcdsim
