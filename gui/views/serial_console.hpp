#pragma once

#include <array>

#include "gui/model/live_link.hpp"

namespace lcdsim {

/// What a running program prints, and a line to send to it.
class SerialConsole {
 public:
  /// Fills the present ImGui window.
  void draw(const LiveLink& link);

 private:
  void draw_entry(const LiveLink& link);

  std::array<char, 512> line_{};
  int ending_ = 0;
  std::uint64_t bytes_shown_ = 0;
};

}  // namespace lcdsim
