#include "diagnosis/assessment.hpp"

#include "diagnosis/cause.hpp"
#include "diagnosis/identify/backpack_search.hpp"

namespace lcdsim {

Assessment::Assessment(const ModuleSpec& spec, std::span<const PinChange> changes, const Hookup& hookup,
                       bool may_join)
    : first_instant(changes.front().time) {
  const Build& build = spec.defaults.build;
  const Opening opening(changes, build.backpack ? 1 << 14 : 1 << 11);
  if (build.backpack && build.backpack->expander != Expander::hc595 && !build.address &&
      hookup.host == Host::recorded) {
    if (const auto guess =
            guess_i2c_backpack(read_i2c(changes, Pin::scl, Pin::sda), build.backpack, std::nullopt))
      address = guess->address;
  }
  wiring = build.backpack
               ? find_backpack_fault(spec, opening)
               : find_wiring_fault(spec, AsWired(spec, opening, hookup.unwired), opening, hookup.unwired);

  // Lost pulses can look like a stuck line, but never like a mend that makes everything sensible.
  if (!wiring || !(wiring->remap || wiring->backpack))
    undersampling = find_undersampling(spec, opening, hookup.unwired, hookup.sample_period);
  if (undersampling) wiring.reset();
  in_mid_stream =
      may_join && begins_in_mid_stream(spec, changes, hookup.unwired) && (!wiring || wiring->remap);
}

std::vector<Finding> Assessment::findings(PinSet moved) const {
  std::vector<Finding> all;
  const auto add = [&](Rule rule, std::string_view cause, const Explanation& explanation) {
    all.push_back({.rule = rule,
                   .severity = usual_severity(rule),
                   .cause = std::string(cause),
                   .count = 1,
                   .first = first_instant,
                   .last = first_instant,
                   .explanation = explanation});
  };
  if (undersampling) add(Rule::capture, sampled_too_slowly, *undersampling);
  if (wiring && !moved.any(wiring->stuck)) add(Rule::wiring, "", wiring->explanation);
  if (in_mid_stream) {
    add(Rule::capture, begun_in_mid_stream,
        {"The capture has sound traffic but no start-up, so it began in mid-stream. The module is assumed to "
         "be set up in the usual way, and blank where the capture does not write.",
         "Capture from power-on or reset to see everything; --start running accepts this, and --start idle "
         "shows a module that was never set up."});
  }
  return all;
}

}  // namespace lcdsim
