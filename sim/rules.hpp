#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace lcdsim {

enum class Severity : std::uint8_t { note, warning, error };

enum class Rule : std::uint8_t {
  address_setup,
  address_hold,
  data_setup,
  data_hold,
  pulse_width,
  pulse_gap,
  cycle_time,
  select_setup,
  select_hold,
  reset_pulse,
  edge_time,
  read_access,
  busy,
  busy_marginal,
  power_on_wait,
  bus_contention,
  floating_input,
  read_mismatch,
  init_sequence,
  undefined_command,
  address_range,
  nibble_phase,
  partial_byte,
  dummy_read,
  missing_operand,
  font_width,
  status_not_checked,
  no_reset,
  unused_chip,
  supply_range,
  truncated_trace,
  firmware_crash,
  unsupported,
  rating,
  capture,
  wiring,
  no_acknowledge,
  open_input,
  text_encoding,
  out_of_view,
  uninitialised_ram,
  contrast,
  blank,
};

/// Where a fault lies on the way from the host to the display. An earlier layer can explain a later one.
enum class Layer : std::uint8_t {
  recording,
  wires,
  start_up,
  framing,
  lost_bytes,
  wrong_bytes,
  placing,
  panel,
  nothing_shown,
  /// It does not change the picture.
  none,
};

struct RuleSpec {
  Rule rule;
  std::string_view name;
  /// An error drops to a warning where it rests on an assumed figure.
  Severity severity;
  /// An occurrence may give another.
  Layer layer = Layer::none;
};

std::span<const RuleSpec> all_rules();
std::string_view to_string(Rule rule);
std::string_view to_string(Severity severity);
Severity usual_severity(Rule rule);
Layer usual_layer(Rule rule);

/// Throws InputError that lists the rules.
Rule parse_rule(std::string_view name);

}  // namespace lcdsim
