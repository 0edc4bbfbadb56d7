#include "diagnosis/detect/panel_choice.hpp"

#include <map>
#include <set>

#include "controllers/hd44780/text_runs.hpp"
#include "diagnosis/checks/checks.hpp"
#include "diagnosis/conclude.hpp"
#include "diagnosis/detect/opcode_prior.hpp"

namespace lcdsim {
namespace {

/// Notes where a host wrote, and which rules it broke.
class WriteMap final : public Observer {
 public:
  explicit WriteMap(const ModuleSpec& spec)
      : prior_(prior_of(spec.family())),
        blank_(spec.glass.cell_width > 0 ? ' ' : 0),
        chips_(spec.chip_count),
        marks_(spec.chip_count << 16) {}

  void on_cycle(const Cycle& cycle) override {
    if (cycle.chip >= chips_) return;
    if (cycle.transfer == Transfer::command && prior_.commands[cycle.value].role == Role::address) {
      if (cycle.operands > pointer_) ++strides_[cycle.operands - pointer_];
      pointer_ = cycle.operands;
    }
    if (cycle.transfer == Transfer::command) runs_.see_address();
    if (cycle.stored != 1 || cycle.memory != 0) return;
    const bool is_line_end = prior_.takes_text() && (cycle.value == '\r' || cycle.value == '\n');
    std::uint8_t& mark = marks_[place(cycle.chip, cycle.address)];
    if (mark == 0) written_places_.push_back(place(cycle.chip, cycle.address));
    mark |= cycle.transfer == Transfer::write_data && (cycle.value == blank_ || is_line_end)
                ? written
                : written | drawn;
    if (runs_.begins_at(cycle.address)) run_start_ = cycle.address;
    // Only the first two rows of a 16x2 are sure to be there.
    if ((mark & drawn) != 0 && run_start_ % 0x40 >= 16) mark |= placed;
  }
  void on_finding(const Occurrence& occurrence, Explainer /*explain*/) override {
    if (occurrence.cause != readable_from_ahead) rules.insert(occurrence.rule);
    has_error = has_error || occurrence.severity == Severity::error;
  }

  void show(int chip, int address) { marks_[place(chip, address)] |= shown; }
  double hidden_drawing() const { return count(drawn, shown); }
  /// Characters that did not merely run past the end of a short row.
  double hidden_placed_text() const { return count(placed, shown); }
  bool has_placed_text() const { return count(placed, 0) > 0; }
  bool is_written(int chip, int address) const { return (marks_[place(chip, address)] & written) != 0; }
  double hidden_blanks() const { return count(written, drawn | shown); }
  double all_written() const { return count(written, 0); }

  /// The commonest step between the addresses that commands were given as operands, or 0.
  int usual_stride() const {
    const auto usual = std::ranges::max_element(strides_, {}, [](const auto& entry) { return entry.second; });
    return usual == strides_.end() ? 0 : usual->first;
  }

  std::set<Rule> rules;
  bool has_error = false;

 private:
  enum Mark : std::uint8_t { written = 1, drawn = 2, shown = 4, placed = 8 };

  double count(int with, int without) const {
    return static_cast<double>(std::ranges::count_if(
        written_places_, [&](std::size_t each) { return (marks_[each] & (with | without)) == with; }));
  }
  static std::size_t place(int chip, int address) { return static_cast<std::size_t>(chip) << 16 | address; }

  const OpcodePrior& prior_;
  int blank_;
  int chips_;
  int pointer_ = 0;
  hd44780::TextRuns runs_;
  int run_start_ = 0;
  std::map<int, int> strides_;
  std::vector<std::uint8_t> marks_;
  std::vector<std::size_t> written_places_;
};

double text_cost(const Module& module, WriteMap& writes) {
  for (const CellRun& run : module.spec().description->runs) {
    for (int cell = 0; cell < run.cells; ++cell) writes.show(run.chip, run.address + cell);
  }
  // Text often runs past the edge, so that speaks little for a larger panel, and not at all for more rows,
  // unless it fills them as a whole screen's text does.
  const std::vector<CellRun>& runs = module.spec().description->runs;
  const bool invents_rows = runs.size() > 2 * static_cast<std::size_t>(module.spec().chip_count) &&
                            !writes.has_placed_text() &&
                            !writes.is_written(runs.back().chip, runs.back().address + runs.back().cells - 1);
  // Of two with as many cells, the one with more rows is far commoner.
  return 10 * writes.hidden_placed_text() + 0.12 * writes.hidden_drawing() + (invents_rows ? 1 : 0) -
         module.spec().glass.height * 1e-4;
}

double graphic_cost(const Module& module, WriteMap& writes) {
  conclude(module, Ending::interrupted, writes);
  const GlassSpec& glass = module.spec().glass;
  for (int y = 0; y < glass.height; ++y) {
    for (int x = 0; x < glass.width; ++x) {
      for (const RamBit source : module.board().sources(x, y)) writes.show(source.chip, source.address);
    }
  }
  // A family's chips differ in speed, and a guess must not be what makes the host too fast.
  double cost = writes.hidden_drawing() + (writes.has_error ? 7 : 0);
  // Blanks say how large the panel is, unless the host simply clears all the RAM.
  const auto ram =
      static_cast<double>(module.inspect()[0].memories[0].bytes.size()) * module.spec().chip_count;
  if (writes.all_written() < 0.88 * ram) cost += 0.02 * writes.hidden_blanks();
  for (const auto& [rule, weight] : {std::pair(Rule::contrast, 20),
                                     {Rule::uninitialised_ram, 8},
                                     {Rule::undefined_command, 20},
                                     {Rule::busy, 20},
                                     {Rule::blank, 30},
                                     {Rule::init_sequence, 2},
                                     {Rule::font_width, 30}})
    cost += writes.rules.contains(rule) ? weight : 0;
  return cost;
}

struct TroubleCount final : Observer {
  void on_cycle(const Cycle& cycle) override {
    ++cycles;
    stored += cycle.stored;
  }
  void on_finding(const Occurrence& occurrence, Explainer /*explain*/) override {
    const Rule rule = occurrence.rule;
    const bool is_too_fast =
        occurrence.severity == Severity::error && (rule == Rule::busy || rule == Rule::cycle_time);
    if (is_too_fast || rule == Rule::undefined_command || rule == Rule::address_range) ++troubles;
    if (const auto& measured = occurrence.measurement;
        rule == Rule::address_setup && measured && measured->to < measured->from)
      ++unsteady;
  }

  int cycles = 0;
  int stored = 0;
  int troubles = 0;
  int unsteady = 0;
};

}  // namespace

std::string_view why_implausible(Module module, std::span<const PinChange> changes, bool has_start_up,
                                 bool has_labels) {
  constexpr std::size_t enough_changes = 1 << 16;
  TroubleCount count;
  module.apply(changes.first(std::min(changes.size(), enough_changes)).subspan(1), count);
  if (!has_labels &&
      (count.unsteady * 4 > count.cycles * 3 || (!has_start_up && count.troubles * 5 > count.cycles)))
    return "breaks the chip's rules too often";
  // Any bytes pass for a picture, so a few transfers on some other bus may read as a graphic display's.
  const int fewest_cycles = 24 * module.spec().chip_count;
  const bool is_slight = module.spec().glass.cell_width == 0 && count.cycles < fewest_cycles &&
                         std::ranges::none_of(module.board().conditions(), &ChipCondition::display_on) &&
                         count.stored > 0;
  return is_slight ? "has only a few bytes, and never switches the display on" : "";
}

PanelFit fit_panel(Module module, std::span<const PinChange> changes) {
  WriteMap writes(module.spec());
  const GlassSpec glass = module.spec().glass;
  const bool is_text = glass.cell_width > 0;
  // A graphic display that ends switched off is judged by the last that it showed.
  std::optional<Module> last_shown;
  const auto is_on = [&] { return module.board().conditions().front().display_on; };
  for (std::size_t i = 1; i < changes.size(); ++i) {
    module.apply(changes[i], writes);
    if (i % 512 == 0 && !is_text && is_on()) last_shown = module;
  }
  if (last_shown && !is_on()) module = *last_shown;
  const auto stride = module.start() == Start::running ? std::optional(writes.usual_stride()) : std::nullopt;
  PanelFit fit{glass.width * glass.height / 4000.0 + module.board().setup_cost(module.settings(), stride),
               module.board().assumptions(module.settings())};
  Settings settings = module.settings();
  for (const Assumption& assumption : fit.assumptions) {
    for (const std::string& assignment : assumption.assignments) module.spec().set(settings, assignment);
    fit.cost += 1;
  }
  module.configure(settings);
  fit.cost += is_text ? text_cost(module, writes) : graphic_cost(module, writes);
  return fit;
}

}  // namespace lcdsim
