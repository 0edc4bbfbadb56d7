#include "diagnosis/identify/glass_choice.hpp"

#include <map>
#include <set>

#include "diagnosis/conclude.hpp"
#include "panels/boards/hd44780_board.hpp"
#include "panels/boards/st7565_board.hpp"
#include "panels/boards/t6963c_board.hpp"

namespace lcdsim {
namespace {

/// Notes where a host wrote, and how its rules fared.
class Witness final : public Observer {
 public:
  explicit Witness(const ModuleSpec& spec)
      : blank_(spec.family() == ChipFamily::hd44780 ? ' ' : 0),
        chips_(spec.chip_count),
        marks_(spec.chip_count << 16) {}

  void on_cycle(const Cycle& cycle) override {
    if (cycle.chip >= chips_) return;
    if (cycle.transfer == Transfer::command && cycle.value == 0x24) {
      if (cycle.operands > pointer_) ++strides[cycle.operands - pointer_];
      pointer_ = cycle.operands;
    }
    if (cycle.stored != 1 || cycle.memory != 0) return;
    marks_[place(cycle.chip, cycle.address)] |=
        cycle.transfer == Transfer::write_data && cycle.value == blank_ ? written : written | drawn;
  }
  void on_finding(const Occurrence& occurrence, Explainer /*explain*/) override {
    rules.insert(occurrence.rule);
  }

  void show(int chip, int address) { marks_[place(chip, address)] |= shown; }
  double hidden_drawing() const { return static_cast<double>(std::ranges::count(marks_, written | drawn)); }
  double hidden_blanks() const { return static_cast<double>(std::ranges::count(marks_, written)); }
  double all_written() const {
    return static_cast<double>(std::ranges::count_if(marks_, [](int mark) { return (mark & written) != 0; }));
  }

  std::set<Rule> rules;
  /// How often a T6963C's pointer moved on by each distance.
  std::map<int, int> strides;

 private:
  enum Mark : std::uint8_t { written = 1, drawn = 2, shown = 4 };
  static std::size_t place(int chip, int address) { return static_cast<std::size_t>(chip) << 16 | address; }

  int blank_;
  int chips_;
  int pointer_ = 0;
  std::vector<std::uint8_t> marks_;
};

/// Addressing the start of a third or fourth row outweighs the size.
double text_misfit(const Module& module, const Hd44780Board& board, Witness& witness) {
  double misfit = 0;
  for (const CellRun& run : module.spec().description->runs) {
    for (int cell = 0; cell < run.cells; ++cell) witness.show(run.chip, run.address + cell);
    if (run.row >= 2 && run.address % 0x40 != 0)
      misfit += board.chip(run.chip).text_began_at(run.address) ? -0.5 : 0;
  }
  // Of two with as many cells, the one with more rows is far commoner.
  return misfit + 10 * witness.hidden_drawing() - module.spec().glass.height * 1e-4;
}

double mounting_misfit(const Module& module, const St7565Board& board) {
  const Splc501c::Mounting upright = St7565Board::mounting(module.spec(), 0);
  const Splc501c& chip = board.chip(0);
  const bool across = chip.adc_normal() != upright.adc_normal;
  const bool down = chip.com_normal() != upright.com_normal;
  return (across != down ? 40
          : across       ? 3
                         : 0) +
         (chip.start_line() != upright.start_line ? 6 : 0) +
         (chip.bias() != module.spec().glass.bias ? 2 : 0);
}

double stride_misfit(const Module& module, const T6963c& chip, const Witness& witness) {
  if (module.start() == Start::running) {
    const auto usual =
        std::ranges::max_element(witness.strides, {}, [](const auto& entry) { return entry.second; });
    return usual == witness.strides.end() || usual->first % chip.columns() == 0 ? 0 : 2000;
  }
  const T6963c::Layer& layer = chip.graphics().on || !chip.text().on ? chip.graphics() : chip.text();
  return layer.area == chip.columns() ? 0 : 15;
}

double graphic_misfit(const Module& module, Witness& witness) {
  const GlassSpec& glass = module.spec().glass;
  for (int y = 0; y < glass.height; ++y) {
    for (int x = 0; x < glass.width; ++x) {
      for (const RamBit source : module.board().sources(x, y)) witness.show(source.chip, source.address);
    }
  }
  double misfit = witness.hidden_drawing();
  // Blanks say how large the glass is, unless the host simply clears all the RAM.
  const auto ram =
      static_cast<double>(module.inspect()[0].memories[0].bytes.size()) * module.spec().chip_count;
  if (witness.all_written() < 0.88 * ram) misfit += 0.02 * witness.hidden_blanks();
  for (const auto& [rule, cost] : {std::pair(Rule::contrast, 12),
                                   {Rule::uninitialised_ram, 8},
                                   {Rule::undefined_command, 4},
                                   {Rule::font_width, 30}})
    misfit += witness.rules.contains(rule) ? cost : 0;
  if (const auto* board = module.board().as<St7565Board>()) misfit += mounting_misfit(module, *board);
  if (const auto* board = module.board().as<T6963cBoard>())
    misfit += stride_misfit(module, board->chip(0), witness);
  return misfit;
}

}  // namespace

double misfit_of(const GlassCandidate& candidate, const Hookup& hookup, std::span<const PinChange> opening) {
  const auto strapped = [&](PinChange change) {
    if (candidate.font_select) change.pins.drive(Pin::fs, *candidate.font_select);
    return change;
  };
  const PinChange first = strapped(opening.front());
  Module module(*candidate.spec, candidate.settings, hookup,
                candidate.font_select ? std::span(&first, 1) : opening);
  Witness witness(module.spec());
  // A display that ends switched off is judged by the last that it showed.
  std::optional<Module> last_shown;
  const auto is_on = [&] { return module.board().conditions().front().display_on; };
  for (std::size_t i = 1; i < opening.size(); ++i) {
    module.apply(strapped(opening[i]), witness);
    if (i % 512 == 0 && module.spec().family() != ChipFamily::hd44780 && is_on()) last_shown = module;
  }
  if (last_shown && !is_on()) module = *last_shown;
  const GlassSpec& glass = module.spec().glass;
  const double size = glass.width * glass.height / 4000.0;
  if (const auto* board = module.board().as<Hd44780Board>())
    return size + text_misfit(module, *board, witness);
  conclude(module, Ending::interrupted, witness);
  return size + graphic_misfit(module, witness);
}

}  // namespace lcdsim
