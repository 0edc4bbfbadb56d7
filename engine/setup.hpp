#pragma once

#include "devices/device.hpp"
#include "devices/line_set.hpp"
#include "diagnosis/assessment.hpp"
#include "traces/source.hpp"

namespace lcdsim {

/// Joins one of a running program's lines to a pin of the module. Line n is bit n % 8 of port n / 8.
struct HostWire {
  Pin pin;
  std::size_t line;
  bool inverted;
};

/// A backpack's port bits are the lines after the host's.
inline constexpr std::size_t first_spare_line = most_host_lines;

/// All that a simulation starts from, as `resolve` has worked it out.
struct Setup {
  /// Built for `settings`.
  std::shared_ptr<const ModuleSpec> spec;
  Settings settings;
  /// Each "NAME=VALUE" that leads from the module's defaults to `settings`.
  std::vector<std::string> assignments;
  BusSetup bus;
  bool module_is_detected = false;
  bool start_is_given = false;

  /// From a file's lines to the pins, unless the lines are the pins already.
  std::optional<Remap> remap;
  /// For a running program.
  std::vector<HostWire> wires;
  bool wires_are_detected = false;
  /// The program drove no display, so this one is only there for the report.
  bool is_stand_in = false;
  std::vector<PartSpec> parts;
  Volts host_supply;
  /// Where each pin's level comes from, and what the user should know of how that was chosen.
  std::vector<Connection> connections;
  std::vector<std::string> remarks;

  /// The pins at the first instant. More changes may follow, in which a module finds a running host's bytes.
  std::vector<PinChange> first_changes;
  Assessment assessment;

  /// "PIN=SIGNAL" for each wired pin, or "PIN=0" for each tied one.
  std::vector<std::string> assignments_of(Connection::Kind kind) const {
    std::vector<std::string> all;
    for (const Connection& each : connections) {
      if (each.kind != kind) continue;
      all.push_back(
          fmt::format("{}={}", spec->pinout.name_of(each.pin),
                      kind == Connection::Kind::signal ? each.text : std::string(1, to_char(each.level))));
    }
    return all;
  }

  /// What a recording must say, to be replayed with this module.
  SourceHints hints() const {
    SourceHints result{.module = spec->id,
                       .description = spec->is_custom ? spec->description->text : "",
                       .live = bus.host == Host::live};
    for (const std::string& assignment : assignments) result.settings.push_back({assignment, ""});
    if (start_is_given || result.live) result.start = bus.start;
    return result;
  }
};

}  // namespace lcdsim
