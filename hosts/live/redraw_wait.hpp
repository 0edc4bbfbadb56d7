#pragma once

#include "engine/simulation.hpp"

namespace lcdsim {

/// Lets a run whose time is up between a clear and a redraw go on to the picture that the eye would see.
class RedrawWait {
 public:
  static constexpr Duration step = 50us;

  explicit RedrawWait(Time planned_end) : planned_end_(planned_end) {}

  /// Ask at the planned end, and after each step until it says no.
  bool goes_on(const Simulation& simulation, Time now);
  bool has_begun() const { return has_begun_; }

 private:
  bool should_wait(const Simulation& simulation, Time now);

  Time planned_end_;
  bool has_begun_ = false;
  bool is_over_ = false;
  /// When the picture in hand began to show.
  std::optional<Time> shown_since_;
  /// When the host last drew on it, counted from then.
  Duration drawing_time_{};
  /// The same for the picture before, once that has been cleared.
  std::optional<Duration> whole_time_;
};

}  // namespace lcdsim
