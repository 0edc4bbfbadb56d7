// simavr 1.6 takes some ADIW and SBIW instructions for two words long, and so skips too far. One instruction
// at a time, that is easy to correct afterwards, but stepping is slow. So a batch runs from a copy of the
// flash in which a trap replaces each such skip, and only the trapped instructions are stepped, from the true
// flash. A program that has no such skip gets no traps.

#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>

#include "hosts/avr/chip/opcodes.hpp"
#include "hosts/avr/chip/simavr.hpp"

namespace lcdsim::avr {

/// The self-programming unit, as the CPU sees it. Addresses are in bytes.
class FlashController {
 public:
  virtual void execute_spm() = 0;
  // These are called only while the executor is told to report reads.
  virtual void notice_fetch(std::uint32_t address) = 0;
  /// What LPM reads in place of the flash, if anything.
  virtual std::optional<std::uint8_t> intercept_lpm(std::uint32_t address) = 0;

 protected:
  ~FlashController() = default;
};

/// Has simavr execute instructions, and owns all changes to the flash.
class Executor {
 public:
  /// simavr's flash must have room for any address.
  explicit Executor(avr_t& avr) : avr_(avr), flash_(avr.flash, avr.flashend + 1) { repeat_flash(); }

  /// Never holds a trap, as simavr's pointer may during a batch.
  std::span<const std::uint8_t> flash() const { return flash_; }
  void write_flash(std::uint32_t address, std::span<const std::uint8_t> bytes) {
    std::ranges::copy(bytes, flash_.subspan(address).begin());
    repeat_flash();
    traps_are_stale_ = true;
    avr_.run_cycle_count = 0;
  }

  void attach(FlashController& controller) { controller_ = &controller; }
  FlashController* controller() const { return controller_; }
  void report_reads(bool wanted) {
    reports_reads_ = wanted;
    avr_.run_cycle_count = 0;
  }

  /// `watch` is told what each LPM is about to read, until it returns false. The run is slower until then.
  void watch_lpm(std::function<bool(std::uint32_t address)> watch) {
    lpm_watch_ = std::move(watch);
    traps_are_stale_ = true;
  }

  /// Runs at least one instruction, and starts none after `cycles`. Returns the next one's address.
  avr_flashaddr_t run(Cycles cycles) {
    // gdb may write to the flash, which the copy would miss.
    if (reports_reads_ || avr_.gdb != nullptr) return step();
    if (traps_are_stale_) set_traps();
    avr_.run_cycle_count = cycles;
    if (with_traps_.empty()) return avr_run_one(&avr_);

    avr_.flash = with_traps_.data();
    const avr_flashaddr_t next = avr_run_one(&avr_);
    avr_.flash = flash_.data();
    if (avr_.state != cpu_Sleeping || opcode_at(flash_, avr_.pc) == opcode::sleep) return next;
    avr_.state = cpu_Running;
    --avr_.cycle;
    return step();
  }

 private:
  /// It takes one cycle, changes no register and ends the batch.
  static constexpr unsigned trap = opcode::sleep;

  /// A skip before ADIW or SBIW with 12 to 15 in the constant's low four bits.
  static constexpr bool may_skip_too_far(unsigned word, unsigned following) {
    return (following & 0xFE0C) == 0x960C && opcode::is_skip(word);
  }

  /// LPM ignores the bits of Z that a small flash does not need.
  void repeat_flash() {
    constexpr std::size_t reach_of_z = 0x10000;
    for (std::size_t start = flash_.size(); start < reach_of_z; start += flash_.size())
      std::ranges::copy(flash_, flash_.data() + start);
  }

  // Code cannot be told from data, so no instruction that runs from the copy may read a trap as anything but
  // its own opcode. That rules out LPM, a trap as a second word, and a skip over a trapped two-word opcode.
  void set_traps() {
    traps_are_stale_ = false;
    // The last instruction may read one word more.
    with_traps_.assign(flash_.data(), flash_.data() + flash_.size() + 2);
    bool are_needed = lpm_watch_ != nullptr;
    bool is_trapped = false;
    for (std::size_t address = flash_.size(); address > 0;) {
      address -= 2;
      const unsigned word = opcode_at(flash_, address);
      const unsigned following = opcode_at(flash_, address + 2);
      const bool is_faulty = may_skip_too_far(word, following);
      const bool reads_trap = is_trapped && (opcode::has_two_words(word) ||
                                             (opcode::is_skip(word) && opcode::has_two_words(following)));
      are_needed = are_needed || is_faulty;
      is_trapped = is_faulty || reads_trap || opcode::is_lpm(word);
      if (!is_trapped) continue;
      with_traps_[address] = trap & 0xFF;
      with_traps_[address + 1] = trap >> 8;
    }
    if (!are_needed) with_traps_.clear();
  }

  avr_flashaddr_t step() {
    const avr_flashaddr_t address = avr_.pc;
    const unsigned word = opcode_at(flash_, address);
    if (lpm_watch_ && opcode::is_lpm(word) && !lpm_watch_(z_pointer(avr_))) watch_lpm(nullptr);
    const std::optional<std::uint8_t> loaded = reports_reads_ ? report(word) : std::nullopt;
    avr_.run_cycle_count = 1;
    const avr_flashaddr_t next = avr_run_one(&avr_);
    if (loaded) avr_.data[opcode::lpm_destination(word)] = *loaded;
    if (next == address + 6 && may_skip_too_far(word, opcode_at(flash_, address + 2))) {
      --avr_.cycle;
      return address + 4;
    }
    // Under gdb, simavr 1.6 never gets past BREAK.
    if (next == address && word == opcode::debug_break) {
      ++avr_.cycle;
      return address + 2;
    }
    return next;
  }

  std::optional<std::uint8_t> report(unsigned word) {
    controller_->notice_fetch(avr_.pc);
    if (!opcode::is_lpm(word)) return std::nullopt;
    const unsigned high = opcode::is_elpm(word) && avr_.rampz != 0 ? avr_.data[avr_.rampz] : 0;
    return controller_->intercept_lpm((high << 16 | z_pointer(avr_)) & avr_.flashend);
  }

  avr_t& avr_;
  std::span<std::uint8_t> flash_;
  /// Empty if the program needs none.
  std::vector<std::uint8_t> with_traps_;
  bool traps_are_stale_ = true;
  FlashController* controller_ = nullptr;
  bool reports_reads_ = false;
  std::function<bool(std::uint32_t)> lpm_watch_;
};

}  // namespace lcdsim::avr
