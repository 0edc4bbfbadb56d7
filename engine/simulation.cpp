#include "engine/simulation.hpp"

#include "diagnosis/conclude.hpp"
#include "diagnosis/downgrade.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// A run that stops just where a gap begins has missed nothing.
Time first_missed(const Gap& gap) { return gap.from + Duration{1}; }

}  // namespace

void Simulation::Log::on_cycle(const Cycle& cycle) {
  diagnosis.see(cycle);
  if (waveforms) waveforms->see(cycle, vocabulary());
  if (watcher != nullptr) watcher->on_cycle(cycle);
}

void Simulation::Log::on_finding(const Occurrence& occurrence, Explainer explain) {
  const std::size_t known = size();
  FindingLog::on_finding(occurrence, explain);
  if (waveforms && size() > known) waveforms->mark(occurrence.time);
  diagnosis.see(occurrence);
  if (watcher != nullptr) watcher->on_finding(occurrence, explain);
}

Simulation::Simulation(Setup setup, FindingLog::Origin origin)
    : setup_(std::move(setup)),
      circuit_(setup_),
      log_(setup_, module(), std::move(origin)),
      last_change_(module().now()) {
  setup_.first_changes = std::vector{setup_.first_changes.front()};
}

void Simulation::restart(Setup setup) {
  circuit_.module = Module(*setup.spec, setup.settings, setup.bus, setup.first_changes);
  setup_ = std::move(setup);
  log_.use(module().spec().vocabulary);
  log_.diagnosis = Diagnosis(setup_.assessment, module(), setup_.first_changes);
  if (log_.waveforms) keep_waveforms();
}

void Simulation::keep_waveforms() {
  Waveforms& waveforms = log_.waveforms.emplace(module());
  const Assessment& assessment = setup_.assessment;
  if (assessment.fault || !assessment.findings.empty()) waveforms.mark(module().now());
  if (assessment.glitches.any()) waveforms.mark(assessment.glitches.first);
}

void Simulation::take_pictures(PicturePlan plan) {
  glass_.emplace(std::move(plan), module());
  find_next_stop();
}

bool Simulation::play(const Batch& batch, Time until) {
  gaps_.insert(gaps_.end(), batch.events.gaps.begin(), batch.events.gaps.end());
  settings_.insert(settings_.end(), batch.events.settings.begin(), batch.events.settings.end());
  find_next_stop();
  std::span<const PinChange> later = batch.changes;
  for (std::span<const PinChange> changes = take_until(later, until); !changes.empty();) {
    pass_stops(changes.front().time - Duration{1});
    log_.diagnosis.look(module(), changes.front().time);
    drive(take_until(changes,
                     std::min(next_stop_, changes.front().time + DrawingWatch::long_enough_to_see / 2)));
  }
  if (!later.empty()) advance(until);
  pass_stops(module().now());
  ending_as_played_ = ending_now();
  return later.empty();
}

void Simulation::drive(std::span<const PinChange> changes) {
  for (std::size_t index = changes.size(); index-- > 0;) {
    if (!moves_bus(index > 0 ? changes[index - 1].pins : module().pins(), changes[index].pins)) continue;
    last_change_ = changes[index].time;
    break;
  }
  std::optional<Waveforms>& waveforms = log_.waveforms;
  if (log_.watcher == nullptr && !(waveforms && module().backpack() != nullptr)) {
    circuit_.module.apply(changes, log_);
    if (waveforms) waveforms->follow(module(), changes);
  } else {
    for (const PinChange& change : changes) {
      if (log_.watcher != nullptr) log_.watcher->before_change(change);
      circuit_.module.apply(change, log_);
      if (waveforms) waveforms->follow(module(), {&change, 1});
    }
  }
  log_.diagnosis.follow(module(), changes);
}

void Simulation::find_next_stop() {
  next_stop_ = std::min({steps_across_gap_.empty() ? no_event : steps_across_gap_.front().time,
                         gaps_.empty() ? no_event : first_missed(gaps_.front()),
                         settings_.empty() ? no_event : settings_.front().time,
                         glass_ ? glass_->next_step() : no_event});
}

void Simulation::pass_stops(Time through) {
  if (glass_) glass_->expect(through);
  for (; next_stop_ <= through; find_next_stop()) {
    circuit_.module.advance(next_stop_);
    if (!steps_across_gap_.empty() && steps_across_gap_.front().time == next_stop_) {
      drive({&steps_across_gap_.front(), 1});
      steps_across_gap_.pop_front();
    } else if (!gaps_.empty() && first_missed(gaps_.front()) == next_stop_) {
      cross(gaps_.front());
      gaps_.pop_front();
    } else if (!settings_.empty() && settings_.front().time == next_stop_) {
      at_place(settings_.front().place, [&] { configure(settings_.front().assignment); });
      settings_.pop_front();
      if (log_.watcher != nullptr) log_.watcher->after_setting();
    } else if (glass_) {
      glass_->step(module());
    }
  }
}

// No one saw the edges in a gap, so they are given the order and the spacing that a correct host would: the
// strobes let go, the other lines move, and the strobes take their new levels.
void Simulation::cross(const Gap& gap) {
  constexpr Duration longer_than_any_limit = 2us;
  Reporter(log_, module().bus().checker.sampling(), gap.from).raise(Rule::capture, "gap", [&] {
    return Explanation{
        fmt::format(
            "Nothing was recorded for {}, from {} to {} ({}). Whatever the host sent then is missing, so "
            "the picture and later findings may be wrong.",
            brief(gap.to - gap.from), brief(gap.from), brief(gap.to), gap.place),
        "Record again without a break: in a simulation, leave out $dumpoff; on an analyser, use fewer "
        "channels or a lower rate."};
  });
  const Duration step = std::min((gap.to - gap.from) / 4, longer_than_any_limit);
  if (gap.after == module().pins() || step == Duration{}) return;
  // On a 6800 bus, WR is the R/W line.
  const bool is_6800 = module().bus().layout.family == BusFamily::mpu6800;
  const PinSet strobes = module().spec().pinout.strobes - (is_6800 ? Pin::wr : PinSet{});
  steps_across_gap_ = {{gap.from + step, module().pins().set(strobes, Level::floating)},
                       {gap.from + (gap.to - gap.from) / 2, Pins(gap.after).set(strobes, Level::floating)},
                       {gap.to - step, gap.after}};
}

void Simulation::configure(std::string_view assignment) {
  Settings settings = module().settings();
  module().spec().set(settings, assignment);
  configure(settings);
}

void Simulation::configure(const Settings& settings) {
  circuit_.module.configure(settings);
  log_.diagnosis.configure(module());
}

void Simulation::raise(Rule rule, std::string_view cause, const Explanation& explanation,
                       const std::string& origin) {
  for (Finding& finding : host_findings_) {
    if (finding.rule != rule || finding.cause != cause) continue;
    ++finding.count;
    finding.last = module().now();
    return;
  }
  host_findings_.push_back({.rule = rule,
                            .cause = std::string(cause),
                            .first = module().now(),
                            .explanation = explanation,
                            .origin = origin});
  log_.tell(host_findings_.back());
}

Report Simulation::finish(const SourceInfo& source, std::optional<Ending> ending) {
  circuit_.module.take_last_edges(log_);
  pass_stops(module().now());
  Report report = preview(source, ending);
  if (glass_) report.glass = glass_->finish(module());
  return report;
}

Report Simulation::preview(const SourceInfo& source, std::optional<Ending> ending) const {
  const Time now = module().now();
  FindingLog log = static_cast<const FindingLog&>(log_);
  log.listen({});

  const std::optional<std::string> truncation = ending ? std::nullopt : source.truncation;
  const Ending own_ending =
      source.ending.value_or(source.from_analyser ? ending_as_played_ : Ending::complete);
  const Circumstances circumstances{ending.value_or(truncation ? Ending::interrupted : own_ending),
                                    source.from_analyser, setup_.module_is_detected};
  conclude(module(), circumstances.ending, log);
  for (const Finding& finding : source.host_findings.empty() ? host_findings_ : source.host_findings) {
    if (finding.first <= now) log.replace(finding);
  }
  if (truncation) {
    log.add(
        {.rule = Rule::truncated_trace,
         .first = now,
         .explanation = {fmt::format("The file is cut off at {}; it was replayed up to there.", *truncation),
                         "Export or copy the capture again if the rest matters."}});
  }

  Diagnosis::Result result = log_.diagnosis.judge(log.sorted(), module(), circumstances);
  Report report{.source = source,
                .connections = setup_.connections,
                .module = module(),
                .findings = std::move(result.findings),
                .cause = std::move(result.cause),
                .fixed = std::move(result.fixed),
                .suggestions = std::move(result.suggestions),
                .guesses = setup_.remarks};
  report.waveforms = log_.waveforms;
  for (const Finding& finding : report.findings) {
    // Some are raised only at the end, about an earlier moment.
    if (report.waveforms && finding.first < now) report.waveforms->mark_if_recent(finding.first);
  }
  report.source.truncation = truncation;
  report.source.remarks.insert(report.source.remarks.end(), setup_.remarks.begin(), setup_.remarks.end());
  return report;
}

Report Simulation::report_so_far() const {
  Report report{.connections = setup_.connections, .module = module(), .findings = log_.sorted()};
  downgrade_findings(report.findings, module(), setup_.module_is_detected);
  sort_by_severity(report.findings);
  return report;
}

}  // namespace lcdsim
