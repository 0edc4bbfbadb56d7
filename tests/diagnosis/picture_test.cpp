#include <filesystem>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/outcome.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

const char* const examples = LCDSIM_SOURCE_DIR "/traces/examples/";

Report replay_example(const std::string& name, const SetupOptions& job = {}) {
  return replay_text(read_file(examples + name + ".lcd"), job);
}

}  // namespace

TEST_CASE("each module's example replays with no finding") {
  for (const ModuleSpec& spec : reference_modules()) {
    const Report report = replay_example(std::string(spec.id));
    CHECK(findings_of(report).rules(Severity::note).empty());
    CHECK(report.passed());
  }
}

TEST_CASE("each field fault raises its finding, with a message that leads to the fix") {
  const std::vector<std::array<const char*, 3>> faults{
      {"0440-lost-after-clear", "busy", "after \"0x01 Clear Display\", which takes at least 2.16 ms"},
      {"0440-blind-40us", "busy-marginal", "Wait 43 us"},
      {"0440-no-hold", "address-hold", "wait 10 ns before changing"},
      {"0440-no-hold", "data-hold", "is 5 ns"},
      {"0440-rw-with-e", "address-setup", "wait 30 ns before the strobe"},
      {"0440-rw-left-high", "init-sequence", "RW is low again"},
      {"0440-extra-nibble", "nibble-phase", "one strobe too many or too few"},
      {"0440-cgram-one-chip", "uninitialised-ram", "load it through E2 too"},
      {"12864a-fast-mcu", "pulse-width", "at least 450 ns"},
      {"12864a-fast-mcu", "busy", "Leave 12 us between accesses"},
      {"12864a-no-dummy-read", "dummy-read", "Make a dummy read first"},
      {"12864a-rw-floating", "floating-input", "RW had no level"},
      {"12232-rst-low", "blank", "leave RST high"},
      {"c12864-ratio-never-set", "contrast", "8.36 V"},
      {"c12864-ratio-never-set", "contrast", "never set. Ratio 0x25 with electronic volume 27"},
      {"c12864-wrong-bias", "contrast", "send 0xA2"},
      {"c12864-column-offset", "uninitialised-ram", "offset of 4"},
      {"c12864-shared-spi", "undefined-command", "release CS1"},
      {"240128-font-width", "font-width", "repeats from x = 180"},
      {"240128-never-selected", "blank", "while CE was not low"}};
  for (const auto& [name, rule, words] : faults) {
    INFO(name);
    CHECK_THAT(findings_of(replay_example(std::string("faults/") + name)).message(rule),
               ContainsSubstring(words));
  }
  for (const auto& file : std::filesystem::directory_iterator(std::string(examples) + "faults")) {
    CHECK(std::ranges::any_of(faults, [&](const auto& fault) { return file.path().stem() == fault[0]; }));
  }
}

TEST_CASE("a field fault shows what the glass would") {
  CHECK(replay_example("faults/0440-lost-after-clear").module->text()[0].starts_with(U"ello "));
  CHECK(replay_example("faults/0440-blind-40us", {.settings = {"fosc=190kHz"}})
            .module->text()[0]
            .starts_with(U"Hlo "));
  const Dots repeated = replay_example("faults/240128-font-width").module->dots();
  CHECK(draw(repeated, {180, 0, 18, 1}) == "#######....#######");
  // The stray 0x51 is start line 17, so the top row shows line 1 of a page.
  CHECK(draw(replay_example("faults/c12864-shared-spi").module->dots(), {0, 0, 4, 1}) == "#...");
}

TEST_CASE("blank names its cause") {
  const auto [module, body, cause] = GENERATE(table<const char*, const char*, const char*>(
      {{"nhd-0440", "wait 1ms", "no write cycle reached"},
       {"nhd-0440", "cmd 0x38\ndata \"A\"", "the display is off."},
       {"nhd-0440", "cmd 0x38 0x0C 0x01", "nothing was written to it"},
       {"nhd-0440", "cmd 0x30 0x0C 0xC0\ndata \"A\"", "outside the visible area"},
       {"nhd-0440", "cmd 0x0C\nchip 2\ndata \"A\"", "off on the lower HD44780"},
       {"nhd-0440", "pause 1us\ncmd 0x30 0x30 0x30", "all 3 writes were dropped"},
       {"lwm12864a", "pin RST=0\ncmd 0x3F", "held in reset, with RST low"},
       {"lwm12864a", "pin RST=0\ncmd 0x3F\npin RST=1", "only while the module was held in reset"},
       {"lwm12864a", "pin DB=0x3F\nwait 1us\npin E=1\nwait 1us\npin E=0", "CS1 or CS2 was not high"},
       {"nhd-12232", "start running\ncmd 61\ndata 0xFF", "columns 0-60"},
       {"nhd-12232", "bus 8080\npin RST=1\ncmd 0xAF 0xAF", "wrong bus family. RST rests high"},
       {"nhd-c12864", "cmd 0xAF 0x2B 0xA1", "power circuits are off (power control 0x2B)"},
       {"nhd-c12864", "cmd 0x2F 0xAE 0xA5", "power save"},
       {"nhd-c12864", "start running\ndata 0xFF", "4-131 with ADC reversed"},
       {"nhd-c12864", "bus 6800\npin C86=0\ncmd 0xAF 0x2F", "wrong bus family. PS = 1 and C86 = 0"},
       {"nhd-c12864", "pin C86=1\ncmd 0xAF 0x2F", "wrong bus family. PS = 1 and C86 = 1"},
       {"nhd-c12864", "pin PS=0\ncmd 0xAF 0x2F", "wrong bus family. PS = 0"},
       {"nhd-c12864", "bus serial\npin PS=1\ncmd 0xAF 0x2F", "PS = 0 for serial"},
       {"nhd-240128", "start running\ndata 0 0x14\ncmd 0x24\ndata 1\ncmd 0xC0", "shown from 0x0000-0x13FF"},
       {"nhd-240128", "start running\npin BL=0\ndata 1\ncmd 0xC0", "backlight is off"}}));
  CHECK_THAT(findings_of(replay_script(module, body)).message("blank"), ContainsSubstring(cause));
}

TEST_CASE("a blinking cursor is not blank, whichever phase the trace ends in") {
  CHECK(findings_of(replay_script("nhd-0440", "start running\ncmd 0x0D")).count("blank") == 0);
}

TEST_CASE("contrast is judged by the optics, and the advice works") {
  const auto [setting, problem, advice] = GENERATE(
      table<const char*, const char*, const char*>({{"vlcd=5V", "too faint to read: 5 V", "vlcd=9.1V"},
                                                    {"vlcd=11V", "too dark to read: 11 V", "vlcd=9.1V"},
                                                    {"temperature=-20C", "too faint", "vlcd=10.6V"},
                                                    {"temperature=70C", "too dark", "vlcd=7.6V"}}));
  const std::string message =
      findings_of(replay_example("lwm12864a", {.settings = {setting}})).message("contrast");
  CHECK_THAT(message, ContainsSubstring(problem) && ContainsSubstring(advice));
  CHECK((message.find("below the module's own -5 V") != std::string::npos) ==
        (std::string_view(advice) == "vlcd=10.6V"));
  CHECK(findings_of(replay_example("lwm12864a", {.settings = {setting, advice}})).rules().empty());
  CHECK(findings_of(replay_example("lwm12864a", {.settings = {"temperature=-20C", "compensated=yes"}}))
            .rules()
            .empty());
}

TEST_CASE("the settings of real SPLC501C drivers are readable") {
  const auto [commands, readable] = GENERATE(table<const char*, bool>({{"0x25 0x81 42", true},
                                                                       {"0x27 0x81 8", true},
                                                                       {"0x26 0x81 20", true},
                                                                       {"0x24 0x81 63", true},
                                                                       {"0x24 0x81 20", false},
                                                                       {"0x25 0x81 52", true},
                                                                       {"0xA3 0x25 0x81 52", false}}));
  CHECK(
      findings_of(replay_script("nhd-c12864", fmt::format("start running\ncmd 0xA5 {}", commands))).rules() ==
      (readable ? "" : "contrast"));
}

TEST_CASE("notes") {
  CHECK(findings_of(replay_script("nhd-12232", "cmd 0xAF")).count("no-reset") == 1);
  CHECK(findings_of(replay_script("nhd-12232", "start idle\ncmd 0xAF")).count("no-reset") == 0);
  CHECK(findings_of(replay_example("nhd-0440", {.settings = {"vdd=3.3V", "vout=-3.3V"}}))
            .rules(Severity::note) == "supply-range");
  CHECK(findings_of(replay_example("nhd-c12864", {.settings = {"vdd=4.7V"}})).rules(Severity::note).empty());
}

TEST_CASE("a capture that starts in mid-stream is joined on a byte boundary") {
  const int cut = GENERATE(0, 1, 2, 3);
  // No wait between nibbles, or the same wait as between bytes; and no command to give the phase away.
  const Duration between_nibbles = GENERATE(as<Duration>(), 2us, 100us);
  Waves waves("nhd-0440");
  waves.bus_setup = {.start = Start::running, .unwired = low_nibble_pins};
  const std::string text = "Hello, world";
  Duration time = 10us;
  for (int nibble = cut; nibble < 2 * std::ssize(text); ++nibble) {
    waves.write(time, true, static_cast<std::uint8_t>(text[nibble / 2] << (nibble % 2 * 4)));
    time += nibble % 2 == 0 ? between_nibbles : 100us;
  }
  CHECK(waves.play().rules().empty());
  CHECK(waves.module().text()[0].starts_with(from_utf8(text.substr((cut + 1) / 2) + " ")));
}

TEST_CASE("a serial capture that starts in mid-byte is joined too") {
  Waves waves("nhd-c12864", Pins().drive(Pin::ps, false));
  waves.bus_setup.start = Start::running;
  const std::string bits =
      "101"
      "10100101";
  for (std::size_t i = 0; i < bits.size(); ++i)
    waves.set(9us + i * 2us, Pin::db7, bits[i] == '1').strobe(10us + i * 2us, 500ns);
  CHECK(waves.set(50us, Pin::cs1, true).play().rules().empty());
  CHECK(waves.module().dots().at(0, 0));
}

TEST_CASE("modules and settings are refused by name") {
  CHECK(find_module("nhd-240128wg-afti-vz-c5").id == "nhd-240128");
  CHECK_THROWS_WITH(find_module("teapot"), ContainsSubstring("nhd-0440, lwm12864a"));
  const ModuleSpec& spec = find_module("NHD-C12864CZ-FSW-GBW");
  Settings settings = spec.defaults;
  CHECK_THROWS_WITH(spec.set(settings, "vlcd=9V"), ContainsSubstring("no setting 'vlcd'"));
  CHECK_THROWS_WITH(spec.set(settings, "vdd=9V"), "vdd: 9 V is outside the range 1.8 V to 5.5 V");
  CHECK_THROWS_AS(spec.set(settings, "divider=0"), InputError);
  CHECK(settings.divider == spec.defaults.divider);
}

TEST_CASE("a cleared RAM holds no picture, on either chip") {
  const auto [module, body] = GENERATE(table<const char*, const char*>({{"lwm12864a", "chip both\ndata 0"},
                                                                        {"nhd-12232", "chip both\ndata 0"},
                                                                        {"nhd-c12864", "data 0"},
                                                                        {"nhd-240128", "data 0\ncmd 0xC0"}}));
  CHECK_THAT(findings_of(replay_script(module, std::string("start running\n") + body)).message("blank"),
             ContainsSubstring("nothing was written to it except blanks"));
}
