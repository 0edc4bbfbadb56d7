// What the terminal's report and the HTML one both say, in plain text.

#pragma once

#include "engine/report.hpp"

namespace lcdsim {

/// "VCD on the nhd-0440, from power-on to 5 ms"
std::string run_summary(const Report& report);
/// "1 error; the display is blank"
std::string outcome_summary(const Report& report);

/// The indexes of the findings that are neither the cause nor among its consequences.
std::vector<std::size_t> other_findings(const Report& report);

/// A pin's signal, or its level and what that means.
std::string connection_text(const Connection& connection);

inline const std::vector<std::string> timing_headings{"Limit",  "Rule",    "Required", "Worst",
                                                      "Margin", "Checked", "Verdict"};
/// Under those headings.
std::vector<std::string> timing_cells(const TimingRow& row);

struct MarginRow {
  std::vector<std::string> cells;
  Verdict verdict;
  /// It is broken, or nearly.
  bool is_notable;
  /// It is of a busy time, and not of the bus's table.
  bool is_wait = false;
};
std::vector<MarginRow> margin_rows(const Module& module);

}  // namespace lcdsim
