#include <random>

#include "reports/dots_picture.hpp"
#include "reports/formats.hpp"
#include "reports/html/parts.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/outcome.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

const std::string wake = "bus 4-bit\nnibble cmd 3\nwait 5ms\nnibble cmd 3\nwait 1ms\nnibble cmd 3 2\n";

Report report_for_page(std::string_view module, const std::string& body) {
  return replay_script(module, body, {.html = "wanted"});
}

int occurrences(std::string_view text, std::string_view part) {
  int count = 0;
  for (auto at = text.find(part); at != text.npos; at = text.find(part, at + 1)) ++count;
  return count;
}

}  // namespace

TEST_CASE("the page has the cause, its waveform with both times, and the picture after the fix") {
  const std::string page = to_html(
      report_for_page("16x2", wake + "cmd 0x28\npause 100us\ncmd 1 0x0C\npause auto\nwait 2ms\ndata \"Hi\""));
  CHECK_THAT(page, ContainsSubstring("The likely cause") && ContainsSubstring("required 1.52 ms") &&
                       ContainsSubstring("measured 101") && ContainsSubstring("With long enough waits") &&
                       ContainsSubstring("&#10;Hi  ") && ContainsSubstring("tcycE"));
  CHECK(occurrences(page, "<img ") == 2);
  CHECK(occurrences(page, "src=\"") == occurrences(page, "src=\"data:image/png;base64,iVBORw0KGgo"));
  CHECK_THAT(page, !ContainsSubstring("<script") && !ContainsSubstring("href") && !ContainsSubstring("url("));
}

TEST_CASE("a finding's edges are kept however far into the trace it is, and whoever it is about") {
  const std::string much = "repeat 3000\ncmd 0x80\nend\n";
  const Report direct = report_for_page(
      "16x2", "start running\n" + much + "timing pulse=100ns\ndata \"A\"\ntiming legal\n" + much);
  const Finding& pulse = *std::ranges::find(direct.findings, Rule::pulse_width, &Finding::rule);
  const std::span<const PinChange> edges =
      direct.waveforms.value().around(pulse, direct.module.value()).changes;
  const auto fall = std::ranges::find(edges, pulse.first, &PinChange::time);
  REQUIRE(fall != edges.end());
  CHECK((fall->pins.low().any(Pin::e1) && fall[-1].pins.high().any(Pin::e1) &&
         fall->time - fall[-1].time == 100ns));
  CHECK(edges.back().time > pulse.first);

  const std::string behind =
      to_html(report_for_page("16x2", "set backpack=pcf8574\nstart running\npause 1us\ncmd 1\ndata \"A\""));
  CHECK_THAT(behind, ContainsSubstring("behind its backpack") && ContainsSubstring(">RS</text>"));
}

TEST_CASE("a finding that is raised only at the end has its edges too") {
  const Report report =
      report_for_page("16x2", wake + "cmd 0x28 0x0C 1\ndata \"Hi\"\nnibble data 4\nwait 10ms");
  const auto half = std::ranges::find(report.findings, Rule::nibble_phase, &Finding::rule);
  REQUIRE(half != report.findings.end());
  CHECK(!report.waveforms.value().around(*half, report.module.value()).changes.empty());
}

TEST_CASE("a picture that was not met is shown as expected, actual and difference, with a legend") {
  Report report = report_for_page("lwm12864a", "start running\nchip 1\ncmd 0x3F 0xB8 0x40\ndata 1");
  const Dots shown = report.module.value().dots();
  const Dots expected =
      report_for_page("lwm12864a", "start running\nchip 1\ncmd 0x3F 0xB8 0x40\ndata 2").module.value().dots();
  REQUIRE(shown != expected);
  const Image difference(2, 1);
  report.steps.push_back({"a:1", "expect picture a.png", StepResult::Outcome::failed});
  report.steps.back().comparison.picture = difference;
  report.steps.back().comparison.expected = expected;
  report.steps.back().shown = Screen{shown, {}};
  const std::string page = to_html(report);
  const auto figure = [](const Dots& dots, std::string_view caption) {
    const auto colour_of = [&](int x, int y) { return dots.at(x, y) ? Pixel{30, 30, 30} : both_off; };
    return html::picture(paint_dots(dots, colour_of, 1), caption);
  };
  CHECK_THAT(page, ContainsSubstring(figure(expected, "Expected")) &&
                       ContainsSubstring(figure(shown, "Actual")) &&
                       ContainsSubstring(html::picture(difference, "Difference")));
  CHECK_THAT(page, ContainsSubstring("#dc1e1e\"/></svg>on, but should be off") &&
                       ContainsSubstring("#1e5aeb\"/></svg>off, but should be on"));
}

TEST_CASE("a page with 40 screens of noise on the largest panel stays under 1 MB") {
  std::string body = "start running\ndata 0 0\ncmd 0x42\ndata 30 0\ncmd 0x43 0x98\ndata 0 0\ncmd 0x24 0xB0\n";
  std::minstd_rand noise(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same picture each time
  for (int byte = 0; byte < 30 * 128; ++byte) body += fmt::format("data {}\n", noise() >> 8 & 0xFF);
  Report report = report_for_page("nhd-240128", body + "cmd 0xB2");
  StepResult step{"a:1", "expect picture a.png", StepResult::Outcome::passed};
  step.shown = Screen{report.module.value().dots(), {}};
  report.steps.assign(40, step);
  const std::string page = to_html(report);
  // Noise cannot be packed into less than a bit a dot.
  CHECK(page.size() > 40 * 240 * 128 / 8);
  CHECK(page.size() < 1'000'000);
}

TEST_CASE("users' text stays text on the page") {
  const std::string attack = "</title></pre><script>alert(\"x\")</script>&";
  Report report = report_for_page("20x4", "start running\ndata \"\\\"><b>\"");
  report.source.name = report.serial = attack;
  report.source.remarks = report.suggestions = {attack};
  report.findings.push_back(
      {.rule = Rule::wiring, .instruction = attack, .explanation = {attack, attack}, .origin = attack});
  report.connections.push_back({.pin = Pin::rs, .kind = Connection::Kind::signal, .text = attack});
  report.steps.push_back({attack, attack, StepResult::Outcome::failed, {}, {false, attack, attack}});
  report.steps.back().shown = {report.module->dots(), report.module->text()};
  const std::string page = to_html(report);
  CHECK_THAT(page, !ContainsSubstring("<script") && !ContainsSubstring("\"><b>") &&
                       ContainsSubstring("&lt;script&gt;alert(&quot;x&quot;)"));
  CHECK_THAT(join_html(std::vector{page, page}), !ContainsSubstring("<script"));
}

TEST_CASE("a page stays under 1 MB for a usual run, and bounded for any run") {
  for (const char* id : {"nhd-0440", "nhd-240128", "lwm12864a"})
    CHECK(to_html(report_for_page(id, "start running\ndata 65")).size() < 1'000'000);

  Report report = report_for_page("16x2", "start running\ndata \"Hi\"");
  report.findings.assign(5000, {.rule = Rule::wiring, .explanation = {"problem", "fix"}});
  report.steps.assign(50'000, {"a:1", "wait 1ms", StepResult::Outcome::passed});
  report.steps[30'000] = {
      "a:30001", "expect text \"Bye\"", StepResult::Outcome::failed, {}, {false, "no row held it"}};
  for (StepResult& step : std::span(report.steps).subspan(30'001))
    step.outcome = StepResult::Outcome::not_reached;
  const std::string page = to_html(report);
  CHECK(page.size() < 1'000'000);
  CHECK_THAT(page, ContainsSubstring("And 4960 more") && ContainsSubstring("no row held it"));

  std::vector<std::string> many(300, to_html(report_for_page("16x2", "start running\ndata \"Hi\"")));
  many.push_back(page);
  const std::string joined = join_html(many);
  CHECK(joined.size() < 6'000'000);
  CHECK_THAT(joined, ContainsSubstring("301 runs") && ContainsSubstring("<li class=\"faint\">And 261 more") &&
                         ContainsSubstring("no row held it"));
}
