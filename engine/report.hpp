#pragma once

#include "diagnosis/diagnosis.hpp"
#include "engine/options/job.hpp"
#include "engine/waveforms.hpp"
#include "traces/source.hpp"

namespace lcdsim {

struct Comparison {
  bool matches = true;
  /// For a mismatch: one line, and a drawing of it in plain text.
  std::string summary;
  std::string drawing;
  /// Dots that should be on are blue, those that should be off red, and wrong characters on a red ground.
  std::optional<Image> picture;
  /// For a reference that is not a text.
  std::optional<Dots> expected;
};

struct ExpectationResult {
  /// The reference's path, or what else was expected.
  std::string name;
  Comparison comparison;
  bool updated = false;
  /// Where the difference picture went.
  std::string picture_path;
};

/// What a display showed at one moment.
struct Screen {
  Dots dots;
  std::vector<std::u32string> text;
};

/// One statement of a scenario.
struct StepResult {
  enum class Outcome : std::uint8_t { passed, failed, not_reached };

  /// "a.scenario:7"
  std::string place;
  std::string statement;
  Outcome outcome = Outcome::not_reached;
  Time at;
  Comparison comparison;
  bool updated = false;
  std::string picture_path;
  /// Kept for a step that failed, and for the first expectations.
  std::optional<Screen> shown;
};

enum class RunVerdict : std::uint8_t { pass, warn, fail };
/// The word that starts a report's last line.
std::string_view to_string(RunVerdict verdict);

/// The result of one trace, or of one run of firmware.
struct Report {
  SourceInfo source;
  std::vector<Connection> connections;
  /// As it was at the end. Nothing if the input could not be read.
  std::optional<Module> module;
  /// For a picture at an instant. Otherwise the panel is taken to have settled.
  std::optional<Glass> glass;
  /// Why there is no result, or only part of one.
  std::string error;
  /// Why the run stopped before its end, if it did.
  std::string cut_short;
  std::vector<Finding> findings;
  std::vector<ExpectationResult> expectations;
  Policy policy;
  std::vector<StepResult> steps;
  std::optional<Cause> cause;
  /// Where the cause's fix could be replayed.
  std::optional<Fixed> fixed;
  std::vector<std::string> suggestions;
  /// Those of the source's remarks that are printed even without --verbose.
  std::vector<std::string> guesses;
  /// The last of what a program printed.
  std::string serial;
  /// Only if they were asked for.
  std::optional<Waveforms> waveforms;

  bool passed() const;
  RunVerdict verdict() const {
    return !passed() ? RunVerdict::fail : cause || is_blank() ? RunVerdict::warn : RunVerdict::pass;
  }
  bool is_blank() const { return std::ranges::count(findings, Rule::blank, &Finding::rule) > 0; }
  /// The cause's finding, in the cause's own words.
  std::optional<Finding> cause_as_finding() const;
  /// "2 errors, 1 warning"
  std::string tally() const;
};

}  // namespace lcdsim
