#include "replay/playback.hpp"

#include <utility>

#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// Enough traffic to judge the wiring by, and to find a running host's byte boundaries.
constexpr std::size_t opening_changes = 1 << 14;
constexpr std::size_t opening_changes_of_backpack = 1 << 16;

}  // namespace

Playback::Playback(std::unique_ptr<Trace> trace, const SetupOptions& setup, Lookahead lookahead)
    : connected_(connect_trace(std::move(trace), setup)) {
  const TraceInfo& info = connected_.trace->info();
  ChosenModule& module = connected_.module;
  hookup_ = {.start = setup.start.value_or(
                 info.hints.start.value_or(info.from_analyser ? Start::idle : Start::power_on)),
             .host = info.hints.live  ? Host::live
                     : info.is_script ? Host::scripted
                                      : Host::recorded,
             .sample_period = info.sample_period,
             .unwired = info.unwired};
  const bool may_wait = lookahead == Lookahead::enough || !info.is_stream;
  const std::size_t wanted =
      module.spec->pinout.is_backpack() ? opening_changes_of_backpack : opening_changes;
  opening_.reserve(wanted + wanted / 4);
  do {
    const auto changes = connected_.trace->read();
    if (changes.empty()) break;
    opening_.insert(opening_.end(), changes.begin(), changes.end());
  } while (may_wait && opening_.size() < wanted);
  // A live run's wiring is not judged, so neither is its recording's.
  if (info.hints.live || !may_wait) return;
  may_join_ = info.from_analyser && !setup.start && !info.hints.start;
  const Assessment& assessment = assessment_.emplace(*module.spec, opening_, hookup_, may_join_);
  if (assessment.in_mid_stream) hookup_.start = Start::running;
  if (assessment.address) {
    module.settings.build.address = assessment.address;
    module.spec = module.spec->built_for(module.settings);
  }
}

std::span<const PinChange> Playback::read() {
  if (!std::exchange(opening_read_, true) && opening_.size() > 1) return std::span(opening_).subspan(1);
  const std::span<const PinChange> changes = connected_.trace->read();
  if (assessment_ && assessment_->wiring && !moved_.any(assessment_->wiring->stuck)) {
    for (const PinChange& change : changes) moved_ |= change.pins.differences(opening_.back().pins);
  }
  return changes;
}

TraceInfo Playback::info() const {
  TraceInfo info = trace().info();
  if (!assessment_) return info;
  for (const Finding& finding : assessment_->findings(moved_)) info.host_findings.push_back(finding);
  return info;
}

std::optional<Playback::Mended> Playback::start_mended() const {
  if (!assessment_ || !assessment_->wiring) return std::nullopt;
  const WiringFault& fault = *assessment_->wiring;
  if (!fault.remap && !fault.backpack) return std::nullopt;
  const Remap remap = fault.remap.value_or(Remap::unchanged());
  Settings settings = connected_.module.settings;
  if (fault.backpack) settings.build.backpack = fault.backpack;
  const auto spec = connected_.module.spec->built_for(settings);
  std::vector<PinChange> opening;
  remap.apply(opening_, opening);
  Hookup hookup = hookup_;
  if (may_join_)
    hookup.start = begins_in_mid_stream(*spec, opening, hookup.unwired) ? Start::running : Start::idle;
  return Mended{{*spec, settings, hookup, opening}, remap};
}

void Playback::Mended::play(std::span<const PinChange> changes) {
  Observer nobody;
  for (const PinChange& change : changes) module.apply({change.time, remap(change.pins)}, nobody);
}

Ending ending_of(const TraceInfo& info, Duration quiet_at_end) {
  if (info.truncation) return Ending::interrupted;
  if (info.ending) return *info.ending;
  return info.from_analyser ? ending_after(quiet_at_end) : Ending::complete;
}

void QuietTimer::see(std::span<const PinChange> changes) {
  if (changes.empty()) return;
  const Pins last = changes.back().pins;
  const auto other = std::find_if(changes.rbegin(), changes.rend(),
                                  [&](const PinChange& change) { return change.pins != last; });
  if (other != changes.rend() || last != pins_) since_ = other.base()->time;
  pins_ = last;
}

void conclude_trace(const Module& module, const TraceInfo& info, Ending ending, FindingLog& log) {
  for (const Finding& finding : info.host_findings) {
    if (finding.first <= module.now()) log.add(finding);
  }
  conclude(module, ending, log);
  const Reporter reporter(log, module.bus().checker.sampling(), module.now());
  for (const Gap& gap : info.gaps) {
    if (gap.from >= module.now()) break;
    reporter.at(gap.from).raise(Rule::capture, "gap", [&] {
      return Explanation{
          fmt::format(
              "Nothing was recorded for {}, from {} to {} ({}). Whatever the host sent then is missing, so "
              "the picture and later findings may be wrong.",
              brief(gap.to - gap.from), brief(gap.from), brief(gap.to), gap.place),
          "Record again without a break: in a simulation, leave out $dumpoff; on an analyser, use fewer "
          "channels "
          "or a lower rate."};
    });
  }
  if (!info.truncation) return;
  reporter.raise(Rule::truncated_trace, "", [&] {
    return Explanation{
        fmt::format("The file is cut off at {}; it was replayed up to there.", *info.truncation),
        "Export or copy the capture again if the rest matters."};
  });
}

}  // namespace lcdsim
