#include "hosts/live/window_link.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <utility>

#include "engine/programs.hpp"
#include "engine/window_protocol.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"

namespace lcdsim {

WindowLink::WindowLink(const VcdPlan& plan) : writer_(plan, [this](std::string_view text) { send(text); }) {
  if (const char* inherited = std::getenv(window_protocol::socket_variable)) {
    socket_ = static_cast<int>(parse_unsigned(inherited, 1023));
    fcntl(socket_, F_SETFD, FD_CLOEXEC);
    unsetenv(window_protocol::socket_variable);
  } else {
    start_window();
  }
  tell("program " + printable(program_invocation_short_name));
}

// A socket rather than a pipe, since only a socket can be written without risking SIGPIPE in the user's
// program.
void WindowLink::start_window() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    refuse("cannot connect to the window: {}", std::generic_category().message(errno));
  }
  std::string program = companion_program("lcdsim-gui");
  std::string argument(window_protocol::window_argument);
  const std::array<char*, 3> arguments{program.data(), argument.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  const int error = posix_spawnp(&process_, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    refuse("cannot start lcdsim-gui for the window: {}", std::generic_category().message(error));
  }
  socket_ = ends[0];
}

WindowLink::~WindowLink() {
  if (is_open()) close(socket_);
}

void WindowLink::send(std::string_view text) {
  while (is_open() && !text.empty()) {
    const ssize_t sent = ::send(socket_, text.data(), text.size(), MSG_NOSIGNAL);
    if (sent >= 0) {
      text.remove_prefix(sent);
    } else if (errno != EINTR) {
      close(std::exchange(socket_, -1));
      wait_until_closed();
    }
  }
}

void WindowLink::tell(std::string_view message) {
  send(fmt::format("{}{}\n", window_protocol::message_mark, message));
}

void WindowLink::receive() {
  std::array<char, 4096> buffer{};
  for (ssize_t count = 1; is_open() && count > 0;) {
    count = recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (count > 0) received_.append(buffer.data(), count);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
      close(std::exchange(socket_, -1));
      wait_until_closed();
    }
  }
  for (std::size_t end = 0; (end = received_.find('\n')) != std::string::npos; received_.erase(0, end + 1)) {
    const std::string line = received_.substr(0, end);
    if (line == window_protocol::pause || line == window_protocol::resume) {
      paused_ = line == window_protocol::pause;
    } else if (line.starts_with(window_protocol::speed)) {
      speed_ = std::clamp(parse_real(line.substr(window_protocol::speed.size())), 1e-9, 1e9);
    } else {
      statements_.push_back(line);
    }
  }
}

std::vector<std::string> WindowLink::take_statements() { return std::exchange(statements_, {}); }

void WindowLink::pace(const PinChange& now) {
  writer_.write(now);
  writer_.flush();
  const double seconds = to_seconds(now.time - std::exchange(paced_, now.time));
  // A host that has fallen behind, as at a breakpoint, carries on from there rather than race to catch up.
  const Clock::time_point from = std::max(due_, Clock::now() - 100ms);
  for (receive(); is_open(); receive()) {
    due_ =
        from + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds / speed_));
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(due_ - Clock::now());
    if (!paused_ && left <= 0ms) return;
    // The window may change the speed meanwhile. Ctrl-C ends the wait, so that the run can report.
    pollfd wanted{socket_, POLLIN};
    if (poll(&wanted, 1, paused_ ? -1 : static_cast<int>(std::min<std::int64_t>(left.count(), 1000))) >= 0)
      continue;
    paused_ = false;
    return;
  }
}

void WindowLink::wait_until_closed() {
  if (is_open()) writer_.flush();
  if (is_open()) close(std::exchange(socket_, -1));
  int status = 0;
  if (process_ == 0 || waitpid(std::exchange(process_, 0), &status, 0) < 0) return;
  if (WIFEXITED(status) && WEXITSTATUS(status) != 0) refuse("the window could not be shown");
}

}  // namespace lcdsim
