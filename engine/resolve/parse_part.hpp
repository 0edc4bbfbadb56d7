#pragma once

#include "devices/device.hpp"
#include "traces/matching/signals.hpp"

namespace lcdsim {

/// Each text is "NAME=KIND:PINS:OPTION...". An I2C chip goes on the lines named SCL and SDA, unless its text
/// gives others. Throws InputError.
std::vector<PartSpec> parse_parts(std::span<const std::string> texts, SignalList lines);

}  // namespace lcdsim
