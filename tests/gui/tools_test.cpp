// The window's cursors, search, layout and RAM views.

#include <thread>

#include "gui/model/cursors.hpp"
#include "gui/model/document.hpp"
#include "gui/model/instructions.hpp"
#include "gui/model/label_row.hpp"
#include "gui/model/layout.hpp"
#include "gui/model/ram_areas.hpp"
#include "gui/model/tilt_drag.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// A file, read to its end.
struct Opened : Scratch {
  explicit Opened(const std::string& text) {
    write("input", text);
    document = std::make_unique<Document>(ViewOptions{{.input = path("input")}}, [] {});
    for (; document->is_loading(); document->update({})) std::this_thread::sleep_for(1ms);
  }

  std::unique_ptr<Document> document;
};

std::string running_script(std::string_view module, std::string_view statements) {
  return fmt::format("lcdsim-script 1\nmodule {}\nstart running\n{}", module, statements);
}

const char* const two_squares =
    "$timescale 1us $end $var wire 1 a left $end $var wire 1 b right $end $var wire 1 c idle $end "
    "$enddefinitions $end\n#0 0a 0b 0c\n#100 1a\n#130 1b\n#350 0a\n#1000\n";

}  // namespace

TEST_CASE("a capture that is not recognised keeps its channels, on whose edges the cursors land") {
  const Opened opened(two_squares);
  REQUIRE_FALSE(opened.document->is_ready());
  REQUIRE(opened.document->raw() != nullptr);
  const RawCapture& raw = *opened.document->raw();
  REQUIRE(raw.channels.size() == 3);
  CHECK(raw.channels[0].name == "left");
  CHECK(raw.channels[0].edges == 2);
  CHECK(raw.facts.at(1) == "Nothing moves on idle.");

  CHECK(nearest_edge(raw, all_pins, Time{120us}, 50us) == Time{130us});
  CHECK(nearest_edge(raw, raw.channels[0].line, Time{120us}, 50us) == Time{100us});
  CHECK(nearest_edge(raw, all_pins, Time{250us}, 50us) == Time{250us});
  CHECK(Opened("lcdsim-script 1\nnonsense\n").document->raw() == nullptr);
}

TEST_CASE("two cursors measure the time between them") {
  Cursors cursors;
  CHECK(cursors.reading().empty());
  cursors.times.at(cursors.taken_at(Time{1250us}, 1us)) = Time{1250us};
  CHECK(cursors.taken_at(Time{1251us}, 1us) == 0);
  cursors.times.at(cursors.taken_at(Time{1ms}, 1us)) = Time{1ms};
  CHECK(cursors.reading() == "A at 1.25 ms, B at 1 ms: 250 us apart (4 kHz)");
  CHECK(cursors.taken_at(Time{1100us}, 1us) == 1);
  cursors.times = {Time{50'210ms}, Time{50'210ms}};
  CHECK(cursors.reading() == "A at 50.21 s, B at 50.21 s: 0 ns apart");
}

TEST_CASE("a label is left out where it would cover another or pass the end") {
  LabelRow row(0, 100);
  CHECK(row.take(40, 20));
  CHECK_FALSE(row.take(30, 11));
  CHECK_FALSE(row.take(0, 100));
  CHECK_FALSE(row.take(90, 11));
  CHECK(row.take(30, 10));
}

TEST_CASE("the next finding and the next match wrap round") {
  const Opened opened(running_script(
      "nhd-c12864", "timing setup=1us pulse=10ns hold=1us gap=7us\ncmd 0xB1 0x10 0xB2\nwait 1ms\n"));
  Document& document = *opened.document;
  const Timeline& timeline = document.timeline();
  const auto& cycles = timeline.cycles();
  REQUIRE(cycles.size() == 3);
  document.step_finding(true);
  CHECK(document.time() <= cycles[0].end);
  document.go_to(timeline.begin());
  document.step_finding(false);
  CHECK(document.time() >= cycles[2].start);

  CHECK(find_instruction(timeline, "PAGE", cycles[0].end, true) == &cycles[2]);
  CHECK(find_instruction(timeline, "page", cycles[2].end, true) == &cycles.front());
  CHECK(find_instruction(timeline, "page", cycles[2].end, false) == &cycles.front());
  CHECK(find_instruction(timeline, "page", cycles[0].end, false) == &cycles[2]);
  CHECK(find_instruction(timeline, "no such words", Time{}, true) == nullptr);
}

TEST_CASE("the display keeps its room whatever was dragged") {
  CHECK(side_width({}, 90) == 29);
  CHECK(side_width({.side = 50}, 90) == 50);
  CHECK(side_width({.side = 50}, 41) == 41 - 18);
  CHECK(waveform_height({}, 50, 16, 8) == 16);
  CHECK(waveform_height({.waveform = 5}, 50, 16, 8) == 5);
  CHECK(waveform_height({.waveform = 16}, 12, 16, 8) == 4);
  CHECK(waveform_height({.waveform = 16}, 6, 16, 8) == 0);
}

TEST_CASE("a waveform that was dragged shut still shows an unrecognised capture's channels") {
  CHECK(waveform_height({.waveform = 1}, 50, 16, 11, 9) == 9);
  CHECK(waveform_height({.waveform = 12}, 50, 16, 11, 9) == 12);
  CHECK(waveform_height({.waveform = 1}, 50, 4, 11, 9) == 4);
}

TEST_CASE("the window opens at the size that it had, at any zoom") {
  const float zoom = GENERATE(1.0F, 1.1F, 1.33F, 1.5F, 2.75F);
  for (const int length : {420, 640, 861})
    CHECK(zoomed_length(zoomed_length(length, zoom), 1 / zoom) == length);
  CHECK(opening_length(0, 640, 1360) == 1360);
  CHECK(opening_length(639, 640, 1360) == 640);
  CHECK(opening_length(700, 640, 1360) == 700);
}

TEST_CASE("the layout is remembered, and a file that cannot be used does no harm") {
  const Scratch scratch;
  const Layout layout{800, 600, 20.5, 9};
  save_layout(scratch.path("state/window"), layout);
  CHECK(scratch.read("state/window").starts_with("lcdsim-window 1\n"));
  CHECK(load_layout(scratch.path("state/window")) == layout);

  for (const char* text :
       {"", "\xFF\xFE", "lcdsim-window 2\nside 20\n", "lcdsim-window 1\nside -3\nwidth 1e30\nheight nan"}) {
    scratch.write("bad", text);
    CHECK(load_layout(scratch.path("bad")) == Layout{});
  }
  CHECK_NOTHROW(save_layout(scratch.path("bad/window"), layout));
  CHECK(load_layout(scratch.path("bad/window")) == Layout{});
}

TEST_CASE("an HD44780's RAM is two lines of characters and eight glyphs") {
  const Opened opened(
      running_script("hd44780-16x2", "cmd 0x38 0xC0\ndata 0x48 0x69 0x01\ncmd 0x48\ndata 0x10 0x01\n"));
  const Module& module = opened.document->module();
  const std::vector<RamArea> areas = ram_areas(module, 0);
  REQUIRE(areas.size() == 2);
  CHECK((characters_in(areas[0], 1, module.spec()).substr(0, 3) == U"Hi\u00B7"));
  // Glyph 1 starts after five dots and a gap.
  const RamPicture picture(areas[1]);
  CHECK(picture.dots.width == 8 * 6 - 1);
  CHECK(picture.dots.at(6, 0));
  CHECK_FALSE(picture.dots.at(10, 0));
  CHECK(picture.dots.at(10, 1));
  CHECK(picture.addresses[6] == 8);
}

TEST_CASE("a T6963C's RAM is in rows as long as its areas, from their homes") {
  // Text at 0x1000 in rows of 40, whose codes are ASCII less 0x20; graphics at 0 in rows of 30.
  const Opened opened(running_script(
      "nhd-240128",
      "data 0x00 0x10\ncmd 0x40\ndata 40 0\ncmd 0x41\ndata 0 0\ncmd 0x42\ndata 30 0\ncmd 0x43\n"
      "data 0x4F 0x10\ncmd 0x24\ndata 0x21\ncmd 0xC0\n"));
  const Module& module = opened.document->module();
  const std::vector<RamArea> areas = ram_areas(module, 0);
  const std::u32string row = characters_in(areas.at(0), 1, module.spec());
  REQUIRE(row.size() == 40);
  CHECK((row.back() == U'A'));
  CHECK(areas.at(1).address(0, 127) == 127 * 30);
  CHECK(RamPicture(areas.at(1)).dots.height == 128);
}

TEST_CASE("with a T6963C's external character generator, no code is a letter of the ROM") {
  // Text at 0 in rows of 40, an "A" at its start, and CG RAM at 3 * 0x800.
  const Opened opened(running_script("nhd-240128",
                                     "data 0 0\ncmd 0x40\ndata 40 0\ncmd 0x41\ndata 0 0\ncmd 0x24\ndata "
                                     "0x21\ncmd 0xC0\ndata 3 0\ncmd 0x22 0x88\n"));
  const Module& module = opened.document->module();
  const std::vector<RamArea> areas = ram_areas(module, 0);
  CHECK((characters_in(areas.at(0), 0, module.spec()) == std::u32string(40, U'\u00B7')));
  const auto glyphs = std::ranges::find(areas, RamArea::Kind::glyphs, &RamArea::kind);
  REQUIRE(glyphs != areas.end());
  CHECK(glyphs->first == 0x1800);
  CHECK(glyphs->rows == 256);
}

TEST_CASE("each T6963C of a module has its own areas, as high as its part of the glass") {
  const Scratch scratch;
  scratch.write("two.json", R"({"version": 1, "id": "two", "chip": "t6963c", "dots": [128, 96],
    "map": [{"x": 0, "y": 0, "width": 128, "height": 64, "columns": 32},
            {"x": 0, "y": 64, "width": 128, "height": 32, "columns": 32}],
    "sizes": {"outline": [90, 90], "window": [70, 60], "dot": [0.48, 0.48], "pitch": [0.5, 0.5]},
    "optics": {"duty": 64, "bias": 9, "volts": "9V", "contrast-ratio": 5, "rise": "200ms", "fall": "200ms",
               "steepness": 1.1},
    "ratings": {"least-vdd": "4.5V", "most-vdd": "5.5V"}, "settings": {"ram": "8KB"}})");
  const Opened opened(running_script(std::string(scratch.path("two.json")),
                                     "chip 1\ndata 0 0x10\ncmd 0x40\ndata 22 0\ncmd 0x41\nchip 2\ndata 0 "
                                     "0x02\ncmd 0x40\ndata 32 0\ncmd 0x41\n"));
  INFO(opened.document->error());
  REQUIRE(opened.document->is_ready());
  const auto text_area = [&](std::size_t chip) {
    const RamArea area = ram_areas(opened.document->module(), chip).at(0);
    return std::vector{area.first, area.columns, area.rows};
  };
  CHECK(text_area(0) == std::vector{0x1000, 22, 8});
  CHECK(text_area(1) == std::vector{0x200, 32, 4});
}

TEST_CASE("a drag turns the module's face with the pointer") {
  CHECK(dragged_view({}, 5, 2.5) == ViewAngle{10, -20});
  CHECK(dragged_view({10, -20}, -100, -100) == ViewAngle{-75, 75});
}
