#pragma once

#include "gui/model/timeline.hpp"
#include "gui/views/plot.hpp"

namespace lcdsim {

/// One pin, or the data bus.
struct Lane {
  std::string_view name;
  PinSet pins;
  bool is_pulled_up = false;
};

inline float lane_height() { return em() * 1.4F; }

/// The wired pins that take part in cycles.
std::vector<Lane> lanes_of(const Module& module);

// Each draws from `top` downward.
void draw_ruler(const Plot& plot, float top);
void draw_lanes(const Timeline& timeline, const std::vector<Lane>& lanes, const Plot& plot, float top);
void draw_cycles(const std::deque<Cycle>& cycles, const Vocabulary& vocabulary, const Plot& plot, float top);
void draw_marks(const Timeline& timeline, const Plot& plot, float top);

/// A tick for each finding, as high as the plot.
void draw_mark_ticks(const Timeline& timeline, const Plot& plot);

}  // namespace lcdsim
