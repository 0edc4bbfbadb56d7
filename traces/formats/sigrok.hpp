#pragma once

#include "traces/trace.hpp"

namespace lcdsim {

std::unique_ptr<Trace> open_sigrok(Input input);

}  // namespace lcdsim
