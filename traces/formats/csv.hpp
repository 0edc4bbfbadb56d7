#pragma once

#include "traces/trace.hpp"

namespace lcdsim {

std::unique_ptr<Trace> open_csv(Input input);

}  // namespace lcdsim
