#pragma once

#include <deque>

#include "engine/circuit.hpp"
#include "engine/glass_follower.hpp"
#include "engine/report.hpp"

namespace lcdsim {

/// Feeds a circuit, across gaps and changes of settings, and keeps its findings. Time must not run backwards.
/// Everything here throws InputError.
class Simulation {
 public:
  /// Is told of each cycle, and of each occurrence of a finding.
  class Watcher : public Observer {
   public:
    // From `play` alone.
    virtual void before_change(const PinChange& /*change*/) {}
    virtual void after_setting() {}
  };

  explicit Simulation(Setup setup, FindingLog::Origin origin = {});

  // These five must come before the first instant is over.
  /// Builds the module afresh. The wires and the parts stay.
  void restart(Setup setup);
  void take_pictures(PicturePlan plan);
  /// For the HTML report.
  void keep_waveforms();
  void watch(Watcher* watcher) { log_.watcher = watcher; }
  /// Is told of each finding's first occurrence, as it happens.
  void on_finding(FindingLog::Listener listener) { log_.listen(std::move(listener)); }

  /// For a file or a stream. Stops at `until`, and returns false, if the batch goes on beyond that.
  bool play(const Batch& batch, Time until = no_event);
  /// For a running program, which may bring more changes in the same instant.
  void apply(const PinChange& change) {
    advance(change.time);
    if (moves_bus(module().pins(), change.pins)) last_change_ = change.time;
    log_.diagnosis.look(module(), change.time);
    circuit_.module.apply(change, log_);
    log_.diagnosis.follow(module(), {&change, 1});
    if (log_.waveforms) log_.waveforms->follow(module(), {&change, 1});
  }
  void advance(Time time) {
    if (time > next_stop_) pass_stops(time - Duration{1});
    circuit_.module.advance(time);
  }
  /// Judges the timing of a running program's look at the bus. False if it was not meant for the display.
  bool judge_sample(Intent intent) { return circuit_.module.judge_sample(intent, log_); }
  /// "NAME=VALUE"
  void configure(std::string_view assignment);
  void configure(const Settings& settings);
  /// A finding about the host itself. Repeats with the same rule and cause are folded.
  void raise(Rule rule, std::string_view cause, const Explanation& explanation,
             const std::string& origin = {});
  /// One that the host has folded itself. It takes the place of the module's own of that rule and cause.
  void add(Finding finding) { host_findings_.push_back(std::move(finding)); }

  const Setup& setup() const { return setup_; }
  Circuit& circuit() { return circuit_; }
  const Module& module() const { return circuit_.module; }
  const std::vector<Finding>& host_findings() const { return host_findings_; }
  /// When a pin other than a lamp's last moved.
  Time last_change() const { return last_change_; }
  /// When the host last put anything but a blank into the display's RAM.
  Time last_drawn() const { return log_.diagnosis.last_drawn(); }
  /// For a stop at an arbitrary moment: only a quiet bus shows that the host had finished.
  Ending ending_now() const {
    return module().now() - last_change_ < 10ms ? Ending::interrupted : Ending::complete;
  }

  /// Adds the findings that only the end shows, and names the cause. Without `ending`, the source was read to
  /// its end and says how. Unless it takes pictures, the simulation may go on afterwards.
  Report finish(const SourceInfo& source, std::optional<Ending> ending = {});
  /// What `finish` would say, but for the pictures.
  Report preview(const SourceInfo& source, std::optional<Ending> ending) const;
  /// With only the findings that have occurred, and no cause.
  Report report_so_far() const;

 private:
  struct Log final : FindingLog {
    Log(const Setup& setup, const Module& module, Origin origin)
        : FindingLog(module.spec().vocabulary, std::move(origin)),
          diagnosis(setup.assessment, module, setup.first_changes) {}
    void on_cycle(const Cycle& cycle) override;
    void on_finding(const Occurrence& occurrence, Explainer explain) override;
    Diagnosis diagnosis;
    Watcher* watcher = nullptr;
    std::optional<Waveforms> waveforms;
  };

  static bool moves_bus(Pins before, Pins after) {
    return before.differences(after).any(all_pins - lamp_pins);
  }
  void drive(std::span<const PinChange> changes);
  void find_next_stop();
  void pass_stops(Time through);
  void cross(const Gap& gap);

  Setup setup_;
  Circuit circuit_;
  Log log_;
  /// What the pins alone would not show in a replay.
  std::vector<Finding> host_findings_;
  Time last_change_;
  /// At the last instant that was recorded, since a later one says nothing of the host.
  Ending ending_as_played_ = Ending::interrupted;

  /// The first time at which a gap, a setting or the glass is due, after the changes of that instant.
  Time next_stop_ = no_event;
  std::deque<Gap> gaps_;
  std::deque<PinChange> steps_across_gap_;
  std::deque<SettingChange> settings_;
  std::optional<GlassFollower> glass_;
};

}  // namespace lcdsim
