#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace lcdsim {

/// Fills `memory` from a file of raw bytes. A shorter file leaves the rest erased. Throws InputError.
void load_eeprom(const std::string& path, std::span<std::uint8_t> memory);
void save_eeprom(const std::string& path, std::span<const std::uint8_t> memory);

}  // namespace lcdsim
