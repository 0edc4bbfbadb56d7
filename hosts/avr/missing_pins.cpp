// The Arduino core looks a pin's mask and port up in two tables in flash, and checks no bounds. Its functions
// are often inlined, so those two reads are the only sure sign of a pin's number.

#include "hosts/avr/missing_pins.hpp"

namespace lcdsim::avr {
namespace {

class PinLookups {
 public:
  PinLookups(Core& core, const BoardSpec& board, std::function<void(std::optional<MissingPin>)> done)
      : core_(&core),
        done_(std::move(done)),
        masks_(table("digital_pin_to_bit_mask_PGM")),
        ports_(table("digital_pin_to_port_PGM")),
        // A Nano's A6 and A7 have numbers, though they are only analog.
        first_missing_(std::ssize(lines_in(board.digital)) + (board.name == "nano" ? 2 : 0)),
        last_missing_(std::ssize(lines_in(find_arduino("mega").digital)) - 1) {}

  bool can_find_any() const { return masks_ >= 0 && ports_ >= 0 && first_missing_ <= last_missing_; }

  bool operator()(std::uint32_t address) {
    constexpr Cycles longest_gap = 16;
    const Read read{address, core_->avr().cycle, core_->avr().pc};
    const std::int64_t pin = last_.address - masks_;
    if (pin == read.address - ports_ && pin >= first_missing_ && pin <= last_missing_ && read.pc > last_.pc &&
        read.cycle - last_.cycle <= longest_gap && !leads_to_another_read(read.pc))
      return finish(MissingPin{static_cast<std::size_t>(pin), core_->source_location()});
    last_ = read;
    return --reads_left_ > 0 || finish(std::nullopt);
  }

 private:
  struct Read {
    std::int64_t address = -1;
    Cycles cycle = 0;
    std::uint32_t pc = 0;
  };

  std::int64_t table(const std::string& name) const {
    const auto found = core_->image().pin_tables.find(name);
    return found == core_->image().pin_tables.end() ? -1 : std::int64_t{found->second};
  }
  /// The tables adjoin, so digitalWrite's reads of a good pin's timer and mask can look like a missing pin's
  /// mask and port. But the port is read last, and is then tested.
  bool leads_to_another_read(std::uint32_t pc) const {
    constexpr std::uint32_t reach = 16;
    for (std::uint32_t at = pc + 2; at <= pc + reach; at += 2) {
      const unsigned word = opcode_at(core_->executor().flash(), at);
      const bool is_branch = (word & 0xF800) == 0xF000 || opcode::is_skip(word);
      if (is_branch || opcode::is_lpm(word)) return !is_branch;
    }
    return false;
  }
  bool finish(std::optional<MissingPin> pin) {
    done_(std::move(pin));
    return false;
  }

  Core* core_;
  std::function<void(std::optional<MissingPin>)> done_;
  std::int64_t masks_;
  std::int64_t ports_;
  std::int64_t first_missing_;
  std::int64_t last_missing_;
  Read last_;
  /// Watching slows the run, and pins are mostly set up at the start.
  int reads_left_ = 200'000;
};

}  // namespace

void watch_for_missing_pin(Core& core, const BoardSpec& board,
                           std::function<void(std::optional<MissingPin>)> done) {
  const PinLookups lookups(core, board, std::move(done));
  if (lookups.can_find_any()) core.executor().watch_lpm(lookups);
}

}  // namespace lcdsim::avr
