// lcdsim-avr, which `lcdsim run` starts. It links simavr, and so comes under the GPL as a whole.

#include <unistd.h>

#include "firmware/avr/spi.hpp"
#include "replay/options/avr_options.hpp"
#include "replay/options/command_line.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

void connect_uarts(avr_t& avr, FirmwareRun& run) {
  for (avr_uart_t* uart : peripherals<avr_uart_t>(avr, "uart")) {
    // By default simavr prints the lines itself, and sleeps whenever the firmware polls.
    uart->flags = 0;
    const avr_irq_notify_t print = [](avr_irq_t* /*irq*/, std::uint32_t byte, void* context) {
      static_cast<FirmwareRun*>(context)->print(static_cast<char>(byte));
    };
    avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, print, &run);
  }
}

/// Keeps what simavr prints for itself out of a report on standard output.
class QuietStandardOutput {
 public:
  QuietStandardOutput() : saved_(dup(STDOUT_FILENO)) {
    if (const FileHandle nowhere{std::fopen("/dev/null", "we")}) dup2(fileno(nowhere.get()), STDOUT_FILENO);
  }
  QuietStandardOutput(const QuietStandardOutput&) = delete;
  QuietStandardOutput& operator=(const QuietStandardOutput&) = delete;
  ~QuietStandardOutput() {
    std::fflush(stdout);
    dup2(saved_, STDOUT_FILENO);
    close(saved_);
  }

 private:
  int saved_;
};

int execute(AvrCore& core, FirmwareRun& run, const AvrPorts& ports, bool debugging) {
  avr_t& avr = core.avr();
  const avr_cycle_count_t slice = avr.frequency / 1000;

  while (core.now() < run.end()) {
    if (!run.keep_going(core.now())) return run.finish(core.now(), "it was interrupted");
    const avr_cycle_count_t slice_end = avr.cycle + slice;
    bool halted = false;
    do {
      avr_run(&avr);
      halted = debugging ? avr.state == cpu_Done : core.has_halted();
    } while (avr.cycle < slice_end && !halted && (avr.state == cpu_Running || avr.state == cpu_Sleeping));
    if (ports.catch_up) ports.catch_up(avr.cycle);
    ports.rethrow_failure();
    if (core.now() >= run.end()) break;
    if (halted) return run.finish(core.now(), "the firmware halted");
    if (avr.state == cpu_Crashed) {
      return run.finish(
          core.now(), "the firmware crashed",
          Explanation{"The firmware ran off the end of its flash, or used an address outside its RAM.",
                      "Look for a stack overflow or a wild pointer; --gdb stops there."});
    }
  }
  return run.finish(run.end(), "its time was up (--for)");
}

int run_main(const std::vector<std::string>& arguments) {
  const auto line = parse_command_line<AvrOptions>(
      {"lcdsim run", "Run AVR firmware, ELF or Intel HEX, against a module.", "FIRMWARE"}, arguments);
  if (!line) return exit_passed;
  if (line->operands.size() != 1) refuse("name one firmware file (see 'lcdsim run --help')");
  AvrOptions options = line->options_for(line->operands[0]);
  if (options.gdb_port && !options.run_for) options.run_for = time_range;
  const Hertz clock = options.clock.value_or(Hertz{16e6});

  FirmwareImage image = load_firmware(Input::open(options.input));
  AvrCore core = at_place(printable(options.input), [&] {
    const QuietStandardOutput quiet;
    return AvrCore(std::move(image), options.mcu, clock, Time{options.startup_delay});
  });
  FirmwareRun run(options, line->settings_path,
                  {fmt::format("{} at {}", core.mcu(), to_string(clock)), port_signals(core.avr()),
                   core.grain(), [&](Time /*time*/) { return core.whereabouts(); }});
  AvrPorts ports(core, run);
  AvrSpi spi(core, ports);
  connect_uarts(core.avr(), run);
  if (options.gdb_port) {
    const QuietStandardOutput quiet;
    start_gdb_server(core.avr(), *options.gdb_port);
  }
  return execute(core, run, ports, options.gdb_port.has_value());
}

}  // namespace
}  // namespace lcdsim

int main(int count, char** arguments) {
  return lcdsim::guarded_main([&] { return lcdsim::run_main({arguments + 1, arguments + count}); });
}

/// simavr never frees its interrupt tables.
extern "C" const char* __lsan_default_suppressions() { return "leak:libsimavr"; }
