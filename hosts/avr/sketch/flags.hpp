// The compiler's flags, as a project's own files give them. Everything here throws InputError.

#pragma once

#include "hosts/avr/sketch/project_config.hpp"
#include "hosts/avr/sketch/sketch.hpp"
#include "sim/units.hpp"

namespace lcdsim::avr {

using ConfigValue = ProjectConfig::Value;

/// On standard error.
void tell_left_out(const ConfigValue& value, std::string_view what);
/// Split and unquoted as a shell would, but with nothing run or expanded.
std::vector<std::string> words_in(std::string_view line, const ConfigValue& value);
/// "-D" and "X" become "-DX", and likewise for each flag that takes the next word.
std::vector<std::string> with_values_joined(const std::vector<std::string>& words);
/// Paths are taken from `root`.
void add_flags(const ConfigValue& value, const std::filesystem::path& root, BuildFlags& flags);
/// "16000000UL". Nothing if the text is empty.
std::optional<Hertz> clock_in(const ConfigValue& value);

}  // namespace lcdsim::avr
