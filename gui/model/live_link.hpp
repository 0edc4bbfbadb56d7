#pragma once

#include <sys/types.h>

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "gui/model/live_state.hpp"
#include "sim/uncopyable.hpp"
#include "traces/io/input.hpp"

namespace lcdsim {

/// The window's end of the socket to a running program (see engine/window_protocol.hpp). Going away ends the
/// program's run. The constructors throw InputError.
class LiveLink : Uncopyable {
 public:
  /// To the program that started the window. `wake` is called from another thread.
  LiveLink(int socket, const std::function<void()>& wake);
  /// Starts a program, by the arguments of `env`.
  LiveLink(std::vector<std::string> command, const std::function<void()>& wake);
  ~LiveLink();

  /// Opens the VCD of the pins, from any thread. To be asked for once.
  std::function<Input()> take_pins() { return std::exchange(open_pins_, {}); }
  /// Takes in the messages that have come. True if there were any.
  bool update();
  const LiveState& state() const { return state_; }
  /// The last that a program which the window started has printed, if it ended with no report.
  const std::string& output() const { return output_; }

  void send(std::string_view statement) const;
  void set_paused(bool paused);
  void set_speed(double speed);

 private:
  struct Shared;

  void listen(int socket, const std::function<void()>& wake, pid_t child, std::shared_ptr<std::FILE> log);
  static void pump(Shared& shared, int pins);

  std::shared_ptr<Shared> shared_;
  std::function<Input()> open_pins_;
  LiveState state_;
  std::string output_;
  bool paused_ = false;
  double speed_ = 1;
};

}  // namespace lcdsim
