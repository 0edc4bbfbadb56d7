#pragma once

#include <vector>

#include "sim/expander.hpp"
#include "sim/limit.hpp"
#include "sim/units.hpp"

namespace lcdsim {

/// The timing of the wires between a host and an expander, from its datasheet.
std::vector<Limit> limits_of(Expander expander, Volts vdd);

}  // namespace lcdsim
