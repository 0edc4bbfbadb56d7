#include <filesystem>
#include <random>

#include "hosts/eeprom_file.hpp"
#include "hosts/live/firmware_run.hpp"
#include "tests/hosts/live/counter.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;
using Catch::Matchers::StartsWith;

TEST_CASE("statements take their defaults, units that stand apart, escapes and comments") {
  CHECK(parse_step("press ok").length == 100ms);
  CHECK(parse_step("press pad.# for 60 ms # a comment").subject == "pad.#");
  CHECK(parse_step("press ok for 60 ms # a comment").length == 60ms);
  CHECK(parse_step("press ok\t# a comment").statement == "press ok");
  CHECK(parse_step("turn knob -3").detents == -3);
  CHECK(parse_step("set level 1.8 V").assignments == std::vector<std::string>{"volts=1.8 V"});
  CHECK(parse_step(R"(expect text "a # b")").length == 1s);
  CHECK(parse_step(R"(expect text "\u00B0\"\\" within 0)").subject == "°\"\\");
  CHECK(parse_step(R"(expect picture "my menu.pbm")").subject == "my menu.pbm");
  CHECK(parse_scenario("# about\r\nlcdsim-scenario 1\r\n\r\nreset\r\n", "a").at(0).line == 4);
}

TEST_CASE("one sketch shows one screen on the AVR and on the host, at either supply") {
  const double supply = GENERATE(5.0, 3.3);
  std::mt19937 random(18);
  std::string steps;
  for (int step = 0; step < 5; ++step) {
    // The datasheet's ADC = Vin x 1024 / Vref, in the middle of a step; the first is full scale.
    const unsigned reading = step == 0 ? 1023 : random() % 1023;
    steps += fmt::format("set level {:.5f}V\nexpect text \"Level {} \"\n",
                         step == 0 ? supply : (reading + 0.5) * supply / 1024, reading);
  }
  const Counter counter;
  const std::string options = fmt::format(" --set vdd={0}V,host-vdd={0}V --dots ", supply);
  CHECK(counter.play(steps, options + "host.pbm").status == 0);
#ifdef LCDSIM_WITH_AVR
  const std::string folder = "'" LCDSIM_SOURCE_DIR "/tests/hosts/live/programs/counter'";
  CHECK(counter
            .run(fmt::format("lcdsim run {0} --config {0}/lcdsim.json --scenario a.scenario{1}avr.pbm",
                             folder, options))
            .status == 0);
  CHECK(counter.read("avr.pbm") == counter.read("host.pbm"));
#endif
}

TEST_CASE("any bytes can be written as a text and read back") {
  std::string bytes;
  for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
  CHECK(parse_step("send " + scenario_text(bytes)).subject == bytes);
}

TEST_CASE("a wrong scenario is refused with its line and cause") {
  const auto [line, cause] = GENERATE(table<std::string, const char*>({
      {"push ok", "'push' is not expect, press"},
      {"press", "the button is missing"},
      {"press ok 60ms", "'60ms' is not expected"},
      {"press ok for 0", "must last"},
      {"wait 5", "not a time"},
      {"wait -1ms", "0 to 24 hours"},
      {"turn knob 1.5", "whole number"},
      {"turn knob 10001", "whole number"},
      {"send 17", "double quotes"},
      {"send \"17", "no closing quote"},
      {R"(send "\q")", "is not \\n"},
      {R"(send "\x1")", "hexadecimal"},
      {"expect text \"\"", "match anything"},
      {R"(expect text "a\nb")", "one row"},
      {"expect dots a.pbm", "text, no text, serial or picture"},
      {"send \"" + std::string(5000, 'x') + "\"", "limit of 4096"},
  }));
  CHECK_THROWS_WITH(parse_scenario("lcdsim-scenario 1\n" + line, "a"),
                    StartsWith("a:2: ") && ContainsSubstring(cause));
}

TEST_CASE("a scenario needs its header, its version and a step") {
  CHECK_THROWS_WITH(parse_scenario("", "a"), ContainsSubstring("empty"));
  CHECK_THROWS_WITH(parse_scenario("reset", "a"), ContainsSubstring("starts with"));
  CHECK_THROWS_WITH(parse_scenario("lcdsim-scenario 2\nreset", "a"), ContainsSubstring("version 1, not '2'"));
  CHECK_THROWS_WITH(parse_scenario("lcdsim-scenario 1\n", "a"), ContainsSubstring("no steps"));
}

TEST_CASE("a scenario works every input, and each step is a case in the reports") {
  const Counter counter;
  const CommandResult result = counter.play(R"(expect text "Count 0 "
    press ok
    expect serial "count 1"
    turn knob 3
    expect text "Count 4 "
    set level 2.5V
    expect text "Level 512"
    send "17\n"
    expect text "Count 17"
    wait 100ms
    reset
    expect serial "started at 17"
    save end.txt
  )",
                                            "--junit a.xml --json a.json");
  INFO(result.out << result.err);
  CHECK(result.status == 0);
  CHECK_THAT(counter.read("a.xml"), ContainsSubstring("a.scenario:5: turn knob 3"));
  CHECK_THAT(counter.read("a.json"), ContainsSubstring("turn knob 3"));
  CHECK(counter.has("end.txt"));
}

TEST_CASE("steps take the time that the manual says") {
  const Counter counter;
  counter.play("press ok\npress ok for 30ms\nturn knob -2\nset level 1V\nhold ok\nwait 7ms", "--json a.json");
  CHECK_THAT(counter.read("a.json"), ContainsSubstring("\"end_ns\": 307000000"));
}

TEST_CASE("an unmet expectation ends the run with its line and what was shown") {
  const Counter counter;
  const CommandResult result = counter.play("wait 200ms\nexpect text \"Count 9\" within 50ms\nsave late.png",
                                            "--json a.json --junit a.xml");
  CHECK(result.status == 1);
  CHECK_THAT(result.out, ContainsSubstring("a.scenario:3") && ContainsSubstring("\"Count 9\""));
  CHECK_THAT(result.out, ContainsSubstring("|Count 0 "));
  CHECK_THAT(counter.read("a.json"), ContainsSubstring("\"end_ns\": 250000000"));
  CHECK_THAT(counter.read("a.xml"), ContainsSubstring(R"(failures="1" errors="0" skipped="1")"));
  CHECK_FALSE(counter.has("late.png"));
}

TEST_CASE("serial output meets one expectation only") {
  const std::string once = "wait 200ms\npress ok\nexpect serial \"count 1\"\n";
  CHECK(Counter().play(once).status == 0);
  CHECK(Counter().play(once + "expect serial \"count 1\"").status == 1);
}

TEST_CASE("a scenario that is cut short does not pass") {
  const CommandResult result =
      Counter().play("wait 1s\nexpect text \"Count 0\"", GENERATE("--for 500ms", "--at 500ms"));
  CHECK(result.status == 1);
  CHECK_THAT(result.out, ContainsSubstring("its time was up"));
}

TEST_CASE("a finding fails a scenario whose steps all pass") {
  const CommandResult result = Counter().play("expect text \"Count 0\"", "--pin-cost 100ns");
  CHECK(result.status == 1);
  CHECK_THAT(result.out, ContainsSubstring("[pulse-width]") && ContainsSubstring(": 1 error\n"));
}

TEST_CASE("firmware that has halted is still checked") {
  CHECK(Counter().play("wait 200ms\nsend \"halt\\n\"\nwait 3s\nexpect text \"Count 0\"").status == 0);
}

TEST_CASE("the option --update writes the pictures that are missing or unmet") {
  const Counter counter;
  const std::string steps = "expect picture zero.pbm\npress ok\nexpect picture one.pbm";
  CHECK_THAT(counter.play(steps).err, ContainsSubstring("a.scenario:2: zero.pbm does not exist; --update"));
  REQUIRE(counter.play(steps, "--update").status == 0);
  const std::string one = counter.read("one.pbm");
  CHECK(counter.read("zero.pbm") != one);
  CHECK(counter.play("wait 1s\n" + steps).status == 0);

  counter.write("one.pbm", counter.read("zero.pbm"));
  CHECK(counter.play("wait 1s\n" + steps).status == 1);
  CHECK(counter.has("one.pbm.diff.png"));
  CHECK(counter.play("wait 1s\n" + steps, "--update").status == 0);
  CHECK(counter.read("one.pbm") == one);
}

TEST_CASE("the option --update does not rewrite a picture that an earlier step rests on") {
  CHECK(Counter().play("expect picture a.pbm\npress ok\nexpect picture a.pbm", "--update").status == 1);
}

TEST_CASE("mistakes are found before the run starts") {
  const auto [steps, options, cause] = GENERATE(table<const char*, const char*, const char*>({
      {"wait 1s\npress go", "", "a.scenario:3: 'go' is not one of the buttons"},
      {"turn ok 1", "", "of the kind button, not encoder"},
      {"set level 7V", "", "outside the host's range"},
      {"save a.scenario", "", "'save' writes"},
      {"save /proc/shot.png", "", "/proc/shot.png"},
      {"expect picture a.scenario", "--update", "a.scenario"},
      {"reset", "--part go=button:8", "is the module's RS"},
      {"reset", "--json a.scenario", "a.scenario"},
  }));
  const CommandResult result = Counter().play(steps, options);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring(cause));
  CHECK(result.out.empty());
}

TEST_CASE("the EEPROM is kept from one run to the next only where asked") {
  const Counter counter;
  const std::string kept = "--eeprom a.bin --save-eeprom a.bin";
  CHECK(counter.play("expect text \"Count 0\"\npress ok", kept).status == 0);
  CHECK(counter.read("a.bin").at(0) == 1);
  CHECK(counter.play("expect text \"Count 1\"\npress ok", "--eeprom a.bin").status == 0);
  CHECK(counter.read("a.bin").at(0) == 1);
}

TEST_CASE("a run's frames and its picture at an instant are those of its recording") {
  const Counter counter;
  const std::string options = "--at 250ms --fps 20 --scale 2 --quiet ";
  const CommandResult result = counter.run(
      "'" LCDSIM_BINARY_DIR "/tests/counter_sketch' " + options +
      "--vcd a.vcd --frames live --png live.png && lcdsim replay a.vcd " + options +
      "--frames replayed --png replayed.png && '" LCDSIM_BINARY_DIR "/tests/counter_sketch' " + options +
      "--png alone.png &&"
      "lcdsim replay a.vcd --scale 2 --png settled.png");
  INFO(result.out << result.err);
  REQUIRE(result.status == 0);
  CHECK(counter.has("live/frame-0005.png"));
  CHECK_FALSE(counter.has("live/frame-0006.png"));
  CHECK((counter.read("live/frame-0004.png") == counter.read("replayed/frame-0004.png")));
  CHECK((counter.read("live.png") == counter.read("replayed.png")));
  CHECK((counter.read("alone.png") != counter.read("settled.png")));
}

TEST_CASE("the tea timer passes its scenario") {
  const std::string folder = "'" LCDSIM_SOURCE_DIR "/examples/tea_timer'";
  std::vector<std::string> programs{"'" LCDSIM_BINARY_DIR "/firmware/examples/tea_timer_sketch'"};
#ifdef LCDSIM_WITH_AVR
  programs.push_back("lcdsim run " + folder);
#endif
  for (const std::string& program : programs) {
    const CommandResult result = Scratch().run(fmt::format(
        "cp -r {0} tea && {1} --config tea/lcdsim.json --scenario tea/brew.scenario --fail-on note", folder,
        program));
    INFO(result.out << result.err);
    CHECK(result.status == 0);
  }
}

TEST_CASE("an EEPROM image is raw bytes, even where they look like text") {
  const Scratch scratch;
  std::vector<std::uint8_t> memory(16, 7);
  load_eeprom(scratch.write("a.bin", "\xFF\xFE\x41"), memory);
  CHECK(memory[1] == 0xFE);
  CHECK(memory[2] == 0x41);
  CHECK(memory[3] == 0xFF);
  CHECK_THROWS_WITH(load_eeprom(scratch.write("b.bin", std::string(17, 'x')), memory),
                    ContainsSubstring("larger"));
  CHECK_THROWS_WITH(load_eeprom(scratch.path("none"), memory), ContainsSubstring("cannot be read"));
}
