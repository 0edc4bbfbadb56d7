// Roots, their proofs, and what the user reads.

#include <filesystem>

#include "reports/text_report.hpp"
#include "tests/diagnosis/hosts.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;
using Catch::Matchers::StartsWith;

namespace {

const std::string set_up = wake_up + "cmd 0x28 0x0C 0x01 0x06\n";
const std::string glyph = "data 4 14 14 14 31 0 4 0\n";

}  // namespace

TEST_CASE("each example of a fault gets the cause that its heading gives") {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(LCDSIM_SOURCE_DIR "/traces/examples/faults")) {
    INFO(file.path());
    const std::string script = read_file(file.path());
    const std::size_t heading = script.find("# Cause: ") + 9;
    CHECK_THAT(cause_of(replay_text(script)),
               StartsWith(script.substr(heading, script.find_first_of(",\n", heading) - heading)));
    ++count;
  }
  CHECK(count >= 17);
}

TEST_CASE("a common slip is named, and not what follows from it") {
  const auto [module, body, rule,
              words] = GENERATE(table<const char*, std::string, const char*, const char*>({
      {"16x2", "bus 4-bit\nnibble cmd 3 0\nwait 5ms\nnibble cmd 3 0 3 0 2 0\n" + greeting, "init-sequence",
       "whole bytes"},
      {"16x2", "cmd 0x30\nwait 5ms\ncmd 0x30\nwait 1ms\ncmd 0x30 0x38 0x28 0x0C 0x01 0x06\ndata \"Ready\"",
       "init-sequence", "send 0x38"},
      {"16x2", set_up + "data \"Bell\"\ncmd 0x50\n" + glyph + "data 2", "out-of-view", "code of glyph 2"},
      {"16x2", set_up + "cmd 0x40\n" + glyph + "cmd 0x41\n" + glyph + "cmd 0x80\ndata 0 1",
       "uninitialised-ram", "times 8"},
      {"16x2", set_up + "data \"Ready\" 13 10", "text-encoding", "println"},
      {"16x2", set_up + "data \"21\" 0xC2 0xB0 \"C\"", "text-encoding", "UTF-8"},
      {"16x1", wake_up + "cmd 0x20 0x0C 0x01\ndata \"Pump is running\"", "out-of-view", "0x40"},
      {"16x2", wake_up + "cmd 0x0C 0x28 0x01\ndata \"21\" 0xC2 0xB0 \"C\"", "text-encoding", "UTF-8"},
      {"16x2", set_up + "data 8 9 10 11 12 13 14", "uninitialised-ram", "CGRAM"},
      {"16x1", set_up + "data \"Pump is running\"", "out-of-view", "0x40"},
      {"nhd-12232",
       "reset\nchip both\ncmd 0xAF 0xB8 0\nrepeat 80\ndata 1\nend\ncmd 0xB9\nrepeat 80\ndata 1\nend",
       "address-range", "column"},
  }));
  CHECK_THAT(cause_of(replay_script(module, body)), StartsWith(rule) && ContainsSubstring(words));
}

TEST_CASE("a right picture has no cause") {
  const std::string body = GENERATE(
      // The Function Set comes last, as some drivers send it.
      wake_up + "cmd 0x08 0x01 0x06 0x0C 0x28\ndata \"Ready\"",
      // The command that is lost had been sent before.
      set_up + "pause 100us\ncmd 0x01 0x0C\nwait 3ms\ndata \"Ready\"",
      // A picture that the host takes away again.
      set_up + "data \"Ready\"\nwait 1s\ncmd 0x01", set_up + "data \"Ready\"\nwait 1s\ncmd 0x08",
      set_up + "data \"Ready\"\nrepeat 100\nwait 10ms\ncmd 0x80\nend\ncmd 0x01",
      set_up + "data \"Hi\"\nwait 1s\ncmd 0x80\ndata 32 32\nwait 1s\ncmd 0x80",
      set_up + "data \"Hi\"\nrepeat 3\nwait 300ms\ncmd 0x18\nend\nwait 300ms\nread status",
      // Codes that the chip ignores, and a katakana word that is valid UTF-8.
      set_up + "data \"Ready\"\ncmd 0 0 0 0 0", set_up + "data \"No1 \" 0xD2 0xB2",
      set_up + "cmd 0x40\n" + glyph + "data 0\ncmd 0x80\ndata \"Ready\"",
      // A table with a ninth row, and katakana that happen to be valid UTF-8.
      set_up + "cmd 0x40\n" + glyph + "data 0\ncmd 0x80\ndata \"Ready\" 0", set_up + "data 0xC2 0xB0 0xD9",
      wake_up + "cmd 0x28 0x0C 0x01\ncmd 0x68\n" + glyph + "cmd 0x80\ndata \"Ready\" 13");
  INFO(body);
  CHECK(cause_of(replay_script("16x2", body)) == "none");
}

TEST_CASE("a lost command is named, with the picture that a longer wait gives") {
  // The second has gone on for longer than the copy of the module is kept.
  const std::string before = GENERATE("", "repeat 2000\ndata 32\nend\n");
  const Report report = replay_script(
      "16x2", wake_up + "cmd 0x28 0x08\n" + before + "pause 100us\ncmd 0x01 0x0C\nwait 3ms\ndata \"Door\"");
  CHECK_THAT(cause_of(report),
             StartsWith("busy: The chip lost the command \"0x0C") && !ContainsSubstring("oll the busy"));
  CHECK(first_row(report.module.value()).empty());
  CHECK(first_row(report.fixed.value().module) == "Door");
  const std::string text = to_text(report, {}, Detail::usual);
  CHECK(text.find("┌") < text.find("The likely cause"));
  CHECK(text.find("The likely cause") < text.find("│Door"));
  CHECK(text.find("│Door") < text.find("After Clear or Home"));
}

TEST_CASE("of several lost bytes the one that switches on is named, with every wait") {
  const Report report = replay_script(
      "16x2",
      wake_up + "pause 10us\ncmd 0x28 0x28\nwait 1ms\npause 100us\ncmd 0x01 0x0C\nwait 3ms\ndata \"Door\"");
  CHECK_THAT(cause_of(report), ContainsSubstring("among them the command \"0x0C") &&
                                   ContainsSubstring("37 us after a byte and 1.52 ms after Clear or Home") &&
                                   ContainsSubstring("2.16 ms after Clear or Home"));
}

TEST_CASE("a byte lost at power-on is not confused with one lost later") {
  const Report report =
      replay_script("16x2", "pause 100us\ncmd 0x30\nwait 50ms\n" + wake_up +
                                "cmd 0x28\npause 100us\ncmd 0x01 0x0C\nwait 3ms\ndata \"Door\"");
  CHECK_THAT(cause_of(report), StartsWith("power-on-wait: The chip lost the command \"0x30") &&
                                   ContainsSubstring("1.52 ms after Clear or Home"));
}

TEST_CASE("a display that never showed its text keeps its cause, whatever follows a pause") {
  const std::string later = GENERATE("cmd 0x80", "cmd 0x06", "data 32");
  CHECK_THAT(cause_of(replay_script("16x2", set_up + "cmd 0x98\ndata \"Ready\"\nwait 1s\n" + later)),
             ContainsSubstring("outside the visible area"));
  // The chip that has the text is not the one that is switched on.
  CHECK_THAT(cause_of(replay_script("nhd-0440", set_up + "chip 2\n" + wake_up +
                                                    "cmd 0x28 0x01\ndata \"Ready\"\nwait 1s\n" + later)),
             ContainsSubstring("the display is off on the lower"));
}

TEST_CASE("a missing command is proved by sending it") {
  const Report off = replay_script("16x2", wake_up + "cmd 0x28 0x01\ndata \"Door\"");
  CHECK(off.fixed.value().how == "With the command 0x0C");
  CHECK(first_row(off.fixed.value().module) == "Door");
  const Report one_line = replay_script("16x2", wake_up + "cmd 0x20 0x0C 0x01 0xC0\ndata \"Door\"");
  CHECK(one_line.fixed.value().module.text()[1] == U"Door            ");
  CHECK_FALSE(replay_script("16x2", wake_up + "cmd 0x28 0x01").fixed);
}

TEST_CASE("a module that was never set up shows a row of blocks, and that is no pass") {
  CHECK_THAT(to_text(replay_script("16x2", "wait 1s"), {}, Detail::quiet),
             ContainsSubstring("row of blocks") && ContainsSubstring("\nWARN "));
}

TEST_CASE("a correct capture says what it cannot show, and whether a slow oscillator would fail") {
  // Clear takes 1.52 ms at 270 kHz, and so 2.16 ms at 190 kHz; a byte takes 53 us.
  const auto [wait, fails] = GENERATE(std::pair("2ms", true), std::pair("2200us", false));
  const std::string capture = capture_of("16x2", slowly + wake_up + "pause 60us\ncmd 0x28 0x0C\npause " +
                                                     wait + "\ncmd 0x01 0x06\ndata \"Oven ready\"")
                                  .named();
  const Report report = replay_text(capture);
  const std::string text = to_text(report, {}, Detail::usual);
  CHECK_THAT(text, ContainsSubstring("The bus is right") && ContainsSubstring("trimmer"));
  CHECK((text.find("would lose bytes") != text.npos) == fails);
  CHECK(replay_text(capture, {.settings = {"fosc=190kHz"}}).passed() != fails);
  CHECK_THAT(to_text(report, {}, Detail::quiet), !ContainsSubstring("trimmer"));
  CHECK_THAT(text, !ContainsSubstring("PWEH"));
  CHECK_THAT(to_text(report, {}, Detail::verbose), ContainsSubstring("PWEH") && ContainsSubstring("pins:"));
}

TEST_CASE("a narrow terminal gets wrapped lines, and a wide picture in strips") {
  const Report report = replay_script("nhd-240128", "wait 1ms");
  const std::string text =
      to_text(report, {.colour = false, .knows_width = true, .columns = 70}, Detail::usual);
  CHECK_THAT(text, ContainsSubstring("Part 2 of 2"));
  for (const std::string_view line : lines_of(std::string_view(text).substr(0, text.rfind("WARN"))))
    CHECK(std::ranges::count_if(line, [](char c) { return (c & 0xC0) != 0x80; }) <= 70);
}

TEST_CASE("options to copy stay on one line, and the words before them wrap") {
  const Terminal terminal{.colour = false, .knows_width = true, .columns = 20};
  CHECK(terminal.wrap("worked out from the traffic: --module 16x2 --pin RS=1,E=2\n") ==
        "worked out from the\n  traffic:\n  --module 16x2 --pin RS=1,E=2\n");
}
