#pragma once

#include <deque>
#include <string>
#include <vector>

#include "engine/options/job.hpp"
#include "panels/module.hpp"

namespace lcdsim {

/// What a running program has said of itself (see engine/window_protocol.hpp).
struct LiveState {
  struct Quantity {
    std::string name;
    double least = 0;
    double most = 0;
    double step = 1;
    double value = 0;
  };
  struct Part {
    std::string kind;
    std::string name;
    int columns = 0;
    std::vector<std::string> keys;
    std::vector<Quantity> quantities;
    /// One bit a key; or 1 for an output that is on.
    std::uint64_t closed = 0;
    int detents = 0;
  };

  void take(std::string_view message);
  /// Repeats the run up to the module's time, and then expects what the module shows: its text, or else the
  /// dots in the file `picture`.
  std::string scenario(const Module& module, const std::string& picture) const;

  std::string program;
  Policy policy;
  bool can_work = false;
  bool can_reset = false;
  bool can_send = false;
  bool has_ended = false;
  std::vector<Part> parts;
  /// The latest lines of serial output, as they came. The last is still open.
  std::deque<std::string> serial{""};
  std::uint64_t serial_bytes = 0;
  std::string notice;
  /// A step that failed, with its difference.
  std::string failure;
  /// The arguments of `env` that run it again, and the files whose change calls for that.
  std::vector<std::string> command;
  std::vector<std::string> files;
  /// Each with the time at which it ends.
  std::vector<std::pair<Time, std::string>> steps;
};

}  // namespace lcdsim
