#pragma once

#include <cstddef>
#include <span>

#include "sim/pins.hpp"

namespace lcdsim {

/// A stream of pin changes, one for each timestamp, in rising order of time; only the recording of a live run
/// may have several for one. The first is the trace's first instant. The last is the end of the recording,
/// and may repeat the levels before it.
class PinSource {
 public:
  virtual ~PinSource() = default;

  /// The next changes, valid until the next call; empty at the end. On a pipe it returns what has arrived
  /// rather than wait for more. Throws InputError.
  virtual std::span<const PinChange> read() = 0;
};

}  // namespace lcdsim
