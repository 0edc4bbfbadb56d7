#include "diagnosis/identify/suspects.hpp"

#include "panels/backpack/pin_maps.hpp"
#include "panels/catalogue.hpp"
#include "sim/error.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {
namespace {

/// D5 is one, and so are A0 beside an A1 and probe_E beside a probe_F.
bool is_channel_name(const Signal& signal, const SignalList& signals) {
  std::string name = compact_name(signal.name);
  if (signal.indexed || name.empty()) return false;
  if (name.size() >= 2 && name[0] == 'd' && name.find_first_not_of("0123456789", 1) == std::string::npos)
    return true;
  if (!name.ends_with('e') && !name.ends_with("a0")) return false;
  ++name.back();
  return std::ranges::any_of(signals.signals,
                             [&](const Signal& other) { return compact_name(other.name) == name; });
}

Suspect suspect_for(const SignalList& signals, const std::shared_ptr<const ModuleSpec>& spec,
                    const TraceOptions& options) {
  Suspect suspect{.spec = spec, .ties = Ties(options.ties, spec->pinout)};
  const std::vector<Tap> assigned = find_taps(signals, spec->pinout, options.pins, suspect.ties, false).taps;
  suspect.taps = find_taps(signals, spec->pinout, options.pins, suspect.ties, true).taps;
  try {
    wire(signals, spec->pinout, options.pins, suspect.ties);
    suspect.is_complete = true;
  } catch (const InputError& error) {
    suspect.lack = error.what();
  }
  // Someone who has named the control lines has named the data lines too.
  const bool named_with_care = std::ranges::any_of(suspect.taps, [&](const Tap& tap) {
    return tap.pin == Pin::rs && !is_channel_name(*tap.signal, signals);
  });
  for (const Tap& tap : suspect.taps) {
    if (named_with_care || !is_channel_name(*tap.signal, signals) ||
        std::ranges::count(assigned, tap.pin, &Tap::pin) > 0)
      suspect.sure_taps.push_back(tap);
  }
  return suspect;
}

std::vector<std::shared_ptr<const ModuleSpec>> kinds_for(const Question& question) {
  if (question.spec) return {question.spec};
  std::vector<std::shared_ptr<const ModuleSpec>> kinds;
  for (const char* id : {"nhd-0440", "ks0108-192x64", "nhd-12232", "nhd-240128", "nhd-c12864"})
    kinds.push_back(find_module(id).shared_from_this());
  // The only kind that takes the setting `chip`.
  kinds.insert(kinds.begin() + 1, find_module("hd44780-16x2").shared_from_this());
  return kinds;
}

}  // namespace

Settings settings_of(const ModuleSpec& spec, std::span<const std::string> assignments) {
  Settings settings = spec.defaults;
  for (const std::string& assignment : assignments)
    at_place("--set", [&] { spec.set(settings, assignment); });
  return settings;
}

Clues Suspect::clues(const Channels& channels, bool only_sure) const {
  Clues clues{.tied_pins = ties.pins};
  for (const Tap& tap : only_sure ? sure_taps : taps) {
    clues[tap.pin] = channels.line_of(tap);
    if (tap.inverted) clues.inverted_lines |= clues[tap.pin];
  }
  return clues;
}

std::vector<Suspect> suspects_for(const SignalList& signals, const Question& question) {
  std::vector<Suspect> suspects;
  std::optional<InputError> first_failure;
  bool has_plain = false;
  const auto add = [&](const ModuleSpec& kind, const std::optional<BackpackWiring>& backpack) {
    try {
      Settings settings = settings_of(kind, question.settings);
      if (backpack && (settings.build.backpack || !kind.has_setting("backpack"))) return;
      if (backpack) settings.build.backpack = backpack;
      suspects.push_back(suspect_for(signals, kind.built_for(settings), question.wiring));
      has_plain = has_plain || !backpack;
    } catch (const InputError& error) {
      if (!first_failure) first_failure = error;
    }
  };
  for (const auto& kind : kinds_for(question)) {
    add(*kind, std::nullopt);
    if (question.spec || kind->chip_count == 1) {
      for (const char* backpack : {"pcf8574", "74hc595"}) add(*kind, parse_backpack(backpack));
    }
  }
  // A backpack that nothing points to must not hide what is wrong with the names or the options.
  const auto is_mere_guess = [&](const Suspect& suspect) { return !has_plain && suspect.taps.empty(); };
  if (std::ranges::all_of(suspects, is_mere_guess) && first_failure) throw InputError(*first_failure);
  return suspects;
}

bool is_settled(const SignalList& signals, const Question& question) {
  if (!question.spec) return false;
  const std::vector<Suspect> suspects = suspects_for(signals, question);
  const Suspect& plain = suspects.front();
  return plain.is_complete && plain.sure_taps.size() == plain.taps.size() &&
         plain.spec->defaults.build == settings_of(*question.spec, question.settings).build;
}

Channels channels_for(const SignalList& signals, const Question& question) {
  std::vector<Tap> named;
  for (const Suspect& suspect : suspects_for(signals, question))
    named.insert(named.end(), suspect.taps.begin(), suspect.taps.end());
  return {signals, named};
}

}  // namespace lcdsim
