// One capture gives one result, whichever way it comes to the simulation.

#include <thread>
#include "hosts/live/byte_host.hpp"

#include "gui/model/document.hpp"
#include "sim/text.hpp"
#include "tests/support/captures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random_scripts.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// The picture, and each finding's rule and severity.
std::string result_of(const Module& module, const std::vector<Finding>& findings) {
  std::string text = module.spec().id + '\n' +
                     draw(module.dots(), {0, 0, module.spec().glass.width, module.spec().glass.height});
  for (const Finding& finding : findings)
    text += fmt::format("\n{} {}", to_string(finding.severity), to_string(finding.rule));
  return text;
}

std::string result_of(const Report& report) { return result_of(report.module.value(), report.findings); }

std::unique_ptr<Document> loaded(const std::string& path) {
  ViewOptions options;
  options.input = path;
  auto document = std::make_unique<Document>(options, [] {});
  for (; document->is_loading(); std::this_thread::yield()) document->update({});
  REQUIRE(document->error().empty());
  return document;
}

/// The options that name what a report says was detected.
SetupOptions naming(const Report& report) {
  const Module& module = report.module.value();
  SetupOptions options{.module = module.spec().id};
  for (const std::string_view name : {"backpack", "address", "selects"}) {
    if (module.spec().has_setting(name))
      options.settings.push_back(fmt::format("{}={}", name, setting_spec(name).show(module.settings())));
  }
  for (const Connection& pin : report.connections) {
    const std::string name = fmt::format("{}=", module.spec().pinout.name_of(pin.pin));
    if (pin.kind == Connection::Kind::signal) options.wiring.pins.push_back(name + pin.text);
    if (pin.kind == Connection::Kind::tied) options.wiring.ties.push_back(name + to_char(pin.level));
  }
  return options;
}

/// A CSV in nanoseconds with one more column, BL, which is at 25 kHz and 75 % throughout.
std::string with_pwm(const std::string& csv) {
  const auto rows = lines_of(trim(csv));
  std::string result = std::string(rows[0]) + ",BL\n";
  const auto time_of = [&](std::size_t row) { return std::stoll(std::string(rows[row])); };
  for (std::size_t row = 1; row < rows.size(); ++row) {
    const long long end = row + 1 < rows.size() ? time_of(row + 1) : time_of(row) + 1;
    for (long long time = time_of(row); time < end;
         time += time % 40'000 < 30'000 ? 30'000 - time % 40'000 : 40'000 - time % 40'000)
      result +=
          fmt::format("{}{},{:d}\n", time, rows[row].substr(rows[row].find(',')), time % 40'000 < 30'000);
  }
  return result;
}

}  // namespace

TEST_CASE("a capture gives one result named or detected, longer, dimmed, converted and in the window") {
  const unsigned turn = GENERATE(range(0U, 10U));
  RandomScripts scripts(18);
  std::string script;
  for (unsigned each = 0; each <= turn; ++each) script = scripts.script();
  script = script.substr(0, script.find("wait 2s"));
  const std::size_t body = script.find("timing ");
  const auto capture_of = [&](int repeats) {
    std::mt19937 random(turn);
    return Capture(fmt::format("{}repeat {}\n{}end\n", script.substr(0, body), repeats, script.substr(body)))
        .shuffled(random);
  };
  const std::string csv = capture_of(1);
  const Report detected = replay_text(csv);
  const std::string expected = result_of(detected);
  INFO(script.substr(0, body) << detected.source.remarks.back());
  REQUIRE(detected.module.value().dots().any());

  SetupOptions named = naming(detected);
  CHECK(result_of(replay_text(csv, named)) == expected);
  CHECK(result_of(replay_text(csv, {.module = named.module})) == expected);
  CHECK(result_of(replay_text(capture_of(10))) == expected);
  CHECK(result_of(replay_text(with_pwm(csv))) == expected);
  CHECK(result_of(replay_text(with_pwm(csv), named)) == expected);

  const Scratch scratch;
  const auto document = loaded(scratch.write("a.csv", csv));
  CHECK(result_of(document->module(), document->findings()) == expected);
  REQUIRE(scratch.run("lcdsim convert a.csv a.vcd").status == 0);
  CHECK(result_of(replay_text(scratch.read("a.vcd"))) == expected);
}

TEST_CASE("each example gives one result replayed, converted and in the window") {
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(LCDSIM_SOURCE_DIR "/traces/examples")) {
    if (!file.is_regular_file()) continue;
    INFO(file.path());
    const std::string expected = result_of(replay_text(read_file(file)));
    const auto document = loaded(file.path());
    CHECK(result_of(document->module(), document->findings()) == expected);
    const Scratch scratch;
    REQUIRE(scratch.run("lcdsim convert " + shell_quote(file.path().string()) + " a.vcd").status == 0);
    CHECK(result_of(replay_text(scratch.read("a.vcd"))) == expected);
  }
}

TEST_CASE("the window follows the settings that changed during a recording") {
  const Scratch scratch;
  LiveModule live(resolve({.module = "nhd-c12864", .start = Start::running}));
  ByteHost bytes(live);
  live.record({scratch.path("a.vcd"), FileKind::vcd()});
  for (int column = 0; column < 8; ++column) bytes.write(true, 0x01);
  live.advance_to(Time{1s});
  live.configure("rotate=180");
  live.advance_to(Time{2s});
  const bool changes_at_the_end = GENERATE(false, true);
  if (changes_at_the_end) live.configure("temperature=-40C");
  live.stop();

  const auto document = loaded(scratch.path("a.vcd"));
  CHECK(result_of(document->module(), document->findings()) ==
        result_of(live.module(), live.findings(Ending::complete)));
  CHECK(Findings{document->findings(), live.spec().vocabulary}.count("rating") ==
        (changes_at_the_end ? 1 : 0));
  const Dots turned = document->module().dots();
  document->go_to(Time{900ms});
  Dots upright = document->module().dots();
  REQUIRE(upright.any());
  std::ranges::reverse(upright.cells);
  CHECK((upright == turned));
}
