// What the NT7108, the AX6120 and the SPLC501C have in common.

#pragma once

#include "controllers/instruction_set.hpp"
#include "controllers/ram.hpp"

namespace lcdsim {

/// The output register that a data read returns and then refills, which makes the first read a dummy.
class ReadLatch {
 public:
  Answer answer(std::uint8_t addressed) const {
    return {.value = value_, .certain = known_, .delayed = primed_ ? std::nullopt : std::optional(addressed)};
  }
  /// Marks `cycle` as a dummy read if it is one.
  void refill(std::uint8_t value, std::uint8_t known, Cycle& cycle);
  /// The address was set or a byte was written.
  void invalidate(const Reporter& reporter) {
    if (lone_read_ != never) report_lone_read(reporter);
    lone_read_ = never;
    primed_ = false;
  }
  void conclude(Ending ending, const Reporter& reporter) const;
  void assume_primed() { primed_ = true; }

  std::uint8_t value() const { return value_; }

 private:
  void report_lone_read(const Reporter& reporter) const;

  std::uint8_t value_ = 0;
  std::uint8_t known_ = 0;
  bool primed_ = false;
  /// When a stale byte was read, unless another read has followed.
  Time lone_read_ = never;
};

/// A chip with an output register, and with a reset line after which it needs some time.
class PagedChip : public Chip {
 public:
  void enter_reset() override { ready_at_ = no_event; }
  Duration leave_reset(Time now, Duration recovery) override {
    ready_at_ = now + recovery;
    return recovery;
  }
  void finish_early(Time now) override { ready_at_ = std::min(ready_at_, now); }
  void conclude(Ending ending, const Reporter& reporter) const override { latch_.conclude(ending, reporter); }

 protected:
  ~PagedChip() = default;

  bool is_resetting(Time now) const { return now < ready_at_; }

  ReadLatch latch_;

 private:
  Time ready_at_ = never;
};

/// BUSY in bit 7, ADC in bit 6, display off in bit 5, and RESET in bit 4.
Answer paged_status(bool busy, bool adc_normal, bool display_on, bool resetting);

/// Notes in `cycle` which byte it reached.
inline void locate(Cycle& cycle, int page, int column, int page_length) {
  cycle.address = static_cast<std::uint16_t>(page * page_length + column);
  cycle.operands = static_cast<std::uint16_t>(page << 8 | column);
}

/// The bit that holds RAM line `line`: bit 0 is at the top of a page.
inline RamBit line_bit(int line, int column, int page_length) {
  return {.address = static_cast<std::uint16_t>(line / 8 * page_length + column),
          .bit = static_cast<std::int8_t>(line % 8)};
}

/// Describes a status read or a data access. `inverted_status` has the bits that differ from `paged_status`.
std::string describe_paged_access(const Cycle& cycle, std::uint8_t inverted_status = 0);

void report_column_command_in_rmw(const Reporter& reporter);

}  // namespace lcdsim
