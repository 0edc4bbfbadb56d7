#include "diagnosis/checks/checks.hpp"
#include "panels/boards/hd44780_board.hpp"

namespace lcdsim {
namespace {

constexpr int second_line = 0x40;

bool holds_text(const Hd44780& chip, int first, int count) {
  for (int address = first; address < first + count; ++address) {
    if (chip.ddram()[address] != ' ') return true;
  }
  return false;
}

std::optional<Explanation> misplaced_text(const Hd44780& chip, const std::vector<CellRun>& runs) {
  const auto has_row_at = [&](int address) {
    return std::ranges::count(runs, address, &CellRun::address) > 0;
  };
  const auto is_shown = [&](int address) {
    return std::ranges::any_of(runs, [&](const CellRun& run) {
      return address >= run.address && address < run.address + run.cells;
    });
  };
  for (int address = second_line; address < 0x50 && chip.duty() < 16 && has_row_at(second_line); ++address) {
    if (!chip.text_began_at(address) || !holds_text(chip, address, 0x50 - address)) continue;
    return Explanation{fmt::format("Text was written at 0x{:02X}, on the second line, but the chip is in "
                                   "one-line mode and does not show it.",
                                   address),
                       "Choose two lines with Function Set: 0x28 on a 4-bit bus, 0x38 on an 8-bit one."};
  }
  if (has_row_at(0x10) && chip.text_began_at(0x14) && chip.text_began_at(0x54) &&
      !holds_text(chip, 0x10, 4) && !holds_text(chip, 0x50, 4) && !chip.text_began_at(0x04) &&
      !chip.text_began_at(0x44)) {
    return Explanation{
        "Rows 3 and 4 were addressed at 0x14 and 0x54, as on a 20x4, so on this 16x4 they start four cells "
        "late.",
        "Use 0x10 and 0x50, or tell the driver that there are 16 columns."};
  }
  // A host that shifts the display, or may be about to, puts text just out of sight on purpose.
  for (const int address : {0x14, 0x54}) {
    if (chip.has_shifted() || is_shown(address) || is_shown(address - 1) || !chip.text_began_at(address) ||
        !holds_text(chip, address, 20))
      continue;
    return Explanation{fmt::format("Text was written at 0x{:02X}, where row {} of a 20x4 begins, but this "
                                   "glass does not show that address.",
                                   address, address < second_line ? 3 : 4),
                       "Check the row numbers, and the size that the driver was given."};
  }
  return std::nullopt;
}

}  // namespace

void check_out_of_view(const Module& module, const Reporter& reporter) {
  const auto* board = module.board().as<Hd44780Board>();
  for (int index = 0; board != nullptr && index < module.spec().chip_count; ++index) {
    std::vector<CellRun> runs = module.spec().description->runs;
    std::erase_if(runs, [&](const CellRun& run) { return run.chip != index; });
    if (const auto explanation = misplaced_text(board->chip(index), runs))
      reporter.about(index).raise(Rule::out_of_view, "row", [&] { return *explanation; });
  }
}

}  // namespace lcdsim
