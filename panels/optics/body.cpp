#include "panels/optics/board_layout.hpp"
#include "panels/optics/canvas.hpp"
#include "panels/optics/renderer.hpp"

namespace lcdsim {
namespace artwork {
namespace {

constexpr Rgb solder_mask{0.006F, 0.105F, 0.040F};
constexpr Rgb gold{0.62F, 0.44F, 0.13F};
constexpr Rgb black_paint{0.013F, 0.013F, 0.015F};
constexpr Rgb white_plastic{0.70F, 0.70F, 0.67F};
constexpr Rgb glass_edge{0.13F, 0.16F, 0.15F};
constexpr Rgb silicon{0.02F, 0.02F, 0.03F};
constexpr Rgb polyimide{0.45F, 0.17F, 0.015F};
constexpr Rgb tin{0.50F, 0.51F, 0.53F};
constexpr Rgb silkscreen{0.90F, 0.92F, 0.88F};

void draw_plated_holes(Canvas& canvas, const std::vector<Shape>& rings) {
  for (const Shape& ring : rings) {
    canvas.paint(ring, gold);
    canvas.drill(disc(ring.centre, ring.size.x * 0.56));
  }
}

void draw_board(Canvas& canvas, const GlassSpec& glass) {
  const Body& body = glass.body;
  const Shape outline{{}, body.outline, 1.0};
  canvas.lay(outline, solder_mask * 1.7F);
  canvas.paint(grown(outline, -0.35), solder_mask);
  const BoardLayout layout = lay_out_board(body);
  draw_plated_holes(canvas, layout.holes);
  draw_plated_holes(canvas, layout.pads);
  const Shape bezel{{}, body.bezel, 0.9};
  canvas.paint(moved(grown(bezel, 0.2), 0.3, 0.6), {}, 0.75F, 1.4);
  canvas.paint(bezel, black_paint * 6);
  canvas.paint(moved(grown(bezel, -0.22), 0.1, 0.16), black_paint, 1, 0.3);
  const Shape window{{}, glass.window, 0.2};
  canvas.paint(moved(grown(window, 0.45), 0.08, 0.14), black_paint * 5, 1, 0.25);
  canvas.paint(grown(window, 0.32), black_paint * 0.3F, 1, 0.2);
  for (const Label& label : layout.labels) canvas.print(label, silkscreen);
}

void draw_tail(Canvas& canvas, const GlassSpec& glass) {
  const double ribbon_y = glass.body.outline.y / 2 - 1.2;
  canvas.paint({{0, ribbon_y}, {25.0, 2.6}, 0}, polyimide);
  for (int track = 0; track < 30; ++track)
    canvas.paint({{(track - 14.5) * 0.8, ribbon_y}, {0.36, 2.6}, 0}, gold, 0.7F);
}

/// The display's pins are clipped to the glass along the top, and the lamp's few stand in the lower corners.
void draw_pins(Canvas& canvas, const GlassSpec& glass) {
  const Body& body = glass.body;
  const double pitch = std::min(usual_pin_pitch, (body.outline.x - 3) / body.header_pins);
  const double length = std::min(3.4, (body.outline.y - glass.window.y) / 4);
  const int lamp_pins = body.header_pins / 6;
  const auto draw = [&](int pin, double side) {
    const Shape clip{
        {(pin - (body.header_pins - 1) / 2.0) * pitch, side * (body.outline.y - length - 0.4) / 2},
        {pitch * 0.45, length},
        pitch * 0.1};
    canvas.paint(moved(grown(clip, 0.12), 0.1, 0.12), {}, 0.8F, 0.3);
    canvas.paint(clip, tin);
    canvas.paint({clip.centre, {pitch * 0.14, length * 0.8}}, tin * 1.7F);
  };
  for (int pin = 0; pin < body.header_pins; ++pin) {
    draw(pin, -1);
    if (pin < lamp_pins || pin >= body.header_pins - lamp_pins) draw(pin, 1);
  }
}

void draw_frame(Canvas& canvas, const GlassSpec& glass) {
  const Millimetres size = glass.body.outline;
  const Shape frame{{}, size, 1.2};
  canvas.lay(frame, white_plastic * 0.75F);
  canvas.paint(moved(grown(frame, -0.3), -0.1, -0.15), white_plastic, 1, 0.3);
  const bool has_pins = glass.body.header_pins > 0;
  // The lower pane juts out toward the connector, and carries the chip.
  const double ledge = has_pins ? -1 : 1;
  const double pane_width = std::max(size.x - 2.4, glass.window.x + 1.8);
  const Shape lower_pane{{0, 2.0 * ledge}, {pane_width, size.y - 6.4}, 0.2};
  canvas.paint(moved(lower_pane, 0.15, 0.3), {}, 0.5F, 0.7);
  canvas.paint(lower_pane, glass_edge * 2.2F);
  canvas.paint({{}, {pane_width, glass.window.y + 4.5}, 0.2}, glass_edge);
  canvas.paint({{}, {glass.window.x + 1.4, glass.window.y + 1.4}, 0.6}, glass_edge * 0.3F);
  canvas.paint({{0, ledge * (glass.window.y / 2 + (has_pins ? 3.0 : 3.6))}, {9.0, 1.2}, 0.1}, silicon);
  has_pins ? draw_pins(canvas, glass) : draw_tail(canvas, glass);
}

}  // namespace
}  // namespace artwork

Image draw_body(const GlassSpec& glass, const Geometry& geometry, float room_light) {
  artwork::Canvas canvas(geometry);
  glass.body.bezel.x > 0 ? artwork::draw_board(canvas, glass) : artwork::draw_frame(canvas, glass);
  return canvas.develop(0.03F + 1.3F * room_light);
}

}  // namespace lcdsim
