#include "engine/excerpts.hpp"

#include <algorithm>

namespace lcdsim {
namespace {

constexpr std::size_t most_excerpts = 64;
constexpr std::ptrdiff_t most_before = 256;
constexpr std::ptrdiff_t most_after = 64;

/// The part of `changes` that an excerpt about `moment` can use.
std::span<const PinChange> around(Time moment, std::span<const PinChange> changes) {
  const auto later = std::ranges::upper_bound(changes, moment, {}, &PinChange::time);
  return {later - std::min(most_before, later - changes.begin()),
          later + std::min(most_after, changes.end() - later)};
}

/// Returns whether it is whole.
bool extend(Excerpt& excerpt, std::span<const PinChange> changes) {
  std::vector<PinChange>& kept = excerpt.changes;
  std::ranges::copy(around(excerpt.moment, changes), std::back_inserter(kept));
  const std::span<const PinChange> wanted = around(excerpt.moment, kept);
  kept = std::vector(wanted.begin(), wanted.end());
  return kept.end() - std::ranges::upper_bound(kept, excerpt.moment, {}, &PinChange::time) == most_after;
}

}  // namespace

void ExcerptRecorder::mark(Time moment) {
  if (excerpts_.size() == most_excerpts || std::ranges::count(excerpts_, moment, &Excerpt::moment) > 0)
    return;
  if (!extend(excerpts_.emplace_back(Excerpt{moment}), latest_)) open_.push_back(excerpts_.size() - 1);
}

void ExcerptRecorder::mark_if_recent(Time moment) {
  if (!latest_.empty() && latest_.front().time <= moment && moment <= latest_.back().time) mark(moment);
}

void ExcerptRecorder::follow(std::span<const PinChange> changes) {
  constexpr std::size_t most_latest = 4 * most_before;
  std::erase_if(open_, [&](std::size_t index) { return extend(excerpts_[index], changes); });
  if (changes.size() >= most_latest) latest_.clear();
  std::ranges::copy(changes.last(std::min(changes.size(), most_latest)), std::back_inserter(latest_));
  if (latest_.size() > 2 * most_latest) latest_.erase(latest_.begin(), latest_.end() - most_latest);
}

}  // namespace lcdsim
