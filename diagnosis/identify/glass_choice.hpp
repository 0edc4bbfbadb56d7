#pragma once

#include "panels/module.hpp"

namespace lcdsim {

/// A module that a capture might be from.
struct GlassCandidate {
  std::shared_ptr<const ModuleSpec> spec;
  Settings settings;
  /// The level of a T6963C's FS, where nothing else gives it.
  std::optional<bool> font_select;
  /// How badly it fits.
  double misfit = 0;
};

/// Replays `opening` on the candidate, and weighs what stays hidden, what is drawn wrongly, and its size.
double misfit_of(const GlassCandidate& candidate, const Hookup& hookup, std::span<const PinChange> opening);

}  // namespace lcdsim
