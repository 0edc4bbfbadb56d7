#pragma once

#include <bit>
#include <utility>

#include "engine/excerpts.hpp"
#include "panels/module.hpp"
#include "sim/findings.hpp"

namespace lcdsim {

/// The edges around the first occurrence of each finding.
class Waveforms {
 public:
  struct Edges {
    std::span<const PinChange> changes;
    /// They are those of the display, behind its backpack.
    bool is_behind_backpack = false;
  };

  explicit Waveforms(const Module& module) {
    const PinChange first{module.now(), module.pins()};
    follow(module, {&first, 1});
  }

  void mark(Time moment) {
    connector_.mark(moment);
    display_.mark(moment);
  }
  void mark_if_recent(Time moment) {
    connector_.mark_if_recent(moment);
    display_.mark_if_recent(moment);
  }
  /// The first cycle, or a write that nobody answers, becomes a finding only at the end, when its edges are
  /// long gone.
  void see(const Cycle& cycle, const Vocabulary& vocabulary) {
    constexpr std::size_t most_addresses = 4;
    if (!std::exchange(has_seen_cycle_, true)) mark(cycle.end);
    if (cycle.outcome != Outcome::ignored || !vocabulary.is_backpack(cycle.chip) ||
        ignored_addresses_.size() == most_addresses ||
        std::ranges::count(ignored_addresses_, cycle.value) > 0)
      return;
    ignored_addresses_.push_back(cycle.value);
    mark(cycle.end);
  }
  /// After `module` has had `changes`. One with a backpack must have had only one.
  void follow(const Module& module, std::span<const PinChange> changes) {
    connector_.follow(changes);
    if (module.backpack() == nullptr) return;
    const PinChange change = module.last_display_change();
    if (std::exchange(display_pins_, change.pins) != change.pins) display_.follow({&change, 1});
  }

  /// None for a finding that belongs to no moment of the traffic.
  Edges around(const Finding& finding, const Module& module) const {
    const Vocabulary& vocabulary = module.spec().vocabulary;
    const bool is_behind = module.backpack() != nullptr && !module.backpack()->kind().is_on_chip &&
                           finding.chips != 0 && !vocabulary.is_backpack(std::countr_zero(finding.chips));
    const std::vector<Excerpt>& excerpts = (is_behind ? display_ : connector_).excerpts();
    const auto found = std::ranges::find(excerpts, finding.first, &Excerpt::moment);
    return found == excerpts.end() ? Edges{} : Edges{found->changes, is_behind};
  }

 private:
  ExcerptRecorder connector_;
  ExcerptRecorder display_;
  std::optional<Pins> display_pins_;
  bool has_seen_cycle_ = false;
  std::vector<std::uint8_t> ignored_addresses_;
};

}  // namespace lcdsim
