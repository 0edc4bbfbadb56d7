#pragma once

#include "sim/pinout.hpp"
#include "traces/matching/signals.hpp"

namespace lcdsim {

/// Where one pin's level comes from.
struct Connection {
  enum class Kind { signal, tied, assumed };

  Pin pin;
  Kind kind;
  /// For a signal: its name as --pin takes it. Otherwise what the level means ("write", "idle"), or empty.
  std::string text;
  Level level = Level::floating;
};

/// Pins held by --tie.
struct Ties {
  /// Each is "PIN=0" or "PIN=1". Throws InputError.
  Ties(const std::vector<std::string>& assignments, const Pinout& pinout);

  PinSet pins;
  Pins levels;
};

struct Wiring {
  std::vector<Tap> taps;
  /// Tied and resting pins at their levels; tapped ones unknown until the trace gives a value.
  Pins initial;
  PinSet inverted;
  PinSet unwired;
  /// One for each pin of the module.
  std::vector<Connection> connections;
  std::vector<std::string> remarks;
};

/// Wires the pins named in `assignments` ("PIN=SIGNAL") as told, and with `automatic` the others by name.
/// The taps point into `signals`. Throws InputError.
Wiring wire(const SignalList& signals, const Pinout& pinout, const std::vector<std::string>& assignments,
            const Ties& ties, bool automatic = true);

/// Only the taps and remarks of the same, however few pins they reach.
Wiring find_taps(const SignalList& signals, const Pinout& pinout, const std::vector<std::string>& assignments,
                 const Ties& ties, bool automatic);

/// Fills in a connection for each pin that no signal feeds.
Connection fixed_connection(const PinSpec& spec, const Ties& ties, Pins levels);

}  // namespace lcdsim
