#include "traces/prefix.hpp"

#include <utility>

#include "sim/error.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t most_in_memory = 1 << 19;
/// 512 MB, or 11 minutes of a backlight's PWM at 25 kHz.
constexpr std::size_t most_buffered = 1 << 25;
constexpr std::size_t changes_in_batch = 1 << 12;

}  // namespace

std::vector<PinChange> Prefix::view(std::size_t count, PinSet ignored) {
  std::vector<PinChange> view;
  Time reached = never;
  for (std::size_t next = 0; next < size_ || buffer_more();) {
    for (const PinChange& change : buffered(next)) {
      ++next;
      reached = change.time;
      const Pins pins = Pins(change.pins).take(ignored, in_memory_.front().pins);
      if (view.empty() || pins != view.back().pins) view.push_back({change.time, pins});
      if (view.size() == count) return view;
    }
  }
  if (reached > view.back().time) view.push_back({reached, view.back().pins});
  return view;
}

std::span<const PinChange> Prefix::unbroken_part(std::span<const PinChange> view) const {
  std::vector<std::span<const PinChange>> parts;
  for (const Gap& gap : events_.gaps) parts.push_back(take_until(view, gap.from));
  parts.push_back(view);
  const auto size_of = [](std::span<const PinChange> part) { return part.size(); };
  const std::size_t longest = size_of(std::ranges::max(parts, {}, size_of));
  return *std::ranges::find_if(parts, [&](auto part) { return part.size() * 4 >= longest; });
}

bool Prefix::buffer_more() {
  const Batch batch = size_ < most_buffered ? source_->read() : Batch{};
  const std::span<const PinChange> changes = batch.changes;
  if (size_ < most_in_memory) {
    in_memory_.insert(in_memory_.end(), changes.begin(), changes.end());
  } else if (!changes.empty()) {
    if (!overflow_) overflow_ = temporary_file();
    std::fseek(overflow_.get(), 0, SEEK_END);
    if (std::fwrite(changes.data(), sizeof(PinChange), changes.size(), overflow_.get()) != changes.size())
      refuse("no room for a temporary file");
  }
  size_ += changes.size();
  events_.append(batch.events);
  return !changes.empty();
}

std::span<const PinChange> Prefix::buffered(std::size_t first) {
  if (first < in_memory_.size())
    return std::span(in_memory_).subspan(first, std::min(changes_in_batch, in_memory_.size() - first));
  read_back_.resize(std::min(changes_in_batch, size_ - first));
  if (read_back_.empty()) return {};
  if (std::fseek(overflow_.get(), static_cast<long>((first - in_memory_.size()) * sizeof(PinChange)),
                 SEEK_SET) != 0 ||
      std::fread(read_back_.data(), sizeof(PinChange), read_back_.size(), overflow_.get()) !=
          read_back_.size())
    refuse("no room for a temporary file");
  return read_back_;
}

Batch Prefix::read(const std::optional<Remap>& remap) {
  const std::span<const PinChange> held = buffered(handed_out_);
  handed_out_ += held.size();
  Batch batch = held.empty() ? source_->read() : Batch{held, std::exchange(events_, {})};
  if (!remap) return batch;
  remap->apply(batch.changes, remapped_);
  batch.changes = remapped_;
  for (Gap& gap : batch.events.gaps) gap.after = (*remap)(gap.after);
  return batch;
}

}  // namespace lcdsim
