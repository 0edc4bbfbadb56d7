#include "gui/views/waveform_view.hpp"

#include <cmath>

namespace lcdsim {
namespace {

constexpr Duration narrowest = 1ns;
constexpr Duration widest = time_range / 4;

constexpr int rows_of_labels = 2;

float height_of_rows(std::size_t rows) { return std::floor(static_cast<float>(rows) * lane_height()); }

std::vector<std::string> row_names(const Module& module) {
  std::vector<std::string> names;
  for (const Lane& lane : lanes_of(module)) names.emplace_back(lane.name);
  if (module.backpack() != nullptr) names.emplace_back("Bytes");
  names.emplace_back("LCD");
  return names;
}

/// With the ruler.
float height_with(std::size_t rows) { return height_of_rows(rows + 1) + std::floor(em() / 2); }

}  // namespace

float WaveformView::height(const Document& document) {
  return height_with(row_names(document.module()).size() +
                     (document.timeline().marks().empty() ? 0 : rows_of_labels));
}

float WaveformView::height(const RawCapture& capture) { return height_with(capture.channels.size()); }

float WaveformView::least_height(std::size_t rows) { return height_with(rows); }

void WaveformView::perform(Action action, std::optional<Time> playhead) {
  const Time middle = playhead.value_or(begin_ + span_ / 2);
  switch (action) {
    case Action::zoom_in: zoom(0.5, middle); break;
    case Action::zoom_out: zoom(2, middle); break;
    case Action::zoom_to_fit: chosen_ = false; break;
    case Action::set_cursor_a: cursors_.times[0] = pointed_.value_or(middle); break;
    case Action::set_cursor_b: cursors_.times[1] = pointed_.value_or(middle); break;
    case Action::clear_cursors: cursors_ = {}; break;
    default: break;
  }
}

void WaveformView::zoom(double factor, Time around) {
  chosen_ = true;
  const Duration span = std::clamp(scale(span_, factor), narrowest, widest);
  begin_ =
      around - scale(std::clamp(around - begin_, Duration{}, span_), to_seconds(span) / to_seconds(span_));
  span_ = span;
}

void WaveformView::show(const Mark& mark) {
  followed_ = mark.time;
  if (!mark.measurement) {
    begin_ = mark.time - span_ / 2;
    return;
  }
  chosen_ = true;
  const auto [first, last] = std::minmax({mark.measurement->from, mark.measurement->to, mark.time});
  span_ = std::clamp<Duration>(4 * std::min(widest, std::max(last - first, mark.measurement->required)),
                               200ns, widest);
  begin_ = first + (last - first) / 2 - span_ / 2;
}

void WaveformView::show_cycles(const Document& document) {
  const auto& cycles = document.timeline().cycles();
  const std::size_t ended = document.timeline().cycles_until(document.time());
  if (ended == 0) return;
  const Cycle& cycle = cycles[ended - 1];
  // Behind a backpack, a strobe is as long as a byte or two of its bus.
  const int strobes = document.module().backpack() != nullptr ? 12 : 40;
  span_ = std::clamp(std::min(span_, strobes * std::min(widest / strobes, cycle.end - cycle.start)),
                     narrowest, widest);
  chosen_ = true;
  followed_.reset();
}

void WaveformView::follow(Time playhead) {
  const bool in_view = playhead > begin_ + span_ / 20 && playhead < begin_ + span_ - span_ / 20;
  if (followed_ != playhead && !in_view) begin_ = playhead - span_ / 2;
  followed_ = playhead;
}

void WaveformView::fit(const Levels& levels) {
  const Duration length = levels.end() - levels.begin();
  span_ = std::clamp(length + length / 25, narrowest, widest);
  begin_ = levels.begin() - length / 50;
}

void WaveformView::handle_pointer(const Levels& levels, const std::vector<Lane>& lanes, Frame& frame) {
  const ImGuiIO& io = ImGui::GetIO();
  const Plot& plot = frame.plot;
  if (!ImGui::IsItemHovered() && !ImGui::IsItemActive() && !ImGui::IsItemDeactivated()) return;
  const Time time = plot.time_at(io.MousePos.x);
  const Duration reach = scale(span_, em() / 2 / plot.width());
  const float row = (io.MousePos.y - frame.rows_top) / lane_height();
  const bool is_on_lane = row >= 0 && row < static_cast<float>(lanes.size());
  pointed_ =
      nearest_edge(levels, is_on_lane ? lanes[static_cast<std::size_t>(row)].pins : all_pins, time, reach);

  if (io.MouseWheel != 0) zoom(std::pow(0.7, std::clamp(io.MouseWheel, -3.0F, 3.0F)), time);
  if (ImGui::IsMouseClicked(ImGuiMouseButton_Right)) dragged_cursor_ = cursors_.taken_at(time, reach);
  if (ImGui::IsMouseDown(ImGuiMouseButton_Right)) cursors_.times.at(dragged_cursor_) = pointed_;
  if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left)) {
    chosen_ = true;
    begin_ = std::clamp(begin_ - scale(span_, io.MouseDelta.x / plot.width()), levels.begin() - span_,
                        levels.end());
  }
  if (was_clicked_in_place()) frame.clicked = time;
}

WaveformView::Frame WaveformView::draw_frame(const Levels& levels, const std::vector<Lane>& lanes,
                                             const std::vector<std::string>& names, float band, float height,
                                             const std::function<void(const Frame&)>& draw_more) {
  const ImVec2 origin = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  float gutter = 3.6F * em();
  for (const std::string& name : names) gutter = std::max(gutter, ImGui::CalcTextSize(name.c_str()).x + em());
  gutter = std::floor(std::min(gutter, width / 3));
  const float head = height_of_rows(1) + 2 + band;
  ImGui::GetWindowDrawList()->AddRectFilled(origin, {origin.x + width, origin.y + height}, colours::well);

  ImGui::SetCursorScreenPos({origin.x, origin.y + head});
  ImGui::BeginChild("rows", {width, std::max(height - head, 1.0F)}, false,
                    ImGuiWindowFlags_NoScrollWithMouse);
  const ImVec2 rows{std::max(ImGui::GetContentRegionAvail().x, 2 * gutter), height_of_rows(names.size())};
  Frame frame{{{origin.x + gutter, origin.y + head}, {origin.x + rows.x, origin.y + height}, begin_, span_},
              origin.y + head - band,
              ImGui::GetCursorScreenPos().y};
  // Over the names, the wheel scrolls.
  ImGui::InvisibleButton("names", {gutter, rows.y});
  if (ImGui::IsItemHovered() && ImGui::GetIO().MouseWheel != 0)
    ImGui::SetScrollY(ImGui::GetScrollY() - ImGui::GetIO().MouseWheel * lane_height());
  ImGui::SameLine(0, 0);
  ImGui::InvisibleButton("waveform", {rows.x - gutter, rows.y});
  pointed_.reset();
  handle_pointer(levels, lanes, frame);

  const Plot& plot = frame.plot;
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  for (std::size_t row = 0; row < names.size(); ++row) {
    canvas.AddText({origin.x + 6, frame.rows_top + height_of_rows(row)}, colours::faint,
                   shortened(names[row], gutter - 8).c_str());
  }
  canvas.PushClipRect(plot.min, plot.max, true);
  draw_grid(plot);
  draw_lanes(levels, lanes, plot, frame.rows_top);
  if (draw_more) draw_more(frame);
  for (const std::optional<Time>& cursor : cursors_.times) {
    if (cursor) draw_instant(plot, *cursor, colours::accent);
  }
  canvas.PopClipRect();
  ImGui::EndChild();
  ImGui::SetCursorScreenPos({plot.min.x, origin.y});
  ImGui::InvisibleButton("ruler", {plot.width(), head});
  handle_pointer(levels, {}, frame);
  draw_ruler(cursors_, plot, origin.y + 2);
  return frame;
}

void WaveformView::draw(Document& document, float height) {
  const Timeline& timeline = document.timeline();
  // Until the user has chosen a view, it holds the whole trace.
  if (!chosen_) {
    fit(timeline);
    followed_ = document.time();
  }
  follow(document.time());
  if (height < least_height(1)) return;

  const int label_rows = timeline.marks().empty() || height < height_with(3) ? 0
                         : height < height_with(7) && height < WaveformView::height(document) - 1
                             ? 1
                             : rows_of_labels;
  const Module& module = document.module();
  const std::vector<Lane> lanes = lanes_of(module);
  const Frame frame = draw_frame(
      timeline, lanes, row_names(module), height_of_rows(label_rows), height, [&](const Frame& rows) {
        const Vocabulary& vocabulary = module.spec().vocabulary;
        std::size_t row = lanes.size();
        if (module.backpack() != nullptr)
          draw_cycles(timeline.backpack_bytes(), vocabulary, rows.plot,
                      rows.rows_top + height_of_rows(row++));
        draw_cycles(timeline.cycles(), vocabulary, rows.plot, rows.rows_top + height_of_rows(row));
        draw_marks(timeline, rows.plot);
        draw_instant(rows.plot, document.time(), colours::text);
      });
  const Plot& plot = frame.plot;
  draw_mark_labels(timeline, {{plot.min.x, frame.band_top}, {plot.max.x, plot.min.y}, plot.begin, plot.span},
                   document.time());
  if (!frame.clicked) return;
  document.go_to(*frame.clicked);
  followed_ = document.time();
}

void WaveformView::draw(const RawCapture& capture, float height) {
  if (!chosen_) fit(capture);
  if (height < least_height(1)) return;
  std::vector<Lane> lanes;
  std::vector<std::string> names;
  for (const RawCapture::Channel& channel : capture.channels) {
    lanes.push_back({channel.name, channel.line});
    names.push_back(fmt::format("{}: {} edge{}", channel.name, channel.edges, channel.edges == 1 ? "" : "s"));
  }
  draw_frame(capture, lanes, names, 0, height, {});
}

void draw_scrubber(Document& document, float width) {
  const Timeline& timeline = document.timeline();
  const ImVec2 origin = ImGui::GetCursorScreenPos();
  const ImVec2 size{std::max(width, em()), em()};
  const Plot plot{origin,
                  {origin.x + size.x - 1, origin.y + size.y},
                  timeline.begin(),
                  std::max(timeline.end() - timeline.begin(), narrowest)};
  ImGui::InvisibleButton("scrubber", size);
  const bool dragged =
      ImGui::IsItemActivated() || (ImGui::IsItemActive() && ImGui::GetIO().MouseDelta.x != 0);
  if (dragged) document.go_to(plot.time_at(ImGui::GetMousePos().x));

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(plot.min, plot.max, colours::line, 3);
  canvas.AddRectFilled(plot.min, {plot.x_of(document.time()), plot.max.y},
                       colours::faded(colours::accent, 110), 3);
  draw_mark_ticks(timeline, {{plot.min.x, origin.y + size.y * 0.65F}, plot.max, plot.begin, plot.span});
  canvas.AddCircleFilled({plot.x_of(document.time()), origin.y + size.y / 2}, size.y * 0.5F, colours::text);
}

}  // namespace lcdsim
