// What the commands may do to files, and how runs end.

#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace lcdsim::testing;

namespace {

struct Folder : Scratch {
  Folder() {
    write("a.lcd", "lcdsim-script 1\nmodule 16x2\nstart running\ndata \"Hi\"\n");
    // rjmp .-2, and the same after sei.
    write("halt.hex", ":02000000FFCF30\n:00000001FF\n");
    write("spin.hex", ":040000007894FFCF22\n:00000001FF\n");
  }
  bool has(std::string_view name) const { return std::filesystem::exists(path(name)); }
  nlohmann::json report(std::string_view name) const { return nlohmann::json::parse(read(name)); }
};

const std::string on_avr = " --mcu atmega328p --module 16x2 --pin DB=PORTD,RS=PB0,E=PB1 --quiet ";

bool has_avr_runner() { return std::filesystem::exists(LCDSIM_BINARY_DIR "/lcdsim-avr"); }

}  // namespace

TEST_CASE("an output never replaces a file of another kind") {
  const std::string option = GENERATE("--json", "--junit", "--html", "--dots", "--png", "--update --expect");
  const std::string name = GENERATE("capture.vcd", "main.c", "link", "notes.txt");
  const Folder folder;
  folder.write("main.c", "int main(void) {}\n");
  folder.write("notes.txt", "1\n2\n3\n4\n5\n");
  REQUIRE(folder.run("lcdsim convert a.lcd capture.vcd && ln -s main.c link").status == 0);
  const std::string before = folder.read(name);
  const CommandResult result = folder.run("lcdsim replay a.lcd " + option + " " + name);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring(name + ": will not replace it"));
  CHECK(folder.read(name) == before);
}

TEST_CASE("an output goes to a new folder, an empty file, or over its own kind") {
  const std::string option = GENERATE("--json", "--junit", "--html", "--dots", "--png", "--update --expect");
  const Folder folder;
  folder.write("empty", "");
  for (const char* name : {"new/deeper/out", "new/deeper/out", "empty", "empty"}) {
    CHECK(folder.run("lcdsim replay a.lcd " + option + " " + name).status == 0);
    CHECK(folder.read(name).size() > 100);
  }
}

TEST_CASE("an input is known under any of its names") {
  const std::string name = GENERATE("./in.vcd", "soft.vcd", "hard.vcd", "gone/../in.vcd");
  const Folder folder;
  REQUIRE(folder.run("lcdsim convert a.lcd in.vcd && ln -s in.vcd soft.vcd && ln in.vcd hard.vcd").status ==
          0);
  CHECK_THAT(folder.run("lcdsim convert in.vcd " + name).err, ContainsSubstring("also an input"));
}

TEST_CASE("a descriptor is written where it points, and its file is not replaced") {
  const Folder folder;
  folder.write("log", "earlier\n");
  CHECK(folder.run("lcdsim replay a.lcd --json /dev/fd/3 3>>log").status == 0);
  CHECK(folder.read("log").starts_with("earlier\n{"));
}

TEST_CASE("an output that cannot be written is refused before the run") {
  const std::string name = GENERATE("/proc/r.json", "a.lcd/r.json", "new/", ".");
  const CommandResult result = Folder().run("lcdsim replay a.lcd --list --json " + name);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring("cannot write"));
  CHECK(result.out.empty());
}

TEST_CASE("a settings file's write outside its folder is named") {
  const Folder folder;
  folder.write("ci/lcdsim.json",
               R"({"version": 1, "traces": ["../a.lcd"], "dots": "out/in.pbm", "png": "link/away.png"})");
  const CommandResult result = folder.run("ln -s .. ci/link; lcdsim replay --config ci/lcdsim.json");
  CHECK(result.err == "lcdsim: note: ci/lcdsim.json writes " +
                          std::filesystem::canonical(folder.path("away.png")).string() +
                          ", outside its own folder\n");
}

TEST_CASE("a settings file that was only found writes nothing") {
  if (!has_avr_runner()) return;
  const Folder folder;
  folder.write("s.scenario", "lcdsim-scenario 1\nsave shot.png\n");
  folder.write("want.txt", "Other\n");
  folder.write("lcdsim.json",
               R"({"version": 1, "scenario": "s.scenario", "expect": "want.txt", "update": true,
    "json": "r.json", "vcd": "pins.vcd", "frames": "frames", "save-eeprom": "ee.bin"})");
  const std::string before = folder.run("ls -A; cat want.txt").out;
  CHECK(folder.run("lcdsim run halt.hex --read-only-config lcdsim.json" + on_avr).status == 1);
  CHECK(folder.run("ls -A; cat want.txt").out == before);
}

TEST_CASE("after exit status 2 the reports hold the error") {
  const auto [slip, message] = GENERATE(table<std::string, std::string>({{"gone.vcd", "cannot open"},
                                                                         {"a.lcd --colour", "--colour"},
                                                                         {"a.lcd --module x", "no module"},
                                                                         {"a.lcd --config a.lcd", "a.lcd"},
                                                                         {"a.lcd --png a.lcd", "an input"}}));
  const Folder folder;
  const std::string command = "lcdsim replay --json r.json --junit r.xml --dots old.pbm ";
  REQUIRE(folder.run(command + "a.lcd").status == 0);
  const CommandResult result = folder.run(command + slip);
  CHECK(result.status == 2);
  CHECK(folder.report("r.json")["passed"] == false);
  CHECK_THAT(folder.report("r.json")["error"].get<std::string>(), ContainsSubstring(message));
  CHECK_THAT(folder.read("r.xml"), ContainsSubstring("<error"));
  CHECK_THAT(result.err, ContainsSubstring("old.pbm is not from this run"));
}

TEST_CASE("earlier frames and difference pictures are removed, and nothing else") {
  const Folder folder;
  folder.write("long.lcd", folder.read("a.lcd") + "wait 2s\n");
  folder.write("want.txt", "Ho\n");
  folder.write("used/frame-notes.png", "mine");
  const std::string options = " --fps 10 --scale 1 --expect want.txt --frames ";
  CHECK(folder.run("lcdsim replay long.lcd" + options + "used").status == 1);
  CHECK((folder.has("used/frame-0020.png") && folder.has("want.txt.diff.png")));
  folder.write("want.txt", "Hi\n");
  CHECK(folder.run("lcdsim replay a.lcd" + options + "used").status == 0);
  CHECK_FALSE((folder.has("used/frame-0020.png") || folder.has("want.txt.diff.png")));
  CHECK((folder.has("used/frame-0000.png") && folder.has("used/frame-notes.png")));
}

TEST_CASE("too many frames are refused before the first is drawn") {
  const Folder folder;
  folder.write("long.lcd", folder.read("a.lcd") + "repeat 40000\ncmd 0x80\nwait 10ms\nend\n");
  folder.write("s.scenario", "lcdsim-scenario 1\nwait 400s\n");
  std::vector<std::string> commands{"replay long.lcd", "replay a.lcd --at 400s"};
  for (const char* length : {"--for 400s", "--scenario s.scenario"}) {
    if (has_avr_runner()) commands.push_back("run spin.hex" + on_avr + length);
  }
  for (const std::string& command : commands) {
    CHECK_THAT(folder.run("lcdsim " + command + " --frames f").err,
               ContainsSubstring("limit of 10000 frames"));
    CHECK_FALSE(folder.has("f"));
  }
}

TEST_CASE("lost standard output is a failure") {
  const std::string words = GENERATE("modules", "modules 16x2 --json", "--version", "replay a.lcd --list",
                                     "replay a.lcd --json -", "convert a.lcd -");
  const std::string sink = GENERATE(" >/dev/full", " >&-");
  const CommandResult result = Folder().run("lcdsim " + words + sink);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring("cannot write"));
}

TEST_CASE("an option whose value is missing does not take the next option for it") {
  const Folder folder;
  const CommandResult result = folder.run("lcdsim replay a.lcd --json --expect=other.txt");
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring("--json needs a FILE"));
  CHECK_FALSE(folder.has("--expect=other.txt"));
}

TEST_CASE("the reports say that standard output was lost") {
  const Folder folder;
  CHECK(folder.run("lcdsim replay a.lcd --json r.json >/dev/full").status == 2);
  CHECK(folder.report("r.json")["passed"] == false);
  if (!has_avr_runner()) return;
  CHECK(folder.run("lcdsim run halt.hex --json s.json" + on_avr + ">/dev/full").status == 2);
  CHECK(folder.report("s.json")["passed"] == false);
}

TEST_CASE("an unreadable trace among several has its earlier picture named") {
  const Folder folder;
  REQUIRE(folder.run("cp a.lcd b.lcd; lcdsim replay a.lcd b.lcd --config '' --dots {}.pbm").status == 0);
  const CommandResult result =
      folder.run("touch -d yesterday *.pbm; rm b.lcd; lcdsim replay a.lcd b.lcd --dots {}.pbm");
  CHECK_THAT(result.err, ContainsSubstring("b.pbm is not from this run") && !ContainsSubstring("a.pbm"));
}

TEST_CASE("a part on the command line replaces only the one of exactly its name") {
  if (!has_avr_runner()) return;
  const Folder folder;
  folder.write("c.json", R"({"version": 1, "part": {"key-1": "button:PC0", "key1": "button:PC1"}})");
  folder.write("s.scenario", "lcdsim-scenario 1\npress key-1\npress key1\n");
  CHECK(
      folder.run("lcdsim run spin.hex --config c.json --scenario s.scenario --part key1=button:PC2" + on_avr)
          .status == 0);
}

TEST_CASE("an option that is given twice is obeyed twice or refused") {
  const Folder folder;
  for (const char* options : {"--json 1.json --json 2.json", "--at 1s --at 2s", "--module 16x2 --module 20x4",
                              "--set vdd=3V,VDD=5V", "--config 1.json --config 2.json"})
    CHECK_THAT(folder.run(std::string("lcdsim replay a.lcd ") + options).err,
               ContainsSubstring("more than once"));
  folder.write("cold.json", R"({"version": 1, "set": {"temperature": "-40C"}, "fail-on": "warning"})");
  CHECK(folder.run("lcdsim replay a.lcd --config cold.json").status == 1);
  CHECK(folder.run("lcdsim replay a.lcd --config cold.json --set temperature=25C --at 1s --at 1s").status ==
        0);
}

TEST_CASE("a run that a signal ends has its report, which says so") {
  if (!has_avr_runner()) return;
  const auto [signal, status] = GENERATE(table<std::string, int>({{"INT", 0}, {"TERM", 143}, {"HUP", 129}}));
  const Folder folder;
  // The note about the outer file comes once signals are caught. The pipe stays open for any later one.
  folder.write("in/lcdsim.json", R"({"version": 1, "vcd": "../pins.vcd"})");
  const CommandResult result =
      folder.run("mkfifo notes; lcdsim run spin.hex --for 1000000s --json r.json --config in/lcdsim.json" +
                 on_avr + "2>notes & exec 3<notes; read note <&3; kill -" + signal + " $!; wait $!");
  CHECK(result.status == status);
  CHECK_THAT(result.out, ContainsSubstring("the run was cut short"));
  CHECK(folder.report("r.json").contains("cut_short"));
  CHECK(folder.report("r.json")["passed"] == (status == 0));
  CHECK(folder.run("lcdsim replay pins.vcd").status == 0);
  CHECK(folder.run("ls -A | grep lcdsim-").out.empty());
}

TEST_CASE("a run that is killed leaves no earlier report and no hidden file") {
  if (!has_avr_runner()) return;
  const Folder folder;
  folder.write("in/lcdsim.json", R"({"version": 1, "vcd": "../pins.vcd"})");
  REQUIRE(folder.run("lcdsim replay a.lcd --json r.json").status == 0);
  folder.run("mkfifo notes; lcdsim run spin.hex --for 1000000s --json r.json --config in/lcdsim.json" +
             on_avr + "2>notes & exec 3<notes; read note <&3; kill -KILL $!; wait $!");
  CHECK(folder.report("r.json")["error"] == "the run did not finish");
  CHECK(folder.run("ls -A | grep -e lcdsim- -e vcd").out.empty());
}

TEST_CASE("the EEPROM's file may be read and written, but no other file is taken for one") {
  if (!has_avr_runner()) return;
  const Folder folder;
  folder.write("ee.bin", "abc");
  CHECK(folder.run("lcdsim run halt.hex --eeprom ee.bin --save-eeprom ./ee.bin" + on_avr).status == 0);
  CHECK(folder.read("ee.bin") == "abc" + std::string(1021, '\xFF'));
  CHECK(folder.run("lcdsim run halt.hex --save-eeprom ee.bin" + on_avr).status == 0);
  folder.write("notes", std::string(511, 'x') + '\n');
  for (const char* other : {"spin.hex", "notes"}) {
    CHECK_THAT(folder.run("lcdsim run halt.hex" + on_avr + "--save-eeprom " + other).err,
               ContainsSubstring("will not replace it"));
  }
}

TEST_CASE("a converted script keeps which waits were its user's own") {
  const Folder folder;
  folder.write("b.lcd",
               "lcdsim-script 1\nmodule 16x2\nstart running\ncmd 1\npause 1.6ms\ncmd 1\ndata \"Hi\"\n");
  folder.run("lcdsim convert b.lcd b.vcd && lcdsim replay b.vcd --json b.json");
  REQUIRE(folder.report("b.json").at("findings").size() == 1);
  CHECK(folder.report("b.json").at("findings").at(0).at("rule") == "busy-marginal");
  CHECK(folder.report("b.json").at("findings").at(0).at("count") == 1);
}
