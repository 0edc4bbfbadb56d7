// The parts of a module's file. Each throws InputError.

#pragma once

#include "panels/description/description.hpp"
#include "panels/description/field.hpp"

namespace lcdsim {

TimingTable read_timing(const Field& timing);
/// Needs the chip and the glass; fills in the runs or the tiles, and the number of chips.
void read_map(const Field& map, Description& description);

}  // namespace lcdsim
