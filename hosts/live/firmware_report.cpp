// The end of a FirmwareRun.

#include "diagnosis/conclude.hpp"
#include "engine/resolve/resolve.hpp"
#include "hosts/eeprom_file.hpp"
#include "hosts/live/firmware_run.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// Whether wires in the wrong places could bring it about.
bool may_come_of_wrong_pins(Rule rule) {
  return rule != Rule::busy && rule != Rule::contrast && rule != Rule::firmware_crash &&
         rule != Rule::no_acknowledge && rule != Rule::wiring;
}

}  // namespace

// Adds what the module cannot know: that --pin is wrong, and what the program asked for in vain. Returns the
// module as it would be with the right pins.
std::optional<Module> FirmwareRun::judge_surroundings(Ending ending, bool has_stopped, bool has_crashed) {
  Simulation& simulation = live_.simulation();
  std::vector<Finding> findings = requests_.findings(simulation, program_, has_stopped);
  if (suspicion_) {
    if (!has_crashed && shows_anything(simulation.module())) suspicion_->layer = Layer::none;
    simulation.add(*suspicion_);
  }
  const std::optional<Finding> cause = simulation.preview({}, ending).cause_as_finding();
  const bool is_in_doubt = cause && may_come_of_wrong_pins(cause->rule) && !has_crashed && !is_cut_short_;
  const std::optional<WrongPins> wrong =
      is_in_doubt ? find_wrong_pins(options_, simulation.setup(), program_) : std::nullopt;
  program_.dry_run = {};
  host_.role.dry_runs.reset();
  if (wrong) {
    std::erase_if(findings, [](const Finding& finding) { return finding.rule == Rule::blank; });
    findings.push_back({.rule = Rule::wiring, .cause = "--pin", .explanation = wrong->explanation});
  }
  for (Finding& finding : findings) simulation.add(std::move(finding));
  return wrong ? std::optional(wrong->module) : std::nullopt;
}

void FirmwareRun::write_report(Report& report) {
  // What a native program printed itself comes first.
  std::fflush(stdout);
  const bool user_stopped_it = !report.cut_short.empty() && (was_interrupted() || live_.window_was_closed());
  if (first_settings_ && (live_.setup().is_stand_in || user_stopped_it)) {
    report.error = "no settings were written, since the run showed no display to its end";
    print_error(report.error);
  } else if (first_settings_) {
    console_.print(first_settings_->write(live_.setup(), report.module.value()));
  }
  console_.print(to_text(report, console_.terminal(), options_.detail));
  console_.flush();
  if (console_.has_failed()) report.error = console_.failure();
  if (!host_.role.suite) return write_report_files({&job_, 1}, {&report, 1}, guard_);
  send_to_suite(report, job_, *host_.role.suite);
}

int FirmwareRun::finish(Time time, const std::string& reason, const std::optional<Explanation>& crash) {
  if (!line_.empty()) flush_line();
  // The run is not that of a child that the program has forked.
  if (getpid() != process_) return crash ? exit_failed : exit_passed;
  const bool time_is_up = time >= end_;
  const std::string why = time_is_up || reason.empty() ? end_reason_ : reason;
  if (is_dry()) {
    // Half a dry run must not pass for a whole one.
    if (was_interrupted()) exit_process(0);
    catch_up(time);
    const std::vector<Finding> unmet = requests_.findings(live_.simulation(), program_, !time_is_up);
    std::string trouble = crash ? crash->problem : "";
    if (!unmet.empty()) trouble = unmet.front().explanation.problem;
    if (suspicion_) trouble = suspicion_->explanation.problem + ' ' + suspicion_->explanation.fix;
    host_.role.recorder->finish(time, requests_.wanted_backpacks(), trouble);
  }
  // What halted firmware left on the display can still be checked.
  if (!time_is_up && !crash && !is_cut_short_ && runner_.is_scripted()) {
    const std::optional<Time> reset = wait_for_reset(time);
    time = reset.value_or(end_);
  }
  catch_up(time);
  std::vector<StepResult> steps = runner_.conclude(live_.now(), why);
  if (crash) raise(Rule::firmware_crash, "", *crash, time);
  const Ending ending = time_is_up ? live_.simulation().ending_now() : Ending::complete;
  const std::optional<Module> rewired = judge_surroundings(ending, !time_is_up, crash.has_value());
  live_.stop(ending);
  if (!options_.save_eeprom.empty() && !eeprom_.empty())
    guard_.write(saved_eeprom_, encode_eeprom(guard_.locate(options_.save_eeprom), eeprom_));

  if (redraw_wait_ && redraw_wait_->has_begun())
    remark(fmt::format(
        "the display was blank and being written when the time was up, so the run went on until {}",
        brief(live_.now().time_since_epoch())));
  const std::string name = host_.role.suite ? options_.scenario : options_.input;
  Report report = live_.simulation().finish(
      {.name = printable(name), .format = host_.description, .remarks = remarks_}, ending);
  if (rewired) report.fixed = Fixed{"With the pins that the program drives", *rewired};
  report.serial = serial_log_;
  report.source.remarks.push_back("stopped because " + why);
  // A host remarks only on what it had to assume.
  report.guesses = report.source.remarks;
  if (host_.amend) host_.amend(report.findings, time_is_up);
  report.steps = std::move(steps);
  if (is_cut_short_) report.cut_short = why;
  checker_.check(report);
  // Ctrl-C is the user's own way to end a run, and leaves the verdict to what was seen until then.
  const bool was_killed = was_interrupted() && Interruption::caught() != SIGINT;
  if (!report.cut_short.empty() && (was_killed || options_.update)) report.error = why;
  write_report(report);
  if (was_killed) Interruption::end_by_signal();
  if (WindowLink* window = live_.window()) {
    controls_.notify(fmt::format("Stopped because {}: {}.", why, report.tally()));
    for (const StepResult& step : report.steps) {
      if (step.outcome == StepResult::Outcome::failed) controls_.show_failure(step_text(step, {}));
    }
    controls_.inform(*window);
  }
  live_.wait_for_window();
  return console_.close(report.passed() ? exit_passed : exit_failed);
}

}  // namespace lcdsim
