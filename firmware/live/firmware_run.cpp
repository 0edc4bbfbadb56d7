#include "firmware/live/firmware_run.hpp"

#include <csignal>
#include <numeric>
#include <utility>

#include "replay/options/command_line.hpp"
#include "replay/playback.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr Duration default_length = 5s;

volatile std::sig_atomic_t interrupted = 0;

/// The first Ctrl-C ends the run with its report, and a second one ends the program.
void catch_interrupt() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { interrupted = 1; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

const ModuleSpec& module_of(const Job& job) {
  if (job.module.empty())
    refuse("say which module the firmware drives, with --module ID ('lcdsim modules' lists them)");
  return find_module(job.module);
}

}  // namespace

FirmwareRun::FirmwareRun(LiveOptions options, const std::string& settings_path, Machine machine)
    : options_(std::move(options)),
      machine_(std::move(machine)),
      console_(is_standard_output(options_.vcd) ? stderr
                                                : console_for({static_cast<const Job*>(&options_), 1})),
      spec_(module_of(options_)),
      examiner_(options_),
      wiring_(wire(machine_.lines, spec_.pinout, options_.wiring.pins,
                   Ties(options_.wiring.ties, spec_.pinout), false)),
      live_({.spec = &spec_,
             .pins = wiring_.initial,
             .unwired = wiring_.unwired,
             .grain = Duration{std::gcd(std::gcd(machine_.grain.count(), options_.startup_delay.count()),
                                        Duration{100ns}.count())},
             .origin = machine_.origin,
             .listing = options_.list ? console_ : nullptr}),
      lines_(machine_.lines, wiring_, spec_.pinout, live_),
      end_(options_.run_for.value_or(options_.watch ? time_range : default_length)) {
  check_job_files({static_cast<const Job*>(&options_), 1}, {settings_path}, {options_.vcd});
  if (options_.start) live_.set_start(*options_.start);
  for (const std::string& setting : options_.settings) at_place("--set", [&] { live_.configure(setting); });
  if (!options_.vcd.empty()) live_.record(options_.vcd);
  if (options_.watch) live_.watch();
  catch_interrupt();
}

bool FirmwareRun::keep_going(Time time) {
  if (options_.watch) live_.advance_to(std::clamp(time, live_.now(), std::max(live_.now(), end_)));
  return interrupted == 0 && !live_.window_was_closed();
}

void FirmwareRun::print(char byte) {
  constexpr std::size_t longest_line = 4096;
  if (byte != '\n' && byte != '\r')
    line_ += byte == '\t' ? std::string(8 - line_.size() % 8, ' ') : std::string(1, byte);
  if (byte == '\n' || line_.size() >= longest_line) flush_line();
}

void FirmwareRun::flush_line() {
  fmt::print(console_, "{}\n", printable(std::exchange(line_, {})));
  std::fflush(console_);
}

int FirmwareRun::finish(Time time, const std::string& reason, const std::optional<Explanation>& crash) {
  if (!line_.empty()) flush_line();
  const bool cut_short = time >= end_ || !keep_going(time);
  live_.advance_to(std::max(live_.now(), std::min(time, end_)));
  live_.stop();

  std::vector<Finding> findings =
      live_.findings(cut_short ? ending_after(live_.quiet_time()) : Ending::complete);
  if (crash) {
    findings.insert(findings.begin(), {.rule = Rule::firmware_crash,
                                       .severity = Severity::error,
                                       .count = 1,
                                       .first = live_.now(),
                                       .last = live_.now(),
                                       .explanation = *crash,
                                       .origin = machine_.origin(time)});
  }
  TraceInfo source{
      .name = printable(options_.input), .format = machine_.description, .connections = wiring_.connections};
  source.remarks.push_back("stopped because " + reason);
  const Report report = examiner_.examine(live_.module(), source, std::move(findings));
  fmt::print(console_, "{}", to_text(report, Terminal::of(console_), options_.quiet));
  std::fflush(console_);
  write_report_files({static_cast<const Job*>(&options_), 1}, {&report, 1});
  live_.wait_for_window();
  return report.passed() ? exit_passed : exit_failed;
}

}  // namespace lcdsim
