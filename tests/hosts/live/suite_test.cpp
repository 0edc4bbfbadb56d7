#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/hosts/live/counter.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("each scenario of a folder starts from power-on, and all share one summary and one JUnit file") {
  const Counter counter;
  counter.run("mkdir suite");
  // The count is kept in the EEPROM, so the second would see 2 if anything were left of the first.
  for (const char* name : {"suite/a.scenario", "suite/b.scenario"})
    counter.write(name, "lcdsim-scenario 1\nexpect text \"Count 0 \"\npress ok\nexpect text \"Count 1 \"\n");
  counter.write("suite/c.scenario", "lcdsim-scenario 1\nexpect text \"Count 9\" within 100ms\n");
  const CommandResult result = counter.start("--scenario suite --artifacts out");
  CHECK(result.status == 1);
  CHECK_THAT(result.out, ContainsSubstring("3 scenarios, 2 passed, 1 failed\n"));
  CHECK_THAT(counter.read("out/report.xml"),
             ContainsSubstring("count 1") && ContainsSubstring(" time=\"") && ContainsSubstring("<failure"));
  CHECK(nlohmann::json::parse(counter.read("out/report.json")).at("traces").size() == 3);
  CHECK_THAT(counter.read("out/report.html"), ContainsSubstring("3 runs") &&
                                                  ContainsSubstring("no row held it") &&
                                                  ContainsSubstring("<pre class=\"screen\">Count 1 "));
  CHECK_THAT(counter.run("ls out/*.png").out,
             ContainsSubstring(".actual.png") && !ContainsSubstring("out/a"));
}

TEST_CASE("a suite runs its other scenarios if one cannot be read, and refuses an output for one run") {
  const Counter counter;
  counter.write("good.scenario", "lcdsim-scenario 1\nexpect text \"Count 0 \"\n");
  counter.write("bad.scenario", "lcdsim-scenario 1\npush ok\n");
  const std::string both = "--scenario bad.scenario --scenario good.scenario";
  const CommandResult result = counter.start(both);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring("bad.scenario:2"));
  CHECK_THAT(result.out, ContainsSubstring("1 passed, 0 failed, 1 could not be run"));
  CHECK_THAT(counter.start(both + " --png a.png").err, ContainsSubstring("one scenario at a time"));
}

TEST_CASE("a picture that is not met leaves the expected, the actual and their difference") {
  const Counter counter;
  REQUIRE(counter.play("expect text \"Level 0\"\nwait 5ms\nsave zero.pbm").status == 0);
  CHECK(counter.play("press ok\nexpect picture zero.pbm within 10ms", "--artifacts out").status == 1);
  CHECK(counter.run("ls out/*.expected.png out/*.actual.png out/*.diff.png | wc -l").out == "3\n");
}

TEST_CASE("a text is expected in one row, or not at all") {
  const Counter counter;
  const auto [step, status] = GENERATE(table<std::string, int>({
      {R"(expect text "Level" row 2)", 0},
      {R"(expect text "Level" row 1 within 50ms)", 1},
      {R"(expect text "Level" row 5)", 2},
      {R"(expect no text "Count 1" for 200ms)", 0},
      {R"(expect no text "Level" row 1 for 200ms)", 0},
      {"hold ok\nexpect no text \"Count 1\" for 200ms", 1},
  }));
  INFO(step);
  CHECK(counter.play("expect text \"Count 0 \"\n" + step).status == status);
}

TEST_CASE("no scenario's reference is lost to another's 'save', or to the artifacts") {
  const Counter counter;
  REQUIRE(counter.play("expect text \"Level 0\"\nwait 5ms\nsave zero.pbm", "--dots a-2.actual.png").status ==
          0);
  const std::string reference = counter.read("zero.pbm");
  counter.write("saves.scenario", "lcdsim-scenario 1\nsave zero.pbm\n");
  counter.write("expects.scenario", "lcdsim-scenario 1\nexpect picture zero.pbm\n");
  CHECK(counter.start("--scenario saves.scenario --scenario expects.scenario").status == 2);
  CHECK(counter.read("zero.pbm") == reference);

  CHECK(counter.play("expect picture a-2.actual.png", "--artifacts .").status == 0);
  CHECK(counter.has("a-2.actual.png"));
}

TEST_CASE("a suite warns of a blank display, and keeps the pictures of scenarios with one name apart") {
  const Counter counter;
  counter.run("mkdir x y");
  for (const char* name : {"x/t.scenario", "y/t.scenario"})
    counter.write(name, "lcdsim-scenario 1\nwait 1ms\n");
  const std::string both = "--scenario x --scenario y --artifacts out";
  CHECK_THAT(counter.start(both + " | tail -1").out, Catch::Matchers::StartsWith("WARN"));
  counter.write("x/t.scenario", "lcdsim-scenario 1\nexpect text \"Count 9\" within 100ms\n");
  counter.write("y/t.scenario", "lcdsim-scenario 1\nexpect text \"Count 0\"\n");
  CHECK(counter.start(both).status == 1);
  CHECK(counter.run("find out -type f | sort").out ==
        "out/1/t-2.actual.png\nout/report.html\nout/report.json\nout/report.xml\n");
}
