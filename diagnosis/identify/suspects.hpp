#pragma once

#include "diagnosis/identify/bus_search.hpp"
#include "diagnosis/identify/identify.hpp"

namespace lcdsim {

/// A kind of module that the question allows, with what the signals' names say of its pins.
struct Suspect {
  /// The user's, or the one of its family that has the most pins.
  std::shared_ptr<const ModuleSpec> spec;
  std::vector<Tap> taps;
  Ties ties;
  /// The names give every pin that it needs.
  bool is_complete = false;
  /// Why they do not.
  std::string lack;
  /// The taps that are left where data lines called D0, D1... may be just an analyser's channels.
  std::vector<Tap> sure_taps;

  Clues clues(const Channels& channels, bool only_sure) const;
};

/// `spec` with the user's settings. Throws InputError.
Settings settings_of(const ModuleSpec& spec, std::span<const std::string> assignments);

/// Throws InputError if the user's options fit none.
std::vector<Suspect> suspects_for(const SignalList& signals, const Question& question);

}  // namespace lcdsim
