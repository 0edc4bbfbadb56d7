#include "engine/scenario/scenario_runner.hpp"

#include "devices/kinds.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr Duration look_interval = 1ms;
constexpr std::size_t most_printed = 1 << 20;

/// Of any step but an expectation.
Duration length_of(const ScenarioStep& step) {
  if (step.verb == Verb::turn) return detent_time * std::abs(step.detents);
  return step.verb == Verb::press ? 2 * step.length : step.length;
}

}  // namespace

ScenarioRunner::ScenarioRunner(Config config, Parts& parts, ScreenSteps& screen)
    : config_(std::move(config)), parts_(parts), screen_(screen) {
  if (!is_scripted()) return;
  Input input = Input::open(config_.scenario);
  for (ScenarioStep& step : parse_scenario(input.read_all(), input.name())) {
    at_place(fmt::format("{}:{}", input.name(), step.line), [&] {
      check(step);
      if (step.is_expectation() || step.verb == Verb::save) screen_.prepare(step, config_.look({}));
    });
    steps_.push_back(std::move(step));
  }
}

Duration ScenarioRunner::least_length() const {
  Duration length{};
  for (const ScenarioStep& step : steps_) {
    if (!step.is_expectation()) length = std::min(length + length_of(step), time_range);
  }
  return length;
}

void ScenarioRunner::check(const ScenarioStep& step) const {
  if (step.verb == Verb::press || step.verb == Verb::hold || step.verb == Verb::release)
    parts_.find_key(step.subject);
  if (step.verb == Verb::turn) parts_.find_part(step.subject, &encoder_kind);
  if (step.verb == Verb::set) {
    Parts copy = parts_;
    for (const std::string& assignment : step.assignments)
      copy.set(parts_.find_part(step.subject), assignment, due_);
  }
  if (step.verb == Verb::expect_on || step.verb == Verb::expect_off) is_on(step.subject, {});
  if (step.verb == Verb::reset && !config_.can_reset) refuse("this kind of program cannot be reset");
  if (step.verb == Verb::send && !config_.has_serial_input)
    refuse("this kind of program has no serial input");
}

std::pair<Time, Time> ScenarioRunner::add(ScenarioStep step, Time time) {
  if (is_scripted()) refuse("a scenario is working the parts");
  if (step.is_expectation() || step.verb == Verb::save) refuse("{} needs a scenario", quote(step.statement));
  check(step);
  if (steps_.empty()) due_ = time;
  if (!steps_.empty() && time > queue_end_)
    steps_.push_back({.verb = Verb::wait, .length = time - queue_end_});
  const Time start = steps_.empty() ? time : std::max(time, queue_end_);
  queue_end_ = start + length_of(step);
  steps_.push_back(std::move(step));
  return {start, queue_end_};
}

Duration ScenarioRunner::start(const ScenarioStep& step, Effects& effects) {
  switch (step.verb) {
    case Verb::press:
      parts_.move(parts_.find_key(step.subject), true, due_);
      parts_.move(parts_.find_key(step.subject), false, due_ + step.length);
      break;
    case Verb::hold:
    case Verb::release: parts_.move(parts_.find_key(step.subject), step.verb == Verb::hold, due_); break;
    case Verb::turn: parts_.turn(parts_.find_part(step.subject, &encoder_kind), step.detents, due_); break;
    case Verb::set:
      for (const std::string& assignment : step.assignments)
        parts_.set(parts_.find_part(step.subject), assignment, due_);
      effects.inputs = true;
      break;
    case Verb::send:
      serial_input_.insert(serial_input_.end(), step.subject.begin(), step.subject.end());
      effects.serial = true;
      break;
    case Verb::reset:
      serial_input_.clear();
      effects.reset = true;
      break;
    case Verb::save: screen_.save(step, config_.look(due_)); break;
    default: break;
  }
  return length_of(step);
}

bool ScenarioRunner::is_on(const std::string& name, Time time) const {
  if (name == "backlight" && std::ranges::count(parts_.specs(), name, &PartSpec::name) == 0) {
    const Module& module = config_.look(time);
    return module.settings().backlight > 0 && std::ranges::max(module.lamp_duty()) > 0;
  }
  return parts_.device(parts_.find_part(name, &led_kind)).is_on(time).value();
}

bool ScenarioRunner::is_met(const ScenarioStep& step) {
  if (step.verb == Verb::expect_on || step.verb == Verb::expect_off)
    return is_on(step.subject, due_) == (step.verb == Verb::expect_on);
  if (step.verb != Verb::expect_serial) return screen_.is_met(step, config_.look(due_));
  const auto found = printed_.find(step.subject);
  if (found != std::string::npos) printed_.erase(0, found + step.subject.size());
  return found != std::string::npos;
}

StepResult ScenarioRunner::give_up(const ScenarioStep& step, Time time, bool may_update) {
  const Module& module = config_.look(time);
  if (!step.is_expectation()) return {.comparison = {false, "it was not finished", screen_.describe(module)}};
  if (step.verb != Verb::expect_serial) return screen_.give_up(step, module, may_update);
  constexpr std::size_t shown = 200;
  const std::string last = scenario_text(printed_.substr(printed_.size() - std::min(shown, printed_.size())));
  return {.comparison = {false, printed_.empty() ? "nothing was printed" : "the last printed was " + last,
                         screen_.describe(module)}};
}

void ScenarioRunner::record(StepResult result) {
  const auto take_first = [&](StepResult first) {
    first.place = fmt::format("{}:{}", printable(config_.scenario), steps_.front().line);
    first.statement = steps_.front().statement;
    if (is_scripted()) results_.push_back(std::move(first));
    steps_.pop_front();
  };
  has_failed_ = !result.comparison.matches;
  result.outcome = has_failed_ ? StepResult::Outcome::failed : StepResult::Outcome::passed;
  result.at = due_;
  constexpr int most_screens = 40;
  if (has_failed_ || (steps_.front().is_expectation() && screens_kept_++ < most_screens)) {
    const Module& module = config_.look(due_);
    result.shown = {module.dots(), module.text()};
  }
  take_first(std::move(result));
  started_.reset();
  while (has_failed_ && !steps_.empty()) take_first({});
}

ScenarioRunner::Effects ScenarioRunner::act() {
  Effects effects;
  const ScenarioStep& step = steps_.front();
  const bool is_new = !started_;
  if (is_new) started_ = due_;
  if (!step.is_expectation()) {
    is_new ? void(due_ += start(step, effects)) : record({});
    return effects;
  }
  // One that must keep holding ends early only by failing, and any other only by being met.
  const bool must_hold = step.verb == Verb::expect_no_text;
  const bool holds = is_met(step);
  if (holds == must_hold && due_ < *started_ + step.length) {
    due_ = std::min(due_ + look_interval, *started_ + step.length);
  } else if (holds) {
    record({});
  } else {
    StepResult result = give_up(step, due_, true);
    if (!result.comparison.matches)
      result.comparison.summary.insert(0, fmt::format("after {}, ", to_string(due_ - *started_)));
    record(std::move(result));
  }
  return effects;
}

std::vector<StepResult> ScenarioRunner::conclude(Time time, const std::string& reason) {
  if (is_scripted() && !steps_.empty()) {
    due_ = time;
    StepResult result = give_up(steps_.front(), time, false);
    result.comparison.matches = false;
    result.comparison.summary = "the run stopped here, because " + reason;
    record(std::move(result));
  }
  return results_;
}

void ScenarioRunner::take_printed(char byte) {
  if (!is_scripted()) return;
  if (printed_.size() >= 2 * most_printed) printed_.erase(0, most_printed);
  printed_ += byte;
}

char ScenarioRunner::take_serial_input() {
  const char byte = serial_input_.at(0);
  serial_input_.pop_front();
  return byte;
}

}  // namespace lcdsim
