// Each looks at a module that has stopped, and raises what it finds.

#pragma once

#include "panels/module.hpp"

namespace lcdsim {

void check_ratings(const Module& module, const Reporter& reporter);
void check_acknowledgements(const Module& module, const Reporter& reporter);
/// Whether some kind of backpack can have this I2C address.
bool is_backpack_address(int address);
/// Whether a host may mean a backpack by this I2C address, even if it has shifted it wrongly.
bool may_mean_backpack(int address);
void check_unwritten_ram(const Module& module, const Reporter& reporter);
/// The cause of its finding where a smaller panel would show none of that RAM.
inline constexpr std::string_view unwritten_edge = "edge";
void check_contrast(const Module& module, const Reporter& reporter);
/// The cause of its finding where the trimmer cannot reach what the glass needs.
inline constexpr std::string_view low_supply = "supply";
/// The cause where the picture can be read from straight ahead, if only just.
inline constexpr std::string_view readable_from_ahead = "readable";

/// Why a module that drives no dot is blank.
Explanation explain_blank(const Module& module);

}  // namespace lcdsim
