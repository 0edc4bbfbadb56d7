#pragma once

#include "replay/options/job.hpp"

namespace lcdsim {

/// What every way of running firmware takes.
struct LiveOptions : Job {
  std::optional<Duration> run_for;
  Duration startup_delay = 65ms;
  std::string vcd;
  bool watch = false;

  static OptionTable<LiveOptions> table();
};

}  // namespace lcdsim
