// The edges around a finding, as an SVG picture.

#include <bit>

#include "reports/html/parts.hpp"
#include "reports/lanes.hpp"
#include "reports/markup.hpp"

namespace lcdsim::html {
namespace {

// In the picture's units, which are pixels on a phone.
constexpr double picture_width = 380;
constexpr double names_width = 46;
constexpr double row_height = 24;
constexpr double letter_width = 7.3;

struct TimeSpan {
  Time begin;
  Time end;

  Duration length() const { return end - begin; }
  void include(Time time) { *this = {std::min(begin, time), std::max(end, time)}; }
};

/// As many changes on either side as stay readable, up to the first long pause.
TimeSpan span_of_traffic(Time moment, std::span<const PinChange> changes) {
  constexpr std::ptrdiff_t most_changes = 40;
  constexpr std::ptrdiff_t fewest_changes = 4;
  auto last = std::ranges::upper_bound(changes, moment, {}, &PinChange::time);
  // A fault of the whole trace is shown where the traffic begins.
  if (last - changes.begin() < 2) last = changes.begin() + std::min<std::ptrdiff_t>(2, std::ssize(changes));
  auto first = --last;
  while (last - first < most_changes) {
    const Duration before = first > changes.begin() + 1 ? first->time - first[-1].time : Duration::max();
    const Duration after = last + 1 != changes.end() ? last[1].time - last->time : Duration::max();
    const Duration gap = std::min(before, after);
    if (gap == Duration::max() || (last - first >= fewest_changes && gap / 8 > last->time - first->time))
      break;
    before <= after ? --first : ++last;
  }
  return {first->time, last->time};
}

TimeSpan span_of_interval(const Measurement& measured, const std::optional<Cycle>& cycle) {
  TimeSpan span{measured.from, measured.from};
  span.include(measured.to);
  if (span.length() == Duration{} || measured.required / 16 < span.length())
    span.include(measured.from + measured.required);
  if (cycle && (span.length() == Duration{} || (cycle->end - cycle->start) / 16 < span.length())) {
    span.include(cycle->start);
    span.include(cycle->end);
  }
  return span;
}

class Drawing {
 public:
  Drawing(TimeSpan span, std::span<const PinChange> changes) : span_(span), changes_(changes) {}

  void add_interval(std::string_view kind, Time from, Time to, const std::string& words) {
    const double left = x_of(std::min(from, to));
    const double right = std::max(x_of(std::max(from, to)), left + 1);
    const double text_width = letter_width * static_cast<double>(words.size());
    add_text(std::min(left, picture_width - text_width), top_ + 11, "start", words);
    const bool goes_on = std::max(from, to) > span_.end;
    svg_ += fmt::format(R"(<path class="{}" d="M{:.1f} {}v8m0 -4H{:.1f}{}"/>)", kind, left, top_ + 14, right,
                        goes_on ? "m-6 -4l6 4l-6 4" : "m0 -4v8");
    top_ += row_height;
  }

  void add_band(Time from, Time to, std::size_t rows) {
    const double left = x_of(std::min(from, to));
    svg_ += fmt::format(R"(<rect class="band" x="{:.1f}" y="{}" width="{:.1f}" height="{}"/>)", left - 1,
                        top_, x_of(std::max(from, to)) - left + 2, row_height * static_cast<double>(rows));
  }

  void add_lane(const Lane& lane) {
    add_text(0, top_ + 17, "start", lane.name);
    const auto levels_of = [&](Pins pins) {
      return Pins().take(lane.pins, lane.is_pulled_up ? pins.set(pins.floating(), Level::high) : pins);
    };
    auto change = std::ranges::upper_bound(changes_, span_.begin, {}, &PinChange::time);
    if (change != changes_.begin()) --change;
    for (bool is_first = true; change != changes_.end() && change->time < span_.end; is_first = false) {
      const Pins levels = levels_of(change->pins);
      const auto next = std::find_if(change, changes_.end(),
                                     [&](const PinChange& each) { return levels_of(each.pins) != levels; });
      add_level(lane, levels, x_of(change->time), next == changes_.end() ? x_of(span_.end) : x_of(next->time),
                !is_first);
      change = next;
    }
    svg_ += fmt::format(R"(<path d="{}"/>)", std::exchange(path_, {}));
    top_ += row_height;
  }

  std::string finish(std::string_view description) {
    svg_ += fmt::format(R"(<path class="grid" d="M{} {}H{}"/>)", names_width, top_ + 2, picture_width);
    add_text(names_width, top_ + 15, "start", brief(span_.begin));
    add_text(picture_width, top_ + 15, "end", "+" + brief(span_.length()));
    return fmt::format(R"(<svg class="wave" viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>)",
                       picture_width, top_ + 20, escaped(description), svg_);
  }

 private:
  double x_of(Time time) const {
    const double share = std::clamp(to_seconds(time - span_.begin) / to_seconds(span_.length()), 0.0, 1.0);
    return names_width + (picture_width - 2 - names_width) * share;
  }

  void add_text(double x, double y, std::string_view anchor, std::string_view words) {
    svg_ +=
        fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="{}">{}</text>)", x, y, anchor, escaped(words));
  }

  void add_level(const Lane& lane, Pins levels, double left, double right, bool has_edge) {
    const double high = top_ + 5;
    const double low = top_ + row_height - 3;
    if (has_edge) path_ += fmt::format("M{:.1f} {}V{}", left, high, low);
    const auto line_at = [&](double y) { return fmt::format("M{:.1f} {}H{:.1f}", left, y, right); };
    if (levels.floating().all(lane.pins)) {
      svg_ += fmt::format(R"(<path class="open" d="{}"/>)", line_at((high + low) / 2));
    } else if ((levels.undefined() - levels.floating()).any(lane.pins)) {
      svg_ += fmt::format(R"(<rect class="unknown" x="{:.1f}" y="{}" width="{:.1f}" height="{}"/>)", left,
                          high, right - left, low - high);
    } else if (std::has_single_bit(lane.pins.bits())) {
      path_ += line_at(levels.high().any(lane.pins) ? high : low);
    } else {
      path_ += line_at(high) + line_at(low);
      const std::string value = bus_value(levels);
      if (right - left > letter_width * static_cast<double>(value.size()) + 3)
        add_text((left + right) / 2, top_ + 17, "middle", value);
    }
  }

  TimeSpan span_;
  std::span<const PinChange> changes_;
  double top_ = 0;
  std::string svg_;
  /// The lines of the lane in hand.
  std::string path_;
};

}  // namespace

std::string waveform_figure(const Report& report, const Finding& finding) {
  const Module& module = report.module.value();
  const auto [changes, is_behind_backpack] =
      report.waveforms ? report.waveforms->around(finding, module) : Waveforms::Edges{};
  if (changes.size() < 2) return "";
  const std::optional<Measurement>& measured = finding.measurement;
  TimeSpan span =
      measured ? span_of_interval(*measured, finding.cycle) : span_of_traffic(finding.first, changes);
  const Duration margin = std::max<Duration>(span.length() / (measured ? 4 : 12), 1ns);
  // Nothing is known of the pins beyond the changes that were kept.
  const Time last_known = changes.back().time + (changes.back().time == finding.first ? margin : Duration{});
  span = {std::max(span.begin - margin, changes.front().time), std::min(span.end + margin, last_known)};
  if (span.length() <= Duration{}) return "";

  Drawing drawing(span, changes);
  const std::vector<Lane> lanes = is_behind_backpack ? display_lanes_of(module) : lanes_of(module);
  std::string caption =
      is_behind_backpack ? "The display's pins, behind its backpack." : "The module's pins.";
  if (measured) {
    drawing.add_interval("required", measured->from, measured->from + measured->required,
                         "required " + brief(measured->required));
    drawing.add_interval("measured", measured->from, measured->to,
                         "measured " + brief(measured->to - measured->from));
    drawing.add_band(measured->from, measured->to, lanes.size());
  } else if (finding.first > changes.front().time) {
    drawing.add_band(finding.first, finding.first, lanes.size());
    caption += " The line marks the finding.";
  }
  for (const Lane& lane : lanes) drawing.add_lane(lane);
  return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", drawing.finish(caption), caption);
}

}  // namespace lcdsim::html
