#pragma once

#include <span>

#include "panels/optics/renderer.hpp"
#include "sim/rules.hpp"
#include "traces/trace.hpp"

namespace lcdsim {

/// What makes a run fail.
struct Policy {
  std::vector<Rule> waived;
  Severity fail_on = Severity::error;

  bool waives(Rule rule) const { return std::ranges::count(waived, rule) > 0; }
  bool fails(const Finding& finding) const { return finding.severity >= fail_on && !waives(finding.rule); }
};

/// Everything that the options say about one trace, or one run of firmware. An empty path asks for nothing.
struct Job {
  std::string input;
  std::string module;
  TraceOptions wiring;
  std::vector<std::string> settings;
  std::optional<Start> start;
  std::optional<Time> at;

  std::string dots;
  std::string png;
  int scale = default_scale;
  std::string frames;
  double fps = 30;
  std::string json;
  std::string junit;
  bool list = false;
  bool quiet = false;

  std::vector<std::string> expect;
  std::optional<Rect> region;
  std::string diff;
  bool update = false;
  Policy policy;

  std::optional<Duration> run_for;
  std::string vcd;
  bool watch = false;
  std::string mcu;
  std::optional<Hertz> clock;
  Duration startup_delay = 65ms;
  std::optional<int> gdb_port;
  std::string pin_cost;
};

/// One bit each, so that an option can belong to several.
enum Command : unsigned {
  replay_command = 1,
  convert_command = 2,
  view_command = 4,
  run_command = 8,
  sketch_command = 16,
  modules_command = 32,
};

enum class OptionKind {
  flag,
  value,
  /// Repeatable, and several may be joined with commas.
  list,
  /// Relative to the settings file that gives it; {} stands for the trace's name.
  path,
};

/// An option, on the command line or in a settings file.
struct OptionSpec {
  std::string_view name;
  std::string_view value_name;
  OptionKind kind;
  unsigned commands;
  std::string_view help;
  /// Throws InputError.
  void (*apply)(Job&, const std::string& value);
};

std::span<const OptionSpec> all_options();

/// Options from one place: a settings file, one of its traces, or the command line.
struct OptionLayer {
  struct Entry {
    const OptionSpec* spec;
    std::string value;
    /// Names the entry in an error.
    std::string place;
  };
  std::vector<Entry> entries;

  /// Its pins, ties and expectations replace those that earlier layers gave for the same thing.
  void apply_to(Job& job) const;
};

/// The defaults, then the trace's own settings, then the job's. Throws InputError.
Settings settings_for(const ModuleSpec& spec, const Job& job, const TraceHints& hints = {});

}  // namespace lcdsim
