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
        timers_(table("digital_pin_to_timer_PGM")),
        // A Nano's A6 and A7 have numbers, though they are only analog.
        first_missing_(std::ssize(lines_in(board.digital)) + (board.name == "nano" ? 2 : 0)),
        last_missing_(std::ssize(lines_in(find_arduino("mega").digital)) - 1) {}

  bool can_find_any() const { return masks_ >= 0 && ports_ >= 0 && first_missing_ <= last_missing_; }

  bool operator()(std::uint32_t address) {
    constexpr Cycles longest_gap = 16;
    const Read read{address, core_->avr().cycle, core_->avr().pc};
    // The tables may adjoin, so digitalWrite's reads of a good pin's timer and mask can look like such a
    // pair.
    const bool was_good = timers_ >= 0 && before_last_.address - timers_ == read.address - ports_ &&
                          last_.address - masks_ == read.address - ports_ &&
                          read.address - ports_ < first_missing_ && read.cycle - last_.cycle <= longest_gap;
    if (suspect_ && !was_good) return finish();
    suspect_.reset();
    const std::int64_t pin = last_.address - masks_;
    if (pin == read.address - ports_ && pin >= first_missing_ && pin <= last_missing_ && read.pc > last_.pc &&
        read.cycle - last_.cycle <= longest_gap) {
      suspect_ = {static_cast<std::size_t>(pin), core_->source_location()};
      if (timers_ - masks_ != masks_ - ports_ || timers_ < masks_) return finish();
    }
    before_last_ = std::exchange(last_, read);
    return --reads_left_ > 0 || finish();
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
  bool finish() {
    done_(suspect_);
    return false;
  }

  Core* core_;
  std::function<void(std::optional<MissingPin>)> done_;
  std::int64_t masks_;
  std::int64_t ports_;
  std::int64_t timers_;
  std::int64_t first_missing_;
  std::int64_t last_missing_;
  Read last_;
  Read before_last_;
  std::optional<MissingPin> suspect_;
  /// Watching slows the run, and pins are mostly set up at the start.
  int reads_left_ = 200'000;
};

}  // namespace

bool watch_for_missing_pin(Core& core, const BoardSpec& board,
                           std::function<void(std::optional<MissingPin>)> done) {
  const PinLookups lookups(core, board, std::move(done));
  if (lookups.can_find_any()) core.executor().watch_lpm(lookups);
  return lookups.can_find_any();
}

}  // namespace lcdsim::avr
