// `lcdsim run` on Arduino sketches, built with the system's tools.

#include <csignal>

#include "tests/hosts/avr/sketchbook.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

TEST_CASE("a sketch is built again only when it or a library has changed") {
  const Sketchbook book;
  book.add_tool("arduino-builder", "exec /usr/bin/arduino-builder \"$@\"");
  book.add("my $ketch/my $ketch.ino",
           "\xEF\xBB\xBF#include <Answer.h>\r\nvoid setup() { Serial.begin(115200); tell(); }\r\nvoid loop() "
           "{}\r\n");
  book.add("my $ketch/tab.ino", "void tell() { Serial.print(\"answer \"); Serial.println(ANSWER); }\n");
  book.add("Arduino/libraries/Answer/Answer.h", "#define ANSWER 42\n");
  CHECK_THAT(book.start("'my $ketch' --for 80ms").out, ContainsSubstring("answer 42"));

  const std::string calls = book.read("calls.txt");
  CHECK_THAT(book.start("'my $ketch/my $ketch.ino' --for 80ms").out, ContainsSubstring("answer 42"));
  CHECK(book.read("calls.txt") == calls);

  book.add("Arduino/libraries/Answer/Answer.h", "#define ANSWER 43\n");
  CHECK_THAT(book.start("'my $ketch' --for 80ms").out, ContainsSubstring("answer 43"));

  book.add("my $ketch/tab.ino", "void tell() {\n  nonsense();\n}\n");
  const CommandResult broken = book.start("'my $ketch'");
  CHECK(broken.status == 2);
  CHECK_THAT(broken.err, ContainsSubstring("\nmy $ketch/tab.ino:2:"));
  CHECK_THAT(broken.err, ContainsSubstring("nonsense"));
}

TEST_CASE("Serial works both ways on each board, and after a watchdog reset") {
  const std::string board = GENERATE("leonardo", "mega");
  const Sketchbook book;
  book.add("other.ino", "void setup() {}\nvoid loop() {}\n");
  book.add("vendor/Twice/Twice.h", "inline long twice(long n) { return 2 * n; }\n");
  book.add("echo.ino", R"(
    #include <Twice.h>
    #include <avr/wdt.h>
    void setup() { Serial.begin(9600); while (!Serial) {} delay(50); Serial.println("ready"); }
    void loop() {
      if (!Serial.available()) return;
      Serial.println(twice(Serial.parseInt()));
      wdt_enable(WDTO_60MS);
      for (;;) {}
    })");
  book.add("a.scenario",
           "lcdsim-scenario 1\nexpect serial \"ready\"\nsend \"21\\n\"\nexpect serial \"42\"\nexpect serial "
           "\"ready\"\n");
  const CommandResult result =
      book.start("echo.ino --libraries vendor --scenario a.scenario --board " + board);
  INFO(result.out << result.err);
  CHECK(result.status == 0);
  CHECK_THAT(result.out, !ContainsSubstring("[unsupported]"));
}

TEST_CASE("arduino-cli is preferred, and a missing toolchain gets its command") {
  const Sketchbook book;
  book.add("a.ino", "void setup() {}\nvoid loop() {}\n");
  CHECK_THAT(book.start("a.ino", "").err, ContainsSubstring("sudo apt install arduino-builder"));

  book.add_tool("arduino-cli", "exit 1");
  CHECK_THAT(book.start("a.ino", "").err, ContainsSubstring("arduino-cli core install arduino:avr"));

  book.add_tool("arduino-cli", "test $1 = board || { echo 'its own words'; exit 1; }");
  CHECK_THAT(book.start("a.ino --board nano").err, ContainsSubstring("its own words"));
  CHECK_THAT(book.read("calls.txt"), ContainsSubstring("compile --no-color --fqbn arduino:avr:nano"));
}

TEST_CASE("a sketch that cannot be built is refused") {
  const Sketchbook book;
  book.add("two/a.ino", "void setup() {}\n");
  book.add("two/b.ino", "void setup() {}\n");
  book.add("empty/notes.txt", "");
  book.add("slash.ino", "#include <Motor\\Motor.h>\n");
  book.add("case.ino", "#include <motor.h>\n");
  book.add("Arduino/libraries/Motor/Motor.h", "");
  book.add("p/platformio.ini", "");
  book.add("p/src/main.cpp", "void setup() {}\nvoid loop() {}\n");
  book.add("air.ino", "#include <DHT.h>\n");
  book.add("wifi.ino", "#include <ESP8266WiFi.h>\n");
  book.add("lacking.ino", "#include <Absent.h>\nvoid setup() {}\nvoid loop() {}\n");
  for (const auto& [options, message] : std::vector<std::pair<const char*, const char*>>{
           {"empty", "holds no sketch"},
           {"two", "which .ino file is the sketch. Name one: 'two/"},
           {"absent.ino", "absent.ino"},
           {"lacking.ino", "name it with --libraries"},
           {"lacking.ino", "provides:Absent.h"},
           {"air.ino", "arduino-cli lib install 'DHT sensor library'"},
           {"wifi.ino", "docs/arduino.md"},
           {"lacking.ino --board esp32", "docs/arduino.md"},
           {"lacking.ino --board esp8266:esp8266:nodemcuv2", "docs/arduino.md"},
           {"lacking.ino --board duemilanove", "is not uno, nano"},
           {"lacking.ino --board esplora", "is not uno, nano"},
           {"lacking.ino --board due", "32-bit"},
           {"slash.ino", "has a backslash"},
           {"case.ino", "Motor/Motor.h. Letter case matters"},
           {"p/src/main.cpp", "lcdsim run 'p/platformio.ini'"},
           {"lacking.ino --board unoo", "is not uno, nano"},
           {"lacking.ino --libraries nowhere", "'nowhere' is not a folder"},
           {"lacking.ino --mcu attiny85", "none has the attiny85"}}) {
    const CommandResult result = book.start(options);
    CHECK(result.status == 2);
    CHECK_THAT(result.err, ContainsSubstring(message));
  }
}

TEST_CASE("each header comes from the first library that has it") {
  const Sketchbook book;
  book.add("a/a.ino",
           "#include <Extra.h>\n#include <Motto.h>\n"
           "void setup() { Serial.begin(115200); Serial.print(motto()); Serial.println(extra()); }\n"
           "void loop() {}\n");
  book.add("old/library.properties",
           "name=Old\nversion=1\nauthor=a\nmaintainer=a\nsentence=a\nparagraph=a\nurl=a\narchitectures=*\n");
  book.add("old/src/Motto.h", "const char* motto();\n");
  book.add("old/src/Motto.cpp", "#include <Deep.h>\nconst char* motto() { return \"old \" DEEP; }\n");
  book.add("more/Other/Deep.h", "#define DEEP \"near \"\n");
  book.add("Arduino/libraries/Deep/Deep.h", "#define DEEP \"far \"\n");
  // The tools would prefer this one for its name. Its other files still get its own Motto.h.
  book.add("more/Motto/Motto.h", "#define OWN \"own\"\ninline const char* motto() { return \"new \"; }\n");
  book.add("more/Motto/Extra.h", "const char* extra();\n");
  book.add("more/Motto/Extra.cpp", "#include \"Motto.h\"\nconst char* extra() { return OWN; }\n");
  CHECK_THAT(book.start("a --for 80ms --libraries old --libraries more").out,
             ContainsSubstring("old near own"));
  CHECK_THAT(book.start("a --for 80ms --libraries more --libraries old").out, ContainsSubstring("new own"));
  book.add("c.json", R"({"version": 1, "libraries": "old"})");
  CHECK_THAT(book.start("a --for 80ms --config c.json --libraries more").out, ContainsSubstring("new own"));

  book.add("more/Motto/Extra.cpp", "nonsense\n");
  CHECK_THAT(book.start("a --libraries old --libraries more").err,
             ContainsSubstring("more/Motto/Extra.cpp:1:"));
}

TEST_CASE("a signal ends the compiler, and what it left is not used") {
  const int signal = GENERATE(SIGTERM, SIGHUP, SIGINT, SIGKILL);
  // Whoever started the tests may have had it ignored.
  std::signal(signal, SIG_DFL);
  const Sketchbook book;
  book.add("a.ino", "void setup() {}\nvoid loop() {}\n");
  // The first call starts a compiler in a session of its own, and signals lcdsim. The second looks for
  // litter.
  book.add_tool("arduino-builder", fmt::format(R"sh(
    while [ "$1" != -build-path ]; do shift; done
    if [ -e pids ]; then echo "litter: $(find "$2" "$4" -name 'half*' | wc -l)"; exit 1; fi
    touch "$2/half.o" "$4/half.a" "$TMPDIR/half.s"
    setsid sleep 100 &
    echo $$ $! >pids
    run=$(awk '$1 == "PPid:" {{ print $2 }}' /proc/$PPID/status)
    grep -q lcdsim /proc/$run/comm && kill -{} $run
    wait)sh",
                                               signal));
  CHECK(book.start("a.ino --json r.json").status != 0);
  if (signal != SIGKILL) CHECK_THAT(book.read("r.json"), ContainsSubstring("cut short"));
  // This waits for the cache's lock, which is held until the last compiler has gone.
  CHECK_THAT(book.start("a.ino").err, ContainsSubstring("litter: 0"));
  CHECK(book.run("for pid in $(cat pids); do test -e /proc/$pid && echo running || echo gone; done").out ==
        "gone\ngone\n");
}

TEST_CASE("a C++ file from Windows is built as a sketch, with its own lib folder first") {
  const Sketchbook book;
  book.add("a/main.cpp", R"(#include "arduino.h"
    #include <avr\io.h>
    #include <Motto.h>
    #include "src\Once.h"
    #include "src/once.h"
    void setup() { Serial.begin(115200); Serial.println(MOTTO ONCE); }
    void loop() {})");
  book.add("a/src/once.h", "#pragma once\nstruct Once {};\n#define ONCE \" once\"\n");
  book.add("a/lib/Motto/Motto.h", "#define MOTTO \"own\"\n");
  book.add("more/Motto/Motto.h", "#define MOTTO \"other\"\n");
  const CommandResult result = book.start("a/main.cpp --for 80ms --libraries more");
  INFO(result.err);
  CHECK_THAT(result.out, ContainsSubstring("own once"));
}

TEST_CASE("an error in a call says which of the libraries of that name was used") {
  const Sketchbook book;
  book.add("one/LiquidCrystal_I2C.h", "class LiquidCrystal_I2C { public: void begin(int, int); };\n");
  book.add("two/LiquidCrystal_I2C.h", "");
  const std::string start = "#include <LiquidCrystal_I2C.h>\nLiquidCrystal_I2C lcd;\n";
  book.add("a/a.ino", start + "void setup() { lcd.begin(); }\n");
  CHECK_THAT(book.start("a --libraries one").err, ContainsSubstring("/one. Other libraries have"));
  book.add("a/a.ino", start + "void setup() { lcd.init(); }\n");
  CHECK_THAT(book.start("a --libraries one --libraries two").err, ContainsSubstring("/two)"));
  book.add("a/a.ino", start + "void setup() { nonsense(); }\n");
  CHECK_THAT(book.start("a --libraries one").err, !ContainsSubstring("Other libraries"));
}
