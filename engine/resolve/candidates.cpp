#include "engine/resolve/steps.hpp"
#include "sim/error.hpp"
#include "sim/typed_text.hpp"
#include "traces/matching/auto_match.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {
namespace {

/// Whether it may be just an analyser's name for a channel: D5, A0 beside an A1, or probe_E beside a probe_F.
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

ModuleList kinds_of_module() {
  ModuleList kinds;
  // Each has the most pins of its family, but for the 16x2, which alone takes the setting `chip`.
  for (const char* id :
       {"nhd-0440", "hd44780-16x2", "ks0108-192x64", "nhd-12232", "nhd-240128", "nhd-c12864"})
    kinds.emplace_back(find_module(id));
  return kinds;
}

}  // namespace

Candidate match_names(const SignalList& signals, const Pinout& pinout, const WiringOptions& options) {
  Candidate candidate{.ties = Ties(options.ties, pinout)};
  const std::vector<Tap> assigned = assigned_taps(signals, pinout, options.pins, candidate.ties);
  candidate.taps = assigned;
  match_by_name(signals, pinout, candidate.ties.pins, candidate.taps, candidate.remarks);
  candidate.wire_up(signals, pinout);
  // Someone who has named the control lines has named the data lines too.
  const bool named_with_care = std::ranges::any_of(candidate.taps, [&](const Tap& tap) {
    return tap.pin == Pin::rs && !is_channel_name(*tap.signal, signals);
  });
  for (const Tap& tap : candidate.taps) {
    if (named_with_care || !is_channel_name(*tap.signal, signals) ||
        std::ranges::count(assigned, tap.pin, &Tap::pin) > 0)
      candidate.sure_taps.push_back(tap);
  }
  return candidate;
}

std::vector<Candidate> candidates_for(const SetupOptions& options,
                                      const std::function<Candidate(const Pinout&)>& match) {
  std::vector<Candidate> candidates;
  std::string first_failure;
  bool has_plain = false;
  const auto add = [&](const ModuleSpec& kind, std::string_view connector) {
    try {
      Settings settings = with_settings(kind, options).settings;
      if (!connector.empty()) kind.set(settings, connector);
      const auto spec = kind.built_for(settings);
      Candidate& candidate = candidates.emplace_back(match(spec->pinout));
      candidate.spec = spec;
      candidate.tries_selects = !connector.empty() && !spec->pinout.chip_selects.empty();
      if (candidate.tries_selects && !candidate.labelled_pins().all(spec->pinout.chip_selects))
        candidates.pop_back();
      has_plain = has_plain || connector.empty();
    } catch (const InputError& error) {
      if (first_failure.empty()) first_failure = error.what();
    }
  };
  const auto named = options.module.empty() ? nullptr : load_module(options.module);
  for (const ModuleSpec& kind : named ? ModuleList{*named} : kinds_of_module()) {
    add(kind, "");
    // The 16x2 stands for every module with a backpack.
    if (!named && kind.chip_count > 1 && kind.has_setting("backpack")) continue;
    for (const std::string_view connector : kind.other_connectors) {
      if (!is_given(options, connector)) add(kind, connector);
    }
  }
  // A connector that nothing points to must not hide what is wrong with the names or the options.
  if (!has_plain && std::ranges::all_of(candidates, [](const Candidate& each) { return each.taps.empty(); }))
    throw InputError(first_failure);
  return candidates;
}

}  // namespace lcdsim
