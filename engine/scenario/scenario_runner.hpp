#pragma once

#include <deque>

#include "devices/parts.hpp"
#include "engine/report.hpp"
#include "engine/scenario/scenario.hpp"

namespace lcdsim {

/// Carries out the steps that look at the display, with their files.
class ScreenSteps {
 public:
  /// Finds what is wrong with a step before the run.
  virtual void prepare(const ScenarioStep& step, const Module& module) = 0;
  virtual bool is_met(const ScenarioStep& step, const Module& module) = 0;
  /// For an expectation whose time is up.
  virtual StepResult give_up(const ScenarioStep& step, const Module& module, bool may_update) = 0;
  virtual void save(const ScenarioStep& step, const Module& module) const = 0;
  /// "The display showed:", and its text or dots.
  virtual std::string describe(const Module& module) const = 0;

 protected:
  ~ScreenSteps() = default;
};

/// Carries out steps in simulated time, one after another. It keeps a clock of its own, so the same steps
/// fall at the same instants however late the machine calls. Everything here throws InputError.
class ScenarioRunner {
 public:
  struct Config {
    /// Its path, or empty.
    std::string scenario;
    bool can_reset = true;
    bool has_serial_input = true;
    /// The module at a time.
    std::function<const Module&(Time)> look;
  };
  struct Effects {
    bool inputs = false;
    bool serial = false;
    bool reset = false;
  };

  ScenarioRunner(Config config, Parts& parts, ScreenSteps& screen);

  const Config& config() const { return config_; }
  /// Queues a step that looks at nothing, to start at `time` or once those before it are done. Returns when
  /// it will start and end.
  std::pair<Time, Time> add(ScenarioStep step, Time time);

  Time next_event() const { return steps_.empty() ? no_event : due_; }
  /// Does what is due at next_event(), which the parts must have reached.
  Effects act();
  /// The scenario has reached its end, or an unmet expectation.
  bool is_over() const { return is_scripted() && steps_.empty(); }
  bool is_scripted() const { return !config_.scenario.empty(); }
  /// The scenario takes at least this long, unless it fails.
  Duration least_length() const;
  bool has_failed() const { return has_failed_; }
  /// One for each step of the scenario. If it is not over, its present step fails for `reason`.
  std::vector<StepResult> conclude(Time time, const std::string& reason);

  void take_printed(char byte);
  bool has_serial_input() const { return !serial_input_.empty(); }
  char take_serial_input();

 private:
  void check(const ScenarioStep& step) const;
  Duration start(const ScenarioStep& step, Effects& effects);
  bool is_on(const std::string& name, Time time) const;
  bool is_met(const ScenarioStep& step);
  StepResult give_up(const ScenarioStep& step, Time time, bool may_update);
  void record(StepResult result);

  Config config_;
  Parts& parts_;
  ScreenSteps& screen_;
  std::deque<ScenarioStep> steps_;
  /// When the first step is next acted on, and when it was first.
  Time due_;
  std::optional<Time> started_;
  /// When the steps from add() will be done.
  Time queue_end_;
  bool has_failed_ = false;
  int screens_kept_ = 0;
  std::vector<StepResult> results_;
  std::deque<char> serial_input_;
  /// What the firmware has printed since the last text that was expected.
  std::string printed_;
};

}  // namespace lcdsim
