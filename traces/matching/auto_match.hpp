#pragma once

#include "sim/pinout.hpp"
#include "traces/matching/signals.hpp"

namespace lcdsim {

/// Adds a tap for each pin that is neither tapped nor tied, and that one signal's name points to. Throws
/// InputError, with the --pin to type, where two signals are equally likely.
void match_by_name(const SignalList& list, const Pinout& pinout, PinSet tied, std::vector<Tap>& taps,
                   std::vector<std::string>& remarks);

}  // namespace lcdsim
