#pragma once

#include <string>

#include "panels/glass_spec.hpp"
#include "panels/settings.hpp"

namespace lcdsim {

/// "20 degrees above and 30 degrees to the left"
std::string to_string(ViewAngle view);
/// "a contrast ratio of 2 at 20 degrees above, 40 below and 30 to either side"
std::string to_string(const ViewLimits& limits);

}  // namespace lcdsim
