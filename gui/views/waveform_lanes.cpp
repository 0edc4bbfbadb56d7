#include "gui/views/waveform_lanes.hpp"

#include <bit>
#include <cmath>

#include "gui/model/label_row.hpp"

namespace lcdsim {
namespace {

/// What the pins did within one column of pixels.
struct Column {
  PinSet moved;
  Pins after;
};

std::vector<Column> columns_of(const Levels& levels, const Plot& plot) {
  // Enough to show that a pin is busy, however far the view is zoomed out.
  constexpr std::size_t most_looked_at = 48;
  std::vector<Column> columns;
  std::size_t count = levels.count_until(plot.begin);
  for (int pixel = 0; pixel < static_cast<int>(plot.width()); ++pixel) {
    const std::size_t next = levels.count_until(plot.time_at(plot.min.x + static_cast<float>(pixel + 1)));
    const Pins before = levels.pins_after(count);
    Column column{before.differences(levels.pins_after(next)), levels.pins_after(next)};
    for (std::size_t i = count; i < std::min(next, count + most_looked_at); ++i)
      column.moved |= before.differences(levels[i].pins);
    columns.push_back(column);
    count = next;
  }
  return columns;
}

void fill(float left, float top, float right, float bottom, ImU32 colour) {
  ImGui::GetWindowDrawList()->AddRectFilled({left, top}, {right, bottom}, colour);
}

void label_between(const std::string& text, float left, float right, float top, ImU32 colour) {
  const float width = ImGui::CalcTextSize(text.c_str()).x;
  if (width + 4 < right - left)
    ImGui::GetWindowDrawList()->AddText({std::floor((left + right - width) / 2), top}, colour, text.c_str());
}

/// As much of `text` as fits in `room`, with an ellipsis for the rest; `brief` if that says too little.
std::string fitted(const std::string& text, const std::string& brief, float room) {
  constexpr std::size_t fewest_letters = 19;
  std::string part = shortened(text, room);
  if (part == text || part.size() >= fewest_letters) return part;
  return ImGui::CalcTextSize(brief.c_str()).x <= room ? brief : "";
}

/// A span of time, solid from `left` to `right`, whose box reaches on as far as `limit` to hold its words.
void draw_box(const Plot& plot, float left, float right, float limit, float top, ImU32 colour,
              const std::string& brief, const std::function<std::string()>& words) {
  const float bottom = top + em() + 2;
  const float text_left = std::max(left, plot.min.x) + 4;
  const float room = std::min(std::max(right, limit), plot.max.x) - 4 - text_left;
  const std::string text = room > em() && right >= plot.min.x ? fitted(words(), brief, room) : "";
  const float far =
      text.empty() ? right : std::max(right, text_left + ImGui::CalcTextSize(text.c_str()).x + 4);
  fill(left, top, far, bottom, colours::faded(colour, text.empty() ? 110 : 60));
  fill(left, bottom, right, bottom + 2, colour);
  ImGui::GetWindowDrawList()->AddText({text_left, top + 1}, colours::text, text.c_str());
  if (ImGui::IsItemHovered() && ImGui::IsMouseHoveringRect({left - 1, top}, {far + 1, bottom + 2}))
    ImGui::SetTooltip("%s", words().c_str());
}

void draw_steady(const Lane& lane, Pins pins, float left, float right, float top, float bottom) {
  if (lane.is_pulled_up) pins.set(pins.floating(), Level::high);
  if (pins.floating().all(lane.pins)) {
    fill(left, std::floor((top + bottom) / 2), right, std::floor((top + bottom) / 2) + 1, colours::warning);
  } else if ((pins.undefined() - pins.floating()).any(lane.pins)) {
    fill(left, top, right, bottom, colours::faded(colours::error, 70));
  } else if (std::has_single_bit(lane.pins.bits())) {
    const bool high = pins.high().any(lane.pins);
    if (high) fill(left, top, right, bottom, colours::faded(colours::good, 26));
    fill(left, high ? top : bottom - 1, right, high ? top + 1 : bottom, colours::good);
  } else {
    fill(left, top, right, top + 1, colours::good);
    fill(left, bottom - 1, right, bottom, colours::good);
    if (right - left > em()) label_between(bus_value(pins), left, right, top, colours::text);
  }
}

/// From the first edge of its interval to the last.
std::pair<float, float> extent_of(const Mark& mark, const Plot& plot) {
  const auto& interval = mark.measurement;
  const Time first = interval ? std::min(interval->from, interval->to) : mark.time;
  const Time last = interval ? std::max(interval->from, interval->to) : mark.time;
  return {std::floor(plot.x_of(first)), std::floor(plot.x_of(last)) + 1};
}

/// None, if they are too many to tell apart.
std::vector<Mark> marks_in_view(const Timeline& timeline, const Plot& plot) {
  constexpr std::ptrdiff_t most_drawn = 12;
  const auto& marks = timeline.marks();
  const auto first = std::ranges::lower_bound(marks, plot.begin, {}, &Mark::time);
  const auto last = std::ranges::upper_bound(marks, plot.end(), {}, &Mark::time);
  if (last - first > most_drawn) return {};
  // A mark stands at the end of its cycle, so its interval can be in view when it is not.
  std::vector<Mark> near(first - std::min(first - marks.begin(), most_drawn),
                         last + std::min(marks.end() - last, most_drawn));
  std::erase_if(near, [&](const Mark& mark) {
    const auto [left, right] = extent_of(mark, plot);
    return left > plot.max.x || right < plot.min.x;
  });
  return near;
}

float flag_width(const std::string& text) { return ImGui::CalcTextSize(text.c_str()).x + 8; }

void draw_flag(const std::string& text, float left, float top, ImU32 colour) {
  fill(left, top, left + flag_width(text), top + em() + 1, colour);
  ImGui::GetWindowDrawList()->AddText({left + 4, top}, colours::well, text.c_str());
}

/// A bar over the interval, with the words after it or else before it. False if the row has no room.
bool label_mark(const Mark& mark, const Plot& plot, LabelRow& row, float top) {
  const auto& interval = mark.measurement;
  const std::string text =
      interval ? fmt::format("{}: {}, limit {}", interval->symbol, to_string(interval->to - interval->from),
                             to_string(interval->required))
               : std::string(to_string(mark.rule));
  const float left = std::max(extent_of(mark, plot).first, plot.min.x);
  const float right = std::min(extent_of(mark, plot).second, plot.max.x);
  const float width = flag_width(text);
  const float whole = right - left + width + 2;
  float x = 0;
  if (width < right - left && row.take(left, right - left)) {
    x = std::floor((left + right - width) / 2);
  } else if (row.take(left, whole)) {
    x = right;
  } else if (row.take(right - whole, whole)) {
    x = left - width;
  } else {
    return false;
  }
  const ImU32 colour = colours::of(mark.severity);
  fill(left, top + std::floor(em() / 2), right, top + std::floor(em() / 2) + 2, colour);
  for (const float edge : {left, right - 1}) fill(edge, top, edge + 1, top + em() + 1, colour);
  draw_flag(text, x, top, colour);
  return true;
}

std::vector<Time> ticks_of(const Plot& plot) {
  const Duration least = scale(plot.span, 10 * em() / plot.width());
  Duration step{1};
  for (int turn = 0; step < least; ++turn) step = turn % 3 == 1 ? step * 5 / 2 : step * 2;
  std::vector<Time> ticks;
  for (Time tick{plot.begin.time_since_epoch() / step * step - step}; tick < plot.end(); tick += step)
    ticks.push_back(tick);
  return ticks;
}

/// A outside to the left and B to the right, or the other way round, so that they leave each other room.
void label_cursors(const Cursors& cursors, const Plot& plot, LabelRow& row, float top) {
  const auto& [a, b] = cursors.times;
  const auto place = [&](const std::string& text, std::initializer_list<float> lefts) {
    const auto* left = std::ranges::find_if(lefts, [&](float x) { return row.take(x, flag_width(text)); });
    if (left != lefts.end()) draw_flag(text, *left, top, colours::accent);
  };
  for (std::size_t index = 0; index < cursors.times.size(); ++index) {
    const std::optional<Time> time = cursors.times.at(index);
    if (!time) continue;
    const std::string name = Cursors::names.at(index);
    const float x = std::floor(plot.x_of(*time));
    const bool is_later = a && b && (index == 1) == (*b >= *a);
    is_later ? place(name, {x, x - flag_width(name)}) : place(name, {x - flag_width(name), x});
  }
  if (!a || !b) return;
  const std::string apart = to_string(std::chrono::abs(*b - *a));
  const float left = std::floor(plot.x_of(std::min(*a, *b)));
  const float right = std::floor(plot.x_of(std::max(*a, *b)));
  const float width = flag_width(apart);
  place(apart, {std::floor((left + right - width) / 2), right + 1.5F * em(), left - 1.5F * em() - width});
}

}  // namespace

void draw_ruler(const Cursors& cursors, const Plot& plot, float top) {
  LabelRow row(plot.min.x, plot.max.x);
  label_cursors(cursors, plot, row, top);
  for (const Time tick : ticks_of(plot)) {
    const float x = std::floor(plot.x_of(tick));
    const std::string text = to_string(tick);
    if (!row.take(x, flag_width(text))) continue;
    fill(x, top, x + 1, top + lane_height(), colours::line);
    ImGui::GetWindowDrawList()->AddText({x + 4, top}, colours::faint, text.c_str());
  }
}

void draw_grid(const Plot& plot) {
  for (const Time tick : ticks_of(plot)) draw_instant(plot, tick, colours::faded(colours::line, 120));
}

void draw_instant(const Plot& plot, Time time, ImU32 colour) {
  const float x = std::floor(plot.x_of(time));
  fill(x, plot.min.y, x + 1, plot.max.y, colour);
}

void draw_lanes(const Levels& levels, const std::vector<Lane>& lanes, const Plot& plot, float top) {
  const std::vector<Column> columns = columns_of(levels, plot);
  const float first_x = plot.x_of(levels.begin());
  const float last_x = plot.x_of(levels.end()) + 1;
  for (const Lane& lane : lanes) {
    const float bottom = std::floor(top + em());
    for (std::size_t first = 0, next = 0; first < columns.size(); first = next) {
      const bool moving = columns[first].moved.any(lane.pins);
      while (next < columns.size() && columns[next].moved.any(lane.pins) == moving) ++next;
      const float left = std::max(plot.min.x + static_cast<float>(first), std::floor(first_x));
      const float right = std::min(plot.min.x + static_cast<float>(next), std::floor(last_x));
      if (moving) {
        fill(left, std::floor(top), std::max(right, left + 1), bottom,
             colours::faded(colours::good, next - first > 2 ? 150 : 255));
      } else if (right > left) {
        draw_steady(lane, columns[first].after, left, right, std::floor(top), bottom);
      }
    }
    top += lane_height();
  }
}

void draw_cycles(const std::deque<Cycle>& cycles, const Vocabulary& vocabulary, const Plot& plot, float top) {
  const auto ended_by = [&](Time time) -> std::size_t {
    return std::ranges::upper_bound(cycles, time, {}, &Cycle::end) - cycles.begin();
  };
  std::size_t index = ended_by(plot.begin);
  if (index > 0) --index;
  while (index < cycles.size() && cycles[index].start < plot.end()) {
    const std::size_t first = index;
    const Cycle& cycle = cycles[index];
    // Cycles that end within a few pixels of each other are drawn as one burst.
    const Duration blur = scale(plot.span, 5 / plot.width());
    for (std::size_t next = index + 1; next > index;) {
      index = next;
      next = ended_by(std::min(cycles[index - 1].end + blur, plot.end()));
    }
    const float left = std::floor(plot.x_of(cycle.start));
    const float right = std::max(left + 2, plot.x_of(cycles[index - 1].end));
    // A bus scan, or another device's traffic, is no fault.
    const bool is_foreign = vocabulary.is_backpack(cycle.chip) && cycle.outcome == Outcome::ignored;
    const bool lost = cycle.outcome != Outcome::executed && cycle.outcome != Outcome::first_nibble;
    const ImU32 colour = is_foreign ? colours::faint : lost ? colours::error : colours::accent;
    const float limit = index < cycles.size() ? std::floor(plot.x_of(cycles[index].start)) - 2 : plot.max.x;
    const bool is_whole_byte = index - first == 1 && cycle.outcome != Outcome::first_nibble;
    const std::string brief = is_whole_byte ? fmt::format("{:02X}", cycle.value) : "";
    draw_box(plot, left, right, limit, top, colour, brief, [&] {
      const bool is_byte = vocabulary.is_backpack(cycle.chip);
      if (index - first > 1) return fmt::format("{} {}", index - first, is_byte ? "bytes" : "cycles");
      return vocabulary.describe(cycle);
    });
  }
}

void draw_marks(const Timeline& timeline, const Plot& plot) {
  for (const Mark& mark : marks_in_view(timeline, plot)) {
    const auto [left, right] = extent_of(mark, plot);
    const ImU32 colour = colours::of(mark.severity);
    fill(left, plot.min.y, right, plot.max.y, colours::faded(colour, 24));
    for (const float edge : {left, right - 1})
      fill(edge, plot.min.y, edge + 1, plot.max.y, colours::faded(colour, 110));
  }
}

void draw_mark_labels(const Timeline& timeline, const Plot& band, Time playhead) {
  std::vector<Mark> marks = marks_in_view(timeline, band);
  std::ranges::stable_sort(marks, {},
                           [&](const Mark& mark) { return std::chrono::abs(mark.time - playhead); });
  std::vector rows(std::lround((band.max.y - band.min.y) / lane_height()), LabelRow(band.min.x, band.max.x));
  for (const Mark& mark : marks) {
    float top = band.min.y;
    for (LabelRow& row : rows) {
      if (label_mark(mark, band, row, std::floor(top))) break;
      top += lane_height();
    }
  }
  draw_mark_ticks(timeline,
                  {{band.min.x, band.max.y - 4}, {band.max.x, band.max.y - 1}, band.begin, band.span});
}

void draw_mark_ticks(const Timeline& timeline, const Plot& plot) {
  const auto& marks = timeline.marks();
  for (auto mark = std::ranges::lower_bound(marks, plot.begin, {}, &Mark::time);
       mark != marks.end() && mark->time <= plot.end();) {
    const float x = std::floor(plot.x_of(mark->time));
    fill(x, plot.min.y, x + 2, plot.max.y, colours::of(mark->severity));
    mark = std::ranges::upper_bound(std::next(mark), marks.end(), plot.time_at(x + 2), {}, &Mark::time);
  }
}

}  // namespace lcdsim
