#pragma once

#include "replay/options/job.hpp"

namespace lcdsim {

/// Plays a module through its trace, and writes a numbered PNG at each frame time. Throws InputError.
class FrameWriter {
 public:
  FrameWriter(const Job& job, const Module& module);

  void play(Module& module, std::span<const PinChange> changes, Time until, Observer& observer);
  const Glass& glass() const { return glass_; }
  /// Goes on a copy of the module, with the pins held, until the glass has settled.
  void finish(Module module);

 private:
  Time frame_time() const { return start_ + scale(1s, frame_ / fps_); }

  std::string folder_;
  std::string input_;
  double fps_;
  Time start_;
  int frame_ = 0;
  Glass glass_;
  Renderer renderer_;
};

}  // namespace lcdsim
