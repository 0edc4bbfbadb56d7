#pragma once

#include "panels/module_spec.hpp"

namespace lcdsim {

/// For chips that share a strobe, and are told apart by select lines as the setting `selects` says. Gives the
/// spec its pins, with the selects between `before` and `after`, and the names of its chips. Throws
/// InputError.
std::vector<ChipSelect> fit_chip_selects(ModuleSpec& spec, std::vector<PinSpec> before, const PinSpec& after);

}  // namespace lcdsim
