#include "diagnosis/cause.hpp"

#include <algorithm>

namespace lcdsim {
namespace {

/// How near the start of the way from host to glass a finding lies. What is nearer explains what is further.
enum class Depth : std::uint8_t {
  recording,
  wires,
  start_up,
  framing,
  lost_bytes,
  wrong_bytes,
  placing,
  glass,
  nothing_shown,
  none
};

Depth depth_of(const Finding& finding) {
  using enum Rule;
  if (finding.severity == Severity::note) return Depth::none;
  switch (finding.rule) {
    case capture:
      return finding.cause == sampled_too_slowly    ? Depth::recording
             : finding.cause == begun_in_mid_stream ? Depth::none
                                                    : Depth::start_up;
    case firmware_crash:
    case unsupported:
    case wiring: return Depth::wires;
    case no_acknowledge: return finding.cause == "display" ? Depth::wires : Depth::none;
    case power_on_wait:
    case floating_input: return Depth::start_up;
    // A whole strobe lost at start-up is what puts the nibbles out of step.
    case busy:
      return finding.cycle && finding.cycle->outcome == Outcome::too_early ? Depth::start_up
                                                                           : Depth::lost_bytes;
    case init_sequence: return finding.cause == "bus width" ? Depth::lost_bytes : Depth::none;
    case nibble_phase:
    case partial_byte: return Depth::framing;
    case bus_contention:
    case read_access: return Depth::lost_bytes;
    case undefined_command:
      return finding.cause == "code" && finding.count >= 4 ? Depth::wrong_bytes : Depth::none;
    case missing_operand:
    case dummy_read: return Depth::wrong_bytes;
    case font_width:
    case out_of_view: return Depth::placing;
    case contrast:
    case uninitialised_ram: return Depth::glass;
    case blank: return Depth::nothing_shown;
    default: return Depth::none;
  }
}

bool follows(const Finding& finding, const Finding& cause) {
  using enum Rule;
  if (is_independent_of_bytes(finding)) return false;
  const Depth depth = depth_of(cause);
  if (depth <= Depth::wires) return true;
  // Unwritten RAM and a wrong contrast are separate faults, unless bytes went astray.
  if (depth >= Depth::placing)
    return finding.rule == blank || (depth == Depth::placing && finding.rule == uninitialised_ram);
  const bool rests_on_bytes = depth_of(finding) != Depth::none || finding.rule == init_sequence ||
                              finding.rule == undefined_command || finding.rule == address_range ||
                              finding.rule == busy_marginal || finding.rule == read_mismatch ||
                              finding.rule == unused_chip;
  // A slip is noticed only some bytes after it happens.
  return rests_on_bytes && (depth == Depth::framing || finding.last >= cause.first);
}

}  // namespace

bool is_independent_of_bytes(const Finding& finding) {
  using enum Rule;
  return finding.rule == rating || finding.rule == supply_range || finding.rule == truncated_trace ||
         finding.rule == capture || finding.rule == firmware_crash;
}

std::optional<Cause> find_cause(std::span<const Finding> findings) {
  const auto rank = [](const Finding& finding) { return std::pair(depth_of(finding), finding.first); };
  const auto best = std::ranges::min_element(findings, {}, rank);
  if (best == findings.end() || depth_of(*best) == Depth::none) return std::nullopt;
  Cause cause{static_cast<std::size_t>(best - findings.begin()), {}};
  for (std::size_t index = 0; index < findings.size(); ++index) {
    if (index != cause.finding && follows(findings[index], *best)) cause.consequences.push_back(index);
  }
  return cause;
}

}  // namespace lcdsim
