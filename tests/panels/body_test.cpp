// What is drawn around the glass.

#include <cmath>

#include "panels/optics/board_layout.hpp"
#include "panels/optics/renderer.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::artwork;

namespace {

/// In millimetres. Negative where they overlap.
double gap_between(const Shape& a, const Shape& b) {
  const double radii = a.radius + b.radius;
  const double x = std::abs(a.centre.x - b.centre.x) - (a.size.x + b.size.x) / 2 + radii;
  const double y = std::abs(a.centre.y - b.centre.y) - (a.size.y + b.size.y) / 2 + radii;
  return (x > 0 && y > 0 ? std::hypot(x, y) : std::max(x, y)) - radii;
}

int pixels_where(const GlassSpec& glass, const Shape& area, bool (*wanted)(Pixel)) {
  const Geometry geometry(glass, 8);
  const Image body = draw_body(glass, geometry, 0.5F);
  int count = 0;
  for (int y = 0; y < body.height; ++y) {
    for (int x = 0; x < body.width; ++x) {
      const Millimetres point{(x - body.width / 2.0) / geometry.pixels_per_mm,
                              (y - body.height / 2.0) / geometry.pixels_per_mm};
      count += gap_between(area, {point, {}}) < 0 && wanted(body.at(x, y)) ? 1 : 0;
    }
  }
  return count;
}

}  // namespace

TEST_CASE("on every board the bezel, holes, pads and labels are clear of each other") {
  for (const ModuleSpec& spec : all_modules()) {
    const Body& body = spec.glass.body;
    if (body.bezel.x == 0) continue;
    INFO(spec.id);
    const BoardLayout layout = lay_out_board(body);
    CHECK(std::ssize(layout.pads) == body.header_pins);
    CHECK(layout.labels.size() == (body.pin_names.empty() ? 2 : body.pin_names.size()));
    // That one's bezel leaves 2.5 mm of board at most.
    CHECK(layout.holes.size() == (spec.id == "nhd-12232" ? 0 : 4));
    std::vector<Shape> shapes{{{}, body.bezel}};
    shapes.insert(shapes.end(), layout.holes.begin(), layout.holes.end());
    shapes.insert(shapes.end(), layout.pads.begin(), layout.pads.end());
    for (const Label& label : layout.labels) shapes.push_back(label.box);
    for (std::size_t index = 0; index < shapes.size(); ++index) {
      const Shape& shape = shapes[index];
      CHECK(std::abs(shape.centre.x) + shape.size.x / 2 < body.outline.x / 2);
      CHECK(std::abs(shape.centre.y) + shape.size.y / 2 < body.outline.y / 2);
      for (std::size_t other = 0; other < index; ++other) CHECK(gap_between(shape, shapes[other]) > 0.15);
    }
  }
}

TEST_CASE("pins are named in their datasheet's order") {
  const auto [id, pin, name] = GENERATE(table<const char*, int, const char*>({{"16x2", 1, "VSS"},
                                                                              {"20x4", 6, "E"},
                                                                              {"nhd-0440", 1, "DB7"},
                                                                              {"nhd-0440", 15, "E2"},
                                                                              {"lwm12864a", 15, "CS1"},
                                                                              {"nhd-12232", 1, "VDD"},
                                                                              {"nhd-240128", 8, "C/D"}}));
  const GlassSpec& glass = find_module(id).glass;
  const BoardLayout layout = lay_out_board(glass.body);
  const Label& label = layout.labels.at(pin - 1);
  CHECK(label.text == name);
  CHECK(gap_between(label.box, layout.pads[pin - 1]) < 0.5);
  CHECK(pixels_where(glass, label.box, [](Pixel pixel) { return pixel.r > 150 && pixel.b > 150; }) > 10);
}

TEST_CASE("the DOG modules have pins, and other chip-on-glass has a tail") {
  const auto [id, has_tail] = GENERATE(table<const char*, bool>(
      {{"dogm128", false}, {"dogm132", false}, {"dogs102", false}, {"nhd-c12864", true}}));
  const GlassSpec& glass = find_module(id).glass;
  CHECK((pixels_where(glass, {{}, glass.body.outline}, [](Pixel pixel) { return pixel.r > pixel.b + 60; }) >
         0) == has_tail);
}
