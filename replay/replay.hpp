#pragma once

#include "replay/reports/report.hpp"

namespace lcdsim {

struct ReplayHooks {
  /// Where --list goes.
  std::FILE* listing = nullptr;
  /// Called now and then with the share of the file read, if known, and the time reached.
  std::function<void(std::optional<double>, Time)> progress;
  /// A core is free for reading.
  bool read_ahead = false;
};

/// Replays a job's trace, and writes its pictures. Throws InputError.
Report replay(const Job& job, Input input, const ReplayHooks& hooks = {});

}  // namespace lcdsim
