// What the calls of lcdsim/_native.py share. They are private to that package, which always comes with its
// own build of the library, so no header declares them.
//
// Those that return an int give a Stop, or else twice their value, plus one if a handler is due. That lets
// Python check everything with one test for zero.

#pragma once

#include "hosts/c_api/handle.hpp"
#include "hosts/native/process_guard.hpp"
#include "hosts/python/python_board.hpp"
#include "sim/text.hpp"

namespace lcdsim::python {

enum Stop : int { failed = -1, ended = -2, was_reset = -3 };
inline constexpr int no_line = -1;

/// Writes the program's file and line into a buffer.
using SourceLocation = void (*)(char* text, int size);
/// Returns once the thread that calls it has the turn.
using AwaitTurn = void (*)();

}  // namespace lcdsim::python

struct lcdsim_board {
  lcdsim_board(const lcdsim::PythonOptions& options, lcdsim::python::SourceLocation source_location,
               lcdsim::RunRole role)
      : python(
            options,
            [this, source_location](lcdsim::Time /*time*/) {
              std::array<char, 512> text{};
              if (in_program) source_location(text.data(), text.size());
              return lcdsim::printable(text.data());
            },
            std::move(role)),
        screen(python.host().run().live()) {}

  /// What is found afterwards, such as a blank display, belongs to no line.
  bool in_program = false;
  lcdsim::PythonBoard python;
  lcdsim_module screen;
  lcdsim::Duration wake_time{};
  std::string named_board;
  std::vector<std::string> libraries;
  lcdsim::python::AwaitTurn await_turn = nullptr;
  /// What follows `--`.
  std::vector<std::string> arguments;
  /// The watchdog's thread reads it, under the interpreter's lock.
  std::int64_t calls = 0;
};

namespace lcdsim::python {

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
  if (board->await_turn != nullptr && !board->python.is_own_thread()) board->await_turn();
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

}  // namespace lcdsim::python
