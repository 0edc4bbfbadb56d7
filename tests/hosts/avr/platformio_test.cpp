// `lcdsim run` on PlatformIO projects. What the options mean is from PlatformIO's manual.

#include "tests/hosts/avr/sketchbook.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a PlatformIO project is built with its environment's board, flags and libraries") {
  const Sketchbook book;
  book.add("my lift/platformio.ini", R"(; A comment
[platformio]
default_envs = wifi, big
extra_configs = more*.ini
[env]
framework = arduino
build_flags = -D FLOORS=4 ; another
[env:small]
board = uno
[env:wifi]
board = esp32dev
[env:big]
extends = slow
build_flags =
  ${env.build_flags} -I extra
  # and another
  '-DNAME="a {b} ${this.__env__}"' -DSIGN=\"+\"
  -Wl,-u,vfprintf -lprintf_flt -lm
  -fplugin=evil.so
  !touch ran
build_src_filter = +<*> -<old/>
)");
  book.add("my lift/more.ini", "[slow]\nboard = megaatmega2560\nboard_build.f_cpu = 8000000L\n");
  book.add("my lift/src/main.cpp", R"(
    #include <Arduino.h>
    #include <Flat.h>
    #include <Fetched.h>
    #include "extra.h"
    #include "shared.h"
    #include "../include/shared.h"
    void setup() {
      char text[60];
      sprintf(text, "%d %s %s %d %d %d %d %.1f", FLOORS, NAME, SIGN, EXTRA, deep(), flat(), fetched(), 2.5);
      Serial.begin(38400);
      Serial.println(text);
    }
    void loop() {})");
  book.add("my lift/extra/extra.h", "#define EXTRA 5\n");
  book.add("my lift/include/shared.h",
           "#pragma once\nstruct Once {};\nextern \"C\" int deep();\n#define SHARED 7\n");
  book.add("my lift/src/parts/deep.c", "int deep(void) { return 6; }\n");
  book.add("my lift/src/old/main.cpp", "nonsense\n");
  book.add("my lift/lib/Flat/Flat.h", "int flat();\n");
  book.add("my lift/lib/Flat/impl/flat.cpp", "#include <shared.h>\nint flat() { return SHARED; }\n");
  book.add("my lift/lib/Flat/examples/a.cpp", "nonsense\n");
  book.add("my lift/.pio/libdeps/big/Some Name/include/Fetched.h", "int fetched();\n");
  book.add("my lift/.pio/libdeps/big/Some Name/src/Fetched.cpp",
           "#include \"Fetched.h\"\nint fetched() { return 8; }\n");
  const CommandResult result = book.start("'my lift' --for 100ms");
  INFO(result.err);
  CHECK_THAT(result.out,
             ContainsSubstring("4 a {b} big + 5 6 7 8 2.5") && ContainsSubstring("atmega2560 at 8 MHz"));
  CHECK_THAT(result.err,
             ContainsSubstring("platformio.ini:14: the build leaves out the flag '-fplugin=evil.so'") &&
                 ContainsSubstring("the command 'touch ran'"));

  book.add("my lift/src/parts/deep.c", "int deep(void) { return 66; }\n");
  CHECK_THAT(book.start("'my lift/platformio.ini' --for 100ms").out, ContainsSubstring("5 66 7"));
  // The files that a run has read are those that --watch watches, and that no report may replace.
  for (const char* file : {"more.ini", "src/parts/deep.c", "include/shared.h", "lib/Flat/Flat.h"}) {
    const std::string before = book.read(fmt::format("my lift/{}", file));
    CHECK(book.start(fmt::format("'my lift' --for 1ms --json 'my lift/{}'", file)).status == 2);
    CHECK(book.read(fmt::format("my lift/{}", file)) == before);
  }
}

TEST_CASE("a PlatformIO project may hold a sketch, and --board chooses its environment") {
  const Sketchbook book;
  book.add("platformio.ini", "[env:a]\nboard = uno\n[env:b]\nboard = nanoatmega328\nbuild_flags = -DN=2\n");
  book.add("src/a.ino", "#include \"n.h\"\nint later() { return N * M; }\n");
  book.add("src/n.h", "#define M 21\n");
  book.add("src/b.ino",
           "void setup() { Serial.begin(115200); Serial.print(\"is \"); Serial.println(later()); }\nvoid "
           "loop() {}\n");
  CHECK_THAT(book.start(". --board nano --for 80ms").out, ContainsSubstring("is 42"));
}

TEST_CASE("a PlatformIO project that cannot be built is told why") {
  const Sketchbook book;
  book.add("p/src/main.cpp", "#include <RTClib.h>\n");
  for (const auto& [config, message] : std::vector<std::pair<const char*, const char*>>{
           {"", "there is no [env:NAME]"},
           {"board = uno", "platformio.ini:1: 'board = uno' is neither"},
           {"[env:a]", "names no board"},
           {"[env:a]\nboard = attiny85", "platformio.ini:2: the environment 'a' is for 'attiny85', and"},
           {"[env:a]\nplatform = espressif32\nboard = featheresp32", "docs/arduino.md"},
           {"[platformio]\ndefault_envs = a\n[env:a]\nboard = due\n[env:b]\nboard = uno",
            "PLATFORMIO_DEFAULT_ENVS="},
           {"[platformio]\ndefault_envs = c\n[env:a]", "platformio.ini:2: there is no environment 'c'"},
           {"[env:a]\nextends = b", "no section 'b'"},
           {"[env:a]\nextends = env:a\nboard = ${this.board}", "in terms of itself"},
           {"[env:a]\nboard = ${common.board}", "no value for '${common.board}'"},
           {"[env:a]\nboard = uno\nbuild_flags = -DA=\"b", "is not closed"},
           {"[env:a]\nboard = uno\nboard_build.f_cpu = fast", "platformio.ini:3: "},
           {"[platformio]\nsrc_dir = code\n[env:a]\nboard = uno", "p/code: there is no source file"},
           {"[env:a]\nboard = uno", "add the library 'RTClib' to lib_deps, and run: pio pkg install"},
           {"[env:a]\nboard = uno\nlib_deps = adafruit/RTClib@^2",
            "lib_deps, which names adafruit/RTClib@^2"}}) {
    book.add("p/platformio.ini", config);
    const CommandResult result = book.start("p");
    CHECK(result.status == 2);
    CHECK_THAT(result.err, ContainsSubstring(message));
  }
}

TEST_CASE("a PlatformIO project from Windows is built for a board like ours, with its own libraries first") {
  const Sketchbook book;
  book.add("p/platformio.ini",
           "[env:a]\nboard = micro\n[env:b]\nboard = megaADK\n"
           "build_flags = -fdump-tree-all -fstack-usage -fno-signed-char\n");
  book.add("p/src/main.cpp", R"(#include <Arduino.h>
    #include <Motto.h>
    #include "parts\Part.h"
    void setup() { Serial.begin(115200); Serial.print(MOTTO); Serial.println(int(char(LEVEL))); }
    void loop() {})");
  book.add("p/src/parts/part.h", "#include \"..\\config.h\"\n");
  book.add("p/src/config.h", "#define LEVEL 200\n");
  book.add("p/lib/Motto/Motto.h", "#define MOTTO \"own \"\n");
  book.add("more/Motto/Motto.h", "#define MOTTO \"other \"\n");
  const CommandResult result = book.start("p --for 80ms --libraries more");
  INFO(result.err);
  CHECK_THAT(result.out, ContainsSubstring("own 200") && ContainsSubstring("atmega2560"));
  CHECK_THAT(result.err, ContainsSubstring("'a' (micro, which is not simulated)") &&
                             ContainsSubstring("the flag '-fdump-tree-all'") &&
                             ContainsSubstring("the flag '-fstack-usage'"));
}
