#pragma once

#include "traces/trace.hpp"

namespace lcdsim::csv {

/// What the top of a CSV says about its rows.
struct Layout {
  char delimiter = ',';
  /// Lines above the first row.
  std::size_t preamble_lines = 0;
  std::size_t columns = 0;
  std::optional<std::size_t> time_column;
  /// A unit of the time column is 10^this picoseconds; nothing if it counts samples.
  std::optional<int> time_exponent;
  /// Each column's number base.
  std::vector<int> radices;
  bool from_sigrok = false;
};

/// Works out the layout from the file's first bytes. A signal's channel is its column. Throws InputError.
Layout read_layout(std::string_view head, SignalList& signals, TraceInfo& info);

}  // namespace lcdsim::csv
