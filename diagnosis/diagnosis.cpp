#include "diagnosis/diagnosis.hpp"

#include "diagnosis/conclude.hpp"
#include "diagnosis/detect/opcode_prior.hpp"
#include "diagnosis/downgrade.hpp"
#include "diagnosis/proof/missing_command.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// Without the glitches, and with `fault` fixed.
WhatIf replay_without(const WiringFault& fault, const Assessment& assessment, const Module& module,
                      std::span<const PinChange> first_changes) {
  BusSetup bus = module.bus_setup();
  if (fault.can_be_replayed() && assessment.fixed_in_mid_stream != assessment.in_mid_stream)
    bus.start = assessment.fixed_in_mid_stream ? Start::running : Start::idle;
  const std::vector<PinChange> changes = fault.fixed(without(assessment.glitches, first_changes));
  return WhatIf(Module(module.spec(), fault.fixed(module.settings()), bus, changes), fault.remap,
                assessment.glitches);
}

std::optional<WhatIf::Result> result_of(const std::optional<WhatIf>& replay, const Module& module,
                                        const Circumstances& circumstances) {
  if (!replay) return std::nullopt;
  WhatIf::Result result = replay->result(module.now(), circumstances.ending);
  downgrade_findings(result.findings, result.module, circumstances.panel_is_guessed);
  return result;
}

/// What a wrong wire can bring about.
bool is_harm(const Finding& finding) {
  return finding.severity > Severity::note && !is_independent_of_bytes(finding) &&
         finding.rule != Rule::busy_marginal && finding.rule != Rule::read_mismatch;
}

std::uint64_t occurrences_of_harm(std::span<const Finding> findings) {
  std::uint64_t count = 0;
  for (const Finding& finding : findings) count += is_harm(finding) ? finding.count : 0;
  return count;
}

bool loses_bytes(std::span<const Finding> findings) {
  return std::ranges::any_of(findings, [](const Finding& finding) {
    return is_symptom(finding) && finding.layer <= Layer::wrong_bytes;
  });
}

bool is_lack_of_picture(const Finding& finding) {
  return finding.rule == Rule::blank || finding.rule == Rule::uninitialised_ram;
}

bool is_proved(const WiringFault& fault, std::span<const Finding> findings,
               const std::optional<WhatIf::Result>& fixed, bool may_be_missed) {
  if (fault.proof == Proof::signals) return true;
  if (fault.proof == Proof::symptom) {
    return std::ranges::any_of(findings, [&](const Finding& finding) {
      // Some hosts send 0x00 as a command that does nothing.
      const bool is_wrong_code =
          finding.rule == Rule::undefined_command && finding.cycle && finding.cycle->value != 0;
      return (is_symptom(finding) || is_wrong_code) && !(may_be_missed && is_lack_of_picture(finding));
    });
  }
  if (!fixed || !shows_anything(fixed->module)) return false;
  // The driver may have a slip of its own, which no fix of the wiring removes.
  if (loses_bytes(fixed->findings))
    return occurrences_of_harm(fixed->findings) * 10 < occurrences_of_harm(findings);
  return std::ranges::count_if(fixed->findings, is_harm) < std::ranges::count_if(findings, is_harm);
}

Explanation explain(const Glitches& glitches, const Pinout& pinout) {
  return {
      fmt::format(
          "There are glitches of one sample ({}) on {}, as from ringing or crosstalk. They may be on the "
          "wires, or only at the probes.",
          brief(std::chrono::round<Duration>(glitches.period)), pinout.names_of(glitches.lines)),
      "If the display shows this too, shorten the wires or put about 100 ohms in series at the host. If not, "
      "shorten the probes' ground lead."};
}

std::string name_of_byte(Cycle cycle, const Vocabulary& vocabulary) {
  if (is_read(cycle.transfer)) return "a read";
  if (is_data(cycle.transfer)) return fmt::format("the data byte 0x{:02X}", cycle.value);
  cycle.outcome = Outcome::executed;
  return fmt::format("the command \"{}\"", vocabulary.describe(cycle));
}

/// "1.52 ms after Clear or Home", for each wait that was too short.
std::vector<std::string> waits_needed(const Module& module, Hertz fosc) {
  std::vector<std::string> waits;
  for (const Wait& wait : module.waits()) {
    if (!module.bus().checker.sampling().provably_shorter(wait.shortest, wait.required)) continue;
    waits.push_back(
        fmt::format("{} after {}", brief(scale(wait.required, module.settings().fosc / fosc)), wait.after));
  }
  return waits;
}

/// Says what was lost, and gives every wait that was too short.
Explanation explain_losses(const Finding& finding, std::span<const Cycle> losses, const Module& module) {
  const ModuleSpec& spec = module.spec();
  const auto switches_on = std::ranges::find_if(losses, [&](const Cycle& cycle) {
    return cycle.transfer == Transfer::command &&
           prior_of(spec.family()).commands[cycle.value].role == Role::display_on;
  });
  const std::string named =
      name_of_byte(switches_on == losses.end() ? losses.front() : *switches_on, spec.vocabulary);
  Explanation explanation{losses.size() == 1
                              ? fmt::format("The chip lost {}. {}", named, finding.explanation.problem)
                              : fmt::format("The chip lost several bytes, among them {}. The first time: {}",
                                            named, finding.explanation.problem),
                          finding.explanation.fix};
  const Hertz fosc = module.settings().fosc;
  const std::vector<std::string> waits = waits_needed(module, fosc);
  const bool is_busy = finding.rule == Rule::busy;
  if (waits.size() <= (is_busy ? 1 : 0)) return explanation;
  explanation.fix =
      fmt::format("{}Wait at least {}.", is_busy ? "" : explanation.fix + " ", join_list(waits, "and"));
  if (const Hertz slowest = spec.slowest_fosc.value_or(fosc); slowest < fosc) {
    explanation.fix += fmt::format(" A slow oscillator ({}) needs {}.", to_string(slowest),
                                   join_list(waits_needed(module, slowest), "and"));
  }
  return explanation;
}

}  // namespace

Diagnosis::Diagnosis(Assessment assessment, const Module& module, std::span<const PinChange> first_changes)
    : assessment_(std::move(assessment)),
      start_(module.now()),
      period_(module.bus_setup().sample_period),
      previous_(first_changes.front()),
      waits_(module) {
  if (assessment_.fault && assessment_.fault->can_be_replayed())
    without_fault_ = replay_without(*assessment_.fault, assessment_, module, first_changes);
  if (assessment_.glitches.any()) without_glitches_ = replay_without({}, assessment_, module, first_changes);
}

void Diagnosis::configure(const Module& module) {
  waits_.configure(module);
  if (without_fault_) without_fault_->configure(module.settings());
  if (without_glitches_) without_glitches_->configure(module.settings());
}

void Diagnosis::follow_assessment(std::span<const PinChange> changes) {
  if (without_fault_) without_fault_->follow(changes);
  if (without_glitches_) without_glitches_->follow(changes);
  for (const PinChange& change : changes) {
    if (assessment_.fault && assessment_.fault->is_disproved_by(previous_, change, period_)) {
      assessment_.fault.reset();
      without_fault_.reset();
    }
    previous_ = change;
  }
}

/// Returns whether a fault was proved.
bool Diagnosis::judge_wires(Result& result, const Module& module, const Circumstances& circumstances) const {
  const std::optional<WiringFault>& fault = assessment_.fault;
  // The last levels hold for good.
  if (!fault || fault->is_disproved_by(previous_, {previous_.time + 1s}, period_)) return false;
  const auto fixed = result_of(without_fault_, module, circumstances);
  // The fix also removes the glitches, so it is compared with a run that has none.
  const auto clean = result_of(without_glitches_, module, circumstances);
  if (is_proved(*fault, clean ? clean->findings : result.findings, fixed,
                why_picture_may_be_missed(module, circumstances).has_value())) {
    result.findings.push_back({.rule = Rule::wiring, .first = start_, .explanation = fault->explanation});
    if (fixed) result.fixed = Fixed{"With the wiring fixed", fixed->module};
    return true;
  }
  if (circumstances.from_analyser && (!fixed || shows_anything(fixed->module)))
    result.suggestions.push_back("There is no proof, but if the picture is wrong, check for this: " +
                                 fault->explanation.problem);
  return false;
}

void Diagnosis::judge_glitches(Result& result, const Module& module,
                               const Circumstances& circumstances) const {
  const auto clean = result_of(without_glitches_, module, circumstances);
  if (!clean) return;
  const std::uint64_t harm = occurrences_of_harm(result.findings);
  const std::uint64_t harm_left = occurrences_of_harm(clean->findings);
  const bool fixes_picture =
      (harm_left <= harm || (!shows_anything(module) && !loses_bytes(clean->findings))) &&
      shows_anything(clean->module) && clean->module.dots() != module.dots();
  if (!fixes_picture && harm_left >= harm) return;
  const bool explains = fixes_picture || std::ranges::any_of(result.findings, [&](const Finding& finding) {
                          return loses_bytes({&finding, 1}) &&
                                 std::ranges::count(clean->findings, finding.rule, &Finding::rule) == 0;
                        });
  result.findings.push_back({.rule = Rule::capture,
                             .layer = explains ? Layer::wires : Layer::none,
                             .cause = "glitch",
                             .first = assessment_.glitches.first,
                             .explanation = explain(assessment_.glitches, module.spec().pinout)});
  if (fixes_picture) result.fixed = Fixed{"Without the glitches", clean->module};
}

// Lost bytes rank high as a cause if waiting fixes the picture. If waiting gives the same one, they are no
// cause.
std::optional<Fixed> Diagnosis::judge_lost_bytes(std::vector<Finding>& findings, const Module& module,
                                                 Ending ending) const {
  const std::optional<WhatIf>& replay = waits_.replay();
  if (!replay) return std::nullopt;
  WhatIf::Result waited = replay->result(module.now(), ending);
  std::erase_if(waited.findings, [](const Finding& finding) { return is_early_access(finding.rule); });
  const bool is_same = waited.module.dots() == module.dots();
  const bool shows = shows_anything(waited.module);
  const bool fixes =
      shows && !is_same && std::ranges::count(waited.findings, Layer::framing, &Finding::layer) == 0;
  for (Finding& finding : findings) {
    if (is_early_access(finding.rule))
      finding.layer = fixes ? Layer::start_up : is_same && shows ? Layer::none : Layer::lost_bytes;
  }
  return fixes ? std::optional(Fixed{"With long enough waits", waited.module}) : std::nullopt;
}

// A start-up brings the chip back in step, whatever came before it.
void Diagnosis::discount_early_slips(std::vector<Finding>& findings) const {
  using enum Rule;
  for (Finding& finding : findings) {
    const bool is_slip = finding.rule == nibble_phase || finding.rule == floating_input ||
                         finding.rule == bus_contention || finding.rule == partial_byte ||
                         finding.rule == undefined_command;
    if (is_slip && finding.last < drawing_.first_stored()) finding.layer = Layer::none;
  }
}

// A host that shows a picture and then takes it away has meant to, unless bytes went astray.
void Diagnosis::discount_meant_blank(std::vector<Finding>& findings) const {
  const auto blank = std::ranges::find(findings, Rule::blank, &Finding::rule);
  if (blank == findings.end() || drawing_.shown_until() == never || loses_bytes(findings)) return;
  blank->layer = Layer::none;
  blank->explanation.fix = fmt::format(
      "None is needed if that was meant: the picture was on show at {}, and the host has drawn nothing "
      "since.",
      brief(drawing_.shown_until()));
}

std::optional<std::string> Diagnosis::why_picture_may_be_missed(const Module& module,
                                                                const Circumstances& circumstances) const {
  const std::vector<ChipCondition> chips = module.board().conditions();
  if (assessment_.in_mid_stream && drawing_.cleared_chips() < std::ssize(chips) &&
      std::ranges::any_of(chips, &ChipCondition::display_on) &&
      std::ranges::none_of(chips, &ChipCondition::has_content))
    return "The capture began in mid-stream, so the display may still show what was drawn before it.";
  const GlassSpec& glass = module.spec().glass;
  // A character display clears itself, so its picture is whole with the first character. A graphic one may
  // have a second layer to clear, or use only six bits of a byte.
  const int whole_picture = module.spec().description->runs.empty() ? 2 * glass.width * glass.height / 8 : 1;
  if (circumstances.from_analyser && circumstances.ending == Ending::interrupted &&
      module.bus().traffic.has_meant_writes() && drawing_.stored_bytes() < whole_picture)
    return "The capture ends while the host may still be sending, so the picture may only be unfinished.";
  return std::nullopt;
}

Diagnosis::Result Diagnosis::judge(std::vector<Finding> findings, const Module& module,
                                   const Circumstances& circumstances) const {
  Result result{std::move(findings)};
  std::ranges::copy(assessment_.findings, std::back_inserter(result.findings));
  downgrade_findings(result.findings, module, circumstances.panel_is_guessed);
  if (!judge_wires(result, module, circumstances)) judge_glitches(result, module, circumstances);
  const std::optional<Fixed> after_waiting = judge_lost_bytes(result.findings, module, circumstances.ending);
  const bool ends_well = std::ranges::none_of(result.findings, [](const Finding& finding) {
    return is_symptom(finding) && finding.layer >= Layer::placing;
  });
  if (ends_well) discount_early_slips(result.findings);
  discount_meant_blank(result.findings);
  sort_by_severity(result.findings);

  result.cause = find_cause(result.findings);
  const Finding* cause = result.cause ? &result.findings[result.cause->finding] : nullptr;
  const auto doubt = why_picture_may_be_missed(module, circumstances);
  if (cause != nullptr && is_lack_of_picture(*cause) && doubt) {
    result.cause.reset();
    result.suggestions.push_back(*doubt);
  } else if (!result.cause) {
    add_suggestions(result.suggestions, module, result.findings, circumstances);
  }
  if (!result.cause || cause->layer != Layer::wires) result.fixed.reset();
  if (!result.cause) return result;

  if (const std::span<const Cycle> losses = waits_.losses(cause->rule); !losses.empty()) {
    result.cause->explanation = explain_losses(*cause, losses, module);
    result.fixed = after_waiting;
  } else if (const auto missing =
                 drawing_.stored_bytes() > 0 ? find_missing_command(module, *cause) : std::nullopt) {
    result.fixed = Fixed{fmt::format("With the command 0x{:02X}{}", missing->code,
                                     module.spec().chip_count > 1 ? " to each chip" : ""),
                         missing->module};
  }
  return result;
}

}  // namespace lcdsim
