#include "traces/formats/csv.hpp"

#include <algorithm>
#include <cmath>

#include "sim/text.hpp"
#include "sim/units.hpp"
#include "traces/formats/csv_cells.hpp"
#include "traces/formats/csv_layout.hpp"
#include "traces/formats/recording.hpp"
#include "traces/io/text_reader.hpp"
#include "traces/limits.hpp"

namespace lcdsim {
namespace {

class CsvReader final : public Recording {
 public:
  explicit CsvReader(Input input)
      : Recording(std::move(input)),
        layout_(csv::read_layout(input_.head(limits::token_bytes), signals_, info_)),
        text_(input_) {
    info_.from_analyser = true;
    stated_period_ = info_.sample_period;
    if (layout_.time_exponent) time_quantum_ = 1s;
    for (std::size_t line = 0; line < layout_.preamble_lines; ++line) text_.line();
  }

 private:
  struct Column {
    const Signal* signal;
    int width;
    std::vector<Tap> taps;
  };
  /// Why a row is wrong, if it is.
  using Fault = std::optional<std::string>;

  void use(const Wiring& wiring) override {
    if (!layout_.time_exponent && info_.sample_period == SamplePeriod{}) {
      refuse("{}: the file has neither a time column nor a sample rate; give the period with --resolution",
             info_.name);
    }
    pins_ = wiring.initial;
    for (const Tap& tap : wiring.taps) {
      auto column = std::ranges::find(columns_, tap.signal, &Column::signal);
      if (column == columns_.end()) column = columns_.insert(column, {tap.signal, tap.signal->width, {}});
      column->taps.push_back(tap);
      // Bits picked from beyond its guessed width show that it is a packed word.
      if (tap.position >= column->width) column->width = 64;
      needed_cells_ = std::max(needed_cells_, tap.signal->channel + 1);
    }
    needed_cells_ = std::max(needed_cells_, layout_.time_column.value_or(0) + 1);
  }

  bool fill() override {
    while (room() > 0) {
      const auto line = text_.line();
      const Fault fault = line ? take_row(*line) : Fault{};
      if (fault && !text_.was_cut()) text_.fail("{}", *fault);
      if (fault) info_.truncation = text_.place();
      if (line && !fault) continue;
      if (time_ != never) add(time_, pins_);
      return false;
    }
    return true;
  }

  Fault take_row(std::string_view line) {
    // Most rows of a file with one row a sample repeat the one before.
    if (!layout_.time_column && line == previous_line_ && !line.empty())
      return move_to(sample_time(rows_++), pins_);
    csv::split_cells(line, layout_.delimiter, cells_);
    if (cells_.empty() || line.starts_with("; ")) return {};
    if (cells_[0].starts_with('#') && (cells_.size() < needed_cells_ || csv::is_comment(line))) return {};
    const std::size_t needed = text_.was_cut() ? std::max(needed_cells_, usual_cells_) : needed_cells_;
    if (cells_.size() < needed || cells_.size() > layout_.columns) {
      return fmt::format("the row has {} cells, but the header has {}", cells_.size(), layout_.columns);
    }
    Pins pins = pins_;
    for (const Column& column : columns_) {
      if (Fault fault = take_cell(column, pins)) return fault;
    }
    usual_cells_ = cells_.size();
    if (!layout_.time_column) {
      previous_line_ = line;
      return move_to(sample_time(rows_++), pins);
    }
    const std::string_view cell = cells_[*layout_.time_column];
    const auto number = csv::parse_decimal(cell);
    if (!number) return fmt::format("{} is not a time", quote(cell));
    return move_to(column_time(*number), pins);
  }

  Fault take_cell(const Column& column, Pins& pins) const {
    const std::string_view cell = cells_[column.signal->channel];
    const auto value = csv::parse_value(cell, layout_.radices[column.signal->channel]);
    if (!value || (column.width < 64 && value->bits >> column.width != 0)) {
      return fmt::format(
          "column {} holds {}, which is not {}", quote(column.signal->name), quote(cell),
          column.width == 1 ? "0, 1, X or Z" : fmt::format("a number of {} bits", column.width));
    }
    for (const Tap& tap : column.taps) {
      const bool high = tap.position < 64 && (value->bits >> tap.position & 1) != 0;
      pins.set(tap.pin, value->undefined.value_or(high ? Level::high : Level::low));
    }
    return {};
  }

  std::optional<Time> sample_time(std::int64_t sample) const {
    return time_of_sample(sample, stated_period_ != SamplePeriod{} ? stated_period_ : info_.sample_period);
  }

  std::optional<Time> column_time(csv::Decimal number) {
    const auto scaled = number.scaled(layout_.time_exponent.value_or(0), time_range.count());
    if (!scaled) return std::nullopt;
    if (!layout_.time_exponent) return sample_time(*scaled);

    // sigrok 0.5 starts at one period, and sums a period that it has cut to whole units.
    if (time_ == never && layout_.from_sigrok && stated_period_ != SamplePeriod{}) {
      const double unit = std::pow(10.0, *layout_.time_exponent);
      if (*scaled > 0 && *scaled == std::llround(std::floor(stated_period_.count() / unit + 1e-9) * unit))
        sigrok_step_ = *scaled;
    }
    if (sigrok_step_ != 0) return sample_time(*scaled / sigrok_step_ - 1);

    if (number.digits != 0 && number.exponent < finest_exponent_) {
      finest_exponent_ = number.exponent;
      const auto quantum =
          csv::Decimal{1, number.exponent}.scaled(*layout_.time_exponent, time_range.count());
      time_quantum_ = Duration{std::max<std::int64_t>(1, quantum.value_or(1))};
    }
    return Time{Duration{*scaled}};
  }

  Fault move_to(std::optional<Time> time, Pins pins) {
    if (!time) return "the time is beyond the limit of 20 days";
    if (*time < time_)
      return fmt::format("time runs backwards, from {} to {}", to_string(time_), to_string(*time));
    if (time_ != never && *time > time_) add(time_, pins_);
    time_ = *time;
    pins_ = pins;
    return {};
  }

  csv::Layout layout_;
  TextReader text_;
  SamplePeriod stated_period_{};
  std::vector<Column> columns_;
  std::size_t needed_cells_ = 0;
  std::size_t usual_cells_ = 0;
  std::vector<std::string_view> cells_;
  std::string previous_line_;
  std::int64_t rows_ = 0;
  std::int64_t sigrok_step_ = 0;
  int finest_exponent_ = 1;
  Time time_ = never;
  Pins pins_;
};

}  // namespace

std::unique_ptr<Trace> open_csv(Input input) { return std::make_unique<CsvReader>(std::move(input)); }

}  // namespace lcdsim
