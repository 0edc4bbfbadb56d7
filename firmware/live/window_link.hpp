#pragma once

#include <sys/types.h>

#include <chrono>

#include "traces/formats/vcd_writer.hpp"

namespace lcdsim {

/// Starts the window, streams pin changes to it as a VCD, and holds the host to real time.
/// Everything here throws InputError.
class WindowLink {
 public:
  explicit WindowLink(const VcdPlan& plan);
  WindowLink(const WindowLink&) = delete;
  WindowLink& operator=(const WindowLink&) = delete;
  ~WindowLink();

  void write(const PinChange& change) { writer_.write(change); }
  /// Sends what is pending, and sleeps until the wall clock has caught up with `now`.
  void pace(const PinChange& now);
  /// Ends the stream, and waits for the user to close the window.
  void wait_until_closed();

  bool is_open() const { return socket_ >= 0; }

 private:
  using Clock = std::chrono::steady_clock;

  void send(std::string_view text);

  VcdWriter writer_;
  int socket_ = -1;
  pid_t process_ = 0;
  /// The wall-clock time of simulated time zero.
  Clock::time_point zero_ = Clock::now();
};

}  // namespace lcdsim
