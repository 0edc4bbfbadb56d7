#pragma once

#include "cli/commands.hpp"

namespace lcdsim {

bool names_python_program(const Arguments& arguments);
/// The interpreter's command line for these arguments of `lcdsim run`. Throws InputError.
Arguments python_command(const Arguments& arguments);

}  // namespace lcdsim
