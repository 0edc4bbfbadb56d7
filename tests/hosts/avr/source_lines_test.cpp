// Findings name the line of the user's own code.

#include "tests/hosts/avr/sketchbook.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a finding names the sketch's line, past the core and a library's virtual function") {
  const std::string board = GENERATE("uno", "mega");
  const Sketchbook book;
  book.add("Arduino/libraries/Probe/Probe.h", R"(
    struct Probe : Print {
      size_t write(uint8_t pin) override { return digitalRead(pin - '0') + 1; }
    };)");
  book.add("a/a.ino", R"(#include <Probe.h>
    #include "own.h"
    Probe probe;
    void setup() {
      probe.print(2);
      Serial.print(pulseIn(3, HIGH, 100));
      in_header();
      in_tab();
    }
    void loop() {})");
  book.add("a/own.h", "inline void in_header() {\n  Serial.print(digitalRead(4));\n}\n");
  book.add("a/tab.ino", "void in_tab() {\n\n  Serial.print(digitalRead(8));\n}\n");
  CHECK_THAT(book.start("a --for 80ms --board " + board).out,
             ContainsSubstring("a/a.ino:5, PC 0x") && ContainsSubstring("a/a.ino:6, PC 0x") &&
                 ContainsSubstring("a/own.h:2, PC 0x") && ContainsSubstring("a/tab.ino:3, PC 0x"));
}

TEST_CASE("a finding names a PlatformIO project's line") {
  const Sketchbook book;
  book.add("p/platformio.ini", "[env:a]\nboard = uno\n");
  book.add("p/lib/Own/own.h", "inline void own() {\n  Serial.print(digitalRead(2));\n}\n");
  book.add("p/lib/Theirs/library.json", "{}");
  book.add("p/lib/Theirs/theirs.h", "inline void theirs() { Serial.print(digitalRead(3)); }\n");
  book.add("p/src/main.cpp",
           "#include <Arduino.h>\n#include <own.h>\n#include <theirs.h>\nvoid setup() { own(); }\nvoid "
           "loop() {\n  theirs();\n}\n");
  CHECK_THAT(book.start("p --for 80ms").out,
             ContainsSubstring("p/lib/Own/own.h:2, PC 0x") && ContainsSubstring("p/src/main.cpp:6, PC 0x"));
}

TEST_CASE("return addresses that earlier calls left on the stack are not believed") {
  const char* size = GENERATE("4", "40", "300");
  const Sketchbook book;
  // decoy() leaves the address of its own call where the array of pulse() will be.
  book.add("libraries/driver.c", R"(
    #include <avr/io.h>
    void edge(char is_real) {
      if (is_real) { PORTB |= 4; PORTB &= ~4; }
    }
    void pulse(char kind, ...) {
      volatile char unused[SIZE];
      switch (unused[0] = kind) {
        case 0: GPIOR0 = 1; break;
        case 1: GPIOR1 = 3; break;
        case 2: GPIOR2 = 5; break;
        case 3: edge(1); break;
        case 4: OCR0A = 7; break;
        case 5: OCR0B = 9; break;
        case 6: OCR2A = 2; break;
        case 7: OCR2B = 4; break;
      }
      unused[0] = 0;
    }
    void with_arguments(void) { pulse(3, 1L, 2L); GPIOR0 = 0; })");
  book.add("a.c", R"(#include <avr/io.h>
    void edge(char), with_arguments(void);
    void (*volatile indirect)(void) = with_arguments;
    __attribute__((noinline)) void decoy(char n) { if (n) decoy(n - 1); edge(0); GPIOR0 = 0; }
    int main(void) {
      DDRD = 0xFF; DDRB = 7;
      decoy(20);
      indirect();
      GPIOR0 = 0;
    })");
  REQUIRE(
      book.run(fmt::format(
                   "avr-gcc -mmcu=atmega328p -Os -fno-inline -fno-partial-inlining -gdwarf-2 -DSIZE={} a.c "
                   "libraries/driver.c -o a.elf",
                   size))
          .status == 0);
  CHECK_THAT(book.run("lcdsim run a.elf --module lwm12864a --pin DB=PORTD,DI=PB0,RW=PB1,E=PB2").out,
             ContainsSubstring("a.c:8, PC 0x") &&
                 ContainsSubstring("in edge, called from pulse, from with_arguments, from main: at"));
}

TEST_CASE("a library's interrupt handler is not blamed on the line that it broke into") {
  const Sketchbook book;
  book.add("Arduino/libraries/Tick/Tick.h", "ISR(TIMER0_COMPA_vect) { GPIOR0 = digitalRead(2); }\n");
  book.add("a.ino",
           "#include <Tick.h>\nvoid setup() { TIMSK0 |= _BV(OCIE0A); }\nvoid loop() { delay(5); }\n");
  CHECK_THAT(book.start("a.ino --for 80ms").out, ContainsSubstring("__vector_14: at"));
}
