// What the boards of the five families share.

#pragma once

#include <span>

#include "panels/module_spec.hpp"
#include "sim/pins.hpp"

namespace lcdsim {

/// Before the description's own.
Settings usual_settings(const Description& description);

/// Fills in the pins, words, bus and board of a spec that has its description, chip and defaults. Throws
/// InputError.
void fit_family(ModuleSpec& spec);
const CommandUses& command_uses(ChipFamily family);

void fit_hd44780(ModuleSpec& spec);
void fit_ks0108(ModuleSpec& spec);
void fit_sed1520(ModuleSpec& spec);
void fit_st7565(ModuleSpec& spec);
void fit_t6963c(ModuleSpec& spec);

/// Whether the first fall of `strobe` in a 4-bit HD44780 capture latches the second half of a byte.
bool starts_in_mid_byte(std::span<const PinChange> prefix, Pin strobe);

/// Each chip's own strobe, or its own select.
inline constexpr std::array strobe_pins{Pin::e1, Pin::e2, Pin::chip3, Pin::chip4};
inline constexpr std::array select_pins{Pin::cs1, Pin::cs2, Pin::chip3, Pin::chip4};

/// "left", "middle", "upper"; empty for a lone chip.
std::string place_of_chip(const ModuleSpec& spec, int chip);
/// "left NT7108 (CS1)", where `pin` is the chip's own.
std::string name_of_chip(const ModuleSpec& spec, int chip, std::string_view pin);

/// A board with up to four chips of one kind.
template <class Derived, class ChipType>
class BoardOf : public Board {
 public:
  std::unique_ptr<Board> clone() const final {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }

  Chips chips() final {
    Chips all{};
    for (std::size_t index = 0; index < chips_.size(); ++index) all[index] = &chips_[index];
    return all;
  }

  std::vector<ChipCondition> conditions() const final {
    std::vector<ChipCondition> all(chips_.size());
    std::ranges::transform(chips_, all.begin(), Derived::condition_of);
    return all;
  }

  Sequence write(int address, std::span<const std::uint8_t> bytes) const override {
    Sequence sequence = ChipType::go_to(address);
    for (std::size_t index = 0; index < bytes.size(); ++index, ++address) {
      // A paged chip's column counter does not carry into the next page.
      if constexpr (requires { ChipType::lines; }) {
        if (index > 0 && address % ChipType::columns == 0)
          std::ranges::copy(ChipType::go_to(address), std::back_inserter(sequence));
      }
      sequence.emplace_back(Transfer::write_data, bytes[index]);
    }
    return sequence;
  }

  /// A trimmer can suit any, unless its voltage is given or out of reach.
  bool suits_some_panel(const Settings& settings) const override {
    return settings.vlcd == module_->glass.rated;
  }

  static std::unique_ptr<Board> make(const ModuleSpec& spec, const ChipStart& start, Pins pins) {
    return std::make_unique<Derived>(spec, start, pins);
  }

 protected:
  /// Each chip gets other random RAM. The spec must outlive the board.
  template <class MakeChip>
  BoardOf(const ModuleSpec& spec, const ChipStart& start, MakeChip make_chip)
      : module_(spec.description.get()) {
    chips_.reserve(spec.chip_count);
    for (int index = 0; index < spec.chip_count; ++index) {
      const std::uint64_t seed = (index % 2 == 0 ? start.seed : ~start.seed) + index / 2;
      chips_.push_back(make_chip(ChipStart{start.start, start.origin, seed}, index));
    }
  }

  const Tile& tile(std::size_t index) const { return module_->tiles[index]; }
  std::uint8_t chip_at(int x, int y) const {
    std::uint8_t index = 0;
    while (!tile(index).area.contains(x, y)) ++index;
    return index;
  }

  const Description* module_;
  std::vector<ChipType> chips_;
};

/// The RAM bit that a paged chip shows at a dot of its tile.
template <class ChipType>
RamBit shown_in(const ChipType& chip, const Tile& tile, int x, int y, int commons) {
  const int common = tile.common + tile.common_step * (y - tile.area.y);
  return chip.shown_at(tile.segment + tile.segment_step * (x - tile.area.x), common < 0 ? common + commons
                                                                             : common < commons
                                                                                 ? common
                                                                                 : common - commons);
}

// Board's answers for paged chips. `ram_columns` are those of a chip that has an ADC command.
std::string visible_pages(const Tile& tile, std::optional<int> ram_columns = {});
/// For a band of unwritten columns at one edge, no wider than the RAM that the panel leaves over.
std::optional<std::string> offset_advice(const Description& module, Rect area, int chip, int ram_columns,
                                         bool adc_normal);

inline RamBit on_chip(int chip, RamBit bit) {
  bit.chip = static_cast<std::uint8_t>(chip);
  return bit;
}

template <class Memory>
bool bit_in(const Memory& ram, RamBit bit) {
  return (ram[bit.address] >> bit.bit & 1) != 0;
}

}  // namespace lcdsim
