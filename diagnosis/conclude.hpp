#pragma once

#include "panels/module.hpp"

namespace lcdsim {

/// Raises the findings that hold for the state a module is in, as at the end of a trace.
void conclude(const Module& module, Ending ending, Observer& observer);

/// Whether any dot is driven, in either phase of blinking.
bool shows_anything(const Module& module);

}  // namespace lcdsim
