// Finding the program in a folder that is not itself one.

#pragma once

#include <filesystem>
#include <optional>

namespace lcdsim::avr {

/// The one program below such a folder, or else the path itself. Throws InputError if there are several.
std::string program_at(const std::string& path);
/// The only ELF file in or below the folder, or if it has none, the only HEX file.
std::optional<std::filesystem::path> only_firmware_in(const std::filesystem::path& folder);

}  // namespace lcdsim::avr
