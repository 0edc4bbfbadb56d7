#pragma once

#include <cstdint>
#include <string_view>

namespace lcdsim {

/// The module at a trace's first instant.
enum class Start : std::uint8_t { power_on, idle, running };

std::string_view to_string(Start start);
/// Throws InputError.
Start parse_start(std::string_view name);

}  // namespace lcdsim
