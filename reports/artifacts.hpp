#pragma once

#include "engine/report.hpp"
#include "reports/output_guard.hpp"

namespace lcdsim {

/// The pictures that --artifacts keeps of one failed expectation. With no folder, it does nothing.
struct Artifacts {
  /// Throws InputError.
  void write(const Module& module, const Comparison& comparison) const;
  void remove_earlier() const;

  std::string folder;
  /// What the files' names begin with.
  std::string stem;
  const OutputGuard& guard;
};

}  // namespace lcdsim
