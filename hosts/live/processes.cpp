#include "hosts/live/processes.hpp"

#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <csignal>

#include "sim/error.hpp"

namespace lcdsim {

pid_t fork_child() {
  std::fflush(nullptr);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) refuse("cannot start a process: {}", std::generic_category().message(errno));
  if (child == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)) exit_process(1);
  return child;
}

int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

void exit_process(int status) {
  for (;;) syscall(SYS_exit_group, status);
}

// A sketch starts before main(), so they come from the kernel.
std::vector<std::string> process_arguments() {
  std::vector<std::string> arguments(1);
  for (const char c : read_raw("/proc/self/cmdline").value_or(""))
    c == '\0' ? void(arguments.emplace_back()) : arguments.back().push_back(c);
  arguments.pop_back();
  return arguments;
}

void Mailbox::put(const std::vector<std::string_view>& strings) const {
  std::rewind(file_.get());
  for (const std::string_view text : strings) {
    const std::size_t size = text.size();
    std::fwrite(&size, sizeof size, 1, file_.get());
    if (size > 0) std::fwrite(text.data(), 1, size, file_.get());
  }
  std::fflush(file_.get());
}

std::vector<std::string> Mailbox::take() const {
  const int descriptor = fileno(file_.get());
  std::vector<std::string> strings;
  std::size_t size = 0;
  for (off_t at = 0; pread(descriptor, &size, sizeof size, at) == sizeof size;
       at += static_cast<off_t>(sizeof size + size)) {
    std::string& text = strings.emplace_back(size, '\0');
    if (pread(descriptor, text.data(), size, at + off_t{sizeof size}) != std::ssize(text)) strings.clear();
    if (strings.empty()) break;
  }
  if (ftruncate(descriptor, 0) != 0) strings.clear();
  return strings;
}

}  // namespace lcdsim
