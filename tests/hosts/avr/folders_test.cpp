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

TEST_CASE(
    "bare sources are built on stated assumptions, and an old ELF file is named but not run if they fail") {
  const GccFolder folder;
  CHECK_THAT(folder.result(), ContainsSubstring("said plain") && ContainsSubstring("16 MHz (assumed"));
  folder.add("p/main.c", "#define F_CPU 2000000UL\n" + std::string(tells_answer));
  CHECK_THAT(folder.result(), ContainsSubstring("atmega328p at 2 MHz"));
  folder.add("p/broken.c", "#error no\n");
  CHECK_THAT(folder.result(), ContainsSubstring("name the ELF file"));
  REQUIRE(folder.run("avr-gcc -mmcu=atmega328p -Os -Ip/inc p/main.c p/inc/answer.c -o p/p.elf").status == 0);
  const CommandResult refused = folder.start("p");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, ContainsSubstring("#error no") && ContainsSubstring("lcdsim run 'p/p.elf'"));
  REQUIRE(folder.run("rm -r p/*.c p/inc").status == 0);
  CHECK_THAT(folder.result(), ContainsSubstring("said plain"));
}

TEST_CASE("a project's flags and names cannot make the compiler write outside the cache") {
  const GccFolder folder;
  folder.add("opts", "X -aux-info " + folder.path("written"));
  const std::string flags =
      fmt::format("-D@{0} -U @{0} -include @{0} -I@{0} -std=@{0} -fplugin={0} -Wl,-Map={1}",
                  folder.path("opts"), folder.path("written"));
  std::string told = "leaves out the flag '-D@";
  SECTION("Makefile") { folder.add("p/Makefile", "CFLAGS = " + flags + "\n"); }
  SECTION("Atmel Studio") {
    folder.add("p/p.cproj", "<ToolchainSettings><a.symbols.DefSymbols><Value>@" + folder.path("opts") +
                                "</Value></a.symbols.DefSymbols></ToolchainSettings>");
  }
  SECTION("PlatformIO") {
    folder.add("p/platformio.ini", "[env:a]\nboard = uno\nbuild_flags = " + flags + "\n");
    folder.add("p/src/a.cpp", "int main() {}\n");
  }
  SECTION("a source's name") {
    folder.add("p/@opts.c", "");
    told = "must not begin with @";
  }
  CHECK_THAT(folder.result(), ContainsSubstring(told) && !ContainsSubstring("did not build"));
  CHECK_FALSE(std::filesystem::exists(folder.path("written")));
}

TEST_CASE("a Makefile's conditions are judged, or leave their values unknown") {
  const auto [makefile, told] = GENERATE(table<std::string, std::string>({
      {"B = uno\nifeq ($(B),mega)\nMCU = atmega2560\nelse ifneq \"$(B)\" \"uno\"\nMCU = atmega8\nelse\nMCU = "
       "atmega168\nendif\n",
       "atmega168 (from Makefile)"},
      {"B = 1\nifdef B\nifndef C\nMCU = atmega168\nendif\nelse\nMCU = atmega8\nendif\n",
       "atmega168 (from Makefile)"},
      {"ifeq ($(shell cat b),1)\nMCU = atmega168\nelse\nMCU = atmega2560\nendif\n", "atmega328p (assumed"},
      {"include b.mk\nMCU = atmega168\nifdef BIG\nMCU = atmega2560\nendif\n", "atmega328p (assumed"},
      {"-include absent.mk\nifndef MCU\nMCU = atmega168\nendif\n", "atmega168 (from Makefile)"},
      {"a:\n\tavr-gcc -mmcu=atmega168\nb:\n\tavr-gcc -mmcu=atmega2560\n", "atmega328p (assumed"},
      {"DEVICE = /dev/ttyUSB0\n", "atmega328p (assumed"},
      {"all:\n\t$(CC) -mmcu=atmega168 main.c\n", "atmega168 (from Makefile)"},
      {"export F_CPU = 1000000\noverride MCU = atmega168\nMCU = atmega8\n",
       "atmega168 (from Makefile) at 1 MHz"},
      {"MCU = atmega64\n", "atmega64 (from Makefile)"},
      {"CFLAGS = -D WORD=1 -U WORD\n", "said plain"},
      {"CFLAGS = -include word.h\n", "said forced"},
  }));
  const GccFolder folder;
  folder.add("p/word.h", "#define WORD \"forced\"\n");
  folder.add("p/Makefile", makefile);
  CHECK_THAT(folder.result("--json -"), ContainsSubstring(told));
}

TEST_CASE("comments and guards choose no chip, clock or main") {
  const auto [text, told] = GENERATE(table<std::string, std::string>({
      {"// ported from an ATtiny85\n/*\n#define F_CPU 1000000UL\nint main(void) {\n*/\n",
       "atmega328p (assumed; --mcu names another) at 16 MHz"},
      {"#if defined(__AVR_ATmega64__)\n#define CHIP \"ATmega64\"\n#define F_CPU 1000000\n#endif\n",
       "atmega328p (assumed; --mcu names another) at 16 MHz"},
      {"#define CHIPS \"ATmega168 or ATmega8\"\n", "atmega328p (assumed"},
      {"#ifndef G\n#define CHIP \"/* ATmega168\"\n#define F_CPU 1000000 // slow\n#endif\n",
       "atmega168 (which the sources mention; --mcu names another) at 1 MHz"},
      {"#ifdef TEST\nint main(void) {}\n#endif\n", "said plain"},
  }));
  const GccFolder folder;
  REQUIRE(folder.run("mv p/main.c p/app.c").status == 0);
  folder.add("p/other.c", text);
  CHECK_THAT(folder.result("--json -"), ContainsSubstring(told));
}

TEST_CASE("an Eclipse project from Windows gives its chip, and its includes are found") {
  const GccFolder folder;
  folder.add("p/Debug/subdir.mk",
             "%.o: ../%.c\n\tavr-gcc -mmcu=atmega168 -DF_CPU=8000000UL -O1 -c -o \"$@\" \"$<\"\n");
  folder.add("p/MCAL/DIO/Word.h",
             "#ifndef F_CPU\n#define F_CPU 1000000\n#endif\n#ifndef __OPTIMIZE_SIZE__\n#define WORD "
             "\"found\"\n#endif\n");
  folder.add("p/inc/answer.c",
             "#include <AVR\\io.h>\n#include \"../MCAl/dio/word.h\"\n#include "
             "\"..\\MCAL\\DIO\\Word.h\"\n#include \"Answer.h\"\n" +
                 folder.read("p/inc/answer.c"));
  CHECK_THAT(folder.result(), ContainsSubstring("said found") && ContainsSubstring("atmega168 at 8 MHz"));
}

TEST_CASE("a project in layers is built from the folders that its includes lead to") {
  const std::string include =
      GENERATE("../HAL/Say/say_interface.h", "..\\hal\\say\\Say_interface.h", "say_interface.h");
  const Sketchbook book;
  book.add("p/APP/main.c",
           "#include \"" + include + "\"\nint main(void) { say(\"layers\\n\"); for (;;); }\n");
  book.add("p/HAL/Say/say_interface.h", "void say(const char* text);\n");
  book.add(
      "p/HAL/Say/say_program.c",
      "#include \"../../MCAL/inc/uart.h\"\nvoid say(const char* text) { while (*text) put(*text++); }\n");
  book.add("p/MCAL/inc/uart.h", "void put(char c);\n");
  book.add("p/MCAL/src/uart.c", R"(void put(char c) {
    *(volatile char*)0xC1 = 8;
    *(volatile char*)0xC6 = c;
    __builtin_avr_delay_cycles(1000);
  })");
  book.add("p/MCAL/src/unused.c", "#error for another program\n");
  book.add("p/Release/APP/subdir.mk", "%.o: ../APP/%.c\n\tavr-gcc -mmcu=atmega168 -DF_CPU=8000000UL -c\n");
  for (const std::string folder : {"p", "p/APP"})
    CHECK_THAT(book.start(folder + " --for 200ms").out,
               ContainsSubstring("layers") && ContainsSubstring("atmega168 at 8 MHz"));
}

TEST_CASE("a program for another processor is no avr-gcc project") {
  const Sketchbook book;
  book.add("p/main.c", "int main(void) { *(volatile int*)0x40021018 = 4; }\n");
  CHECK_THAT(book.start("p").err, ContainsSubstring("no avr-gcc project"));
}

TEST_CASE("Eclipse's settings, a chip's header and the folder's name give the chip") {
  const std::string prefs = ".settings/de.innot.avreclipse.core.prefs";
  const auto [file, text, told] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {prefs, "avrtarget/ClockFrequency=4000000\n", "at 4 MHz (from"},
      {prefs, "avrtarget/ClockFrequency=4000000\r\navrtarget/MCUType=atmega32\r\n", "atmega32 (from"},
      {prefs, "avrtarget/MCUType=atmega16\navrtarget/a.debug.1/MCUType=atmega8\navrtarget/perConfig=true\n",
       "atmega8 (from"},
      {"Debug/a/b/subdir.mk", "a:\n\tavr-gcc -mmcu=atmega8\n", "atmega8 (from"},
      {"io.c", "#include <avr/io.h>\n#include <avr/iom16.h>\n", "atmega16 (whose header"},
      {"io.c", "// #include <avr/iom16.h>\n", "atmega128 (assumed from the folder's name"},
  }));
  const Sketchbook book;
  book.add("calc_ATmega128project/code/main.c",
           "#include <avr/io.h>\nint main(void) { for (;;) PORTB = 0; }\n");
  book.add("calc_ATmega128project/code/" + file, text);
  const CommandResult ran = book.run(
      "XDG_CACHE_HOME=$PWD lcdsim run calc_ATmega128project --for 1ms --module hd44780-16x2 "
      "--pin DB=PORTD,RS=PB0,E=PB1 --json -");
  CHECK_THAT(ran.out + ran.err, ContainsSubstring(told));
}

TEST_CASE("an undeclared register is put down to the chip only if that was assumed") {
  const Sketchbook book;
  book.add("p/main.c", "#include <avr/io.h>\nint main(void) { UDR = 1; }\n");
  CHECK_THAT(book.start("p").err,
             ContainsSubstring("UDR is undeclared, and the likely cause is that the atmega328p"));
  CHECK_THAT(book.start("p --mcu atmega328p").err,
             ContainsSubstring("did not build") && !ContainsSubstring("likely cause"));
  book.add("p/main.c", "#include <avr/io.h>\nint main(void) { PORTB = LED; }\n");
  CHECK_THAT(book.start("p").err, ContainsSubstring("did not build") && !ContainsSubstring("likely cause"));
}

TEST_CASE("a project whose clock is assumed is told of a likelier one") {
  const Sketchbook book;
  book.add("p/main.c", R"(#include <avr/io.h>
    #define WAIT(us) __builtin_avr_delay_cycles(8L * us)
    static void put(uint8_t v) { PORTD = v; WAIT(1); PORTB = 2; WAIT(1); PORTB = 0; WAIT(60); }
    int main(void) {
      DDRD = 0xFF; DDRB = 3;
      put(0x30); WAIT(5000); put(0x30); WAIT(150); put(0x30); put(0x38); put(0x08); put(0x01);
      WAIT(3000); put(0x06); put(0x0C);
    })");
  CHECK_THAT(
      book.run("XDG_CACHE_HOME=$PWD lcdsim run p --module nhd-0440 --pin DB=PORTD,RS=PB0,E1=PB1 --json -")
          .out,
      ContainsSubstring("--clock 8MHz"));
}

TEST_CASE("a program that draws nothing with its receiver on is told how to send it input") {
  const bool listens = GENERATE(false, true);
  const Sketchbook book;
  book.add("p/main.c",
           fmt::format(
               "#include <avr/io.h>\nint main(void) {{ UCSR0B = {} << RXEN0; for (;;) PORTC = UCSR0A; }}\n",
               listens ? 1 : 0));
  const std::string report = book.start("p --for 200ms --json -").out;
  CHECK_THAT(report, ContainsSubstring("When time ran out"));
  CHECK((report.find("waiting for serial input") != std::string::npos) == listens);
}
