#include "diagnosis/signals/facts.hpp"

#include <fmt/format.h>

#include "diagnosis/signals/glitches.hpp"

namespace lcdsim {

std::vector<std::string> signal_facts(const Channels& channels, std::span<const PinChange> changes,
                                      SamplePeriod period, PinSet labelled, PinSet clocks) {
  constexpr std::size_t fewest_twin_pulses = 8;
  std::vector<std::string> facts;
  const PulseIndex signals(changes);
  const auto pulses_of = [&](PinSet line) { return signals.pulses(line, true).pulses.size(); };
  const Glitches glitches = find_glitches(changes, period);
  PinSet undersampled;
  for (const PinSet line : lines_of(signals.moving() - glitches.lines)) {
    for (const bool high : {true, false}) {
      if (signals.pulses(line, high).share_of_single_samples(period) > 0.5) undersampled |= line;
    }
  }
  if (!undersampled.empty()) {
    facts.push_back(fmt::format(
        "at {}, most pulses of {} last a single sample, so some may be missing: sample at {} or more",
        to_string(sample_rate(period)), channels.names_of(undersampled), to_string(sample_rate(period) * 5)));
  } else if (glitches.any()) {
    facts.push_back(fmt::format("there are glitches of one sample on {}", channels.names_of(glitches.lines)));
  }
  for (const PinSet twins : twin_lines(changes, period)) {
    if (pulses_of(lines_of(twins).front()) >= fewest_twin_pulses)
      facts.push_back(fmt::format("{} move but never differ, as if shorted", channels.names_of(twins)));
  }
  if (const PinSet dead = labelled - signals.moving() - clocks; !dead.empty())
    facts.push_back("there is no edge on " + channels.names_of(dead));
  if (!clocks.empty()) facts.push_back("a clock or PWM runs on " + channels.names_of(clocks));
  return facts;
}

}  // namespace lcdsim
