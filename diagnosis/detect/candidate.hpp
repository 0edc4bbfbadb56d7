#pragma once

#include "diagnosis/detect/bus_search.hpp"
#include "diagnosis/signals/channels.hpp"
#include "panels/module_spec.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {

/// A kind of module that the options allow, with what they and the signals' names say of its pins.
struct Candidate {
  /// The user's, or the one of its family that has the most pins.
  std::shared_ptr<const ModuleSpec> spec;
  Ties ties;
  std::vector<Tap> taps;
  /// Those that are left where data lines called D0, D1... may be just an analyser's channels.
  std::vector<Tap> sure_taps;
  /// Set if the taps give every pin that it needs; or else `lack` says why not.
  std::optional<Wiring> wiring;
  std::string lack;
  /// Its selects are one of the other connectors that its module may have, and not its own.
  bool tries_selects = false;
  /// What the matching of names had to say.
  std::vector<std::string> remarks;

  /// Sets `wiring` or `lack` from the taps.
  void wire_up(const SignalList& signals, const Pinout& pinout) try {
    wiring = wire(signals, pinout, taps, ties);
  } catch (const InputError& error) {
    lack = error.what();
  }

  bool names_are_sure() const { return sure_taps.size() == taps.size(); }

  /// The pins that a name surely points to.
  PinSet labelled_pins() const {
    PinSet pins;
    for (const Tap& tap : sure_taps) pins |= tap.pin;
    return pins;
  }
  /// The data lines that the labels leave out of an 8-bit bus.
  PinSet unprobed_data() const {
    const PinSet pins = labelled_pins();
    const bool is_wide = pins.any(low_nibble_pins) || (pins.any(Pin::db5) && !spec->pinout.has_nibble_bus);
    return is_wide ? data_pins - pins - ties.pins : PinSet{};
  }
  /// With every line that it needs.
  bool has_labelled_parallel_bus() const {
    return wiring && names_are_sure() && unprobed_data().empty() && labelled_pins().any(Pin::db5);
  }
  /// How many channels it accounts for; then how many are called just what its pins are.
  std::pair<std::size_t, std::ptrdiff_t> fit_of_labels() const {
    return {sure_taps.size(), std::ranges::count_if(sure_taps, [&](const Tap& tap) {
              return compact_name(tap.signal->name) == compact_name(spec->pinout.name_of(tap.pin));
            })};
  }

  Constraints constraints(const Channels& channels, bool only_sure) const {
    Constraints known{.ties = ties};
    for (const Tap& tap : only_sure ? sure_taps : taps) {
      known[tap.pin] = channels.line_of(tap);
      if (tap.inverted) known.inverted_lines |= known[tap.pin];
    }
    return known;
  }
};

}  // namespace lcdsim
