#include "engine/dry_run.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace lcdsim {

bool DryRun::may_be_a_screen(std::span<const std::size_t> change_counts) {
  constexpr std::size_t a_first_screen = 256;
  // One line may be a lamp that blinks.
  return std::reduce(change_counts.begin(), change_counts.end()) - std::ranges::max(change_counts) >=
         a_first_screen;
}

bool DryRun::may_have_drawn() const {
  std::array<std::size_t, UINT8_MAX + 1> counts{};
  for (const Change& change : changes) ++counts[change.line];
  return may_be_a_screen(counts);
}

std::vector<Signal> ProgramSource::usual_names() const {
  constexpr int first_analog_pin = 14;
  const auto has_form = [](const Signal& signal, std::string_view prefix) {
    return !signal.indexed && signal.name.starts_with(prefix) && signal.name.size() > prefix.size() &&
           signal.name.find_first_not_of("0123456789", prefix.size()) == std::string::npos;
  };
  std::vector<Signal> usual;
  const auto add_those = [&](auto is_wanted) {
    for (const Signal& signal : lines.signals) {
      if (!signal.indexed && is_wanted(signal) &&
          std::ranges::count(usual, signal.channel, &Signal::channel) == 0)
        usual.push_back(signal);
    }
  };
  if (names_ports)
    add_those([](const Signal& signal) { return signal.name.size() == 3 && signal.name[0] == 'P'; });
  add_those([&](const Signal& signal) { return has_form(signal, ""); });
  for (Signal& numbered : usual) {
    const auto analog = std::ranges::find_if(lines.signals, [&](const Signal& other) {
      return other.channel == numbered.channel && has_form(other, "A");
    });
    if (analog != lines.signals.end() && has_form(numbered, "") &&
        std::stoi(numbered.name) >= first_analog_pin)
      numbered = *analog;
  }
  add_those([](const Signal& /*signal*/) { return true; });
  return usual;
}

std::string ProgramSource::name_of(std::size_t line) const {
  const std::vector<Signal> usual = usual_names();
  const auto found = std::ranges::find(usual, line, &Signal::channel);
  return found != usual.end() ? found->name : std::to_string(line);
}

}  // namespace lcdsim
