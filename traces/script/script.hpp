#pragma once

#include "traces/trace.hpp"

namespace lcdsim {

/// Whether the first line that is not a comment is a script's version line.
bool looks_like_script(std::string_view head);

std::unique_ptr<Trace> open_script(Input input);

}  // namespace lcdsim
