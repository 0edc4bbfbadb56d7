#include "engine/resolve/driven_lines.hpp"

#include "devices/line_set.hpp"

namespace lcdsim {

DrivenLines::DrivenLines(DryRun run, const ProgramSource& program, const std::string& name,
                         std::span<const std::size_t> wanted)
    : run_(std::move(run)), info_{.name = name} {
  constexpr std::size_t most_lines = pin_count - 1;
  std::array<std::array<int, 2>, line_count> counts{};
  for (const DryRun::Change& change : run_.changes) {
    if (change.level <= Level::high) ++counts[change.line][change.level == Level::high ? 1 : 0];
  }
  const auto activity = [&](const Signal& signal) {
    return std::ranges::count(wanted, signal.channel) > 0 ? std::numeric_limits<int>::max()
                                                          : std::ranges::min(counts[signal.channel]);
  };
  std::vector<Signal>& kept = signals_.signals = program.usual_names();
  // A bit of a bus on a whole port may never be set, as DB7 is not by a start-up and plain text.
  const auto is_in_bus_port = [&](const Signal& signal) {
    constexpr int fewest_moving = 6;
    const auto port = std::span(counts).subspan(signal.channel / 8 * 8, 8);
    return std::ranges::all_of(port, [](const auto& count) { return count[0] > 0; }) &&
           std::ranges::count_if(port, [](const auto& count) { return count[1] > 0; }) >= fewest_moving;
  };
  std::erase_if(kept, [&](const Signal& signal) { return activity(signal) == 0 && !is_in_bus_port(signal); });
  while (kept.size() > most_lines) kept.erase(std::ranges::min_element(kept, {}, activity));
  moving_lines_ =
      std::ranges::count_if(counts, [](const auto& count) { return std::ranges::min(count) > 0; });
}

void DrivenLines::connect(const Wiring& wiring, std::optional<SamplePeriod> /*resolution*/,
                          const ScriptTarget& /*target*/) {
  std::array<PinSet, line_count> pins_of{};
  Pins pins = wiring.initial;
  for (const Tap& tap : wiring.taps) {
    pins_of[tap.signal->channel] |= tap.pin;
    pins.set(tap.pin, Level::floating);
  }
  changes_ = {{Time{}, pins}};
  for (const DryRun::Change& change : run_.changes) {
    if (pins_of[change.line].empty()) continue;
    if (change.time > changes_.back().time) changes_.push_back({change.time, pins});
    changes_.back().pins = pins.set(pins_of[change.line], change.level);
  }
  if (run_.end > changes_.back().time) changes_.push_back({run_.end, pins});
  unread_ = changes_;
}

}  // namespace lcdsim
