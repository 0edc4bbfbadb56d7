// Drives the real window under Xvfb.

#include <thread>

#include "gui/model/document.hpp"
#include "reports/formats.hpp"
#include "reports/text_report.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/outcome.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// Shell functions for a test's steps. Each waits for the window rather than for a fixed time.
const char* const helpers = R"sh(
  set -e
  export XDG_STATE_HOME=$PWD/state
  trap 'kill $viewer 2>/dev/null || true' EXIT
  title() { xdotool search --name ' - lcdsim$' getwindowname 2>/dev/null; }
  eventually() { for try in $(seq 1200); do "$@" && return; sleep 0.05; done; echo "never: $*; the title is: $(title)"; exit 1; }
  has_title() { title | grep -qF -- "$1"; }
  await() { eventually has_title "$1"; }
  view() { lcdsim view "$@" & viewer=$!; await lcdsim; xdotool mousemove 5 5; }
  click() { xdotool mousemove "$1" "$2" sleep 0.3 mousedown 1 sleep 0.3 mouseup 1 sleep 0.3; }
  drag() { xdotool mousemove "$1" "$2" sleep 0.3 mousedown 1 sleep 0.3 mousemove "$3" "$4" sleep 0.3 mouseup 1 sleep 0.3; }
  save() { xdotool key "$1"; eventually test -e lcdsim-001.png; mv lcdsim-001.png "$2"; }
)sh";

/// On a screen of exactly the window's size, so that places in the two are the same.
struct Desktop : Scratch {
  void perform(const std::string& steps) const {
    write("steps.sh", helpers + steps);
    const CommandResult result =
        run("LCDSIM_ZOOM=1 timeout 200 xvfb-run -a -s '-screen 0 1360x860x24 -noreset' bash steps.sh");
    INFO(result.out << result.err);
    REQUIRE(result.status == 0);
  }
  Image picture(std::string_view name) const { return decode_png(read(name)); }
};

/// The whole glass is written at 1 ms. A short strobe at 2 ms is the one finding.
const char* const script =
    "lcdsim-script 1\nmodule nhd-c12864\nstart running\ntiming setup=1us pulse=1us hold=1us gap=7us\nwait "
    "1ms\n"
    "cmd 0xB4 0x14 0x00\nrepeat 16\n data 0xFF\nend\nwait 810us\ntiming pulse=10ns\ncmd 0xE3\nwait "
    "991.99us\n";

int count_pixels(const Image& image, Rect area, bool (*wanted)(Pixel)) {
  int count = 0;
  for (int y = area.y; y < area.y + area.height; ++y) {
    for (int x = area.x; x < area.x + area.width; ++x) count += wanted(image.at(x, y)) ? 1 : 0;
  }
  return count;
}

}  // namespace

TEST_CASE("keys and clicks move through a trace, and the window shows what replay shows") {
  const Desktop desktop;
  desktop.write("a.lcd", script);
  desktop.perform(R"(
    lcdsim replay a.lcd --png replay.png >/dev/null || true
    view a.lcd;          await 'a.lcd at 3.001 ms'
    save s end.png
    xdotool key Home;    await 'at 0 ns'
    xdotool key Right;   await 'at 1.002 ms'
    xdotool key Right;   await 'at 1.012 ms'
    xdotool key Left;    await 'at 1.002 ms'
    xdotool key n;       await 'at 2.00101 ms'
    save shift+s finding.png
    xdotool key space;   await 'at 3.001 ms'
    click 1100 95;       await 'at 2.00101 ms'  # the finding in its list
    xdotool key End f;   await 'at 3.001 ms'
    save shift+s large.png
    click 684 452;       await 'at 1.072 ms'  # the dot at x = 64, written by the fifth data byte
    xdotool key f End;   await 'at 3.001 ms'
    click 589 579;       await 'at 1.50'  # the middle of the scrubber
    xdotool key End;     await 'at 3.001 ms'
    click 240 496        # the left end of the backlight slider
    save s dim.png
    xdotool key d;       save s dots.png
    xdotool key ctrl+q;  wait $viewer
  )");
  CHECK((desktop.picture("end.png").pixels == desktop.picture("replay.png").pixels));
  const Image large = desktop.picture("large.png");
  const auto is_dark = [](Pixel p) { return p.g < 110; };
  CHECK(count_pixels(large, {664, 432, 40, 40}, is_dark) > 40 * 40 / 2);
  CHECK(count_pixels(large, {380, 432, 40, 40}, is_dark) == 0);
  CHECK(count_pixels(desktop.picture("finding.png"), {0, 595, 1360, 235},
                     [](Pixel p) { return p.r > 240 && p.g < 120; }) > 1000);
  const Image lit = desktop.picture("end.png");
  CHECK(desktop.picture("dim.png").at(300, 300).g < lit.at(300, 300).g - 30);
  // 16 x 8 dots of 5 pixels across, less the gap between rows.
  CHECK(count_pixels(desktop.picture("dots.png"), {0, 0, lit.width, lit.height},
                     [](Pixel p) { return p.g > 200; }) == Approx(16 * 5 * 8 * 6.3).epsilon(0.05));
}

TEST_CASE("the window reloads, survives a bad file, and opens another") {
  const Desktop desktop;
  desktop.write("a.lcd", script);
  desktop.write("b.lcd", "lcdsim-script 1\nmodule nhd-0440\nwait 7ms\n");
  desktop.perform(R"(
    view a.lcd;                await 'a.lcd at 3.001 ms - '
    echo 'wait 1ms' >>a.lcd;   await 'a.lcd at 4.001 ms - '
    echo 'nonsense' >>a.lcd;   await 'a.lcd at 4.001 ms (error)'
    xdotool key Home;          await 'a.lcd at 0 ns (error)'
    xdotool key o sleep 1 type --delay 100 b.lcd
    xdotool sleep 0.3 key Return
    await 'b.lcd at 7 ms - '
  )");
}

TEST_CASE("the gallery opens an example") {
  Desktop().perform(R"(
    view;            await gallery
    sleep 1
    click 400 200;   await 'nhd-0440.lcd at'
    xdotool key g;   await gallery
  )");
}

TEST_CASE("the window follows a stream as it arrives") {
  const Desktop desktop;
  desktop.write("a.lcd", script);
  desktop.perform(R"(
    mkfifo pipe
    lcdsim view - <pipe & viewer=$!
    exec 3>pipe
    lcdsim convert a.lcd - >&3
    await 'standard input following'
    xdotool mousemove 5 5 key Home; await 'at 0 ns'
    xdotool key n;                await 'at 2.00101 ms'
    xdotool key End;              await following
    exec 3>&-;                    await 'at 3.001 ms'
  )");
}

TEST_CASE("a sketch can be watched until its window is closed") {
  Desktop().perform("'" LCDSIM_BINARY_DIR
                    R"(/firmware/examples/nhd_12232_sketch' --watch >report.txt & viewer=$!
    await 'nhd_12232_sketch running'
    eventually grep -q 'read-back ok' report.txt
    xdotool mousemove 5 5 key ctrl+q
    wait $viewer
    grep -q 'the window was closed' report.txt
  )");
}

TEST_CASE(
    "a click on a button changes the display, and what was done is saved as a scenario that repeats it") {
  const Desktop desktop;
  desktop.perform("counter='" LCDSIM_BINARY_DIR R"(/tests/counter_sketch'
    "$counter" --watch --vcd watched.vcd >report.txt & viewer=$!
    await 'counter_sketch running'
    printed() { eventually grep -q "$1" report.txt; }
    printed 'count 0'
    xdotool mousemove 5 5 key d sleep 1; save s before.png
    click 312 529;                 printed 'count 1'
    sleep 1;                       save s after.png
    xdotool key Right;             printed 'count 2'
    xdotool key Return;            printed 'count 3'
    click 1050 643
    xdotool type --delay 200 40
    xdotool sleep 0.3 key Return;  printed 'count 40'
    click 560 529
    xdotool key F5;                printed 'started at 40'
    xdotool sleep 1 key space;     await 'counter_sketch at'
    xdotool key t;                 eventually test -e lcdsim-001.scenario
    xdotool key ctrl+q;            wait $viewer
    "$counter" --scenario lcdsim-001.scenario --vcd repeated.vcd
  )");
  CHECK((desktop.picture("before.png").pixels != desktop.picture("after.png").pixels));
  CHECK_THAT(desktop.read("lcdsim-001.scenario"), ContainsSubstring("expect text \"Count 40\""));
  CHECK_THAT(desktop.read("lcdsim-001.scenario"), ContainsSubstring("\nset level "));
  const auto edges = [&](std::string_view name) {
    const std::string vcd = desktop.read(name);
    return vcd.substr(0, vcd.rfind("\n#"));
  };
  CHECK((edges("watched.vcd") == edges("repeated.vcd")));
}

TEST_CASE("a running program's report has the run's policy, and says what it leaves out") {
  const std::string sketch = LCDSIM_BINARY_DIR "/tests/counter_sketch";
  const std::vector<std::string> command{sketch, "--watch", "--waive", "busy", "--fail-on", "warning"};
  Document document(std::make_unique<LiveLink>(command, [] {}), [] {});
  const auto is_introduced = [&] { return document.is_ready() && document.link()->state().can_work; };
  for (; document.is_loading() && !is_introduced(); document.update({})) std::this_thread::sleep_for(1ms);
  REQUIRE(is_introduced());
  Report report = document.whole_report();
  CHECK(report.policy.waived == std::vector{Rule::busy});
  CHECK(report.policy.fail_on == Severity::warning);
  CHECK_THAT(to_text(report, {}, Detail::usual), ContainsSubstring("run with --html"));
  report.error = "a step failed\n  its difference";
  CHECK_THAT(to_html(report), ContainsSubstring("run with --html") &&
                                  ContainsSubstring("<pre>a step failed&#10;  its difference</pre>"));
}

#ifdef LCDSIM_WITH_AVR
TEST_CASE("the window runs a sketch with the settings beside it, and shows why one does not build") {
  Desktop().perform("cp -r '" LCDSIM_SOURCE_DIR R"(/tests/hosts/live/programs/counter' .
    export XDG_CACHE_HOME=$PWD/cache
    view counter;                        await 'counter.ino running'
    echo nonsense >>counter/counter.ino; await '(error)'
  )");
}

TEST_CASE("a watched sketch is built and run again when it is saved") {
  Desktop().perform("cp -r '" LCDSIM_SOURCE_DIR R"(/examples/hello' .
    export XDG_CACHE_HOME=$PWD/cache
    lcdsim run hello --watch >report.txt & viewer=$!
    await 'hello.ino running'
    xdotool mousemove 5 5
    sed -i 's/Hello, world/Good evening/' hello/hello.ino
    saved_new_text() { rm -f lcdsim-*.scenario; xdotool key t sleep 0.5; grep -qs 'Good evening' lcdsim-*.scenario; }
    eventually saved_new_text
    xdotool key ctrl+q;  wait $viewer
  )");
}
#endif

TEST_CASE("a capture with nameless channels is identified, and a wire can be chosen again") {
  const Desktop desktop;
  desktop.perform(R"(
    lcdsim modules 16x2 --script >a.lcd
    lcdsim convert a.lcd - | awk '/^.comment/ {next} /^.var/ {$5 = "probe" NR} 1' >a.vcd
    view a.vcd;   await 'a.vcd at'
    save shift+s sound.png
    xdotool key o sleep 1
    click 1133 379   # 'not' for RS
    click 203 680    # Open
    sleep 1;      save shift+s inverted.png
  )");
  const auto is_amber = [](Pixel p) { return p.r > 230 && p.g > 180 && p.b < 100; };
  const Rect banner_edge{10, 38, 3, 200};
  CHECK(count_pixels(desktop.picture("sound.png"), banner_edge, is_amber) == 0);
  CHECK(count_pixels(desktop.picture("inverted.png"), banner_edge, is_amber) > 0);
}

TEST_CASE("the window saves its report, copies its diagnosis, and saves and searches its instructions") {
  const Desktop desktop;
  desktop.write("a.lcd", script);
  desktop.write("lcdsim-001.html", "mine");
  desktop.write("paste.py", R"(import ctypes, sys
sdl = ctypes.CDLL("libSDL2-2.0.so.0")
sdl.SDL_VideoInit(None)
sdl.SDL_GetClipboardText.restype = ctypes.c_char_p
sys.stdout.buffer.write(sdl.SDL_GetClipboardText())
)");
  desktop.perform(R"(
    lcdsim replay a.lcd --list | grep '^ *[0-9.]* ms  ' >listed.txt
    lcdsim replay a.lcd >printed.txt || true
    view a.lcd;      await 'at 3.001 ms'
    pasted() { python3 paste.py >pasted.txt && test -s pasted.txt; }
    xdotool key c;   eventually pasted
    xdotool key h;   eventually test -e lcdsim-002.html
    xdotool key e;   eventually test -e lcdsim-001.txt
    xdotool key slash sleep 1 type --delay 100 0xb4
    xdotool sleep 0.3 key Return;  await 'at 1.002 ms'
  )");
  CHECK(desktop.read("lcdsim-001.html") == "mine");
  CHECK_THAT(desktop.read("lcdsim-002.html"), ContainsSubstring("pulse-width") && ContainsSubstring("<svg"));
  CHECK(desktop.read("pasted.txt") == desktop.read("printed.txt"));
  CHECK(desktop.read("lcdsim-001.txt") == desktop.read("listed.txt"));
}

TEST_CASE("a drag tilts the module as the view setting does, and V undoes it") {
  const Desktop desktop;
  desktop.write("a.lcd", script);
  desktop.perform(R"(
    lcdsim replay a.lcd --png flat.png >/dev/null || true
    lcdsim replay a.lcd --set view=20,-40 --png set.png >/dev/null || true
    view a.lcd;            await 'at 3.001 ms'
    drag 400 300 550 375;  save s dragged.png  # ten lines right and five down
    xdotool key v;         save s straight.png
  )");
  CHECK((desktop.picture("dragged.png").pixels == desktop.picture("set.png").pixels));
  CHECK((desktop.picture("straight.png").pixels == desktop.picture("flat.png").pixels));
}

TEST_CASE("a double click straightens the module and picks no dot") {
  const Desktop desktop;
  desktop.write("a.lcd", script);
  desktop.perform(R"(
    view a.lcd;            await 'at 3.001 ms'
    xdotool key f;         save s flat.png
    drag 400 300 550 375;  save s tilted.png
    # A busy machine may see two single clicks, which do nothing to a tilted module.
    straighten() {
      xdotool mousemove 684 452 sleep 0.5 mousedown 1 sleep 0.08 mouseup 1 sleep 0.08 mousedown 1 sleep 0.5 mouseup 1 sleep 0.5
      save s after.png
      ! cmp -s tilted.png after.png
    }
    eventually straighten
    has_title 'at 3.001 ms'
    click 684 452;         await 'at 1.072 ms'
  )");
  CHECK((desktop.picture("after.png").pixels == desktop.picture("flat.png").pixels));
}

TEST_CASE("the layout is remembered, and the least window shows the cause and the display") {
  const Desktop desktop;
  desktop.perform("cp '" LCDSIM_SOURCE_DIR R"(/traces/examples/blank.csv' .
    view blank.csv;  await 'blank.csv at'
    drag 911 400 500 400
    eventually grep -qs '^side 5' state/lcdsim/window
    xdotool search --name ' - lcdsim$' windowsize 640 420
    eventually grep -qs '^height 420' state/lcdsim/window
    xdotool key ctrl+q;  wait $viewer
    view blank.csv;  await 'blank.csv at'
    xdotool mousemove 990 225 sleep 0.3 key f sleep 0.3 key Escape sleep 0.3
    save shift+s small.png
  )");
  const Image small = desktop.picture("small.png");
  REQUIRE(small.width == 640);
  CHECK(count_pixels(small, {10, 38, 3, 100}, [](Pixel p) { return p.r > 240 && p.g < 120; }) > 100);
  CHECK(count_pixels(small, {0, 0, 640, 420}, [](Pixel p) { return p.g > p.b + 100; }) > 5000);
}

TEST_CASE("a capture that is not recognised shows its channels, and opens once it has a module") {
  Desktop().perform(R"(
    echo 'Time,RS,E,D4,D5,D6,D7' >a.csv
    printf '%s\n' 0,0,0,0,0,0,0 0.001,1,0,0,0,0,0 0.002,0,0,0,0,0,0 >>a.csv
    view a.csv;  await 'a.csv not recognised'
    click 900 56   # the list of modules
    click 900 106  # its first
    click 670 651;  await 'a.csv at'
  )");
}

TEST_CASE("the window takes a trace and its options from a settings file") {
  const Desktop desktop;
  desktop.write("a.lcd", script);
  desktop.write("a.json", R"({"version": 1, "at": "2ms", "traces": ["a.lcd"]})");
  desktop.perform("view a.json; await 'a.lcd at 2 ms - '");
}

TEST_CASE("with no display, the window points to replay") {
  const char* const command =
      GENERATE("lcdsim view", "'" LCDSIM_BINARY_DIR "/firmware/examples/nhd_12232_sketch' --watch");
  const CommandResult result = Scratch().run(
      std::string("env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER XDG_STATE_HOME=$PWD ") + command);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring("no display") && ContainsSubstring("lcdsim replay"));
}
