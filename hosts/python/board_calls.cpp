// The calls that lcdsim/_native.py makes on a board. They are private to that package, which always
// comes with its own build of the library, so no header declares them.
//
// Those that return an int give a Stop, or else twice their value, plus one if a handler is due. That lets
// Python check everything with one test for zero.

#include <csignal>
#include <set>

#include "controllers/t6963c/rom.hpp"
#include "hosts/c_api/handle.hpp"
#include "hosts/native/process_guard.hpp"
#include "hosts/python/python_board.hpp"
#include "reports/pending_reports.hpp"
#include "sim/text.hpp"

using namespace lcdsim;

namespace {

enum Stop : int { failed = -1, ended = -2, was_reset = -3 };
enum I2cStep : int { i2c_start, i2c_stop, i2c_send, i2c_receive, i2c_receive_last };
constexpr int no_line = -1;

/// Writes the program's file and line into a buffer.
using SourceLocation = void (*)(char* text, int size);

/// Gives the path of one of the files that a program imports, and false after the last.
using SourceFile = int (*)(const char* program, int index, char* path, int size);

/// Puts back the handlers that a run replaces, for a process that is not the run's own.
class KeptSignals : Uncopyable {
 public:
  KeptSignals() {
    for (auto& [signal, action] : actions_) sigaction(signal, nullptr, &action);
  }
  ~KeptSignals() {
    for (const auto& [signal, action] : actions_) sigaction(signal, &action, nullptr);
  }

 private:
  std::map<int, struct sigaction> actions_{{SIGINT, {}}, {SIGTERM, {}}, {SIGHUP, {}}, {SIGPIPE, {}}};
};

}  // namespace

struct lcdsim_board {
  lcdsim_board(const PythonOptions& options, SourceLocation source_location, RunRole role)
      : python(
            options,
            [this, source_location](Time /*time*/) {
              std::array<char, 512> text{};
              if (in_program) source_location(text.data(), text.size());
              return printable(text.data());
            },
            std::move(role)),
        screen(python.host().run().live()) {}

  /// What is found afterwards, such as a blank display, belongs to no line.
  bool in_program = false;
  PythonBoard python;
  lcdsim_module screen;
  Duration wake_time{};
  std::string named_board;
  /// What follows `--`.
  std::vector<std::string> arguments;
  /// The watchdog's thread reads it, under the interpreter's lock.
  std::int64_t calls = 0;
};

namespace {

template <class Body>
int answer(lcdsim_board* board, Body body) noexcept {
  const BoardUse use;
  int result = failed;
  try {
    board->in_program = true;
    const int value = body(board->python, board->python.host());
    result = 2 * value + (board->python.needs_attention() ? 1 : 0);
  } catch (const RunEnded&) {
    result = ended;
  } catch (const BoardWasReset&) {
    board->python.forget_program();
    result = was_reset;
  } catch (...) {
    note_failure();
  }
  board->in_program = false;
  return result;
}

/// A call of the program's own, which shows the watchdog that it is alive.
template <class Body>
int counted(lcdsim_board* board, Body body) noexcept {
  return answer(board, [&](PythonBoard& python, HostBoard& host) {
    python.require_own_thread();
    ++board->calls;
    return body(python, host);
  });
}

/// One that then takes the time of a call.
template <class Body>
int timed(lcdsim_board* board, Body body) noexcept {
  return counted(board, [&](PythonBoard& python, HostBoard& host) {
    const int value = body(python, host);
    host.spend(python.costs().call);
    return value;
  });
}

int finish_run(lcdsim_board* board, const std::string& reason, const std::optional<Explanation>& crash) {
  board->in_program = false;
  return board->python.finish(reason, crash);
}

HostLine as_line(int line) { return static_cast<HostLine>(line); }
std::optional<HostLine> if_named(int line) {
  return line == no_line ? std::nullopt : std::optional(as_line(line));
}
Duration from_seconds(double seconds) { return scale(1s, std::min(seconds, to_seconds(time_range))); }

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

/// Null after a failure, or with `helped` set after --help. Only a board that `owns_process` takes its
/// signals.
lcdsim_board* lcdsim_board_open(int count, const char* const* arguments, SourceLocation source_location,
                                SourceFile source_file, int owns_process, int* helped) {
  try {
    std::optional<KeptSignals> kept;
    if (owns_process == 0) kept.emplace();
    const auto line = parse_program_line<PythonOptions>(
        {"lcdsim run", "Run a MicroPython, CircuitPython or Raspberry Pi program against a module.",
         "PROGRAM.py [-- ARGUMENTS]", owns_process != 0 ? PendingReports::of_process().observer() : nullptr},
        {arguments, arguments + count});
    std::fflush(stdout);
    *helped = line ? 0 : 1;
    if (!line) return nullptr;
    const std::span<const char* const> words(arguments, count);
    const auto from_dashes = words.end() - std::ranges::find(words, std::string_view("--"));
    if (line->operands.empty() || std::ssize(line->operands) > std::max<std::ptrdiff_t>(from_dashes, 1))
      refuse(
          "name one Python program, with any arguments of its own after -- (see 'lcdsim run main.py "
          "--help')");
    PythonOptions options = line->options_for(python_program_at(line->operands[0]));
    std::array<char, 4096> path{};
    for (int i = 0; owns_process != 0 && source_file(options.input.c_str(), i, path.data(), path.size()) != 0;
         ++i)
      options.files_read.emplace_back(path.data());
    RunRole role = owns_process != 0 ? launch(options) : RunRole{};
    auto* board = new lcdsim_board(options, source_location, std::move(role));
    board->named_board = options.board;
    board->arguments.assign(line->operands.begin() + 1, line->operands.end());
    if (owns_process != 0) {
      guard_process({.board = board->python.host(),
                     .name = "the program",
                     .advice = "call faulthandler.enable() at the program's start to see the line",
                     .finish = std::bind_front(finish_run, board)});
    }
    return board;
  } catch (...) {
    note_failure();
    return nullptr;
  }
}

/// Returns the exit status. `problem` and `fix` are null unless the program crashed.
int lcdsim_board_finish(lcdsim_board* board, const char* reason, const char* problem, const char* fix) {
  const BoardUse use;
  return PendingReports::of_process().run([&] {
    std::optional<Explanation> crash;
    if (problem != nullptr) crash = Explanation{printable(problem), fix};
    const int status = finish_run(board, printable(reason), crash);
    std::fflush(nullptr);
    return status;
  });
}

/// Puts an error that ends the process in its reports.
void lcdsim_board_fail_reports(const char* error) { PendingReports::of_process().fail(error); }

/// Completes a recording, but makes no report.
int lcdsim_board_close(lcdsim_board* board) {
  const KeptSignals kept;
  const std::unique_ptr<lcdsim_board> owned(board);
  return attempt(&board->screen, [&] { board->screen.live.stop(); });
}

/// For the C API's calls that look at a module.
lcdsim_module* lcdsim_board_screen(lcdsim_board* board) {
  const lcdsim_status status = attempt(&board->screen, [&] {
    LiveModule& live = board->screen.live;
    live.advance_to(std::max(live.now(), board->python.host().now()));
  });
  return status == LCDSIM_OK ? &board->screen : nullptr;
}

const char* lcdsim_board_program(lcdsim_board* board) { return board->python.host().options().input.c_str(); }
/// Empty without --board.
const char* lcdsim_board_name(lcdsim_board* board) { return board->named_board.c_str(); }
/// Null after the last.
const char* lcdsim_board_argument(lcdsim_board* board, int index) {
  return index < std::ssize(board->arguments) ? board->arguments[index].c_str() : nullptr;
}
double lcdsim_board_patience(lcdsim_board* board) { return to_seconds(board->python.patience); }
/// Whether a scenario or the window may yet send something, or reset the board.
int lcdsim_board_is_directed(lcdsim_board* board) {
  const LiveOptions& options = board->python.host().options();
  return options.watch || !options.scenario.empty() ? 1 : 0;
}
/// Whether a signal has come that the program, being in no call, will not notice.
int lcdsim_board_must_stop(lcdsim_board* board) {
  return FirmwareRun::was_interrupted() && !board->in_program ? 1 : 0;
}
/// Whether this is a dry run, whose writes to files must not last.
int lcdsim_board_is_dry(lcdsim_board* board) { return board->python.host().run().is_dry() ? 1 : 0; }
std::int64_t lcdsim_board_calls(lcdsim_board* board) { return board->calls; }
std::int64_t lcdsim_board_uptime(lcdsim_board* board) { return board->python.host().uptime().count(); }
std::int64_t lcdsim_board_wake_time(lcdsim_board* board) { return board->wake_time.count(); }
void lcdsim_board_set_alarm(lcdsim_board* board, std::int64_t uptime) {
  board->python.alarm = Duration{uptime};
}
void lcdsim_board_mask(lcdsim_board* board, int masked) { board->python.masked = masked != 0; }

/// -1 for a name that no line has.
int lcdsim_board_line(const char* name) {
  const std::optional<HostLine> line = PythonBoard::line_named(name);
  return line ? static_cast<int>(*line) : no_line;
}

/// Text with its control characters written out. It lasts until this thread's next call.
const char* lcdsim_board_printable(const char* text, int size) {
  thread_local std::string result;
  result = printable(std::string_view(text, size));
  return result.c_str();
}

/// A row of an ASCII character, five dots wide with bit 4 on the left.
int lcdsim_board_glyph_row(int character, int row) {
  return t6963c::rom_row(static_cast<std::uint8_t>((character - ' ') & 0x7F), row & 7);
}

int lcdsim_board_assume(lcdsim_board* board, const char* preset) {
  return answer(board, [&](PythonBoard& python, HostBoard&) { return python.assume(preset), 0; });
}

int lcdsim_board_remark(lcdsim_board* board, const char* text) {
  return answer(board, [&](PythonBoard&, HostBoard& host) { return host.run().remark(printable(text)), 0; });
}

int lcdsim_board_unsupported(lcdsim_board* board, const char* problem, const char* fix) {
  return answer(board, [&](PythonBoard&, HostBoard& host) {
    // A finding keeps only a view of its cause.
    static std::set<std::string> causes;
    const std::string& cause = *causes.insert(printable(problem)).first;
    return host.run().raise(Rule::unsupported, cause, {cause, printable(fix)}, host.now()), 0;
  });
}

int lcdsim_board_perform(lcdsim_board* board, const char* statement) {
  return timed(board,
               [&](PythonBoard&, HostBoard& host) { return host.run().perform(statement, host.now()), 0; });
}

int lcdsim_board_reset(lcdsim_board* board) {
  return counted(board, [](PythonBoard&, HostBoard& host) -> int {
    host.reset();
    throw BoardWasReset{};
  });
}

int lcdsim_board_tick(lcdsim_board* board) {
  return timed(board, [](PythonBoard&, HostBoard&) { return 0; });
}

/// If a handler cuts it short, the rest is waited with `wake_time` and `wait_until`.
int lcdsim_board_sleep(lcdsim_board* board, double seconds) {
  return counted(board, [&](PythonBoard& python, HostBoard& host) {
    board->wake_time = host.uptime() + python.costs().call + from_seconds(seconds) + python.costs().oversleep;
    return python.wait_until(board->wake_time), 0;
  });
}

int lcdsim_board_wait_until(lcdsim_board* board, std::int64_t uptime) {
  return counted(board,
                 [&](PythonBoard& python, HostBoard&) { return python.wait_until(Duration{uptime}), 0; });
}

/// A negative `high` keeps the level. `pull` is 0 for none, 1 for up and 2 for down.
int lcdsim_board_set(lcdsim_board* board, int line, int output, int high, int pull) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    const bool level = high < 0 ? host.setting(as_line(line)).high : high != 0;
    return host.set(as_line(line), {output != 0, level, static_cast<Pull>(pull)}), 0;
  });
}

int lcdsim_board_write(lcdsim_board* board, int line, int high) {
  return timed(board,
               [&](PythonBoard&, HostBoard& host) { return host.set_level(as_line(line), high != 0), 0; });
}

int lcdsim_board_read(lcdsim_board* board, int line) {
  return timed(board, [&](PythonBoard&, HostBoard& host) { return host.read(as_line(line)) ? 1 : 0; });
}

/// The value is one more than the microseconds, or 0 if the time ran out.
int lcdsim_board_time_level(lcdsim_board* board, int line, int high, int timeout_us) {
  return counted(board, [&](PythonBoard& python, HostBoard&) {
    const std::optional<Duration> length = python.time_level(as_line(line), high != 0, timeout_us * 1us);
    return length ? static_cast<int>(*length / 1us) + 1 : 0;
  });
}

int lcdsim_board_pull_low(lcdsim_board* board, int line, int low_us, int sample_us, int rest_us) {
  return counted(board, [&](PythonBoard& python, HostBoard&) {
    return python.pull_low_and_sample(as_line(line), low_us * 1us, sample_us * 1us, rest_us * 1us) ? 1 : 0;
  });
}

int lcdsim_board_pwm(lcdsim_board* board, int line, double hertz, double duty) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    return host.set_pwm(as_line(line), Hertz{hertz}, duty), 0;
  });
}

/// The value is the supply's.
int lcdsim_board_millivolts(lcdsim_board* board) {
  return answer(board, [](PythonBoard&, HostBoard& host) {
    return static_cast<int>(std::lround(host.supply().value * 1000));
  });
}

/// The value is 0 if the line floats.
int lcdsim_board_analog(lcdsim_board* board, int line, double* volts) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    const std::optional<Volts> voltage = host.read_analog(as_line(line));
    *volts = voltage.value_or(Volts{}).value;
    return voltage ? 1 : 0;
  });
}

int lcdsim_board_watch(lcdsim_board* board, int line, int watched) {
  return timed(board,
               [&](PythonBoard&, HostBoard& host) { return host.watch(as_line(line), watched != 0), 0; });
}

/// The value says whether there was one.
int lcdsim_board_take_change(lcdsim_board* board, int* line, int* high) {
  return answer(board, [&](PythonBoard& python, HostBoard&) {
    const std::optional<LineChange> change = python.take_change();
    if (!change) return 0;
    *line = static_cast<int>(change->line);
    *high = change->high ? 1 : 0;
    return 1;
  });
}

/// One step of a transfer. The value is the number of bytes acknowledged or read.
int lcdsim_board_i2c(lcdsim_board* board, int scl, int sda, double hertz, int step, std::uint8_t* bytes,
                     int size) {
  return counted(board, [&](PythonBoard& python, HostBoard& host) {
    HostI2c& bus = python.i2c({if_named(scl), if_named(sda)}, Hertz{hertz});
    int done = 0;
    if (step == i2c_start) {
      host.spend(python.costs().transfer);
      bus.start();
    } else if (step == i2c_stop) {
      bus.stop();
    } else if (step == i2c_send) {
      while (done < size && bus.write_byte(bytes[done])) ++done;
    } else {
      for (; done < size; ++done) bytes[done] = bus.read_byte(step == i2c_receive || done + 1 < size);
    }
    return done;
  });
}

/// A whole message. The value is an I2cResult.
int lcdsim_board_i2c_message(lcdsim_board* board, int scl, int sda, double hertz, int address, int reads,
                             std::uint8_t* bytes, int size, int then_stop) {
  return timed(board, [&](PythonBoard& python, HostBoard& host) {
    HostI2c& bus = python.i2c({if_named(scl), if_named(sda)}, Hertz{hertz});
    host.spend(python.costs().transfer);
    const std::span<std::uint8_t> message(bytes, size);
    const auto target = static_cast<std::uint8_t>(address);
    return static_cast<int>(reads != 0 ? bus.read(target, message, then_stop != 0)
                                       : bus.write(target, message, then_stop != 0));
  });
}

/// Replaces the bytes with those that came in. With none, it only sets the clock's idle level.
int lcdsim_board_spi(lcdsim_board* board, int clock, int out, int in, double hertz, int mode, int msb_first,
                     std::uint8_t* bytes, int size) {
  return timed(board, [&](PythonBoard& python, HostBoard& host) {
    HostSpi& bus =
        python.spi({if_named(clock), if_named(out)}, if_named(in), {Hertz{hertz}, mode, msb_first != 0});
    if (size > 0) host.spend(python.costs().transfer);
    for (std::uint8_t& byte : std::span(bytes, size)) byte = bus.transfer(byte);
    return 0;
  });
}

int lcdsim_board_print(lcdsim_board* board, const char* text, int size) {
  return answer(board, [&](PythonBoard&, HostBoard& host) {
    for (const char byte : std::string_view(text, size)) host.print(byte);
    return 0;
  });
}

/// The value is the number of bytes that had come from the scenario.
int lcdsim_board_receive(lcdsim_board* board, std::uint8_t* bytes, int size) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    std::deque<std::uint8_t>& input = host.serial_input();
    int count = 0;
    for (; count < size && !input.empty(); input.pop_front()) bytes[count++] = input.front();
    return count;
  });
}
}
#pragma GCC visibility pop
