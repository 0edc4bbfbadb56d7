#pragma once

#include <algorithm>

#include "gui/model/cursors.hpp"
#include "gui/model/timeline.hpp"
#include "gui/views/style.hpp"
#include "reports/lanes.hpp"
#include "sim/units.hpp"

namespace lcdsim {

/// A stretch of time laid out across a rectangle of the screen.
struct Plot {
  ImVec2 min;
  ImVec2 max;
  Time begin;
  Duration span;

  float width() const { return max.x - min.x; }
  Time end() const { return begin + span; }
  /// Far-off times stay near the rectangle, where a float is still exact.
  float x_of(Time time) const {
    return min.x +
           width() * static_cast<float>(std::clamp(to_seconds(time - begin) / to_seconds(span), -1.0, 2.0));
  }
  Time time_at(float x) const { return begin + scale(span, std::clamp((x - min.x) / width(), -1.0F, 2.0F)); }
};

inline float lane_height() { return em() * 1.4F; }

// Each draws from `top` downward.
void draw_ruler(const Cursors& cursors, const Plot& plot, float top);
void draw_lanes(const Levels& levels, const std::vector<Lane>& lanes, const Plot& plot, float top);
void draw_cycles(const std::deque<Cycle>& cycles, const Vocabulary& vocabulary, const Plot& plot, float top);

// Each is as high as the plot.
void draw_grid(const Plot& plot);
void draw_instant(const Plot& plot, Time time, ImU32 colour);
/// Tints the broken intervals.
void draw_marks(const Timeline& timeline, const Plot& plot);
/// Their measured and required times, those nearest the playhead first, as far as there is room.
void draw_mark_labels(const Timeline& timeline, const Plot& band, Time playhead);
/// A tick for each finding.
void draw_mark_ticks(const Timeline& timeline, const Plot& plot);

}  // namespace lcdsim
