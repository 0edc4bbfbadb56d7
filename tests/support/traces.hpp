#pragma once

#include <fmt/format.h>

#include "replay/playback.hpp"

namespace lcdsim::testing {

/// A trace read to its end.
struct ReadTrace {
  explicit ReadTrace(const std::string& bytes, const SetupOptions& setup = {.module = "nhd-0440"}) {
    const auto [trace, module] = connect_trace(open_trace(Input::from_memory("trace", bytes)), setup);
    spec = module.spec;
    for (auto batch = trace->read(); !batch.empty(); batch = trace->read()) {
      for (const PinChange& change : batch) {
        if (changes.empty() || change.pins != changes.back().pins) changes.push_back(change);
        end = change.time;
      }
    }
    info = trace->info();
  }

  /// "10:1/0011 " gives, for each change, the time in ns, E1, and DB7 down to DB4.
  std::string strobe_and_nibble() const {
    std::string text;
    for (const auto& [time, pins] : changes) {
      text += fmt::format("{:g}:{}/{}{}{}{} ", to_ns(time), to_char(pins[Pin::e1]), to_char(pins[Pin::db7]),
                          to_char(pins[Pin::db6]), to_char(pins[Pin::db5]), to_char(pins[Pin::db4]));
    }
    return text;
  }

  /// "RS=rs E1=en", for the pins that a signal feeds.
  std::string mapping(PinSet pins = all_pins) const {
    std::vector<std::string> parts;
    for (const Connection& connection : info.connections) {
      if (connection.kind == Connection::Kind::signal && pins.any(connection.pin)) {
        parts.push_back(fmt::format("{}={}", spec->pinout.name_of(connection.pin), connection.text));
      }
    }
    return fmt::format("{}", fmt::join(parts, " "));
  }

  std::shared_ptr<const ModuleSpec> spec;
  TraceInfo info;
  std::vector<PinChange> changes;
  Time end;
};

}  // namespace lcdsim::testing
