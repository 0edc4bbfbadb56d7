#include "gui/model/live_link.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <mutex>
#include <thread>

#include "engine/window_protocol.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {
namespace {

struct Descriptor : Uncopyable {
  explicit Descriptor(int opened) : number(opened) {}
  ~Descriptor() { close(number); }

  int number;
};

[[noreturn]] void refuse_for(std::string_view what, int error) {
  refuse("cannot {}: {}", what, std::generic_category().message(error));
}

void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return;
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

pid_t start_run(std::vector<std::string> arguments, int socket, int log) {
  constexpr int socket_in_child = 3;
  const std::string variable = fmt::format("{}={}", window_protocol::socket_variable, socket_in_child);
  arguments.insert(arguments.begin(), {"env", variable, "env"});
  std::vector<char*> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, log, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, log, STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&actions, socket, socket_in_child);
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) refuse_for("start lcdsim run", error);
  return child;
}

std::string end_of(std::FILE* log) {
  constexpr long most = 1 << 15;
  std::fseek(log, 0, SEEK_END);
  std::fseek(log, std::max(0L, std::ftell(log) - most), SEEK_SET);
  std::string bytes(most, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), log));
  std::string text;
  for (const std::string_view line : lines_of(bytes)) text += printable(line) + '\n';
  return std::string(trim(text));
}

}  // namespace

struct LiveLink::Shared {
  explicit Shared(int opened) : socket(opened) {}

  Descriptor socket;
  std::function<void()> wake;
  std::mutex mutex;
  std::vector<std::string> messages;
  std::string output;
  bool has_ended = false;
};

LiveLink::LiveLink(int socket, const std::function<void()>& wake) { listen(socket, wake, 0, nullptr); }

LiveLink::LiveLink(std::vector<std::string> command, const std::function<void()>& wake) {
  const std::shared_ptr<std::FILE> log = temporary_file();
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    refuse_for("make a socket", errno);
  const Descriptor ours(ends[0]);
  const Descriptor theirs(ends[1]);
  const pid_t child = start_run(std::move(command), theirs.number, fileno(log.get()));
  listen(fcntl(ours.number, F_DUPFD_CLOEXEC, 0), wake, child, log);
}

LiveLink::~LiveLink() { shutdown(shared_->socket.number, SHUT_RDWR); }

// The thread is detached because it may be waiting for a program that is slow to stop.
void LiveLink::listen(int socket, const std::function<void()>& wake, pid_t child,
                      std::shared_ptr<std::FILE> log) {
  shared_ = std::make_shared<Shared>(socket);
  shared_->wake = wake;
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) refuse_for("make a pipe", errno);
  open_pins_ = [pipe = std::make_shared<Descriptor>(ends[0])] {
    return Input::open(fmt::format("/dev/fd/{}", pipe->number));
  };
  std::thread([shared = shared_, pins = ends[1], child, log = std::move(log)] {
    // The pipe's reader may go first.
    sigset_t broken_pipe;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, nullptr);
    const Descriptor pipe(pins);
    pump(*shared, pins);
    int status = 0;
    if (child != 0) waitpid(child, &status, 0);
    const bool has_reported = WIFEXITED(status) && WEXITSTATUS(status) <= 1;
    const std::string output = log ? end_of(log.get()) : "";
    // The terminal that the window was started from gets each run's report.
    if (!output.empty()) write_all(has_reported ? STDOUT_FILENO : STDERR_FILENO, output + '\n');
    const std::lock_guard lock(shared->mutex);
    if (!has_reported) shared->output = output;
    shared->has_ended = true;
    shared->wake();
  }).detach();
}

void LiveLink::pump(Shared& shared, int pins) {
  std::string held;
  std::vector<char> buffer(1 << 16);
  for (;;) {
    const ssize_t count = read(shared.socket.number, buffer.data(), buffer.size());
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return;
    held.append(buffer.data(), count);
    std::string vcd;
    std::size_t taken = 0;
    for (std::size_t end = 0; (end = held.find('\n', taken)) != std::string::npos; taken = end + 1) {
      if (held[taken] != window_protocol::message_mark) {
        vcd.append(held, taken, end + 1 - taken);
        continue;
      }
      const std::lock_guard lock(shared.mutex);
      shared.messages.push_back(held.substr(taken + 1, end - taken - 1));
      shared.wake();
    }
    held.erase(0, taken);
    write_all(pins, vcd);
  }
}

bool LiveLink::update() {
  const std::lock_guard lock(shared_->mutex);
  const bool changed = !shared_->messages.empty() || shared_->has_ended != state_.has_ended;
  for (const std::string& message : std::exchange(shared_->messages, {})) state_.take(message);
  state_.has_ended = shared_->has_ended;
  output_ = shared_->output;
  return changed;
}

// A program that is stopped in a debugger reads nothing, and must not hold up the window.
void LiveLink::send(std::string_view statement) const {
  const std::string line = fmt::format("{}\n", statement);
  ::send(shared_->socket.number, line.data(), line.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
}

void LiveLink::set_paused(bool paused) {
  if (std::exchange(paused_, paused) != paused)
    send(paused ? window_protocol::pause : window_protocol::resume);
}

void LiveLink::set_speed(double speed) {
  if (std::exchange(speed_, speed) != speed) send(fmt::format("{}{:.9f}", window_protocol::speed, speed));
}

}  // namespace lcdsim
