#pragma once

#include "panels/settings.hpp"
#include "sim/bus_layout.hpp"

namespace lcdsim {

/// The bus that PS and C86 choose, with the limits of the supply's band.
BusLayout nhd_c12864_layout(Pins pins, const Settings& settings);

}  // namespace lcdsim
