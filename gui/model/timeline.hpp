#pragma once

#include <deque>

#include "engine/simulation.hpp"
#include "gui/model/levels.hpp"

namespace lcdsim {

/// One occurrence of a finding.
struct Mark {
  Time time;
  Rule rule;
  Severity severity;
  std::optional<Measurement> measurement;
};

inline Mark mark_of(const Finding& finding) {
  return {finding.first, finding.rule, finding.severity, finding.measurement};
}

/// A trace held in memory with its decoded cycles, and a snapshot of the module at regular steps.
class Timeline final : public Levels, private Simulation::Watcher {
 public:
  /// Beyond this many pin changes the oldest are forgotten, so that a live stream can run all day.
  static constexpr std::size_t default_capacity = 32 << 20;

  Timeline(Setup setup, FindingLog::Origin origin, std::size_t capacity = default_capacity);
  Timeline(const Timeline&) = delete;
  Timeline& operator=(const Timeline&) = delete;

  void append(const Batch& batch);

  Time begin() const override { return chunks_.front().snapshot.now(); }
  Time end() const override { return head().now(); }
  bool has_forgotten() const { return forgotten_ > 0; }
  /// After the last change.
  const Simulation& simulation() const { return simulation_; }
  const Module& head() const { return simulation_.module(); }
  const std::deque<Cycle>& cycles() const { return cycles_; }
  /// The bytes on a backpack's own bus, which are not among the display's cycles.
  const std::deque<Cycle>& backpack_bytes() const { return backpack_bytes_; }
  const std::deque<Mark>& marks() const { return marks_; }

  std::size_t size() const override {
    return (chunks_.size() - 1) * chunk_size + chunks_.back().changes.size();
  }
  const PinChange& operator[](std::size_t index) const override {
    return chunks_[index / chunk_size].changes[index % chunk_size];
  }
  std::size_t count_until(Time time) const override;
  Pins pins_after(std::size_t count) const override {
    return count == 0 ? chunks_.front().snapshot.pins() : (*this)[count - 1].pins;
  }
  /// Some of the changes from `first` to just before `last`: as many as lie together in memory and have one
  /// set of settings.
  std::span<const PinChange> run(std::size_t first, std::size_t last) const;

  /// Those in force after the first `count` changes.
  const Settings& settings_after(std::size_t count) const {
    return std::prev(settings_.upper_bound(forgotten_ + count))->second;
  }

  struct Snapshot {
    const Module& module;
    /// How many changes it has had.
    std::size_t count;
  };
  /// The latest that is no later than `time`, or else the first.
  Snapshot snapshot_until(Time time) const;
  Module module_at(Time time) const;
  /// How many cycles have ended by `time`.
  std::size_t cycles_until(Time time) const;
  /// The last cycle up to `time` that stored into any of `bits`, or null.
  const Cycle* last_write(std::span<const RamBit> bits, Time time) const;

 private:
  static constexpr std::size_t chunk_size = 1 << 15;

  struct Chunk {
    Module snapshot;
    std::vector<PinChange> changes;
  };

  void on_cycle(const Cycle& cycle) override {
    (head().spec().vocabulary.is_backpack(cycle.chip) ? backpack_bytes_ : cycles_).push_back(cycle);
  }
  void on_finding(const Occurrence& occurrence, Explainer explain) override;
  void before_change(const PinChange& change) override;
  void after_setting() override;
  void keep(const PinChange& change);
  void forget_oldest();

  Simulation simulation_;
  std::size_t capacity_;
  /// Counts changes.
  std::size_t forgotten_ = 0;
  /// By the number of changes before them, the forgotten ones included.
  std::map<std::size_t, Settings> settings_;
  std::deque<Chunk> chunks_;
  std::deque<Cycle> cycles_;
  std::deque<Cycle> backpack_bytes_;
  std::deque<Mark> marks_;
};

}  // namespace lcdsim
