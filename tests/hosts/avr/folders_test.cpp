// `lcdsim run FOLDER`: subfolders, and projects for avr-gcc.

#include "tests/hosts/avr/sketchbook.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

constexpr std::string_view tells_answer = R"(#include <avr/io.h>
#include <util/delay.h>
#include "answer.h"
int main(void) {
  UCSR0B = _BV(TXEN0);
  for (const char* c = answer(); *c; ++c) { UDR0 = *c; _delay_ms(1); }
}
)";

struct GccFolder : Sketchbook {
  GccFolder() {
    add("p/main.c", tells_answer);
    add("p/inc/answer.h", "const char* answer(void);\n");
    add("p/inc/answer.c",
        "#ifndef WORD\n#define WORD \"plain\"\n#endif\nconst char* answer(void) { return \"said \" WORD "
        "\"\\n\"; }\n");
  }
  std::string result(const std::string& options = "") const {
    const CommandResult ran = start("p --for 200ms " + options);
    return ran.out + ran.err;
  }
};

}  // namespace

TEST_CASE("a sketch in a subfolder runs with the headers below it, and several are listed") {
  const Sketchbook book;
  book.add(
      "top/code/a/a.ino",
      "#include \"inc/x.h\"\nvoid setup() { Serial.begin(115200); Serial.println(X); }\nvoid loop() {}\n");
  book.add("top/code/a/inc/x.h", "#include \"deep/y.h\"\n");
  book.add("top/code/a/inc/deep/y.h", "#define X \"from below\"\n");
  book.add("top/code/a/inc/unused.cpp", "#error only src is compiled\n");
  book.add("top/libraries/L/examples/e/e.ino", "");
  CHECK_THAT(book.start("top --for 80ms").out, ContainsSubstring("from below"));
  book.add("top/b/b.ino", "");
  CHECK_THAT(book.start("top").err, ContainsSubstring("'top/b' or 'top/code/a'"));
}

TEST_CASE("a header's name in the wrong case does not hide one of the compiler's") {
  const Sketchbook book;
  book.add("a/a.ino",
           "#include \"arduino.h\"\n#include <math.h>\n#include <util/delay.h>\n#include \"Math.h\"\n"
           "void setup() { Serial.begin(115200); _delay_ms(1); Serial.println(OWN); }\nvoid loop() {}\n");
  book.add("a/Math.h", "#define OWN \"own header\"\n");
  CHECK_THAT(book.start("a --for 80ms").out, ContainsSubstring("own header"));
}

TEST_CASE("a missing member names the library that has the class") {
  const Sketchbook book;
  book.add("a/a.ino", "#include <Almanac.h>\nvoid setup() { Date().weekday(); }\nvoid loop() {}\n");
  book.add("Arduino/libraries/Old/Almanac.h", "class Date {};\n");
  CHECK_THAT(book.start("a").err, ContainsSubstring("came from") && ContainsSubstring("libraries/Old"));
}

TEST_CASE("a Makefile is read and never run") {
  const GccFolder folder;
  folder.add("p/old.c", "#error not listed\n");
  folder.add(
      "p/Makefile",
      "DEVICE = atmega2560 # the chip\nCLOCK := 8000000\nOBJECTS = main.o \\\n inc/answer.o\n"
      "X := $(shell touch ran)\nCOMPILE = avr-gcc -Os -DF_CPU=$(CLOCK)UL -mmcu=$(DEVICE) -DWORD='\"made\"'\n"
      "all:\n\ttouch ran\n\t$(COMPILE) -o $@ $(OBJECTS)\n");
  CHECK_THAT(folder.result(), ContainsSubstring("said made") && ContainsSubstring("atmega2560 at 8 MHz"));
  CHECK_THAT(folder.result("--mcu atmega328p --clock 1MHz"),
             ContainsSubstring("said made") && ContainsSubstring("atmega328p at 1 MHz"));
  CHECK(folder.run("ls ran p/ran").out.empty());
}

TEST_CASE("an Atmel Studio project gives its chip, symbols and sources") {
  const GccFolder folder;
  folder.add("p/old.c", "#error not listed\n");
  folder.add("p/p.cproj",
             R"(<avrdevice>ATmega2560</avrdevice><ToolchainSettings><avrgcc.compiler.symbols.DefSymbols>
    <ListValues><Value>F_CPU=4000000UL</Value><Value>WORD="studio"</Value></ListValues>
    </avrgcc.compiler.symbols.DefSymbols></ToolchainSettings>
    <Compile Include="main.c"></Compile><Compile Include="inc\answer.c"></Compile>)");
  CHECK_THAT(folder.result(), ContainsSubstring("said studio") && ContainsSubstring("atmega2560 at 4 MHz"));
}

TEST_CASE("bare sources are built on stated assumptions, and an ELF file stands in if they do not build") {
  const GccFolder folder;
  CHECK_THAT(folder.result(), ContainsSubstring("said plain") && ContainsSubstring("16 MHz (assumed"));
  folder.add("p/main.c", "#define F_CPU 2000000UL\n" + std::string(tells_answer));
  CHECK_THAT(folder.result(), ContainsSubstring("atmega328p at 2 MHz"));
  folder.add("p/broken.c", "#error no\n");
  CHECK_THAT(folder.result(), ContainsSubstring("name the ELF file"));
  REQUIRE(folder.run("avr-gcc -mmcu=atmega328p -Os -Ip/inc p/main.c p/inc/answer.c -o p/p.elf").status == 0);
  CHECK_THAT(folder.result(), ContainsSubstring("said plain") && ContainsSubstring("p/p.elf was run"));
}
