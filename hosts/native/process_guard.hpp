// Gives a report to a native program that cannot end its own run: it has crashed, or it makes no call that
// would notice Ctrl-C. A thread of the guard's own writes the report, as the program's may have no stack
// left.

#pragma once

#include "hosts/native/host_board.hpp"

namespace lcdsim {

struct GuardedProgram {
  HostBoard& board;
  /// For the finding: "the sketch".
  std::string name;
  /// How to find the cause of a crash.
  std::string advice;
  /// As HostBoard::finish.
  std::function<int(const std::string& reason, const std::optional<Explanation>& crash)> finish;
};

/// Once in a process, from the program's thread.
void guard_process(GuardedProgram program);
/// For any other thread that runs the program's code, so that it may overflow its stack too.
void guard_thread();
/// False in a child that the program has forked, which has no run to report.
bool is_guarded_process();
bool has_crashed();

/// Held while a thread uses the board. Once the guard has taken the board, the thread stops here.
class BoardUse : Uncopyable {
 public:
  BoardUse();
  ~BoardUse();

  /// By this thread.
  static bool is_held();
};

/// Aborts, so that a debugger stops here. `cause` follows the program's name in the finding.
[[noreturn]] void abort_because(const std::string& cause);

/// Flushes C's streams and ends the process, with no exit handlers.
[[noreturn]] void leave_process(int status);

}  // namespace lcdsim
