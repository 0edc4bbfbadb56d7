#pragma once

#include "engine/options/live_options.hpp"
#include "engine/setup.hpp"
#include "reports/output_guard.hpp"

namespace lcdsim {

/// What `lcdsim init` writes beside a program. It replaces no file. Everything here throws InputError.
class FirstSettings {
 public:
  /// Before the run.
  FirstSettings(const LiveOptions& options, OutputGuard& guard);

  /// Pins down `setup`, and expects what `module` shows. Returns what to tell the user.
  std::string write(const Setup& setup, const Module& module) const;

 private:
  Output output(std::string_view name) const;
  std::string settings_text(const Setup& setup) const;

  const LiveOptions& options_;
  const OutputGuard& guard_;
};

}  // namespace lcdsim
