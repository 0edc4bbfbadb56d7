#include "hosts/arduino/sketch_process.hpp"

#include <pthread.h>

#include <csignal>
#include <filesystem>
#include <future>
#include <mutex>
#include <thread>

#include "hosts/arduino/program_image.hpp"
#include "hosts/native/process_guard.hpp"
#include "reports/pending_reports.hpp"

// After our own headers, since these define macros with everyday names.
#include <Wire.h>

namespace lcdsim {
namespace {

using Function = void (*)();

/// Sent to the sketch's thread, for a reset that comes while it spins.
constexpr int restart_signal = SIGUSR2;

struct Process {
  SketchBoard board;
  pthread_t sketch_thread;
  /// Never held while the sketch's own code runs.
  std::mutex mutex;
  /// Those of the sketch's own thread.
  std::uint64_t calls = 0;
  bool has_halted = false;
  bool is_restarting = false;
  std::optional<ProgramImage> image;
  Function setup = nullptr;
  Function loop = nullptr;
};

/// The Arduino API has no handles, so there is one board in a process.
Process* the_process = nullptr;
SketchPinout the_pinout = SketchPinout::uno;

[[noreturn]] void fail() {
  leave_process(PendingReports::of_process().run(
      [failure = std::current_exception()]() -> int { std::rethrow_exception(failure); }));
}

[[noreturn]] void run(Function setup, Function loop) {
  for (setup();; yield()) loop();
}

/// Leaves the old stack and heap where they are, as a reset runs no destructors.
[[noreturn]] void restart() {
  Process& process = *the_process;
  with_board([&](SketchBoard& board) {
    if (!process.image) refuse("reset: only a program that lcdsim_add_sketch made can start again");
    process.image->restore_variables();
    board.reset_peripherals();
    Serial = {};
    Wire = {};
    std::srand(1);
    process.is_restarting = false;
  });
  process.image->run_constructors();
  // Ahead of the destructors, which are now listed twice.
  report_at_exit();
  run(process.setup, process.loop);
}

/// Unwinds the watcher's thread after a reset.
struct SketchRestarted {};

/// Stops the sketch's own thread where it spins, and has it restart.
[[noreturn]] void restart_from_outside() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { restart(); };
  action.sa_flags = SA_NODEFER;
  sigaction(restart_signal, &action, nullptr);
  pthread_kill(the_process->sketch_thread, restart_signal);
  throw SketchRestarted{};
}

/// It goes on changing during a restart, which is no halt.
std::uint64_t count_calls() {
  const std::lock_guard lock(the_process->mutex);
  return the_process->is_restarting ? ++the_process->calls : the_process->calls;
}

/// Passes time for a sketch that calls nothing, until a handler has run or the sketch calls again after all.
void wait_while_halted(std::uint64_t calls) {
  with_board([](SketchBoard& board) {
    const bool can_wake = board.peripherals().interrupts.any_attached() ||
                          !board.options().scenario.empty() || board.options().watch;
    if (!can_wake) leave_process(board.conclude("the sketch halted in a loop that calls nothing"));
    if (std::exchange(the_process->has_halted, true)) return;
    board.run().remark(fmt::format("at {} the sketch stayed in a loop that calls nothing, and time went on",
                                   to_string(board.now())));
  });
  while (count_calls() == calls && !serve_interrupts())
    with_board([](SketchBoard& board) { board.wait(10ms); });
}

// `while (true) {}` calls nothing, so simulated time would never end. Processor time is what counts here, so
// that a sketch stopped in a debugger is left alone.
void watch_for_spinning() {
  guard_thread();
  constexpr std::clock_t first_patience = CLOCKS_PER_SEC;
  // Far less shows that a handler did not end the loop.
  constexpr std::clock_t later_patience = CLOCKS_PER_SEC / 50;
  std::clock_t patience = first_patience;
  std::uint64_t seen_calls = 0;
  std::clock_t seen_at = std::clock();
  for (;; std::this_thread::sleep_for(10ms)) {
    if (const std::uint64_t calls = count_calls(); calls != seen_calls) {
      seen_calls = calls;
      seen_at = std::clock();
      patience = first_patience;
    } else if (std::clock() - seen_at > patience) {
      try {
        wait_while_halted(calls);
      } catch (const SketchRestarted&) {
        continue;
      }
      seen_at = std::clock();
      patience = later_patience;
    }
  }
}

void start(const std::vector<std::string>& defaults) try {
  const std::vector<std::string> arguments = process_arguments();
  const std::string& program = arguments.at(0);
  Usage usage{std::filesystem::path(program).filename(),
              "An Arduino sketch, run against a simulated LCD module."};
  const auto built_in = parse_command_line<SketchOptions>(usage, defaults);
  usage.observer = PendingReports::of_process().observer();
  const auto line = parse_command_line(usage, {arguments.begin() + 1, arguments.end()},
                                       built_in ? built_in->options_for(program) : SketchOptions{});
  if (!line) leave_process(exit_passed);

  SketchOptions options = line->options_for(program);
  RunRole role = launch(options);
  // Another thread's memory lies apart from the sketch's, and so outlives most damage to the heap.
  the_process = std::async(std::launch::async, [&, sketch_thread = pthread_self()] {
                  return new Process{{options, the_pinout, ProgramImage::can_be_restored(), std::move(role)},
                                     sketch_thread};
                }).get();
  guard_process({.board = the_process->board,
                 .name = "the sketch",
                 .advice = "run the program under gdb, or build it with -fsanitize=address, to see the line",
                 .finish = std::bind_front(&SketchBoard::conclude, &the_process->board)});
  report_uncaught_exceptions();
  report_at_exit();
  std::thread(watch_for_spinning).detach();
} catch (...) {
  fail();
}

Process& process() {
  if (the_process == nullptr) start({});
  return *the_process;
}

}  // namespace

void call_board(void (*function)(const void*, SketchBoard&), const void* context) {
  {
    const std::lock_guard lock(process().mutex);
    const BoardUse use;
    const bool is_sketch = pthread_equal(pthread_self(), the_process->sketch_thread) != 0;
    if (is_sketch) ++the_process->calls;
    try {
      try {
        return function(context, the_process->board);
      } catch (const RunEnded& ended) {
        leave_process(the_process->board.conclude(ended.reason));
      }
    } catch (const BoardWasReset&) {
      the_process->is_restarting = true;
      if (!is_sketch) restart_from_outside();
    } catch (...) {
      fail();
    }
  }
  restart();
}

bool serve_interrupts() {
  SketchBoard& board = process().board;
  if (!board.watches_any()) return false;
  const Interrupts::Handler handler = with_board([&](SketchBoard& /*board*/) {
    return board.peripherals().interrupts.next((board.status_register & Peripherals::interrupts_on) != 0);
  });
  if (handler == nullptr) return false;
  board.status_register = 0;
  with_board([&](SketchBoard& /*board*/) { board.spend(board.pin_cost()); });
  handler();
  board.status_register = Peripherals::interrupts_on;
  return true;
}

bool is_uno() { return process().board.is_uno(); }

}  // namespace lcdsim

void lcdsim_sketch_use_nodemcu() { lcdsim::the_pinout = lcdsim::SketchPinout::nodemcu; }

void lcdsim_sketch_begin(const char* const* defaults) {
  std::vector<std::string> arguments;
  for (; *defaults != nullptr; ++defaults) arguments.emplace_back(*defaults);
  lcdsim::start(arguments);
}

void lcdsim_sketch_restart_from(void (*running_constructor)(), void (*setup_function)(),
                                void (*loop_function)()) {
  lcdsim::Process& process = lcdsim::process();
  process.setup = setup_function;
  process.loop = loop_function;
  if (lcdsim::ProgramImage::can_be_restored()) process.image.emplace(running_constructor);
}

void lcdsim_sketch_run(void (*setup_function)(), void (*loop_function)()) {
  lcdsim::run(setup_function, loop_function);
}

volatile uint8_t* lcdsim_status_register() { return &lcdsim::process().board.status_register; }
