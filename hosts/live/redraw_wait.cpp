#include "hosts/live/redraw_wait.hpp"

#include "diagnosis/conclude.hpp"

namespace lcdsim {

bool RedrawWait::goes_on(const Simulation& simulation, Time now) {
  is_over_ = is_over_ || !should_wait(simulation, now);
  has_begun_ = has_begun_ || !is_over_;
  return !is_over_;
}

// The next clear cannot be foreseen, so a program that never pauses is watched through one whole picture, and
// is stopped when it has drawn the next for as long.
bool RedrawWait::should_wait(const Simulation& simulation, Time now) {
  constexpr Duration longest = 500ms;
  constexpr Duration any_picture_will_do = 400ms;
  constexpr Duration left_blank = 100ms;
  constexpr Duration pause = 30ms;
  if (simulation.last_drawn() == never || now - planned_end_ >= longest) return false;
  const Duration quiet = now - simulation.last_change();
  if (!shows_anything(simulation.module())) {
    if (std::exchange(shown_since_, std::nullopt)) whole_time_ = drawing_time_;
    return quiet < left_blank;
  }
  if (!shown_since_) shown_since_ = simulation.last_drawn();
  drawing_time_ = simulation.last_drawn() - *shown_since_;
  const bool is_whole = whole_time_ && drawing_time_ + 2 * step >= *whole_time_;
  return has_begun_ && !is_whole && quiet < pause && now - planned_end_ < any_picture_will_do;
}

}  // namespace lcdsim
