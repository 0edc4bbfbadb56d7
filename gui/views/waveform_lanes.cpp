#include "gui/views/waveform_lanes.hpp"

#include <bit>
#include <cmath>

namespace lcdsim {
namespace {

/// What the pins did within one column of pixels.
struct Column {
  PinSet moved;
  Pins after;
};

std::vector<Column> columns_of(const Timeline& timeline, const Plot& plot) {
  // Enough to show that a pin is busy, however far the view is zoomed out.
  constexpr std::size_t most_looked_at = 48;
  std::vector<Column> columns;
  std::size_t count = timeline.count_until(plot.begin);
  for (int pixel = 0; pixel < static_cast<int>(plot.width()); ++pixel) {
    const std::size_t next = timeline.count_until(plot.time_at(plot.min.x + static_cast<float>(pixel + 1)));
    const Pins before = timeline.pins_after(count);
    Column column{before.differences(timeline.pins_after(next)), timeline.pins_after(next)};
    for (std::size_t i = count; i < std::min(next, count + most_looked_at); ++i)
      column.moved |= before.differences(timeline[i].pins);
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

void draw_steady(const Lane& lane, Pins pins, float left, float right, float top, float bottom) {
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
    const std::uint8_t byte = pins.high().data();
    const bool nibble = pins.floating().all(low_nibble_pins);
    if (right - left > em())
      label_between(nibble ? fmt::format("{:X}", byte >> 4) : fmt::format("{:02X}", byte), left, right, top,
                    colours::text);
  }
}

void draw_mark(const Mark& mark, const Plot& plot, float top, std::array<float, 3>& rows_free_from) {
  const auto& interval = mark.measurement;
  const Time first = interval ? std::min(interval->from, interval->to) : mark.time;
  const Time last = interval ? std::max(interval->from, interval->to) : mark.time;
  if (first > plot.end() || last < plot.begin) return;
  const float left = std::floor(plot.x_of(first));
  const float right = std::floor(plot.x_of(last)) + 1;
  const ImU32 colour = colours::of(mark.severity);
  fill(left, top, right, plot.max.y, colours::faded(colour, 40));
  for (const float edge : {left, right - 1})
    fill(edge, top, edge + 1, plot.max.y, colours::faded(colour, 200));

  auto* row = std::ranges::find_if(rows_free_from,
                                   [&](float free_from) { return free_from <= std::max(left, plot.min.x); });
  if (row == rows_free_from.end()) return;
  const std::string text =
      interval ? fmt::format("{}: {}, limit {}", interval->symbol, to_string(interval->to - interval->from),
                             to_string(interval->required))
               : std::string(to_string(mark.rule));
  const float width = ImGui::CalcTextSize(text.c_str()).x + 8;
  const float y = std::floor(top + static_cast<float>(row - rows_free_from.begin()) * lane_height());
  const float x = std::min(right + 4, plot.max.x - width);
  fill(left, y + std::floor(em() / 2), right, y + std::floor(em() / 2) + 2, colour);
  fill(x, y, x + width, y + em() + 1, colour);
  ImGui::GetWindowDrawList()->AddText({x + 4, y}, colours::well, text.c_str());
  *row = x + width;
}

}  // namespace

std::vector<Lane> lanes_of(const Module& module) {
  const BusState& bus = module.bus();
  const PinSet side_pins{Pin::ps, Pin::c86, Pin::irs, Pin::fs, Pin::rv, Pin::red, Pin::green, Pin::blue};
  const bool serial = bus.layout.family == Family::serial;
  const PinSet hidden = bus.unwired | data_pins | side_pins | (serial ? PinSet{Pin::wr, Pin::rd} : PinSet{});
  std::vector<Lane> lanes;
  for (const PinSpec& spec : module.spec().pinout.pins) {
    if (!hidden.any(spec.pin)) lanes.push_back({spec.name, spec.pin});
  }
  if (serial) {
    lanes.insert(lanes.end(), {{"SCL", Pin::db6}, {"SI", Pin::db7}});
  } else {
    lanes.push_back({"DB", data_pins});
  }
  return lanes;
}

void draw_ruler(const Plot& plot, float top) {
  const Duration least = scale(plot.span, 10 * em() / plot.width());
  Duration step{1};
  for (int turn = 0; step < least; ++turn) step = turn % 3 == 1 ? step * 5 / 2 : step * 2;
  for (Time tick{plot.begin.time_since_epoch() / step * step - step}; tick < plot.end(); tick += step) {
    const float x = std::floor(plot.x_of(tick));
    fill(x, top, x + 1, plot.max.y, colours::faded(colours::line, 120));
    ImGui::GetWindowDrawList()->AddText({x + 4, top}, colours::faint, to_string(tick).c_str());
  }
}

void draw_lanes(const Timeline& timeline, const std::vector<Lane>& lanes, const Plot& plot, float top) {
  const std::vector<Column> columns = columns_of(timeline, plot);
  const float first_x = plot.x_of(timeline.begin());
  const float last_x = plot.x_of(timeline.end()) + 1;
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

void draw_cycles(const Timeline& timeline, const Plot& plot, float top) {
  const auto& cycles = timeline.cycles();
  const Vocabulary& vocabulary = timeline.head().spec().vocabulary;
  std::size_t index = timeline.cycles_until(plot.begin);
  if (index > 0) --index;
  while (index < cycles.size() && cycles[index].start < plot.end()) {
    const Cycle& cycle = cycles[index];
    // Cycles that end within a few pixels of each other are drawn as one.
    index =
        std::max(index + 1,
                 timeline.cycles_until(std::min(cycle.end + scale(plot.span, 3 / plot.width()), plot.end())));
    const float left = std::floor(plot.x_of(cycle.start));
    const float right = std::max(left + 2, plot.x_of(cycles[index - 1].end));
    const bool lost = cycle.outcome != Outcome::executed && cycle.outcome != Outcome::first_nibble;
    fill(left, top, right, top + em() + 2, colours::faded(lost ? colours::error : colours::accent, 90));

    const float room =
        (index < cycles.size() ? std::min(plot.x_of(cycles[index].start), plot.max.x) : plot.max.x) - 4;
    const float text_left = std::max(left, plot.min.x) + 3;
    if (room - text_left < 2.5F * em() || right < plot.min.x) continue;
    const ImVec4 clip{text_left, top, room, top + em() + 2};
    ImGui::GetWindowDrawList()->AddText(nullptr, 0, {text_left, top + 1}, colours::text,
                                        vocabulary.describe(cycle).c_str(), nullptr, 0, &clip);
  }
}

void draw_marks(const Timeline& timeline, const Plot& plot, float top) {
  constexpr std::ptrdiff_t most_labelled = 12;
  const auto& marks = timeline.marks();
  const auto first = std::ranges::lower_bound(marks, plot.begin, {}, &Mark::time);
  const auto last = std::ranges::upper_bound(marks, plot.end(), {}, &Mark::time);
  if (last - first > most_labelled) {
    draw_mark_ticks(timeline, {{plot.min.x, top - 4}, {plot.max.x, top - 1}, plot.begin, plot.span});
    return;
  }
  // A mark stands at the end of its cycle, so its interval can be in view when it is not.
  std::array<float, 3> rows_free_from{};
  const auto end = last + std::min(marks.end() - last, most_labelled);
  for (auto mark = first - std::min(first - marks.begin(), most_labelled); mark != end; ++mark)
    draw_mark(*mark, plot, top, rows_free_from);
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
