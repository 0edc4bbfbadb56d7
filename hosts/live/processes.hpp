// What the child processes of a run share: a dry run's, and each scenario's of a suite.

#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "traces/io/output_file.hpp"

namespace lcdsim {

/// Returns 0 in the child, which does not outlive this process. Throws InputError.
pid_t fork_child();
/// Its status as waitpid gives it.
int wait_for(pid_t child);
/// With no flush and no exit handlers. The Arduino library replaces _exit, so this asks the kernel.
[[noreturn]] void exit_process(int status);
/// The words that this process was started with.
std::vector<std::string> process_arguments();

/// Carries some strings from a child to its parent. Make it before the fork.
class Mailbox {
 public:
  void put(const std::vector<std::string_view>& strings) const;
  /// And empties it. None if nothing was put.
  std::vector<std::string> take() const;

 private:
  std::shared_ptr<std::FILE> file_ = temporary_file();
};

}  // namespace lcdsim
