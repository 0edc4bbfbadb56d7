// How the window is divided, and its memory of that. Panes are measured in lines of text.

#pragma once

#include <filesystem>

namespace lcdsim {

/// What the user has dragged things to. Zero leaves the choice to lcdsim.
struct Layout {
  /// Of the window, in pixels at a zoom of 1.
  int width = 0;
  int height = 0;
  float side = 0;
  float waveform = 0;

  friend bool operator==(const Layout&, const Layout&) = default;
};

/// The window's width or height when it opens, at a zoom of 1.
int opening_length(int saved, int least, int usual);
/// To the nearest pixel, so that a length survives being zoomed and unzoomed.
int zoomed_length(int length, float zoom);

/// The tabs' width, of `room` for them and the display.
float side_width(const Layout& layout, float room);
/// The waveform's height, of `room` for it and the panes above. `whole` would show all its rows. The display
/// keeps `least_above`, even if that leaves the waveform nothing. No drag makes it lower than `least`.
float waveform_height(const Layout& layout, float room, float whole, float least_above, float least = 0);

/// lcdsim/window under XDG_STATE_HOME. Empty if there is no such folder and no home.
std::filesystem::path layout_path();
/// What is missing, damaged or of another version is left at zero.
Layout load_layout(const std::filesystem::path& path);
/// Does nothing if the file cannot be written.
void save_layout(const std::filesystem::path& path, const Layout& layout);

}  // namespace lcdsim
