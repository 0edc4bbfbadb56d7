#pragma once

#include <span>
#include <vector>

#include "sim/pins.hpp"

namespace lcdsim {

/// The changes on either side of one moment.
struct Excerpt {
  Time moment;
  std::vector<PinChange> changes;
};

/// Keeps an excerpt for each moment that is marked, in memory that does not grow with the trace.
class ExcerptRecorder {
 public:
  /// The moment may lie ahead, or among the latest changes.
  void mark(Time moment);
  /// Like `mark`, but only for a moment that the latest changes cover.
  void mark_if_recent(Time moment);
  void follow(std::span<const PinChange> changes);

  const std::vector<Excerpt>& excerpts() const { return excerpts_; }

 private:
  std::vector<PinChange> latest_;
  std::vector<Excerpt> excerpts_;
  /// The indexes of those that still take changes.
  std::vector<std::size_t> open_;
};

}  // namespace lcdsim
