#pragma once

#include <memory>

#include "hosts/avr/chip/executor.hpp"
#include "hosts/avr/chip/family.hpp"
#include "hosts/avr/chip/interrupts.hpp"
#include "hosts/avr/chip/simavr.hpp"
#include "hosts/avr/firmware_image.hpp"
#include "hosts/avr/source_lines.hpp"

namespace lcdsim::avr {

/// A peripheral. Its handlers refer to it, so it stays where it is.
class Unit : Uncopyable {
 public:
  virtual ~Unit() = default;

  /// The registers have been cleared.
  virtual void reset() = 0;
  /// Whether it still has something to show, even if the CPU has halted.
  virtual bool is_busy() const { return false; }
  /// The CPU has fallen asleep, or has woken.
  virtual void sleep(Sleep /*depth*/) {}
};

enum class ResetCause { power_on, external, watchdog };

/// The CPU, with its clock, its sleep modes and its reset.
class Core : Uncopyable {
 public:
  enum class Outcome { stopped, halted, crashed };
  struct Config {
    const Model* model;
    Hertz clock;
    /// From any reset to the first instruction.
    Duration startup_delay;
    /// An Arduino's boot loader clears MCUSR, and so stops the watchdog.
    bool has_boot_loader;
    SourceLines lines;
  };

  /// Throws InputError.
  Core(FirmwareImage image, const Config& setup);
  ~Core();

  avr_t& avr() const { return *avr_; }
  const McuFamily& family() const { return *setup_.model->family; }
  const FirmwareImage& image() const { return image_; }
  Executor& executor() { return executor_; }
  Clock& clock() { return clock_; }
  Registers& registers() { return registers_; }
  Interrupts& interrupts() { return interrupts_; }
  std::span<std::uint8_t> eeprom() const;

  /// Only before the first run().
  template <class Kind, class... Arguments>
  Kind& add(Arguments&&... arguments) {
    return static_cast<Kind&>(
        *units_.emplace_back(std::make_unique<Kind>(std::forward<Arguments>(arguments)...)));
  }

  /// Returns after stop(), or once the firmware has crashed or can never do anything more.
  Outcome run();
  // These take effect once the instruction in hand is over.
  void stop();
  void reset(ResetCause cause);
  /// The CPU runs nothing, and takes no interrupt, for as long as `alarm` is set.
  void stall_until(const Alarm& alarm);
  /// For a core that has halted: nothing happens until an external reset at that time. Drops every alarm.
  void reset_when(Time time);

  /// When the first instruction after the latest reset runs.
  Time start_time() const { return start_time_; }
  /// For the WDR instruction.
  void on_watchdog_reset(std::function<void()> action) { on_wdr_ = std::move(action); }
  /// For an opcode that the chip lacks, which is then passed over.
  void on_undefined_opcode(std::function<void()> action) { on_undefined_opcode_ = std::move(action); }
  /// Lets any address beyond the RAM be used, until the next reset.
  void allow_external_memory() { avr_->ramend = 0xFFFF; }
  /// "clock.ino:12", or failing that, "PC 0x01A2 in pulse, called from write_byte"
  std::string source_location() const;
  /// "asleep at PC 0x01A2 in main"
  std::string activity() const;

 private:
  struct Terminate {
    void operator()(avr_t* avr) const;
  };
  using Simavr = std::unique_ptr<avr_t, Terminate>;
  /// How simavr tells of WDR and SPM, and of a reset, which gdb may ask for too.
  struct Listener {
    avr_io_t io;
    Core* owner;
  };

  static Simavr load(FirmwareImage& image, const Model& model);
  void attach_clock_prescaler();
  static void read_log(avr_t* avr, int level, const char* format, va_list arguments);
  /// Runs `action` at the start of the instruction in hand, from within simavr.
  void call_back(const std::function<void()>& action);
  void begin_reset(ResetCause cause);
  void clear_state();
  bool any_unit_is_busy() const;
  // These return false if the firmware has halted.
  bool execute();
  bool idle();
  void debug();
  void fall_asleep();
  void set_sleep(Sleep depth);
  void wait(Cycles cycles);

  FirmwareImage image_;
  Config setup_;
  Simavr avr_;
  std::uint16_t ram_end_;
  Executor executor_;
  Clock clock_;
  Registers registers_;
  Interrupts interrupts_;
  std::vector<std::unique_ptr<Unit>> units_;
  Listener listener_{};
  std::function<void()> on_wdr_;
  std::function<void()> on_undefined_opcode_;

  bool stopping_ = false;
  std::optional<ResetCause> coming_reset_ = ResetCause::power_on;
  std::uint8_t reset_flags_ = 0;
  /// Set while the chip is held in reset.
  Alarm start_;
  Time start_time_;
  const Alarm* stall_ = nullptr;
  bool used_wild_address_ = false;
  Sleep sleep_ = Sleep::awake;
  Cycles wake_up_cycles_ = 0;
  /// The instruction after SEI or RETI comes before any interrupt.
  bool just_enabled_ = false;
  Cycles prescaler_open_until_ = 0;
};

/// As Core::source_location() gives it.
std::string describe_call_stack(const avr_t& avr, std::span<const std::uint8_t> flash, unsigned ram_end,
                                const FirmwareImage& image, const SourceLines& lines);

/// Starts simavr's gdb server on 127.0.0.1. Throws InputError.
void start_gdb_server(avr_t& avr, int port);

}  // namespace lcdsim::avr
