// A script, checked and ready to play. docs/scripts.md defines the language.

#pragma once

#include <variant>

#include "sim/bus_master.hpp"
#include "traces/trace.hpp"

namespace lcdsim::script {

inline constexpr std::string_view version_keyword = "lcdsim-script";

struct Word {
  std::string text;
  bool quoted = false;
};

struct Line {
  std::string place;
  std::vector<Word> words;
};

/// The lines that hold a statement. Throws InputError.
std::vector<Line> read_lines(Input& input);

struct Write {
  bool data;
  std::vector<std::uint8_t> bytes;
  bool nibbles = false;
};
struct Read {
  bool data;
  /// One read each.
  std::vector<std::optional<std::uint8_t>> expected;
  std::uint8_t mask = 0xFF;
};
struct Wait {
  Duration length;
};
struct SetPins {
  PinSet pins;
  Pins levels;
};
struct SelectChips {
  unsigned chips;
};
struct UseBus {
  BusLayout layout;
  /// The mode pins that make the module agree.
  SetPins straps;
};
struct UseNibbles {
  bool on;
};
struct SetTiming {
  /// Empty to go back to the legal timing.
  std::vector<std::pair<Duration CycleTiming::*, Duration>> parts;
};
struct SetPause {
  /// Nothing for the chip's execution time.
  std::optional<Duration> length;
};
struct Reset {
  std::optional<Duration> length;
};
struct Repeat {
  std::uint64_t count;
  /// The index of its End.
  std::size_t end = 0;
};
struct End {};

using Action = std::variant<Write, Read, Wait, SetPins, SelectChips, UseBus, UseNibbles, SetTiming, SetPause,
                            Reset, Repeat, End>;

struct Statement {
  std::string place;
  Action action;
};

/// Takes the lines that follow the header. `rest` are the pins' levels before any statement. Throws
/// InputError.
std::vector<Statement> compile(std::span<const Line> lines, const TraceTarget& target, Pins rest);

}  // namespace lcdsim::script
