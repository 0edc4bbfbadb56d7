// What `lcdsim run` finds out about a program by itself, and what it says that the program lacks.

#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// A 16x2 with RS on PB0, E on PB1, R/W on PB2 and DB4 to DB7 on PD4 to PD7. With POLLS it reads the busy
/// flag.
constexpr std::string_view driver = R"(
  #include <avr/io.h>
  #include <util/delay.h>
  static void strobe(void) { PORTB |= 2; _delay_us(1); PORTB &= ~2; _delay_us(1); }
  static void nibble(uint8_t value) { PORTD = value << 4; strobe(); }
  static void wait(void) {
  #ifdef POLLS
    uint8_t status;
    DDRD = 0; PORTD = 0; PORTB = 4;
    do { PORTB |= 2; _delay_us(1); status = PIND; PORTB &= ~2; _delay_us(1); strobe(); } while (status & 0x80);
    PORTB = 0; DDRD = 0xF0;
  #else
    _delay_ms(3);
  #endif
  }
  static void send(uint8_t rs, uint8_t byte) { PORTB = rs; nibble(byte >> 4); nibble(byte); wait(); }
  static void show(const char* text) {
    DDRB = 7; DDRD = 0xF0;
    for (uint8_t i = 0; i < 4; ++i) { nibble(i < 3 ? 3 : 2); _delay_ms(5); }
    send(0, 0x28); send(0, 0x08); send(0, 0x01); send(0, 0x06); send(0, 0x0C);
    while (*text) send(1, *text++);
  }
  static uint8_t twi(uint8_t control) { TWCR = control | 0x84; while (!(TWCR & 0x80)) {} return TWSR & 0xF8; }
  static uint8_t answers(uint8_t address) {
    TWBR = 72; twi(0x20); TWDR = address << 1;
    const uint8_t status = twi(0);
    if (status == 0x18) { TWDR = 0; twi(0); }
    TWCR = 0x94; _delay_ms(1);
    return status == 0x18;
  }
)";

struct Program : Scratch {
  explicit Program(const std::string& body, const std::string& flags = "") {
    write("a.c", std::string(driver) + "int main(void) { " + body + " for (;;) {} }\n");
    const CommandResult built = run("avr-gcc -mmcu=atmega328p -DF_CPU=16000000 -Os a.c -o a.elf " + flags);
    INFO(built.err);
    REQUIRE(built.status == 0);
  }

  nlohmann::json report(const std::string& options = "", const std::string& time = "300ms") const {
    INFO(run("lcdsim run a.elf --for " + time + " --json a.json " + options).err);
    return nlohmann::json::parse(read("a.json"));
  }
};

const std::string greets = "show(\"Kiln ready\");";
const std::string wired = "--module 16x2 --pin DB4=PD4,DB5=PD5,DB6=PD6,DB7=PD7,";

std::string first_row(const nlohmann::json& report) { return report.at("text").at(0); }

std::string cause(const nlohmann::json& report) {
  const nlohmann::json& found = report.at("cause");
  return found.is_null() ? "none"
                         : found.at("message").get<std::string>() + ' ' + found.at("fix").get<std::string>();
}

}  // namespace

TEST_CASE("a program's module and pins are found, whether it waits or polls") {
  const bool polls = GENERATE(false, true);
  const nlohmann::json report = Program(greets, polls ? "-DPOLLS" : "").report();
  CHECK(first_row(report) == "Kiln ready      ");
  CHECK(report.at("findings").empty());
  const std::string remarks = report.at("remarks").dump();
  CHECK_THAT(remarks, ContainsSubstring("--module hd44780-16x2") && ContainsSubstring("RS=PB0"));
  CHECK((remarks.find("RW=PB2") != remarks.npos) == polls);
}

TEST_CASE("a wrong --pin is named, and a right one is not") {
  const Program program(greets);
  CHECK(cause(program.report(wired + "RS=PB0,E=PB1")) == "none");
  CHECK_THAT(cause(program.report(wired + "RS=PB1,E=PB0")), ContainsSubstring("exchanged"));
  CHECK_THAT(cause(program.report(wired + "RS=PB0,E=PB3")),
             ContainsSubstring("drives E on pin PB1, but --pin has PB3"));
}

TEST_CASE("a program that drives no display is asked about") {
  const CommandResult result = Program("DDRB = 32; PORTB = 32;").run("lcdsim run a.elf --for 100ms");
  CHECK(result.status == 2);
  CHECK_THAT(result.err, ContainsSubstring("drove no display") && ContainsSubstring("--pin"));
}

TEST_CASE("a bus on a whole port is found though DB7 is never set, beside a keypad's lines") {
  const Program program(R"(DDRB = 3; DDRD = 0xFF; _delay_ms(50);
    const char bytes[] = "\x38\x38\x38\x08\x01\x06\x0C" "Kiln ready";
    for (uint8_t i = 0; bytes[i]; ++i) { PORTB = i >= 7; PORTD = bytes[i]; strobe(); _delay_ms(5); }
    for (uint8_t i = 0; i < 40; ++i) { DDRC = 1; PINC = 1; _delay_ms(1); })");
  const nlohmann::json report = program.report();
  CHECK(first_row(report) == "Kiln ready      ");
  CHECK(cause(report) == "none");
}

TEST_CASE("what a program waits for in vain is the cause, with the part that answers") {
  const auto [wait, words, part] = GENERATE(table<std::string, const char*, const char*>({
      {"while (!answers(0x68)) {}", "address 0x68", "--part rtc=ds3231"},
      {"while (!answers(0x76)) {}", "address 0x76", "--part chip=registers:address=0x76"},
      {"while (!(PIND & 4)) {}", "pin PD2, which nothing drives", "--part ok=button:PD2"},
  }));
  const Program program(wait + greets);
  const std::string options = GENERATE(std::string(), wired + "RS=PB0,E=PB1");
  CHECK_THAT(cause(program.report(options)), ContainsSubstring(words) && ContainsSubstring(part));
  const nlohmann::json answered = program.report(options + ' ' + part);
  CHECK(first_row(answered) == "Kiln ready      ");
  CHECK(cause(answered) == "none");
}

TEST_CASE("a wait for an open pin after a clear is the cause of the blank display") {
  const Program program(greets + "_delay_ms(100); send(0, 1); while (!(PIND & 4)) {}");
  CHECK_THAT(cause(program.report("", "2s")),
             ContainsSubstring("keeps reading") && ContainsSubstring("hc-sr04:TRIGGER+PD2"));
  CHECK(cause(Program(greets + "while (!(PIND & 4)) {}").report("", "2s")) == "none");
}

TEST_CASE("a sensor that never replies is the cause, and a pin of the ADC is offered a voltage") {
  CHECK_THAT(
      cause(
          Program("DDRC = 1; _delay_ms(20); DDRC = 0; _delay_us(50); if (PINC & 1) show(\"Hot\");").report()),
      ContainsSubstring("sensor on pin PC0") && ContainsSubstring("dht11:PC0"));
  CHECK_THAT(Program(greets + "ADMUX = 0x41; ADCSRA = 0xC7; _delay_ms(1);").report().at("findings").dump(),
             ContainsSubstring("analog:PC1") && !ContainsSubstring("button"));
}

TEST_CASE("a pin that was an output long ago is a key, and no sensor") {
  const nlohmann::json report =
      Program("DDRC = 1; DDRC = 0; PORTC = 1; _delay_ms(100); while (PINC & 1) {}" + greets).report();
  CHECK_THAT(cause(report), ContainsSubstring("may be waiting for a key") && ContainsSubstring("button:PC0"));
  CHECK_THAT(report.dump(), !ContainsSubstring("dht11") && !ContainsSubstring("nothing drives"));
}

TEST_CASE("a run whose time is up between a clear and a redraw goes on to the whole picture") {
  // Each byte takes 3 ms. The first picture is whole at 65 + 20 + 21 ms, and is cleared at once.
  const Program program(
      "show(\"Hi\"); for (;;) { send(0, 1); _delay_ms(20); send(1, 'H'); send(1, 'i'); send(1, '!'); }");
  const auto report_with = [&](const std::string& end) {
    program.run("lcdsim run a.elf --json a.json " + wired + "RS=PB0,E=PB1 " + end);
    return nlohmann::json::parse(program.read("a.json"));
  };
  const nlohmann::json report = report_with("--for 115ms");
  CHECK(first_row(report) == "Hi!             ");
  CHECK(cause(report) == "none");
  CHECK(first_row(report_with("--at 115ms")) == std::string(16, ' '));
}

TEST_CASE("a lamp that moves on the port of SDA acknowledges nothing") {
  const Program program(
      "DDRC = 1; TWBR = 72; twi(0x20); PINC = 1; TWDR = 0x76 << 1; const uint8_t status = twi(0);"
      "TWCR = 0x94; show(status == 0x18 ? \"Chip is there\" : \"Chip is missing\");");
  CHECK(first_row(program.report("--part lamp=led:PC0")) == "Chip is missing ");
}

TEST_CASE("a scan of the I2C bus is no fault") {
  const Program program("for (uint8_t address = 8; address < 120; ++address) answers(address);" + greets);
  CHECK(program.report().at("findings").empty());
}

TEST_CASE("a chip that is found at its second address is not missed at its first") {
  const Program program("if (!answers(0x76)) answers(0x77);" + greets);
  CHECK(program.report("--part air=registers:address=0x77").at("findings").empty());
}

TEST_CASE("a lamp that blinks does not end the dry run") {
  const Program program("DDRC = 1; for (int i = 0; i < 600; ++i) { PINC = 1; _delay_ms(10); }" + greets);
  CHECK_THAT(program.run("lcdsim run a.elf --for 7s").out, ContainsSubstring("Kiln ready"));
}

TEST_CASE("init writes settings and a scenario that pass, and replaces nothing") {
  const Program program(greets);
  REQUIRE(program.run("lcdsim init a.elf --for 300ms --part ok=button:2").status == 0);
  const nlohmann::json settings = nlohmann::json::parse(program.read("lcdsim.json"));
  CHECK(settings.at("module") == "hd44780-16x2");
  CHECK(settings.at("pin").at("E") == "PB1");
  CHECK(settings.at("part").at("ok") == "button:2");
  CHECK_THAT(program.read("first.scenario"), ContainsSubstring("expect text \"Kiln ready\""));

  const CommandResult result = program.run("lcdsim run a.elf --scenario first.scenario --verbose");
  CHECK(result.status == 0);
  CHECK_THAT(result.out, ContainsSubstring("taken from") && !ContainsSubstring("worked out"));

  program.write("first.scenario", "mine");
  CHECK(program.run("lcdsim init a.elf --for 300ms").status == 2);
  CHECK(program.read("first.scenario") == "mine");
}

TEST_CASE("a scenario watches an output, and sets a device's values") {
  // PC1 follows PC0's pulses, so it is on while they come at 50 Hz or more.
  const Program program(greets + "DDRC = 2; for (;;) PORTC = PINC << 1 & 2;");
  const auto play = [&](const std::string& steps) {
    program.write("a.scenario", "lcdsim-scenario 1\nexpect text \"ready\"\n" + steps);
    return program.run(
        "lcdsim run a.elf --part flow=pulses:PC0:hertz=0 --part lamp=led:PC1 --scenario a.scenario");
  };
  CHECK(
      play("expect lamp off within 0\nset flow hertz=200\nexpect lamp on\nset flow hertz=0\nexpect lamp off")
          .status == 0);
  CHECK(play("expect lamp on within 50ms").status == 1);
  CHECK_THAT(play("set flow hertz=-1").err, ContainsSubstring("a.scenario:3"));
}
