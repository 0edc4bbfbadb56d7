#include "replay/job.hpp"

#include <filesystem>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {
namespace {

using Value = const std::string&;
using enum OptionKind;

constexpr unsigned reading = replay_command | convert_command | view_command;
constexpr unsigned live = run_command | sketch_command;
constexpr unsigned reporting = replay_command | live;
constexpr unsigned every = reading | live;

Duration parse_length(Value text) {
  const Duration length = parse_duration(text);
  if (length < Duration{}) refuse("{} is negative", quote(text));
  return length;
}

int parse_within(Value text, int least, int most) {
  const double number = parse_real(text);
  if (number < least || number > most || number != static_cast<int>(number)) {
    refuse("{} is not a whole number from {} to {}", quote(text), least, most);
  }
  return static_cast<int>(number);
}

SamplePeriod parse_resolution(Value text) {
  return lower_case(text).ends_with("hz") ? sample_period_at(parse_hertz(text)) : parse_length(text);
}

Rect parse_region(Value text) {
  const auto parts = split(text, ',');
  if (parts.size() != 4) refuse("{} is not of the form X,Y,WIDTH,HEIGHT", quote(text));
  const auto part = [&](std::size_t index, int least) {
    return parse_within(std::string(parts[index]), least, 10'000);
  };
  return {part(0, 0), part(1, 0), part(2, 1), part(3, 1)};
}

Severity parse_severity(Value text) {
  for (const Severity severity : {Severity::error, Severity::warning, Severity::note}) {
    if (to_string(severity) == text) return severity;
  }
  refuse("{} is not error, warning or note", quote(text));
}

/// The trace's file name without its extensions, in place of each {}.
std::string named(const Job& job, std::string path) {
  std::filesystem::path name = std::filesystem::path(job.input == "-" ? "stdin" : job.input).filename();
  const std::string stem = (name.extension() == ".gz" ? name.stem() : name).stem();
  for (auto at = path.find("{}"); at != std::string::npos; at = path.find("{}", at + stem.size()))
    path.replace(at, 2, stem);
  if (path.empty()) refuse("the path is empty");
  return path;
}

constexpr auto options = std::to_array<OptionSpec>({
    {"module", "ID", value, every, "The module, by id or part number (see 'lcdsim modules')",
     [](Job& j, Value v) { j.module = find_module(v).id; }},
    {"pin", "PIN=SIGNAL,...", list, every, "Wire a pin to a trace's signal, a port bit or an Arduino pin",
     [](Job& j, Value v) { j.wiring.pins.push_back(v); }},
    {"tie", "PIN=0,...", list, every, "Hold a pin at 0 or 1",
     [](Job& j, Value v) { j.wiring.ties.push_back(v); }},
    {"set", "NAME=VALUE", list, every | modules_command, "A module setting (see 'lcdsim modules ID')",
     [](Job& j, Value v) { j.settings.push_back(v); }},
    {"start", "STATE", value, every, "The module at the first instant: power-on, idle or running",
     [](Job& j, Value v) { j.start = parse_start(v); }},
    {"resolution", "TIME", value, reading, "The sample period, or the rate; 0 for exact times",
     [](Job& j, Value v) { j.wiring.resolution = parse_resolution(v); }},
    {"at", "TIME", value, replay_command | view_command, "Stop there, on the trace's own clock",
     [](Job& j, Value v) { j.at = Time{parse_duration(v)}; }},
    {"for", "TIME", value, live, "Stop after this much simulated time (default 5s, or with --watch never)",
     [](Job& j, Value v) { j.run_for = parse_length(v); }},
    {"mcu", "NAME", value, run_command,
     "The microcontroller, such as atmega328p (default: what the ELF file says)",
     [](Job& j, Value v) { j.mcu = lower_case(v); }},
    {"clock", "FREQUENCY", value, run_command, "Its clock (default 16MHz)",
     [](Job& j, Value v) { j.clock = parse_hertz(v); }},
    {"startup-delay", "TIME", value, live,
     "From power-on to the first instruction (default 65ms, as on an Arduino)",
     [](Job& j, Value v) { j.startup_delay = parse_length(v); }},
    {"gdb", "PORT", value, run_command, "Wait for a debugger on 127.0.0.1:PORT",
     [](Job& j, Value v) { j.gdb_port = parse_within(v, 1, 65535); }},
    {"pin-cost", "TIME", value, sketch_command,
     "The time that a pin operation takes, or uno (default) or esp32",
     [](Job& j, Value v) { j.pin_cost = v; }},
    {"vcd", "FILE", path, live, "Record the host's pins", [](Job& j, Value v) { j.vcd = named(j, v); }},
    {"watch", "", flag, live, "Show the module in the window, in real time",
     [](Job& j, Value) { j.watch = true; }},
    {"dots", "FILE", path, reporting, "Write the dots driven at the end, as .pbm or .png",
     [](Job& j, Value v) { j.dots = named(j, v); }},
    {"png", "FILE", path, reporting, "Write the module as the eye would see it",
     [](Job& j, Value v) { j.png = named(j, v); }},
    {"scale", "N", value, reporting, "Pixels a dot in such pictures (default 6)",
     [](Job& j, Value v) { j.scale = parse_within(v, 1, largest_scale); }},
    {"frames", "FOLDER", path, replay_command, "Write the whole trace as numbered PNG frames",
     [](Job& j, Value v) { j.frames = named(j, v); }},
    {"fps", "N", value, replay_command, "Frames in each simulated second (default 30)",
     [](Job& j, Value v) { j.fps = parse_within(v, 1, 1'000'000); }},
    {"json", "FILE", path, reporting, "Write the report as JSON; - is standard output",
     [](Job& j, Value v) { j.json = named(j, v); }},
    {"junit", "FILE", path, reporting, "Write the report as JUnit XML",
     [](Job& j, Value v) { j.junit = named(j, v); }},
    {"list", "", flag, reporting, "List the decoded instructions with their times",
     [](Job& j, Value) { j.list = true; }},
    {"quiet", "", flag, reporting, "Print only the findings and the verdict",
     [](Job& j, Value) { j.quiet = true; }},
    {"expect", "FILE", path, reporting, "Fail unless the dots (.pbm, .png) or the text (.txt) match",
     [](Job& j, Value v) { j.expect.push_back(named(j, v)); }},
    {"region", "X,Y,W,H", value, reporting, "Compare only these dots, or these characters of a text",
     [](Job& j, Value v) { j.region = parse_region(v); }},
    {"diff", "FILE", path, reporting,
     "Where a mismatch's picture goes (default: the reference's name + .diff.png)",
     [](Job& j, Value v) { j.diff = named(j, v); }},
    {"update", "", flag, reporting, "Rewrite the references from what is shown",
     [](Job& j, Value) { j.update = true; }},
    {"waive", "RULE", list, reporting, "Still report this rule, but do not fail on it",
     [](Job& j, Value v) { j.policy.waived.push_back(parse_rule(v)); }},
    {"fail-on", "SEVERITY", value, reporting,
     "The mildest finding that fails: error (default), warning or note",
     [](Job& j, Value v) { j.policy.fail_on = parse_severity(v); }},
});

std::string left_side(std::string_view assignment) {
  return compact_name(assignment.substr(0, assignment.find('=')));
}

}  // namespace

std::span<const OptionSpec> all_options() { return options; }

void OptionLayer::apply_to(Job& job) const {
  for (const Entry& entry : entries) {
    if (entry.spec->name == "expect") job.expect.clear();
    if (entry.spec->name != "pin" && entry.spec->name != "tie") continue;
    const auto same_pin = [&](const std::string& earlier) {
      return left_side(earlier) == left_side(entry.value);
    };
    std::erase_if(job.wiring.pins, same_pin);
    std::erase_if(job.wiring.ties, same_pin);
  }
  for (const Entry& entry : entries) at_place(entry.place, [&] { entry.spec->apply(job, entry.value); });
}

Settings settings_for(const ModuleSpec& spec, const Job& job, const TraceHints& hints) {
  Settings settings = spec.defaults;
  for (const TraceHints::Setting& hint : hints.settings)
    at_place(hint.place, [&] { spec.set(settings, hint.assignment); });
  for (const std::string& assignment : job.settings)
    at_place("--set", [&] { spec.set(settings, assignment); });
  return settings;
}

}  // namespace lcdsim
