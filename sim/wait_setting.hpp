// lcdsim's own hosts tell a module, and a recording, whether they or their user chose a wait. They do so by a
// setting that is not listed among the module's.

#pragma once

#include <string>

namespace lcdsim {

inline constexpr std::string_view wait_setting = "wait";

inline std::string wait_assignment(bool is_automatic) {
  return std::string(wait_setting) + (is_automatic ? "=auto" : "=host");
}

}  // namespace lcdsim
