#pragma once

#include "gui/model/wiring_choice.hpp"

namespace lcdsim {

/// A list of the recording's signals for each pin. True if the user changed any.
bool edit_wiring(WiringChoice& choice);

}  // namespace lcdsim
