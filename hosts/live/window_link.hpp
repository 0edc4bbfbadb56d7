#pragma once

#include <sys/types.h>

#include <chrono>

#include "traces/formats/vcd_writer.hpp"

namespace lcdsim {

/// Starts the window, streams pin changes to it, and holds the host to real time (see
/// engine/window_protocol.hpp). Everything here throws InputError.
class WindowLink {
 public:
  explicit WindowLink(const VcdPlan& plan);
  WindowLink(const WindowLink&) = delete;
  WindowLink& operator=(const WindowLink&) = delete;
  ~WindowLink();

  void write(const PinChange& change) { writer_.write(change); }
  void write_setting(const SettingChange& change) { writer_.write_setting(change); }
  void write_end(Ending ending, const std::vector<Finding>& findings) { writer_.write_end(ending, findings); }
  /// Sends what is pending, and sleeps until the wall clock has caught up with `now`, and for as long as
  /// the user has paused.
  void pace(const PinChange& now);
  void tell(std::string_view message);
  /// Those that the window has sent.
  std::vector<std::string> take_statements();
  /// Ends the stream, and waits for the user to close the window.
  void wait_until_closed();

  bool is_open() const { return socket_ >= 0; }

 private:
  using Clock = std::chrono::steady_clock;

  void send(std::string_view text);
  void receive();
  void start_window();

  VcdWriter writer_;
  int socket_ = -1;
  pid_t process_ = 0;
  bool paused_ = false;
  std::string received_;
  std::vector<std::string> statements_;
  /// Against the wall clock.
  double speed_ = 1;
  /// The last simulated time that was paced, and when that was due.
  Time paced_;
  Clock::time_point due_ = Clock::now();
};

}  // namespace lcdsim
