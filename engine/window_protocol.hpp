// How a running program and its window talk, over one socket. The program sends a VCD of its pins, and among
// the VCD's lines these messages, each a line that starts with '@':
//
//   program NAME               what to call it
//   waive RULE                 as --waive
//   fail-on SEVERITY           as --fail-on
//   can reset | send | work    it takes `reset`, `send`, or the statements that work parts
//   part KIND NAME COLUMNS KEY...
//   value NAME LEAST MOST STEP a quantity of the part before it
//   state PART CLOSED DETENTS VALUE...   by number; one bit a key, or 1 for an output that is on
//   word HEX                   one of the command that runs it again
//   file HEX                   one that it was made from, or that sets it up
//   serial HEX                 what it printed
//   step END STATEMENT         a step of the scenario that repeats this run, which ends at END picoseconds
//   notice TEXT                for the status line
//   failure HEX                a step that failed, with its difference
//
// The window sends lines too: `pause`, `resume`, `speed FACTOR`, or a scenario's statement.

#pragma once

#include <string_view>

namespace lcdsim::window_protocol {

inline constexpr char message_mark = '@';
inline constexpr std::string_view pause = "pause";
inline constexpr std::string_view resume = "resume";
inline constexpr std::string_view speed = "speed ";

/// The only argument of an lcdsim-gui that a program starts, with the socket as its standard input.
inline constexpr std::string_view window_argument = "--live";
/// Holds the socket's descriptor in a program that the window has started.
inline constexpr const char* socket_variable = "LCDSIM_WINDOW_SOCKET";

}  // namespace lcdsim::window_protocol
