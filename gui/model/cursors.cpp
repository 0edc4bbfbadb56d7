#include "gui/model/cursors.hpp"

#include <fmt/core.h>

#include "sim/units.hpp"

namespace lcdsim {

std::size_t Cursors::taken_at(Time time, Duration reach) const {
  const auto& [a, b] = times;
  const auto distance = [&](const std::optional<Time>& cursor) {
    return cursor ? std::chrono::abs(*cursor - time) : Duration::max();
  };
  if ((a && b) || std::min(distance(a), distance(b)) <= reach) return distance(b) < distance(a) ? 1 : 0;
  return a ? 1 : 0;
}

std::string Cursors::reading() const {
  const auto& [a, b] = times;
  if (!a && !b) return "";
  if (!a || !b)
    return fmt::format("{} at {}; set {} to measure", a ? "A" : "B", brief(a ? *a : *b), a ? "B" : "A");
  const Duration apart = std::chrono::abs(*b - *a);
  return fmt::format(
      "A at {}, B at {}: {} apart{}", brief(*a), brief(*b), to_string(apart),
      apart == Duration{} ? "" : fmt::format(" ({})", to_string(Hertz{1 / to_seconds(apart)})));
}

Time nearest_edge(const Levels& levels, PinSet lines, Time time, Duration reach) {
  // Where more than these lie within reach, the eye cannot have chosen one.
  constexpr std::size_t most_looked_at = 4096;
  const std::size_t here = levels.count_until(time);
  Time nearest = time;
  for (std::size_t index = here - std::min(here, most_looked_at);
       index < std::min(levels.size(), here + most_looked_at); ++index) {
    const PinChange& change = levels[index];
    const Duration distance = std::chrono::abs(change.time - time);
    if (distance > reach || !levels.pins_after(index).differences(change.pins).any(lines)) continue;
    nearest = change.time;
    reach = distance;
  }
  return nearest;
}

}  // namespace lcdsim
