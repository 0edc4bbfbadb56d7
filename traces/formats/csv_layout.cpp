#include "traces/formats/csv_layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"
#include "traces/formats/csv_cells.hpp"
#include "traces/limits.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim::csv {
namespace {

using Cells = std::vector<std::string_view>;

struct TimeUnit {
  std::string_view symbol;
  std::string_view word;
  int exponent;
};
constexpr std::array<TimeUnit, 5> time_units{{{"s", "seconds", 12},
                                              {"ms", "milliseconds", 9},
                                              {"us", "microseconds", 6},
                                              {"ns", "nanoseconds", 3},
                                              {"ps", "picoseconds", 0}}};

bool is_number(std::string_view cell) { return parse_decimal(cell) || parse_value(cell, 10); }

/// A heading's letters and digits, with u for the micro sign.
std::string plain_heading(std::string heading) {
  for (const std::string_view micro : {"µ", "μ"}) {
    if (const auto at = heading.find(micro); at != std::string::npos) heading.replace(at, micro.size(), "u");
  }
  return compact_name(heading);
}

/// "ms,-,-" below a header.
bool is_units_row(const Cells& cells) {
  return !cells.empty() && std::ranges::all_of(cells, [](std::string_view cell) {
    return cell.find_first_not_of("-[]()") == std::string_view::npos ||
           std::ranges::count(time_units, plain_heading(std::string(cell)), &TimeUnit::symbol) > 0;
  });
}

/// A row starts with a number, and holds mostly numbers. A title or a header does not.
bool is_row(const Cells& cells) {
  const auto first = std::ranges::find_if_not(cells, &std::string_view::empty);
  if (cells.end() - first < 2) return false;
  if (!is_number(*first)) {
    // A row with a damaged time. Channels may be called 0 and 1, but no two of them alike.
    return cells.end() - first > 3 && std::all_of(first + 1, cells.end(), [](std::string_view cell) {
             return cell == "0" || cell == "1";
           });
  }
  const auto numbers = std::count_if(
      first, cells.end(), [](std::string_view cell) { return is_number(cell) || parse_value(cell, 16); });
  return 2 * numbers > cells.end() - first;
}

/// The text after `label` and a colon, without what a spreadsheet adds around it.
std::optional<std::string> comment_value(std::string_view line, std::string_view label) {
  const auto at = lower_case(line).find(label);
  const auto colon = at == std::string::npos ? at : line.find(':', at);
  if (colon == std::string::npos) return std::nullopt;
  std::string value(line.substr(colon + 1));
  std::erase(value, '"');
  std::ranges::replace_if(
      value, [](char c) { return c == ';' || c == '\t' || c == '|'; }, ',');
  value.erase(value.find_last_not_of(", ") + 1);
  return value;
}

class LayoutReader {
 public:
  LayoutReader(std::string_view head, SignalList& signals, TraceInfo& info)
      : lines_(lines_of(head)), signals_(signals), info_(info) {}

  Layout read() {
    find_first_row();
    find_names();
    layout_.columns = names_.size();
    layout_.radices.assign(names_.size(), 10);
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (!layout_.time_column && take_time_column(column)) continue;
      if (!names_[column].empty()) declare(column);
    }
    info_.format = writer_.empty() ? "CSV" : fmt::format("CSV ({})", writer_);
    return layout_;
  }

 private:
  std::string place(std::size_t line) const { return fmt::format("{}:{}", info_.name, line + 1); }

  void find_first_row() {
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      for (const char delimiter : {'\t', ';', '|', ','}) {
        split_cells(lines_[line], delimiter, first_row_);
        // sigrok's channels may be called 0, 1, 2 and so on.
        if (!is_row(first_row_) || (line > 0 && std::ranges::equal(first_row_, channel_names_))) continue;
        if (first_row_.size() > limits::csv_columns)
          refuse("{}: more than the limit of {} columns", place(line), limits::csv_columns);
        layout_.delimiter = delimiter;
        layout_.preamble_lines = line;
        return;
      }
      at_place(place(line), [&] { read_comment(lines_[line]); });
    }
    refuse(
        "{}: not a trace that lcdsim knows: no VCD declarations, no sigrok session, no 'lcdsim-script 1' "
        "line, and no CSV rows of numbers. It begins with {}",
        place(0), quote(lines_.empty() ? "" : lines_[0]));
  }

  void read_comment(std::string_view line) {
    const std::string lower = lower_case(line);
    for (const std::string_view writer : {"DSView", "sigrok", "WaveForms"}) {
      if (writer_.empty() && lower.find(lower_case(writer)) != std::string::npos) writer_ = writer;
    }
    layout_.from_sigrok = writer_ == "sigrok";
    for (const std::string_view label : {"samplerate", "sample rate"}) {
      if (auto rate = comment_value(line, label)) {
        rate->erase(0, rate->find_first_not_of(", "));
        std::ranges::replace(*rate, ',', '.');
        if (!rate->empty() && rate->front() <= '9' && *rate != "0 Hz")
          info_.sample_period = sample_period_at(parse_hertz(*rate));
      }
    }
    if (const auto names = comment_value(line, "channels (")) {
      const auto pieces = split(*names, ',');
      channel_names_.assign(pieces.begin(), pieces.end());
    }
  }

  void find_names() {
    Cells cells;
    for (std::size_t line = layout_.preamble_lines; line-- > 0 && names_.empty();) {
      split_cells(lines_[line], layout_.delimiter, cells);
      if (is_units_row(cells)) {
        units_ = cells;
      } else if (!is_comment(lines_[line]) && cells.size() >= first_row_.size()) {
        names_.assign(cells.begin(), cells.end());
      }
    }
    // sigrok heads its columns with "logic" or not at all, and names the channels in a comment.
    const bool unnamed = names_.empty() || std::ranges::count(names_, "logic") > 1;
    const std::size_t count = names_.empty() ? first_row_.size() : names_.size();
    if (unnamed && count >= channel_names_.size() && count <= channel_names_.size() + 1) {
      names_.resize(count - channel_names_.size(), "time");
      names_.insert(names_.end(), channel_names_.begin(), channel_names_.end());
    }
    if (names_.empty() || names_.size() > limits::csv_columns) {
      refuse("{}: no header above this row names its {} columns", place(layout_.preamble_lines),
             first_row_.size());
    }
  }

  bool take_time_column(std::size_t column) {
    std::string name = plain_heading(names_[column]);
    if (name == "time" || name == "timestamp" || name == "t") {
      layout_.time_exponent = unstated_time_exponent();
      if (column < units_.size()) name += plain_heading(std::string(units_[column]));
    }
    for (const TimeUnit& unit : time_units) {
      for (const std::string_view stem : {"time", "timestamp", "t"}) {
        if (name == unit.word || name == fmt::format("{}{}", stem, unit.symbol) ||
            name == fmt::format("{}{}", stem, unit.word)) {
          layout_.time_exponent = unit.exponent;
        }
      }
    }
    if (layout_.time_exponent || name == "samples" || name == "sample") layout_.time_column = column;
    return layout_.time_column.has_value();
  }

  /// sigrok takes the largest unit that is no longer than a sample. Everyone else means seconds.
  int unstated_time_exponent() const {
    if (!layout_.from_sigrok || info_.sample_period == SamplePeriod{}) return 12;
    return std::min(12, static_cast<int>(std::log10(info_.sample_period.count()) + 1e-9) / 3 * 3);
  }

  void declare(std::size_t column) {
    Signal signal{.name = names_[column].substr(0, limits::name_bytes),
                  .channel = column,
                  .width = 0,
                  .open_ended = true};
    bool packed = false;
    for (const auto& [suffix, radix] : {std::pair{"[hex]", 16}, {"[dec]", 10}, {"[bin]", 2}}) {
      if (!lower_case(signal.name).ends_with(suffix)) continue;
      signal.name = std::string(trim(std::string_view(signal.name).substr(0, signal.name.size() - 5)));
      layout_.radices[column] = radix;
      packed = true;
    }
    signal.take_range_from_name();
    if (!signal.indexed) {
      signal.width = packed ? 64 : guess_width(column);
      signal.take_range_from_name();
    }
    signals_.signals.push_back(signal);
  }

  /// A bus is one column of numbers, whose width only the numbers show.
  int guess_width(std::size_t column) const {
    const auto readings = readings_of(names_[column]);
    if (std::ranges::none_of(
            readings, [](const NameReading& reading) { return guess_data_bus(reading.stem).has_value(); }))
      return 1;
    std::uint64_t bits = 0;
    Cells cells;
    for (std::size_t line = layout_.preamble_lines; line < lines_.size(); ++line) {
      split_cells(lines_[line], layout_.delimiter, cells);
      if (column < cells.size()) bits |= parse_value(cells[column], 10).value_or(Value{}).bits;
    }
    if (bits <= 1 && readings.front().stem == "di") return 1;
    return bits > 0xFF ? 64 : bits > 0xF || bits <= 1 ? 8 : 4;
  }

  std::vector<std::string_view> lines_;
  SignalList& signals_;
  TraceInfo& info_;
  Layout layout_;
  Cells first_row_;
  Cells units_;
  std::vector<std::string> names_;
  std::vector<std::string> channel_names_;
  std::string_view writer_;
};

}  // namespace

Layout read_layout(std::string_view head, SignalList& signals, TraceInfo& info) {
  return LayoutReader(head, signals, info).read();
}

}  // namespace lcdsim::csv
