#include "gui/model/timeline.hpp"

namespace lcdsim {

Timeline::Timeline(Setup setup, FindingLog::Origin origin, std::size_t capacity)
    : simulation_(std::move(setup), std::move(origin)),
      capacity_(capacity),
      settings_{{0, head().settings()}} {
  chunks_.push_back({head(), {}});
  simulation_.watch(this);
  simulation_.keep_waveforms();
}

void Timeline::append(const Batch& batch) {
  simulation_.play(batch);
  while (chunks_.size() > 1 && size() > capacity_) forget_oldest();
}

void Timeline::keep(const PinChange& change) {
  if (chunks_.back().changes.size() == chunk_size) chunks_.push_back({head(), {}});
  chunks_.back().changes.push_back(change);
}

void Timeline::before_change(const PinChange& change) {
  if (change.pins != head().pins()) keep(change);
}

// A change that moves no pin marks the time.
void Timeline::after_setting() {
  keep({end(), head().pins()});
  settings_[forgotten_ + size()] = head().settings();
}

void Timeline::forget_oldest() {
  chunks_.pop_front();
  for (std::deque<Cycle>* cycles : {&cycles_, &backpack_bytes_}) {
    while (!cycles->empty() && cycles->front().end < begin()) cycles->pop_front();
  }
  while (!marks_.empty() && marks_.front().time < begin()) marks_.pop_front();
  forgotten_ += chunk_size;
}

void Timeline::on_finding(const Occurrence& occurrence, Explainer /*explain*/) {
  constexpr std::size_t most_marks = 2'000'000;
  if (marks_.size() == most_marks) return;
  // Some findings, such as a hold time, are known only after later ones.
  auto place = marks_.end();
  while (place != marks_.begin() && std::prev(place)->time > occurrence.time) --place;
  marks_.insert(place, {occurrence.time, occurrence.rule, occurrence.severity, occurrence.measurement});
}

std::size_t Timeline::count_until(Time time) const {
  const auto later = std::partition_point(chunks_.begin() + 1, chunks_.end(), [&](const Chunk& chunk) {
    return chunk.changes.front().time <= time;
  });
  const std::vector<PinChange>& changes = std::prev(later)->changes;
  return (later - chunks_.begin() - 1) * chunk_size +
         (std::ranges::upper_bound(changes, time, {}, &PinChange::time) - changes.begin());
}

std::span<const PinChange> Timeline::run(std::size_t first, std::size_t last) const {
  if (first == last) return {};
  if (const auto next = settings_.upper_bound(forgotten_ + first); next != settings_.end())
    last = std::min(last, next->first - forgotten_);
  return {&(*this)[first], std::min(last - first, chunk_size - first % chunk_size)};
}

Timeline::Snapshot Timeline::snapshot_until(Time time) const {
  const auto later = std::partition_point(chunks_.begin() + 1, chunks_.end(),
                                          [&](const Chunk& chunk) { return chunk.snapshot.now() <= time; });
  return {std::prev(later)->snapshot, (later - chunks_.begin() - 1) * chunk_size};
}

Module Timeline::module_at(Time time) const {
  const std::size_t count = count_until(time);
  const std::size_t chunk = count == 0 ? 0 : (count - 1) / chunk_size;
  Module module = chunks_[chunk].snapshot;
  Observer nobody;
  for (std::size_t next = chunk * chunk_size;;) {
    module.configure(settings_after(next));
    if (next == count) break;
    const auto changes = run(next, count);
    module.apply(changes, nobody);
    next += changes.size();
  }
  module.advance(time);
  return module;
}

std::size_t Timeline::cycles_until(Time time) const {
  return std::ranges::upper_bound(cycles_, time, {}, &Cycle::end) - cycles_.begin();
}

const Cycle* Timeline::last_write(std::span<const RamBit> bits, Time time) const {
  for (std::size_t index = cycles_until(time); index-- > 0;) {
    const Cycle& cycle = cycles_[index];
    for (const RamBit& bit : bits) {
      if (cycle.chip == bit.chip && cycle.memory == bit.memory && bit.address >= cycle.address &&
          bit.address < cycle.address + cycle.stored) {
        return &cycle;
      }
    }
  }
  return nullptr;
}

}  // namespace lcdsim
