// `lcdsim run`, on small programs whose cycles can be counted by hand.

#include <unistd.h>

#include "tests/hosts/avr/firmware.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

const char* const short_pulse = R"(
  __attribute__((noinline)) void pulse(void) { PORTB |= 4; NOP; PORTB &= ~4; }
  __attribute__((noinline)) void start(void) { PORTD = 0x3F; pulse(); NOP; }
  int main(void) { DDRD = 0xFF; DDRB = 7; start(); NOP; })";

}  // namespace

TEST_CASE("edges fall on their cycles, and a finding names its code") {
  const Firmware firmware(short_pulse);
  const CommandResult result = firmware.on_lwm("a.elf");
  CHECK(result.status == 1);
  // NOP and CBI are three cycles.
  CHECK_THAT(result.out, ContainsSubstring("in pulse, called from start, from main: at 65.00") &&
                             ContainsSubstring("is 187.5 ns") && ContainsSubstring("firmware halted"));
  CHECK_THAT(findings_of(firmware.replayed()).message("pulse-width"), ContainsSubstring("is 187.5 ns"));
  CHECK_THAT(firmware.on_lwm("a.hex --mcu atmega328p --clock 7.3728MHz --startup-delay 1ms").out,
             ContainsSubstring(": at 1.00") && ContainsSubstring("is 406.9 ns"));
  CHECK(firmware.on_lwm("a.elf --clock 4MHz").status == 0);
}

TEST_CASE("an input floats unless its pull-up is on") {
  const auto [pull_up, floats] = GENERATE(table<const char*, unsigned>({{"0", 1}, {"0x3F", 0}}));
  const Firmware firmware(fmt::format(
      "int main(void) {{ DDRD = 0xC0; PORTD = {}; DDRB = 7; NOP; PORTB = 4; NOP; PORTB = 0; }}", pull_up));
  firmware.on_lwm("a.elf --clock 1MHz");
  CHECK(findings_of(firmware.replayed()).count("floating-input") == floats);
  CHECK(firmware.replayed().module->board().conditions()[0].display_on == (floats == 0));
}

TEST_CASE("field fault: firmware that samples after E fell hangs while polling") {
  const auto [order, passes] = GENERATE(table<const char*, bool>(
      {{"status = PIND; PORTB &= ~4;", true}, {"PORTB &= ~4; NOP; status = PIND;", false}}));
  const Firmware firmware(
      fmt::format("int main(void) {{ uint8_t status; DDRB = 7; PORTB = 2; do {{ NOP; NOP; PORTB |= 4; NOP; "
                  "NOP; {} }} while (status & 0x80); }}",
                  order));
  const CommandResult result = firmware.on_lwm("a.elf --clock 4MHz --for 70ms");
  CHECK(result.status == (passes ? 0 : 1));
  CHECK_THAT(result.out, passes ? ContainsSubstring("firmware halted") : ContainsSubstring("[read-access]"));
}

TEST_CASE("the SPI unit makes real clock edges") {
  const auto [setup, byte, period] = GENERATE(table<const char*, int, Duration>(
      {{"SPCR = 0x50;", 0xAF, 250ns}, {"SPCR = 0x5D; SPSR = 1;", 0xAF, 500ns}, {"SPCR = 0x73;", 0xF5, 8us}}));
  const Firmware firmware(
      fmt::format("int main(void) {{ PORTB = 4; DDRB = 0x2D; {} NOP; NOP; PORTB = 0; SPDR = {}; while "
                  "(!(SPSR & 0x80)); PORTB = 4; }}",
                  setup, byte));
  CHECK(firmware.run("lcdsim run a.elf --module nhd-c12864 --pin SCL=PB5,SI=PB3,CS1=PB2,A0=PB0 --vcd a.vcd")
            .status == 0);
  const Module module = *firmware.replayed().module;
  CHECK(module.board().conditions()[0].display_on);
  CHECK((module.timing()[0].worst == period && module.timing()[0].checked == 7));
}

TEST_CASE("a timer's PWM dims the backlight, while the core sleeps") {
  const Firmware firmware(
      "int main(void) { DDRB = 8; OCR2A = 63; TCCR2A = 0x83; TCCR2B = 4; sei(); for (;;) sleep_mode(); }");
  CHECK_THAT(firmware.on_lwm("a.elf --pin BL=PB3 --for 100ms").out, ContainsSubstring("to 100 ms"));
  CHECK(firmware.replayed().module->lamp_duty()[0] == Approx(0.25).margin(0.01));
}

TEST_CASE("a watchdog reset lets the pins go") {
  const Firmware firmware(
      "int main(void) { if (MCUSR & _BV(WDRF)) { MCUSR = 0; wdt_disable(); return 0; }"
      "DDRB = 7; wdt_enable(WDTO_15MS); for (;;); }");
  CHECK_THAT(firmware.on_lwm("a.elf").out, ContainsSubstring("the watchdog reset the chip, first at 81.0"));
  CHECK(firmware.replayed().module->pins()[Pin::e1] == Level::floating);
  CHECK(firmware.replayed().module->now() > Time{80ms});
}

TEST_CASE("a crash is a finding") {
  const CommandResult result =
      Firmware(GENERATE("int main(void) { *(volatile char*)0xF000 = 1; for (;;) NOP; }",
                        "int main(void) { ((void (*)(void))0x7000)(); }"))
          .on_lwm("a.elf");
  CHECK(result.status == 1);
  CHECK_THAT(result.out, ContainsSubstring("[firmware-crash]"));
}

TEST_CASE("the gdb server listens on loopback only, and stops at a breakpoint") {
  const Firmware firmware(short_pulse);
  const int port = 20'000 + getpid() % 10'000;
  const CommandResult result = firmware.run(fmt::format(R"(
    timeout 60 lcdsim run a.elf --module lwm12864a --pin DB=PORTD,DI=PB0,E=PB2 --gdb {0} >run.txt 2>&1 &
    for try in $(seq 300); do grep -q waiting run.txt && break; sleep 0.1; done
    awk '$4 == "0A" && $2 ~ /:{0:04X}$/ {{ print "listening on " $2 }}' /proc/net/tcp
    timeout 60 avr-gdb -batch -nx -ex 'target remote 127.0.0.1:{0}' -ex 'break pulse' -ex continue -ex kill a.elf
    kill $! ; wait)",
                                                        port));
  CHECK_THAT(result.out, ContainsSubstring("listening on 0100007F:") && ContainsSubstring("in pulse ()"));
}

TEST_CASE("wrong firmware or wiring is refused") {
  const Firmware firmware(short_pulse);
  firmware.run(
      "head -c 100 a.elf >cut.elf; head -n 2 a.hex >cut.hex; sed '2s/^:10/:11/' a.hex >bad.hex; avr-gcc -c "
      "-mmcu=atmega328p a.c");
  for (const auto& [options, message] : std::vector<std::pair<const char*, const char*>>{
           {"/bin/sh", "not for the AVR"},
           {"a.c", "neither an ELF nor"},
           {"a.o", "object file"},
           {"cut.elf", "cut off or damaged"},
           {"cut.hex", "no end-of-file"},
           {"bad.hex", "bad.hex:2:"},
           {"a.hex", "add --mcu"},
           {"a.elf --mcu z80", "no microcontroller 'z80'"},
           {"a.elf --mcu atmega2560", "built for the atmega328p"},
           {"a.elf --mcu atmega32", "built for the atmega328p"},
           {"a.hex --mcu atmega16m1", "no microcontroller 'atmega16m1'"},
           {"a.elf --board mega", "built for the atmega328p"},
           {"a.elf --board gemma", "not uno, nano"},
           {"a.elf --board uno --mcu atmega8", "the uno has the atmega328p"},
           {"a.elf --board uno --pin CS1=A6", "no signal 'A6'"},
           {"a.elf --pin CS1=8", "8 is wired twice"},
           {"a.elf --pin CS1=PB0", "PB0 is wired twice"},
           {"a.elf --pin E=PB3", "E is wired twice"},
           {"a.elf --pin CS1=PK0", "no signal 'PK0'"},
           {"a.elf --clock 1Hz", "outside the range"},
           {"a.elf --dots a.elf", "also an input"}}) {
    const CommandResult result = firmware.on_lwm(options);
    CHECK(result.status == 2);
    CHECK_THAT(result.err, ContainsSubstring(message));
  }
}

TEST_CASE("a board's pin numbers name its port bits") {
  const auto [mcu, number, port, bit] =
      GENERATE(table<const char*, const char*, char, int>({{"atmega328p", "13", 'B', 5},
                                                           {"atmega328p", "A3", 'C', 3},
                                                           {"atmega32u4", "D5", 'C', 6},
                                                           {"atmega32u4", "A0", 'F', 7},
                                                           {"atmega2560", "4", 'G', 5},
                                                           {"atmega2560", "49", 'L', 0},
                                                           {"atmega2560", "A15", 'K', 7}}));
  const Firmware firmware(fmt::format("int main(void) {{ DDR{0} = PORT{0} = 1 << {1}; }}", port, bit),
                          fmt::format("-mmcu={}", mcu));
  firmware.on_lwm(fmt::format("a.elf --pin CS1={}", number));
  CHECK(firmware.replayed().module->pins()[Pin::cs1] == Level::high);
}

TEST_CASE("every listed microcontroller runs, and an equivalent may stand in") {
  const Firmware firmware("int main(void) { DDRB = 1; }", "-mmcu=atmega8a");
  const std::string wiring = "--module nhd-c12864 --pin SCL=PB0,SI=PB1,A0=PB2";
  CHECK(firmware.run("lcdsim run a.elf --mcu atmega8 " + wiring).status == 0);
  // RJMP to itself.
  firmware.write("loop.hex", ":02000000FFCF30\n:00000001FF\n");
  const CommandResult result =
      firmware.run("for mcu in $(lcdsim run --mcu list | cut -d' ' -f1); do lcdsim run loop.hex --mcu $mcu " +
                   wiring + " | grep halted && echo $mcu || exit 1; done");
  CHECK(result.status == 0);
  CHECK_THAT(result.out, ContainsSubstring("attiny85"));
}

TEST_CASE("a blank display at the end of time says where the firmware waited") {
  const Firmware firmware(
      "__attribute__((noinline)) void await_key(void) { while (!(PINC & 1)); }\n"
      "int main(void) { await_key(); NOP; }");
  CHECK_THAT(firmware.on_lwm("a.elf --for 70ms").out, ContainsSubstring("in await_key, called from main"));
}

TEST_CASE("intervals that are all short by one factor suggest another clock") {
  const char* const source = R"(
    #include <util/delay.h>
    static void put(uint8_t v) { PORTD = v; _delay_us(1); PORTB = 2; _delay_us(1); PORTB = 0; _delay_us(WAIT); }
    int main(void) {
      DDRD = 0xFF; DDRB = 3;
      put(0x30); _delay_ms(5); put(0x30); _delay_us(150); put(0x30); put(0x38); put(0x08); put(0x01);
      _delay_ms(3); put(0x06); put(0x0C);
    })";
  const auto [flags, options, hint] = GENERATE(table<const char*, const char*, const char*>(
      {{"-DF_CPU=8000000 -DWAIT=60", "", "--clock 8MHz"},
       {"-DF_CPU=1000000 -DWAIT=60", "", "--clock 1MHz"},
       {"-DF_CPU=8000000 -DWAIT=60", "--clock 20MHz", "--clock 8MHz"},
       {"-DF_CPU=16000000 -DWAIT=20", "", ""}}));
  const CommandResult result =
      Firmware(source, std::string("-mmcu=atmega328p ") + flags)
          .run(std::string("lcdsim run a.elf --module nhd-0440 --pin DB=PORTD,RS=PB0,E1=PB1 --json - ") +
               options);
  CHECK(result.status == 1);
  const std::size_t at = result.out.find("--clock ");
  CHECK((at == std::string::npos ? "" : result.out.substr(at, 12)) == hint);
}
