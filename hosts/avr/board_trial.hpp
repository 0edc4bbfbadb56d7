#pragma once

#include "hosts/avr/program.hpp"

namespace lcdsim::avr {

/// Tries a sketch whose board is assumed, to see if it needs the pins or the RAM of a Mega. Throws
/// InputError.
std::optional<BetterBoard> board_by_trial(const AvrOptions& options, const Program& program);

}  // namespace lcdsim::avr
