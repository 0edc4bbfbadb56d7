// Files that the packaged simulators and sigrok really write.

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/outcome.hpp"
#include "tests/support/traces.hpp"
#include "traces/formats/vcd_writer.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

Report replay_made_by(const std::string& command, const SetupOptions& job) {
  const Scratch scratch;
  const CommandResult made = scratch.run("cp '" LCDSIM_SOURCE_DIR "'/tests/traces/writers/* . && " + command);
  INFO(made.out << made.err);
  REQUIRE(made.status == 0);
  return replay_text(scratch.read("hello.vcd"), job);
}

}  // namespace

TEST_CASE("HDL simulators") {
  const auto [command, format] = GENERATE(table<const char*, const char*>(
      {{"iverilog hello.v && vvp a.out", "VCD (Icarus Verilog)"},
       {"verilator --binary --timing --trace -Wno-fatal -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' hello.v && "
        "obj_dir/Vhello",
        "VCD (Verilator)"},
       {"ghdl -a hello.vhd && ghdl --elab-run tb --vcd=hello.vcd", "VCD (GHDL)"}}));
  const Report report = replay_made_by(command, {.module = "nhd-0440", .start = Start::idle});
  CHECK(report.source.format == format);
  CHECK(report.module->text()[0].starts_with(U"Hi "));
  CHECK(report.module->timing()[1].worst == 200ns);
  CHECK(report.passed());
}

TEST_CASE("simavr") {
  const Report report = replay_made_by(
      "avr-gcc -mmcu=atmega328p -Os $(pkg-config --cflags simavr) "
      "-Wl,--undefined=_mmcu,--section-start=.mmcu=0x910000 "
      "hello_avr.c && simavr a.out",
      {.module = "nhd-0440", .wiring = {{"DB=PORTD"}}, .start = Start::idle});
  CHECK(report.module->text()[0].starts_with(U"Hi "));
  CHECK(report.passed());
}

TEST_CASE("sigrok's session, VCD and CSV, from a converted script") {
  const Scratch scratch;
  convert(
      "lcdsim-script 1\nmodule nhd-0440\npause 50us\ntiming setup=1us pulse=2us hold=1us gap=1us\n"
      "cmd 0x38 0x0C\ndata \"Hi\"",
      {}, scratch.path("script.vcd"));
  REQUIRE(scratch.run("sigrok-cli -I vcd -i script.vcd -o capture.sr").status == 0);

  const std::string format =
      GENERATE("", "vcd", "csv", "csv:time=true", "csv:time=true:label=channel:dedup=true", "csv:label=off");
  const Report report = replay_text(
      format.empty() ? scratch.read("capture.sr") : scratch.run("sigrok-cli -i capture.sr -O " + format).out,
      {.module = "nhd-0440"});
  CHECK(report.module->text()[0].starts_with(U"Hi "));
  CHECK(report.module->start() == Start::idle);
  CHECK(report.source.sample_period == 1us);
  CHECK(report.module->timing()[1].worst == 2us);
}
