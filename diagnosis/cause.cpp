#include "diagnosis/cause.hpp"

#include <algorithm>
#include "diagnosis/checks/checks.hpp"

namespace lcdsim {
namespace {

Layer layer_of(const Finding& finding) {
  constexpr std::uint64_t fewest_wrong_commands = 2;
  if (finding.severity == Severity::note ||
      (finding.rule == Rule::undefined_command && finding.count < fewest_wrong_commands))
    return Layer::none;
  return finding.layer;
}

/// Many programs with a right picture have these (an undefined code is only ignored), so they explain only
/// what another finding shows.
bool needs_symptom(const Finding& finding) {
  return finding.rule == Rule::init_sequence || finding.rule == Rule::address_range ||
         finding.rule == Rule::unsupported ||
         (finding.rule == Rule::undefined_command && finding.cause == "code");
}

bool follows(const Finding& finding, const Finding& cause) {
  using enum Rule;
  if (is_independent_of_bytes(finding)) return false;
  if (cause.rule == firmware_crash && finding.last < cause.first) return false;
  const Layer layer = layer_of(cause);
  if (layer <= Layer::wires) return true;
  // Unwritten RAM and a wrong contrast are separate faults, unless bytes went astray.
  if (layer >= Layer::placing)
    return finding.rule == blank || (layer == Layer::placing && finding.rule == uninitialised_ram);
  const bool rests_on_bytes = layer_of(finding) != Layer::none || finding.rule == init_sequence ||
                              finding.rule == undefined_command || finding.rule == address_range ||
                              finding.rule == busy_marginal || finding.rule == read_mismatch ||
                              finding.rule == unused_chip;
  // A slip is noticed only some bytes after it happens.
  return rests_on_bytes && (layer <= Layer::framing || finding.last >= cause.first);
}

}  // namespace

bool is_independent_of_bytes(const Finding& finding) {
  using enum Rule;
  return finding.rule == rating || finding.rule == supply_range || finding.rule == truncated_trace ||
         finding.rule == capture || finding.rule == firmware_crash ||
         (finding.rule == contrast && finding.cause == low_supply);
}

bool is_symptom(const Finding& finding) {
  return layer_of(finding) != Layer::none && !needs_symptom(finding);
}

std::optional<Cause> find_cause(std::span<const Finding> findings) {
  const auto rank = [&](const Finding& finding) {
    const bool is_borne_out =
        !needs_symptom(finding) || std::ranges::any_of(findings, [&](const Finding& other) {
          return is_symptom(other) && follows(other, finding) &&
                 (finding.rule != Rule::address_range || other.rule == Rule::uninitialised_ram);
        });
    return std::pair(is_borne_out ? layer_of(finding) : Layer::none, finding.first);
  };
  const auto best = std::ranges::min_element(findings, {}, rank);
  if (best == findings.end() || rank(*best).first == Layer::none) return std::nullopt;
  Cause cause{static_cast<std::size_t>(best - findings.begin()), {}};
  for (std::size_t index = 0; index < findings.size(); ++index) {
    if (index != cause.finding && follows(findings[index], *best)) cause.consequences.push_back(index);
  }
  return cause;
}

}  // namespace lcdsim
