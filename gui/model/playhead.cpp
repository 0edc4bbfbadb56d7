#include "gui/model/playhead.hpp"

namespace lcdsim {
namespace {

/// About as often as the real glass is scanned.
constexpr int steps_per_time_constant = 8;

}  // namespace

Playhead::Playhead(const Timeline& timeline)
    : timeline_(timeline),
      module_(timeline.module_at(timeline.begin())),
      glass_(module_, steps_per_time_constant) {}

void Playhead::seek(Time time) {
  time = std::clamp(time, timeline_.begin(), timeline_.end());
  if (time < module_.now() || module_.now() < std::max(timeline_.begin(), time - glass_.memory()))
    rewind_for(time);
  play_to(time);
}

void Playhead::configure(const Settings& settings) {
  const Time now = time();
  module_.configure(settings);
  glass_ = Glass(module_, steps_per_time_constant);
  rewind_for(now);
  play_to(std::max(now, time()));
}

// The glass at a moment depends on the drive for as far back as it can remember.
void Playhead::rewind_for(Time time) {
  const Settings settings = module_.settings();
  module_ = timeline_.module_at(std::max(timeline_.begin(), time - glass_.memory()));
  module_.configure(settings);
  glass_ = Glass(module_, steps_per_time_constant);
}

void Playhead::play_to(Time time) {
  Observer nobody;
  std::size_t next = timeline_.count_until(module_.now());
  const std::size_t last = timeline_.count_until(time);
  do {
    const auto changes = timeline_.run(next, last);
    next += changes.size();
    glass_.play(module_, changes, next == last ? time : changes.back().time, nobody);
  } while (next < last);
}

}  // namespace lcdsim
