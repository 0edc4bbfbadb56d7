#pragma once

#include "panels/module.hpp"

namespace lcdsim {

/// Explains what is wrong with the picture that the module shows now.
void diagnose(const Module& module, const Reporter& reporter);

/// Why a module that drives no dot is blank.
Explanation explain_blank(const Module& module);

}  // namespace lcdsim
