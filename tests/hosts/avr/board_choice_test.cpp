// Which board a sketch runs on when none is named, and what it is told on the wrong one.

#include "tests/hosts/avr/sketchbook.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

std::string sketch_with(const std::string& statement) {
  return "void setup() {\n  Serial.begin(115200); Serial.print(\"pins \"); "
         "Serial.println(NUM_DIGITAL_PINS);\n  " +
         statement + "\n}\nvoid loop() {}\n";
}

}  // namespace

TEST_CASE("a sketch that needs a Mega gets one, and is not built twice") {
  const auto [statement, reason] = GENERATE(table<std::string, std::string>({
      {"Serial2.begin(9600);", "it uses Serial2"},
      {"static volatile char big[3000]; big[1] = 1;", "it needs more memory"},
      {"static volatile char big[1600]; big[1] = 1; volatile char local[180]; Serial.flush(); for (;;) "
       "local[1] = millis();",
       "its stack fill the RAM"},
      {"static volatile char big[1600]; big[1] = 1; volatile char local[180]; Serial.flush(); DDRB = 1; "
       "for (;;) { local[1] = 1; PORTB ^= 1; delayMicroseconds(20); }",
       "its stack fill the RAM"},
      {"for (int pin = 13; pin < 60; pin += 39) pinMode(pin, OUTPUT);", "it uses pin 52 at a/a.ino:3"},
  }));
  const Sketchbook book;
  book.add_tool("arduino-builder", "exec /usr/bin/arduino-builder \"$@\"");
  book.add("a/a.ino", sketch_with(statement));
  const std::string out = book.start("a --for 80ms --json a.json").out;
  CHECK_THAT(out, ContainsSubstring("pins 70"));
  CHECK_THAT(book.read("a.json"), ContainsSubstring(reason));
  const std::string calls = book.read("calls.txt");
  CHECK(book.start("a --for 80ms --json a.json").out == out);
  CHECK(book.read("calls.txt") == calls);
}

TEST_CASE("an Uno's pins, and a Nano's A6, need no Mega") {
  const Sketchbook book;
  book.add(
      "a/a.ino",
      sketch_with("for (int pin = 2; pin < 20; ++pin) { pinMode(pin, OUTPUT); digitalWrite(pin, "
                  "digitalRead(pin)); } pinMode(A6, INPUT); Serial.println(analogRead(A6) / 100 * 111);"));
  CHECK_THAT(book.start("a --for 80ms --part level=analog:A6:2.5V").out,
             ContainsSubstring("pins 20") && ContainsSubstring("555"));
}

TEST_CASE("a trial's verdict is kept only if it came to its end, and only for its EEPROM") {
  const Sketchbook book;
  book.add("a/a.ino", sketch_with("// not A6\nEECR = _BV(EERE); if (EEDR != 'u') pinMode(52, OUTPUT);"));
  CHECK(book.start("a --for 80ms --pin CS1=nowhere").status == 2);
  CHECK_THAT(book.start("a --for 80ms").out, ContainsSubstring("pins 70"));
  book.add("e.bin", "u");
  CHECK_THAT(book.start("a --for 80ms --eeprom e.bin").out, ContainsSubstring("Arduino uno"));
  book.add("e.bin", "m");
  CHECK_THAT(book.start("a --for 80ms --eeprom e.bin").out, ContainsSubstring("pins 70"));
}

TEST_CASE("a sketch that uses Keyboard gets a Leonardo") {
  const Sketchbook book;
  // As Arduino's library, it declares nothing on a chip without USB.
  book.add("Arduino/libraries/Keyboard/Keyboard.h",
           "#include <HID.h>\n#ifdef _USING_HID\nstruct { void begin() {} } Keyboard;\n#endif\n");
  book.add("a/a.ino", "#include <Keyboard.h>\n" + sketch_with("Keyboard.begin();"));
  CHECK_THAT(book.start("a --for 300ms --json a.json").out, ContainsSubstring("Arduino leonardo"));
  CHECK_THAT(book.read("a.json"), ContainsSubstring("it uses Keyboard"));
}

TEST_CASE("a board that is named is kept, and what it lacks is told") {
  const Sketchbook book;
  book.add("a/a.ino", sketch_with("digitalRead(48);"));
  CHECK_THAT(book.start("a --for 80ms --board uno").out, ContainsSubstring("pin 48") &&
                                                             ContainsSubstring("a/a.ino:3") &&
                                                             ContainsSubstring("--board mega"));
  book.add("a/a.ino", sketch_with("analogRead(A9);"));
  CHECK_THAT(book.start("a --board uno").err, ContainsSubstring("it uses A9. Try --board mega"));
}

TEST_CASE("a crash tells of variables that leave little for the stack") {
  const Sketchbook book;
  book.add("a/main.c",
           "#include <avr/io.h>\nvolatile char big[1900];\nint main(void) { big[0] = 1; *(volatile "
           "char*)0x2000 = 1; }\n");
  CHECK_THAT(book.start("a").out, ContainsSubstring("1900 of the 2048 bytes of RAM, which leaves only 148") &&
                                      ContainsSubstring("heap"));
}
