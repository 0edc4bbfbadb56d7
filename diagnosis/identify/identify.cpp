#include "diagnosis/identify/identify.hpp"

#include <fmt/format.h>

#include "diagnosis/faults/faults.hpp"
#include "diagnosis/identify/glass_choice.hpp"
#include "diagnosis/identify/verdict.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// Glass that fits this little worse is worth naming.
constexpr double close_misfit = 6;

struct Fitting {
  GlassCandidate glass;
  std::vector<std::string> settings;
  std::vector<std::string> pins;
  std::vector<std::string> ties;
};

std::string as_word(const std::string& text) {
  const bool plain =
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789=,._:+/-") ==
      std::string::npos;
  return plain ? text : shell_quote(printable(text));
}

std::string as_options(const Fitting& fitting, const Question& question) {
  std::string text = question.spec ? "" : " --module " + fitting.glass.spec->id;
  for (const auto& [name, values] :
       {std::pair("set", &fitting.settings), {"pin", &fitting.pins}, {"tie", &fitting.ties}}) {
    if (!values->empty())
      text += fmt::format(" --{} {}", name, as_word(fmt::format("{}", fmt::join(*values, ","))));
  }
  return text;
}

/// Nothing if the module lacks a pin that the traffic uses, or a setting that the user gave.
std::optional<Fitting> fit(const ModuleSpec& spec, const BusVerdict& verdict, const Channels& channels,
                           const Question& question) {
  Fitting fitting{.settings = verdict.settings, .ties = question.wiring.ties};
  const PinPlan& plan = verdict.plan;
  const auto is_set = [&](const std::string& setting) { return lower_case(setting).starts_with("selects"); };
  if (!plan.selects.empty() && plan.selects != spec.defaults.build.selects &&
      std::ranges::none_of(question.settings, is_set))
    fitting.settings.push_back("selects=" + plan.selects);
  try {
    std::vector<std::string> settings = question.settings;
    settings.insert(settings.end(), fitting.settings.begin(), fitting.settings.end());
    fitting.glass.settings = settings_of(spec, settings);
    fitting.glass.spec = spec.built_for(fitting.glass.settings);
    const Ties valid(fitting.ties, fitting.glass.spec->pinout);
  } catch (const InputError&) {
    return std::nullopt;
  }
  const Pinout& pinout = fitting.glass.spec->pinout;
  for (int index = 0; index < pin_count; ++index) {
    const auto pin = static_cast<Pin>(index);
    const PinSet line = plan.clues[pin];
    if (line.empty()) continue;
    if (pinout.find(pin) != nullptr) {
      fitting.pins.push_back(fmt::format("{}={}{}", pinout.name_of(pin),
                                         plan.clues.inverted_lines.any(line) ? "!" : "",
                                         channels.name_of(line)));
    } else if (!question.spec) {
      return std::nullopt;
    }
  }
  fitting.ties.insert(fitting.ties.end(), plan.ties.begin(), plan.ties.end());
  return fitting;
}

/// Text needs no smaller glass than 16x2, and glass with more chips only if they are used.
bool is_eligible(const ModuleSpec& spec, const BusVerdict& verdict) {
  const Clues& clues = verdict.plan.clues;
  if (spec.family() == ChipFamily::ks0108)
    return spec.chip_count == (clues[Pin::chip3].empty() ? std::max(verdict.plan.chips, 2) : 3);
  if (spec.family() != ChipFamily::hd44780) return true;
  return spec.chip_count == (clues[Pin::e2].empty() ? 1 : 2) && spec.glass.width >= 80 &&
         spec.glass.height >= 16;
}

Wiring wiring_of(const Fitting& fitting, const Channels& channels) {
  const Pinout& pinout = fitting.glass.spec->pinout;
  return wire(channels.signals(), pinout, fitting.pins, Ties(fitting.ties, pinout), false);
}

std::vector<Fitting> fittings_for(const BusVerdict& verdict, const Channels& channels,
                                  const Question& question) {
  std::vector<Fitting> fittings;
  for (const ModuleSpec& spec :
       question.spec ? ModuleList{*question.spec} : modules_of(verdict.suspect->spec->family())) {
    const auto fitting =
        question.spec || is_eligible(spec, verdict) ? fit(spec, verdict, channels, question) : std::nullopt;
    if (!fitting) continue;
    fittings.push_back(*fitting);
    const Clues& clues = verdict.plan.clues;
    if (spec.family() != ChipFamily::t6963c || !clues[Pin::fs].empty() || clues.tied_pins.any(Pin::fs))
      continue;
    fittings.back().glass.font_select = true;
    fittings.push_back(*fitting);
    fittings.back().glass.font_select = false;
  }
  return fittings;
}

}  // namespace

Identity identify(const Channels& channels, std::span<const PinChange> opening, const TraceInfo& info,
                  const Question& question) {
  const std::vector<Suspect> suspects = suspects_for(channels.signals(), question);
  const BusVerdict verdict = find_bus(channels, opening, suspects, question);
  std::vector<Fitting> fittings = fittings_for(verdict, channels, question);
  if (fittings.empty())
    refuse("the traffic is for the {} family, but none of its modules takes these options",
           to_string(verdict.suspect->spec->family()));

  std::vector<PinChange> pins;
  for (Fitting& fitting : fittings.size() > 1 ? std::span(fittings) : std::span<Fitting>{}) {
    const Wiring wiring = wiring_of(fitting, channels);
    channels.remap_for(wiring).apply(opening, pins);
    Hookup hookup{.start = question.start.value_or(info.from_analyser ? Start::idle : Start::power_on),
                  .sample_period = info.sample_period,
                  .unwired = wiring.unwired};
    if (!question.start && info.from_analyser &&
        begins_in_mid_stream(*fitting.glass.spec, pins, wiring.unwired))
      hookup.start = Start::running;
    fitting.glass.misfit = misfit_of(fitting.glass, hookup, pins);
  }
  std::ranges::stable_sort(fittings, {}, [](const Fitting& fitting) { return fitting.glass.misfit; });
  Fitting& best = fittings.front();
  if (best.glass.font_select) best.ties.push_back(fmt::format("FS={:d}", *best.glass.font_select));

  Identity identity{best.glass.spec,
                    best.settings,
                    wiring_of(best, channels),
                    {"worked out from the traffic:" + as_options(best, question)}};
  std::vector<std::string> others;
  for (const Fitting& other : fittings) {
    const std::string& id = other.glass.spec->id;
    if (id != best.glass.spec->id && other.glass.misfit < best.glass.misfit + close_misfit &&
        std::ranges::count(others, id) == 0)
      others.push_back(id);
  }
  if (!others.empty())
    identity.remarks.push_back(
        fmt::format("the glass cannot be seen on the bus; it could also be {}", join_list(others, "or")));
  identity.remarks.insert(identity.remarks.end(), verdict.remarks.begin(), verdict.remarks.end());
  return identity;
}

}  // namespace lcdsim
