// Windows takes a backslash in an #include for a slash, and ignores letter case.

#pragma once

#include "hosts/avr/sketch/build.hpp"

namespace lcdsim::avr {

/// How many times a name may begin with "../".
inline constexpr int most_steps_up = 8;

/// For each name that the sketch includes and only Windows would find, what it means there: the real path of
/// one of the sketch's files, or the right name of a header of the tools. Names with two meanings are left
/// out.
std::map<std::string, std::filesystem::path> windows_includes(const Sketch& sketch,
                                                              const std::vector<Library>& libraries);

}  // namespace lcdsim::avr
