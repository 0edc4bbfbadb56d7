#include "panels/optics/board_layout.hpp"

#include <array>
#include <cmath>

namespace lcdsim::artwork {
namespace {

// All in millimetres.
constexpr double clearance = 0.4;
constexpr double print_gap = 0.2;
constexpr double largest_print_dot = 0.22;
constexpr double least_header_margin = 1.5;
constexpr double pad_share_of_pitch = 0.72;

struct HoleSize {
  /// From each edge to its centre.
  double inset;
  double ring;
};
constexpr std::array<HoleSize, 2> hole_sizes{{{3.5, 5.2}, {2.5, 4.0}}};

/// Between the outline and the bezel.
Millimetres margins(const Body& body) {
  return {(body.outline.x - body.bezel.x) / 2, (body.outline.y - body.bezel.y) / 2};
}

/// Returns how much of each edge's ends the holes take.
double place_holes(const Body& body, BoardLayout& layout) {
  const Millimetres margin = margins(body);
  for (const auto [inset, ring] : hole_sizes) {
    const double corner = inset + ring / 2 + clearance;
    const double to_bezel = std::hypot(std::max(0.0, margin.x - inset), std::max(0.0, margin.y - inset));
    if (to_bezel < ring / 2 + clearance || std::min(body.outline.x, body.outline.y) < 3 * corner) continue;
    for (const double x : {-1.0, 1.0}) {
      for (const double y : {-1.0, 1.0})
        layout.holes.push_back(
            disc({x * (body.outline.x / 2 - inset), y * (body.outline.y / 2 - inset)}, ring));
    }
    return corner;
  }
  return 1;
}

/// Prints a header's labels beside their pads, all in one size.
class HeaderPrint {
 public:
  explicit HeaderPrint(const Body& body) : texts_(body.pin_names) {
    if (!texts_.empty()) return;
    texts_.resize(body.header_pins);
    texts_.back() = std::to_string(body.header_pins);
    texts_.front() = "1";
  }

  /// The size of a dot at which the longest label fits.
  double dot_within(double length, double height) const {
    const std::size_t longest = std::ranges::max(texts_, {}, &std::string::size).size();
    return std::min({largest_print_dot, length / Label::dots_along(longest), height / Label::glyph_height});
  }

  /// `side` is a unit step from a pad toward its label.
  void add(BoardLayout& layout, const Shape& pad, Millimetres side, double dot, bool is_turned) const {
    const std::string& text = texts_[layout.pads.size()];
    layout.pads.push_back(pad);
    if (text.empty() || dot <= 0) return;
    Millimetres size{dot * Label::dots_along(text.size()), dot * Label::glyph_height};
    if (is_turned) std::swap(size.x, size.y);
    const double start = pad.size.x / 2 + print_gap;
    layout.labels.push_back(
        {text, moved({pad.centre, size}, side.x * (start + size.x / 2), side.y * (start + size.y / 2)),
         is_turned});
  }

 private:
  std::vector<std::string> texts_;
};

void place_row(const Body& body, double corner, BoardLayout& layout) {
  const double margin = margins(body).y;
  const double room = body.outline.x - 2 * corner;
  const double pitch = std::min(usual_pin_pitch, room / body.header_pins);
  const double pad = std::min(pitch * pad_share_of_pitch, margin * 0.4);
  const double rim = std::min(1.0, margin * 0.12);
  const double left = corner + std::min(2.0, (room - pitch * body.header_pins) / 2) - body.outline.x / 2;
  const double below = margin - rim - pad - 2 * print_gap;
  const HeaderPrint print(body);
  const double level_dot = print.dot_within(pitch * 0.82, below);
  const double turned_dot = print.dot_within(below, pitch * 0.82);
  const bool is_turned = turned_dot > level_dot && level_dot < 0.8 * largest_print_dot;
  for (int pin = 0; pin < body.header_pins; ++pin) {
    print.add(layout, disc({left + (pin + 0.5) * pitch, rim + (pad - body.outline.y) / 2}, pad), {0, 1},
              is_turned ? turned_dot : level_dot, is_turned);
  }
}

void place_block(const Body& body, double corner, BoardLayout& layout) {
  const double margin = margins(body).x;
  const int length = body.header_pins / 2;
  const double pitch =
      std::min({usual_pin_pitch, (body.outline.y - 2 * corner) / (length + 0.5), margin * 0.4});
  const double beside = (margin - pitch * (1 + pad_share_of_pitch)) / 2 - print_gap - clearance;
  const double small_pad = pitch * 0.48;
  const HeaderPrint print(body);
  const double dot_beside = print.dot_within(beside, pitch * 0.82);
  const double dot_above = print.dot_within(pitch * 0.82, pitch - small_pad - 2 * print_gap);
  // On a narrow margin the labels go above smaller pads.
  const bool is_narrow = dot_above > dot_beside;
  const double pad = is_narrow ? small_pad : pitch * pad_share_of_pitch;
  const double dot = std::max(dot_above, dot_beside);
  for (int row = 0; row < length; ++row) {
    for (const double side : {-1.0, 1.0}) {
      const Millimetres centre{(margin - body.outline.x + side * pitch) / 2,
                               (row - (length - 1) / 2.0) * pitch};
      print.add(layout, disc(centre, pad), is_narrow ? Millimetres{0, -1} : Millimetres{side, 0}, dot, false);
    }
  }
}

}  // namespace

BoardLayout lay_out_board(const Body& body) {
  BoardLayout layout;
  const double corner = place_holes(body, layout);
  const bool is_row = body.header_rows == 1;
  if (body.header_pins == 0 || (is_row ? margins(body).y : margins(body).x) < least_header_margin)
    return layout;
  is_row ? place_row(body, corner, layout) : place_block(body, corner, layout);
  layout.pads.front().radius = 0;
  return layout;
}

}  // namespace lcdsim::artwork
