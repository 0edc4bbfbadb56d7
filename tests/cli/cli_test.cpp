// The lcdsim command, as a user's shell runs it.

#include <filesystem>
#include <nlohmann/json.hpp>

#include "panels/catalogue.hpp"
#include "sim/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;
using nlohmann::json;

namespace {

struct Project : Scratch {
  Project() {
    const std::string head = "lcdsim-script 1\nmodule nhd-0440\nstart running\n";
    write("good.lcd", head + "data \"Hi <&>\"\n");
    write("marginal.lcd", head + "pause 40us\ndata \"Hi\"\n");
    write("short.lcd", head + "timing pulse=100ns\ndata \"Hi!\"\n");
  }
  int status(const std::string& command) const { return run(command).status; }
  bool has(std::string_view name) const { return std::filesystem::exists(path(name)); }
};

}  // namespace

TEST_CASE("replay prints the display, the limits, the findings and a verdict") {
  const CommandResult result = Project().run("lcdsim replay short.lcd --list");
  CHECK(result.status == 1);
  for (const char* part : {"│Hi!  ", "PWEH   pulse-width  >= 150 ns", "-50 ns", "broken (3)",
                           "short.lcd:5: at 15.0001 ms: error: PWEH", "3 times",
                           "upper HD44780 (E1)  Write 0x21 '!' at DDRAM 0x02", "FAIL short.lcd: 1 error"}) {
    CHECK_THAT(result.out, ContainsSubstring(part));
  }
  CHECK(result.out.find('\x1b') == std::string::npos);
  CHECK(result.err.empty());
}

TEST_CASE("colour is used on a terminal, unless NO_COLOR is set") {
  const Project project;
  CHECK_THAT(project.run("TERM=xterm NO_COLOR= script -qc 'lcdsim replay good.lcd' /dev/null").out,
             ContainsSubstring("\x1b[32mPASS"));
  CHECK_THAT(project.run("TERM=xterm NO_COLOR=1 script -qc 'lcdsim replay good.lcd' /dev/null").out,
             ContainsSubstring("\nPASS"));
}

TEST_CASE("dots are drawn in blocks, or in braille where those would not fit") {
  const Project project;
  project.write("a.lcd", "lcdsim-script 1\nstart running\ndata 0x07 0x21\n");
  CHECK_THAT(project.run("lcdsim replay a.lcd --module lwm12864a").out, ContainsSubstring("\n│█▀ "));
  project.write("a.lcd", "lcdsim-script 1\nstart running\ncmd 0xB0\ndata 0x38\n");
  CHECK_THAT(project.run("lcdsim replay a.lcd --module nhd-240128").out, ContainsSubstring("\n│⠉⠁⠀"));
}

TEST_CASE("the JSON report") {
  const json report = json::parse(Project().run("lcdsim replay short.lcd --json -").out);
  CHECK((report["schema"] == 1 && report["module"] == "nhd-0440" && report["end_ns"] > 15e6));
  CHECK(report["text"] ==
        json{"Hi!" + std::string(37, ' '), std::string(40, ' '), std::string(40, ' '), std::string(40, ' ')});
  const json& finding = report["findings"][0];
  CHECK((finding["rule"] == "pulse-width" && finding["severity"] == "error" && finding["count"] == 3 &&
         finding["first_ns"] == 15000160));
  const json& row = report["timing"][1];
  CHECK((row["symbol"] == "PWEH" && row["limit_ns"] == 150 && row["worst_ns"] == 100 && row["checked"] == 3 &&
         row["broken"] == 3 && row["undecidable"] == 0 && row["verdict"] == "broken"));
  CHECK((report["timing"][2]["verdict"] == "unchecked" && report["timing"][2]["worst_ns"].is_null()));
}

TEST_CASE("waivers and --fail-on decide the exit status") {
  const Project project;
  CHECK(project.status("lcdsim replay marginal.lcd") == 0);
  CHECK(project.status("lcdsim replay marginal.lcd --fail-on warning") == 1);
  CHECK(project.status("lcdsim replay marginal.lcd --fail-on warning --waive busy,busy-marginal") == 0);
  const CommandResult waived = project.run("lcdsim replay --waive pulse-width short.lcd");
  CHECK(waived.status == 0);
  CHECK_THAT(waived.out, ContainsSubstring("error (waived)"));
}

TEST_CASE("a reference is made, met and missed") {
  const Project project;
  const std::string name = GENERATE("want.txt", "want.pbm", "want.png");
  CHECK(project.status("lcdsim replay good.lcd --expect " + name) == 2);
  CHECK(project.status("lcdsim replay good.lcd --update --expect " + name) == 0);
  CHECK(project.status("lcdsim replay good.lcd --expect " + name) == 0);
  CHECK_FALSE(project.has(name + ".diff.png"));
  const CommandResult missed = project.run("lcdsim replay marginal.lcd --dots shown.pbm --expect " + name);
  CHECK(missed.status == 1);
  CHECK_THAT(missed.out, ContainsSubstring("mismatch with " + name));
  CHECK((project.has(name + ".diff.png") && project.has("shown.pbm")));
  CHECK(project.status("lcdsim replay marginal.lcd --region 0,0,2,1 --expect " + name) == 0);
}

TEST_CASE("a reference that was updated for a region matches there") {
  const Project project;
  const std::string options = std::string(GENERATE(" --expect want.txt", " --expect want.pbm")) +
                              " --region " + GENERATE("1,0,20,1", "0,1,20,1", "3,0,20,4");
  CHECK(project.status("lcdsim replay good.lcd --update" + options) == 0);
  CHECK(project.status("lcdsim replay good.lcd" + options) == 0);
}

TEST_CASE("many traces give one summary, and a bad one does not stop the others") {
  const Project project;
  project.write("<a&\"\x01\xff>.vcd", "nonsense");
  const CommandResult result =
      project.run("lcdsim replay good.lcd short.lcd *.vcd --json all.json --junit all.xml --dots '{}.pbm'");
  CHECK(result.status == 2);
  CHECK_THAT(result.out, ContainsSubstring("3 traces: 1 passed, 1 failed, 1 unreadable"));
  CHECK((project.has("good.pbm") && project.has("short.pbm")));
  CHECK(json::parse(project.read("all.json"))["traces"][1]["trace"] == "short.lcd");
  CHECK(project
            .run("xmllint --xpath 'concat(/*/@failures, /*/@errors, //failure/../@name, "
                 "//error/../@classname)' all.xml")
            .out == "11pulse-width<a&\"\\x01\\xFF>.vcd\n");
  CHECK_THAT(project.run("lcdsim replay good.lcd short.lcd --dots one.pbm").err,
             ContainsSubstring("put {} in the name"));
}

TEST_CASE("a settings file holds a project's options, and the command line overrides it") {
  const Project project;
  project.write("ci/good.txt", "Hi <&>\n");
  project.write("ci/lcdsim.json",
                "\xEF\xBB\xBF"
                R"({"version": 1, // comments are allowed
    "set": {"fosc": "100kHz"}, "fail-on": "warning", "mcu": "atmega328p",
    "traces": [{"trace": "../good.lcd", "expect": "{}.txt"}, {"trace": "../short.lcd", "waive": ["pulse-width"]}, "../marginal.lcd"]})");
  CHECK_THAT(project.run("lcdsim replay --config ci/lcdsim.json").out,
             ContainsSubstring("3 traces: 2 passed, 1 failed"));
  CHECK(project.status("lcdsim replay --config ci/lcdsim.json --set fosc=350kHz") == 0);
  CHECK(project.status("lcdsim replay short.lcd --config ci/lcdsim.json") == 0);
}

TEST_CASE("convert writes a VCD that replays the same, from a file or a pipe") {
  const Project project;
  project.write("early.csv", "Time,RS,E,DB[7:4]\n-0.00002,0,0,2\n-0.00001,0,1,2\n0,0,0,3\n0.5,0,0,3\n");
  const std::string source = GENERATE("short.lcd --set fosc=200kHz", "early.csv --module nhd-0440");
  REQUIRE(project.status("lcdsim convert " + source + " out.vcd") == 0);
  const json direct = json::parse(project.run("lcdsim replay " + source + " --json -").out);
  const json converted = json::parse(project.run("gzip <out.vcd | lcdsim replay - --json -").out);
  for (const char* key : {"text", "timing", "end_ns", "start", "resolution_ns"})
    CHECK(converted[key] == direct[key]);
  CHECK(project.status("vcd2fst out.vcd out.fst") == 0);
}

TEST_CASE("a capture that is cut off warns, and passes") {
  const Project project;
  const CommandResult result = project.run("lcdsim convert good.lcd - | head -c -4 | lcdsim replay -");
  CHECK(result.status == 0);
  CHECK_THAT(result.err, ContainsSubstring("warning: the file is cut off at standard input:"));
}

TEST_CASE("bad usage exits 2 with its cause, and destroys nothing") {
  const auto [arguments, message] = GENERATE(
      table<const char*, const char*>({{"", "Usage"},
                                       {"play", "'play' is not a command"},
                                       {"replay", "name a trace"},
                                       {"replay gone.vcd", "gone.vcd: cannot open"},
                                       {"replay .", "cannot read"},
                                       {"replay good.lcd --colour", "--colour"},
                                       {"replay good.lcd --module x", "--module: there is no module 'x'"},
                                       {"replay good.lcd --at soon", "--at: 'soon' is not a time"},
                                       {"replay good.lcd --set vdd=fast", "--set: vdd: 'fast'"},
                                       {"replay good.lcd --waive everything", "there is no rule"},
                                       {"replay good.lcd --scale 99", "from 1 to 16"},
                                       {"replay good.lcd --update", "needs --expect"},
                                       {"replay kept --json kept", "also an input"},
                                       {"replay link --dots ./kept", "also an input"},
                                       {"replay - --json kept <kept", "also an input"},
                                       {"replay good.lcd --expect kept --png kept", "also an input"},
                                       {"replay bad.vcd --module nhd-0440", "bad.vcd:2:"},
                                       {"convert bad.vcd out.vcd --module nhd-0440", "bad.vcd:2:"},
                                       {"convert kept kept", "also an input"},
                                       {"replay bad.vcd", "time runs backwards"},
                                       {"replay --config kept", "kept: parse error at line 1"},
                                       {"replay --config odd.json", "\"modul\" is not an option"},
                                       {"modules nhd-9", "there is no module"}}));
  const Project project;
  project.write("kept", "precious");
  project.write("odd.json", R"({"version": 1, "modul": "x"})");
  project.write(
      "bad.vcd",
      "$var wire 1 ! rs $end $var wire 1 # e $end $var wire 8 % db $end $enddefinitions $end\n#1 #0\n");
  const CommandResult result = project.run(std::string("ln -s kept link; lcdsim ") + arguments);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring(message));
  CHECK(project.read("kept") == "precious");
  CHECK(project.run("ls -A | grep part").out.empty());
}

TEST_CASE("modules lists the five, and one's pins, limits and settings") {
  const Project project;
  for (const ModuleSpec& spec : all_modules())
    CHECK_THAT(project.run("lcdsim modules").out, ContainsSubstring(spec.description->part_number));
  const std::string page = project.run("lcdsim modules nhd-c12864 --set vdd=3.3V").out;
  for (const char* part : {"C86", "8080 bus at 3.3 V", "6800 bus", "serial bus", ">= 300 ns", "rotate"})
    CHECK_THAT(page, ContainsSubstring(part));
  CHECK_THAT(page, !ContainsSubstring("not known"));
  CHECK_THAT(project.run("lcdsim modules 16x2 | grep 'Supply current'").out, ContainsSubstring("not known"));
}

TEST_CASE("each file that the manual links to exists") {
  std::vector<std::filesystem::path> pages{LCDSIM_SOURCE_DIR "/README.md"};
  for (const auto& entry : std::filesystem::recursive_directory_iterator(LCDSIM_SOURCE_DIR "/docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  for (const std::filesystem::path& page : pages) {
    const std::string text = read_file(page);
    for (auto at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string target = text.substr(at + 2, text.find_first_of("#)", at) - at - 2);
      CAPTURE(page, target);
      CHECK((target.starts_with("https:") || exists(page.parent_path() / target)));
    }
  }
}

TEST_CASE("the manual lists every rule") {
  const std::string manual = read_file(LCDSIM_SOURCE_DIR "/docs/rules.md");
  for (const RuleSpec& spec : all_rules())
    CHECK_THAT(manual, ContainsSubstring("`" + std::string(spec.name) + "`"));
}

TEST_CASE("each family's page names its modules and all their limits") {
  for (const ModuleSpec& spec : all_modules()) {
    const std::string page =
        read_file(LCDSIM_SOURCE_DIR "/docs/modules/" + lower_case(to_string(spec.family())) + ".md");
    CHECK_THAT(page, ContainsSubstring(spec.id));
    for (const BusLayout& layout : spec.layouts(spec.defaults)) {
      for (const Limit& limit : layout.limits) CHECK_THAT(page, ContainsSubstring(std::string(limit.symbol)));
    }
  }
}
