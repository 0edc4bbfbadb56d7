// Hosts that the tests of the diagnosis share.

#pragma once

#include "sim/text.hpp"
#include "tests/support/captures.hpp"

namespace lcdsim::testing {

inline const std::string wake_up =
    "bus 4-bit\nnibble cmd 3\nwait 5ms\nnibble cmd 3\nwait 1ms\nnibble cmd 3 2\n";
inline const std::string slowly = "timing setup=2us pulse=2us hold=2us gap=4us\n";
inline const std::string greeting =
    "cmd 0x28 0x0C 0x01 0x06\ndata \"Oven ready\"\ncmd 0xC0\ndata \"180 C\"\n";

inline Capture capture_of(const std::string& module, const std::string& body) {
  return Capture("lcdsim-script 1\nmodule " + module + '\n' + body);
}

inline std::string nameless(std::string csv) {
  std::string names = "Time [ns]";
  for (auto column = std::count(csv.begin(), std::ranges::find(csv, '\n'), ','); column > 0; --column)
    names += fmt::format(",probe{}", column);
  return csv.replace(0, csv.find('\n'), names);
}

/// "rule: problem fix"
inline std::string cause_of(const Report& report) {
  const std::optional<Finding> cause = report.cause_as_finding();
  if (!cause) return "none";
  return fmt::format("{}: {} {}", to_string(cause->rule), cause->explanation.problem, cause->explanation.fix);
}

inline std::string first_row(const Module& module) {
  const std::u32string row = module.text().at(0);
  return to_utf8(row.substr(0, row.find_last_not_of(U' ') + 1));
}

}  // namespace lcdsim::testing
