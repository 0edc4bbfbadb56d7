#pragma once

#include "gui/model/timeline.hpp"
#include "panels/optics/glass.hpp"

namespace lcdsim {

/// The module and its glass at one moment of a timeline.
class Playhead {
 public:
  explicit Playhead(const Timeline& timeline);

  /// Kept within the timeline.
  void seek(Time time);
  /// For the optics: the timeline itself was decoded with the settings that it began with.
  void configure(const Settings& settings);

  Time time() const { return module_.now(); }
  const Module& module() const { return module_; }
  const Glass& glass() const { return glass_; }

 private:
  void rewind_for(Time time);
  std::size_t count_before(Time time) const { return timeline_.count_until(time - Duration{1}); }
  void play_to(Time time);

  const Timeline& timeline_;
  Module module_;
  Glass glass_;
  /// How many changes of its present instant the module has had. A stream may yet bring more.
  std::size_t had_now_ = 0;
};

}  // namespace lcdsim
