// C and C++ text, as far as it can be understood without a compiler.

#pragma once

#include <string>
#include <string_view>

namespace lcdsim::avr {

/// Each line stays on its line.
std::string without_comments(std::string_view text);
/// Also without directives' conditions, and what stands under one. An include guard or a default
/// (#ifndef F_CPU) is taken to hold.
std::string unconditional_code(std::string_view text);

}  // namespace lcdsim::avr
