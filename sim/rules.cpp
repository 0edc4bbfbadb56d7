#include "sim/rules.hpp"

#include <algorithm>
#include <array>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

using enum Severity;

constexpr auto rules = std::to_array<RuleSpec>({
    {Rule::address_setup, "address-setup", error},
    {Rule::address_hold, "address-hold", error},
    {Rule::data_setup, "data-setup", error},
    {Rule::data_hold, "data-hold", error},
    {Rule::pulse_width, "pulse-width", error},
    {Rule::pulse_gap, "pulse-gap", error},
    {Rule::cycle_time, "cycle-time", error},
    {Rule::select_setup, "select-setup", error},
    {Rule::select_hold, "select-hold", error},
    {Rule::reset_pulse, "reset-pulse", error},
    {Rule::edge_time, "edge-time", error},
    {Rule::read_access, "read-access", error, Layer::lost_bytes},
    {Rule::busy, "busy", error, Layer::lost_bytes},
    {Rule::busy_marginal, "busy-marginal", warning},
    {Rule::power_on_wait, "power-on-wait", error, Layer::start_up},
    {Rule::bus_contention, "bus-contention", error, Layer::lost_bytes},
    {Rule::floating_input, "floating-input", error, Layer::start_up},
    {Rule::read_mismatch, "read-mismatch", warning},
    {Rule::init_sequence, "init-sequence", warning},
    {Rule::undefined_command, "undefined-command", warning},
    {Rule::address_range, "address-range", warning},
    {Rule::nibble_phase, "nibble-phase", warning, Layer::framing},
    {Rule::partial_byte, "partial-byte", warning, Layer::framing},
    {Rule::dummy_read, "dummy-read", warning, Layer::wrong_bytes},
    {Rule::missing_operand, "missing-operand", warning, Layer::wrong_bytes},
    {Rule::font_width, "font-width", warning, Layer::placing},
    {Rule::status_not_checked, "status-not-checked", note},
    {Rule::no_reset, "no-reset", note},
    {Rule::unused_chip, "unused-chip", note},
    {Rule::supply_range, "supply-range", note},
    {Rule::truncated_trace, "truncated-trace", warning},
    {Rule::firmware_crash, "firmware-crash", error, Layer::wires},
    {Rule::unsupported, "unsupported", warning, Layer::wires},
    {Rule::rating, "rating", warning},
    {Rule::capture, "capture", warning, Layer::start_up},
    {Rule::wiring, "wiring", warning, Layer::wires},
    {Rule::no_acknowledge, "no-acknowledge", warning},
    {Rule::open_input, "open-input", note},
    {Rule::text_encoding, "text-encoding", warning, Layer::placing},
    {Rule::out_of_view, "out-of-view", warning, Layer::placing},
    {Rule::uninitialised_ram, "uninitialised-ram", warning, Layer::panel},
    {Rule::contrast, "contrast", warning, Layer::panel},
    {Rule::blank, "blank", warning, Layer::nothing_shown},
});
static_assert(std::ranges::is_sorted(rules, {}, &RuleSpec::rule) &&
              rules.size() == static_cast<std::size_t>(Rule::blank) + 1);

}  // namespace

std::span<const RuleSpec> all_rules() { return rules; }

std::string_view to_string(Rule rule) { return rules[static_cast<std::size_t>(rule)].name; }

Severity usual_severity(Rule rule) { return rules[static_cast<std::size_t>(rule)].severity; }

Layer usual_layer(Rule rule) { return rules[static_cast<std::size_t>(rule)].layer; }

std::string_view to_string(Severity severity) {
  return severity == error ? "error" : severity == warning ? "warning" : "note";
}

Rule parse_rule(std::string_view name) {
  std::vector<std::string> names;
  for (const RuleSpec& spec : rules) {
    if (spec.name == name) return spec.rule;
    names.emplace_back(spec.name);
  }
  refuse("there is no rule {}; the rules are {}", quote(name), join_list(names, "and"));
}

}  // namespace lcdsim
