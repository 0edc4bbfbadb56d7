#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/units.hpp"

namespace lcdsim {

inline constexpr std::string_view scenario_header = "lcdsim-scenario 1";

enum class Verb {
  press,
  hold,
  release,
  turn,
  set,
  send,
  wait,
  reset,
  save,
  expect_text,
  expect_no_text,
  expect_on,
  expect_off,
  expect_serial,
  expect_picture,
};

struct ScenarioStep {
  Verb verb = Verb::wait;
  /// The part, the text or the file.
  std::string subject;
  /// Of a press or a wait, or the longest that an expectation waits or must hold.
  Duration length{};
  int detents = 0;
  /// Each is "NAME=VALUE".
  std::vector<std::string> assignments;
  /// From 1; 0 for any.
  int row = 0;
  /// As written, without its comment.
  std::string statement;
  /// From 1; 0 if it is from no file.
  int line = 0;

  bool is_expectation() const { return verb >= Verb::expect_text; }
};

// These touch no file, and throw InputError.
ScenarioStep parse_step(std::string_view statement);
/// `name` is for the errors.
std::vector<ScenarioStep> parse_scenario(std::string_view text, std::string_view name);

/// A text in the quotes of a scenario.
std::string in_quotes(std::string_view text);
/// Steps that expect a display's rows of text; or if it has none, the dots in the file `picture`. `clause`
/// ends each.
std::string steps_expecting(const std::vector<std::u32string>& rows, const std::string& picture,
                            std::string_view clause = "");

/// Any bytes as a quoted text that parse_step reads back.
std::string scenario_text(std::string_view bytes);

}  // namespace lcdsim
