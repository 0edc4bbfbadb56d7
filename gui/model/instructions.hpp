// Searching and exporting the decoded cycles.

#pragma once

#include "gui/model/timeline.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {

/// In any case. An empty `wanted` is in nothing.
bool mentions(std::string_view words, std::string_view wanted);

/// The next cycle after `time`, or the last before it, whose words mention `wanted`. It wraps round the ends.
/// Null if there is none.
const Cycle* find_instruction(const Timeline& timeline, std::string_view wanted, Time time, bool forward);

/// The lines of --list. Throws InputError.
void write_instructions(const Timeline& timeline, OutputFile& file);
/// A sentence and a space about the cycles that those lines lack. Empty if they lack none.
std::string missing_instructions(const Timeline& timeline);

}  // namespace lcdsim
