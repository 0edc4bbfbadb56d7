#pragma once

#include <span>
#include <string>
#include <string_view>

namespace lcdsim::fuzz {

/// A parser, with all that its result is then used for. It may throw InputError, and nothing else.
struct Target {
  std::string_view name;
  void (*parse)(const std::string& bytes);
};

std::span<const Target> all_targets();

}  // namespace lcdsim::fuzz
