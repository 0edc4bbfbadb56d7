// Opens a Python board, tells of its run, and ends it.

#include <csignal>
#include <filesystem>
#include <set>

#include "controllers/t6963c/rom.hpp"
#include "hosts/python/board_handle.hpp"
#include "reports/pending_reports.hpp"

using namespace lcdsim;
using namespace lcdsim::python;

namespace {

/// Gives the path of one of the files that a program imports, and false after the last. `libraries` ends
/// with a null.
using SourceFile = int (*)(const char* program, const char* const* libraries, int index, char* path,
                           int size);

void note_files_read(PythonOptions& options, SourceFile source_file) {
  std::vector<const char*> libraries;
  for (const std::string& folder : options.libraries) {
    std::error_code error;
    if (!std::filesystem::is_directory(folder, error))
      refuse("--libraries: {} is not a folder", quote(folder));
    libraries.push_back(folder.c_str());
  }
  libraries.push_back(nullptr);
  std::array<char, 4096> path{};
  for (int i = 0; source_file(options.input.c_str(), libraries.data(), i, path.data(), path.size()) != 0; ++i)
    options.files_read.emplace_back(path.data());
}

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

int finish_run(lcdsim_board* board, const std::string& reason, const std::optional<Explanation>& crash) {
  board->in_program = false;
  return board->python.finish(reason, crash);
}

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
    if (owns_process != 0) note_files_read(options, source_file);
    RunRole role = owns_process != 0 ? launch(options) : RunRole{};
    auto* board = new lcdsim_board(options, source_location, std::move(role));
    board->named_board = options.board;
    board->libraries = options.libraries;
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

void lcdsim_board_cut_short(lcdsim_board* board) { board->python.host().run().cut_short(); }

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
/// Null after the last.
const char* lcdsim_board_library(lcdsim_board* board, int index) {
  return index < std::ssize(board->libraries) ? board->libraries[index].c_str() : nullptr;
}
/// With a null `kind`, any will do.
int lcdsim_board_has_part(lcdsim_board* board, int line, const char* kind) {
  const auto is_wanted = [&](const PartSpec& part) {
    return (kind == nullptr || part.kind->name == std::string_view(kind)) &&
           std::ranges::count(part.lines, static_cast<std::size_t>(line)) > 0;
  };
  return std::ranges::any_of(board->python.host().run().circuit().parts.specs(), is_wanted) ? 1 : 0;
}
/// Makes this thread the one whose calls count. Any other that makes one then goes to `await_turn` first.
void lcdsim_board_take_turn(lcdsim_board* board, AwaitTurn await_turn) {
  board->python.adopt_this_thread();
  board->await_turn = await_turn;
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
}
#pragma GCC visibility pop
