#pragma once

#include <string>
#include <vector>

#include "sim/time.hpp"

namespace lcdsim::csv {

/// The lines above a CSV's first row, told apart.
struct Preamble {
  char delimiter = ',';
  std::size_t lines = 0;
  /// "DSView", "sigrok", "WaveForms" or nothing.
  std::string_view writer;
  SamplePeriod stated_period{};
  /// One for each column.
  std::vector<std::string> headings;
  /// The row below the headings, as in "Second,Volt,Volt", if there is one.
  std::vector<std::string> units;
};

/// `lines` are the first of the file `name`. Throws InputError.
Preamble read_preamble(const std::vector<std::string_view>& lines, std::string_view name);

}  // namespace lcdsim::csv
