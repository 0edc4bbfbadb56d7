#pragma once

#include "panels/module.hpp"

namespace lcdsim {

struct PanelFit {
  double cost;
  /// What the cost rests on.
  std::vector<Assumption> assumptions;
};

/// Replays `changes` on a module that has had their first, and says how badly its panel fits them: by what
/// stays hidden, what is drawn wrongly, and its size.
PanelFit fit_panel(Module module, std::span<const PinChange> changes);

/// Replays the first of `changes` likewise, and says what speaks against this reading, or "". The register
/// select may move inside most strobes. With no start-up it is enough that many cycles come too fast, are
/// undefined, or fall outside the RAM.
/// Labels outweigh both.
std::string_view why_implausible(Module module, std::span<const PinChange> changes, bool has_start_up,
                                 bool has_labels);

}  // namespace lcdsim
