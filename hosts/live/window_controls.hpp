#pragma once

#include "engine/options/live_options.hpp"
#include "engine/scenario/scenario_runner.hpp"
#include "hosts/live/window_link.hpp"

namespace lcdsim {

/// Shows the parts and the serial output in the window, and turns what is done there into steps.
class WindowControls {
 public:
  /// A program that owns its process can be run again.
  WindowControls(const LiveOptions& options, bool owns_process, const Parts& parts, ScenarioRunner& runner);

  void print(char byte);
  /// For the window's status line.
  void notify(std::string text) { notice_ = std::move(text); }
  void show_failure(std::string text) { failure_ = std::move(text); }
  /// Sends what is new, and has the runner start what the user has asked for at `time`, a whole
  /// millisecond.
  void exchange(WindowLink& window, Time time);
  /// Only sends.
  void inform(WindowLink& window);

 private:
  void introduce(WindowLink& window) const;
  void take(WindowLink& window, const ScenarioStep& step, Time time);

  std::string program_;
  Policy policy_;
  /// The messages about how to run it again, and when.
  std::vector<std::string> rerun_;
  const Parts& parts_;
  ScenarioRunner& runner_;
  bool is_introduced_ = false;
  /// The last message about each part.
  std::vector<std::string> shown_;
  Time now_;
  std::string printed_;
  std::string notice_;
  std::string failure_;
  /// When the last step that the window was told of ends.
  Time recorded_until_;
  std::map<std::string, Time> held_since_;
};

}  // namespace lcdsim
