#pragma once

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {

/// The module at a trace's first instant.
enum class Start : std::uint8_t { power_on, idle, running };

constexpr std::string_view to_string(Start start) {
  return start == Start::power_on ? "power-on" : start == Start::idle ? "idle" : "running";
}

/// Throws InputError.
inline Start parse_start(std::string_view name) {
  for (const Start start : {Start::power_on, Start::idle, Start::running}) {
    if (to_string(start) == name) return start;
  }
  refuse("{} is not power-on, idle or running", quote(name));
}

}  // namespace lcdsim
