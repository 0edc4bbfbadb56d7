#include "gui/model/timeline.hpp"

namespace lcdsim {

Timeline::Timeline(const Module& first, FindingLog::Origin origin, std::size_t capacity)
    : head_(first), log_(first.spec().vocabulary, std::move(origin)), capacity_(capacity) {
  chunks_.push_back({first, {}});
}

void Timeline::append(std::span<const PinChange> changes) {
  for (const PinChange& change : changes) {
    if (change.pins == head_.pins()) {
      head_.advance(change.time);
      continue;
    }
    if (chunks_.back().changes.size() == chunk_size) chunks_.push_back({head_, {}});
    chunks_.back().changes.push_back(change);
    head_.apply(change, *this);
  }
  while (chunks_.size() > 1 && size() > capacity_) forget_oldest();
}

void Timeline::forget_oldest() {
  chunks_.pop_front();
  for (std::deque<Cycle>* cycles : {&cycles_, &backpack_bytes_}) {
    while (!cycles->empty() && cycles->front().end < begin()) cycles->pop_front();
  }
  while (!marks_.empty() && marks_.front().time < begin()) marks_.pop_front();
  forgotten_ = true;
}

void Timeline::on_finding(const Occurrence& occurrence, Explainer explain) {
  constexpr std::size_t most_marks = 2'000'000;
  log_.on_finding(occurrence, explain);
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
  module.apply(run(chunk * chunk_size, count), nobody);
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
