// Making a core, and resetting it.

#include "hosts/avr/chip/core.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "hosts/avr/chip/quiet_output.hpp"
#include "sim/error.hpp"

namespace lcdsim::avr {
namespace {

/// simavr notices a wild address only after using it, so its memories are made as large as any address.
void widen(std::uint8_t*& memory, std::size_t used, std::size_t size) {
  auto* wider = static_cast<std::uint8_t*>(std::calloc(size, 1));
  if (wider == nullptr) throw std::bad_alloc();
  std::memcpy(wider, memory, used);
  std::free(memory);
  memory = wider;
}

}  // namespace

void Core::Terminate::operator()(avr_t* avr) const {
  avr_terminate(avr);
  std::free(avr);
}

Core::Simavr Core::load(FirmwareImage& image, const Model& model) {
  const std::string name(model.names.front());
  const QuietStandardOutput quiet;
  avr_global_logger_set(read_log);
  avr_t* made = avr_make_mcu_by_name(name.c_str());
  if (made == nullptr) refuse("this system's simavr has no {}", name);
  avr_init(made);
  Simavr avr(made);
  if (image.flash.size() > made->flashend + 1 || image.eeprom.size() > made->e2end + 1) {
    refuse("its {} bytes of program and {} of EEPROM do not fit the {}", image.flash.size(),
           image.eeprom.size(), name);
  }
  widen(made->data, made->ramend + 1, 0x10100);
  widen(made->flash, made->flashend + 1, 0x1000100);
  avr_loadcode(made, image.flash.data(), static_cast<std::uint32_t>(image.flash.size()), 0);
  if (model.family->correct != nullptr) model.family->correct(*made);
  // gdb reaches the EEPROM through its ioctl.
  for (avr_io_t* io = made->io_port; io != nullptr; io = io->next) {
    io->reset = nullptr;
    if (std::string_view(io->kind) != "eeprom") io->ioctl = nullptr;
  }
  return avr;
}

Core::Core(FirmwareImage image, const Config& setup)
    : image_(std::move(image)),
      setup_(setup),
      avr_(load(image_, *setup.model)),
      ram_end_(avr_->ramend),
      executor_(*avr_),
      clock_(*avr_, setup.clock),
      registers_(*avr_, clock_, family().is_classic),
      interrupts_(*avr_, registers_),
      start_([this] {
        // The first instruction comes exactly on time, though that may be between two cycles.
        const Time first{setup_.startup_delay};
        if (clock_.now() < first + clock_.length_of(1)) clock_.restart_at(first);
      }) {
  std::ranges::copy(image_.eeprom, eeprom().begin());
  attach_clock_prescaler();
  check_writes_from(*avr_, ram_end_ + 1U);
  avr_->custom.data = this;
  listener_.owner = this;
  listener_.io.kind = "lcdsim";
  listener_.io.reset = [](avr_io_t* io) { reinterpret_cast<Listener*>(io)->owner->clear_state(); };
  listener_.io.ioctl = [](avr_io_t* io, std::uint32_t request, void* /*parameter*/) {
    Core& core = *reinterpret_cast<Listener*>(io)->owner;
    if (request == AVR_IOCTL_WATCHDOG_RESET) {
      core.call_back(core.on_wdr_);
    } else if (request == AVR_IOCTL_FLASH_SPM && core.executor_.controller() != nullptr) {
      core.call_back([&core] { core.executor_.controller()->execute_spm(); });
    } else {
      return -1;
    }
    return 0;
  };
  avr_register_io(avr_.get(), &listener_.io);
}

Core::~Core() {
  avr_->io_port = listener_.io.next;
  avr_->custom.data = nullptr;
}

std::span<std::uint8_t> Core::eeprom() const {
  const avr_eeprom_t& memory = *descriptions<avr_eeprom_t>(*avr_, "eeprom").front();
  return {memory.eeprom, memory.size};
}

// CLKPR takes a new value only within four cycles of CLKPCE being written alone.
void Core::attach_clock_prescaler() {
  constexpr std::uint8_t change_enable = 0x80;
  constexpr unsigned largest = 8;
  const Field exponent = field(family().clock_prescaler, 0, 0x0F);
  registers_.make_read_only(field(exponent.reg, 0, 0xFF));
  registers_.on_write(exponent.reg, [this, exponent](Registers::Write write) {
    if (write.value == change_enable) {
      prescaler_open_until_ = clock_.cycle() + 4;
    } else if (write.value <= largest && clock_.cycle() <= std::exchange(prescaler_open_until_, 0)) {
      registers_.put(exponent, write.value);
      clock_.divide_by_power_of_two(write.value);
    }
  });
}

// simavr tells of these faults only in its log. From 1.7 on, it wraps a wild address and goes on.
void Core::read_log(avr_t* avr, int /*level*/, const char* format, va_list /*arguments*/) {
  if (avr == nullptr || avr->custom.data == nullptr) return;
  Core& core = *static_cast<Core*>(avr->custom.data);
  const auto says = [format](const char* words) { return std::strstr(format, words) != nullptr; };
  if (says("Invalid Opcode")) {
    core.call_back(core.on_undefined_opcode_);
  } else if (says("CORE: ") && (says("read address") || says("write address"))) {
    core.used_wild_address_ = true;
    avr->run_cycle_count = 0;
  }
}

void Core::call_back(const std::function<void()>& action) try {
  clock_.advance_to(avr_->cycle);
  if (action) action();
} catch (...) {
  registers_.keep_failure();
}

void Core::stop() {
  stopping_ = true;
  avr_->run_cycle_count = 0;
}

void Core::reset(ResetCause cause) {
  coming_reset_ = cause;
  avr_->run_cycle_count = 0;
}

void Core::stall_until(const Alarm& alarm) {
  stall_ = &alarm;
  avr_->run_cycle_count = 0;
}

void Core::reset_when(Time time) {
  clock_.skip_to(time);
  avr_->cycle = clock_.cycle();
  reset(ResetCause::external);
}

void Core::begin_reset(ResetCause cause) {
  const auto& flags = avr_->reset_flags;
  const Field flag = cause == ResetCause::power_on   ? flags.porf
                     : cause == ResetCause::external ? flags.extrf
                                                     : flags.wdrf;
  reset_flags_ = setup_.has_boot_loader ? 0 : registers_[flag.reg] | mask_of(flag);
  avr_->ramend = ram_end_;
  start_time_ = clock_.now() + setup_.startup_delay;
  // From 1.8 on, simavr counts its cycles from the reset.
  const Cycles cycle = avr_->cycle;
  avr_reset(avr_.get());
  avr_->cycle = cycle;
  if (avr_->gdb != nullptr && cause == ResetCause::power_on) avr_->state = cpu_Stopped;
  clock_.set_at(start_, start_time_);
}

void Core::clear_state() {
  registers_[avr_->reset_flags.porf.reg] = reset_flags_;
  start_time_ = std::max(start_time_, clock_.now());
  sleep_ = Sleep::awake;
  just_enabled_ = false;
  clock_.resume_io();
  clock_.divide_by_power_of_two(0);
  for (const auto& unit : units_) unit->reset();
  interrupts_.reconsider();
}

std::string Core::activity() const {
  if (start_.is_set()) return "not running, as the chip was still in reset (--startup-delay)";
  const bool is_stuck = opcode_at(executor_.flash(), avr_->pc) == jump_to_self;
  return (sleep_ != Sleep::awake ? "asleep at "
          : is_stuck             ? "in an endless loop at "
                                 : "at ") +
         source_location();
}

std::string Core::source_location() const {
  return describe_call_stack(*avr_, executor_.flash(), ram_end_, image_, setup_.lines);
}

}  // namespace lcdsim::avr
