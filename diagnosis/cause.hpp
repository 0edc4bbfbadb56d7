#pragma once

#include <span>

#include "sim/findings.hpp"

namespace lcdsim {

// The Finding::cause of two kinds of `capture`.
inline constexpr std::string_view sampled_too_slowly = "sampling";
inline constexpr std::string_view begun_in_mid_stream = "mid-stream";

/// The finding that best explains a wrong or blank picture. Both fields index the findings.
struct Cause {
  std::size_t finding;
  std::vector<std::size_t> consequences;
};

/// It says nothing of the bytes, so it holds whatever they were.
bool is_independent_of_bytes(const Finding& finding);

/// Nothing if no finding bears on the picture.
std::optional<Cause> find_cause(std::span<const Finding> findings);

}  // namespace lcdsim
