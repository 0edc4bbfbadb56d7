#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace lcdsim {

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  bool contains(int px, int py) const { return px >= x && px < x + width && py >= y && py < y + height; }
  friend bool operator==(const Rect&, const Rect&) = default;
};

/// Which dots are driven, before any optics. The origin is at the top left.
struct Dots {
  Dots(int columns, int rows)
      : width(columns), height(rows), cells(static_cast<std::size_t>(columns) * rows) {}

  bool at(int x, int y) const { return cells[y * width + x] != 0; }
  void set(int x, int y, bool on) { cells[y * width + x] = on ? 1 : 0; }
  /// Sets `count` dots from the low bits of `bits`, the highest on the left.
  void set_run(int x, int y, unsigned bits, int count) {
    for (int i = 0; i < count; ++i) set(x + i, y, (bits >> (count - 1 - i) & 1) != 0);
  }
  template <class IsOn>
  void fill(Rect area, IsOn is_on) {
    for (int y = area.y; y < area.y + area.height; ++y) {
      for (int x = area.x; x < area.x + area.width; ++x) set(x, y, is_on(x, y));
    }
  }
  bool any() const { return std::ranges::find(cells, 1) != cells.end(); }
  friend bool operator==(const Dots&, const Dots&) = default;

  int width;
  int height;
  std::vector<std::uint8_t> cells;
};

}  // namespace lcdsim
