#include "firmware/avr/core.hpp"

#include <cstdlib>
#include <cstring>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// How many cycles simavr may run without returning, when no timer is due sooner.
constexpr avr_cycle_count_t batch_cycles = 1000;

/// simavr notices a wild address only after using it, so its memories are made as large as any address.
void widen(std::uint8_t*& memory, std::size_t used, std::size_t size) {
  auto* wider = static_cast<std::uint8_t*>(std::calloc(size, 1));
  if (wider == nullptr) throw std::bad_alloc();
  std::memcpy(wider, memory, used);
  std::free(memory);
  memory = wider;
}

std::string chosen_mcu(const std::string& asked, const std::string& built_for) {
  if (asked.empty() && built_for.empty())
    refuse("the file does not say which microcontroller it is for; add --mcu, such as --mcu atmega328p");
  return asked.empty() ? built_for : asked;
}

}  // namespace

void AvrCore::Terminate::operator()(avr_t* avr) const {
  avr_terminate(avr);
  std::free(avr);
}

AvrCore::AvrCore(FirmwareImage image, const std::string& mcu, Hertz clock, Time start)
    : image_(std::move(image)), mcu_(chosen_mcu(mcu, image_.mcu)), start_(start) {
  if (clock < Hertz{1e3} || clock > Hertz{100e6})
    refuse("--clock: {} is outside the range 1 kHz to 100 MHz", to_string(clock));
  avr_global_logger_set([](avr_t* /*avr*/, int /*level*/, const char* /*format*/, va_list /*arguments*/) {});
  avr_t* made = avr_make_mcu_by_name(mcu_.c_str());
  if (made == nullptr) refuse("simavr has no microcontroller {}; try atmega328p or atmega2560", quote(mcu_));
  avr_init(made);
  avr_.reset(made);
  if (!mcu_.starts_with(image_.mcu) && !image_.mcu.starts_with(mcu_))
    refuse("it was built for the {}, not the {}", image_.mcu, mcu_);
  if (image_.flash.size() > made->flashend + 1 || image_.eeprom.size() > made->e2end + 1) {
    refuse("its {} bytes of program and {} of EEPROM do not fit the {}", image_.flash.size(),
           image_.eeprom.size(), mcu_);
  }
  widen(made->data, made->ramend + 1, 0x10100);
  widen(made->flash, made->flashend + 1, 0x1000100);
  avr_loadcode(made, image_.flash.data(), static_cast<std::uint32_t>(image_.flash.size()), 0);
  if (!image_.eeprom.empty()) {
    avr_eeprom_desc_t contents{image_.eeprom.data(), 0, static_cast<std::uint32_t>(image_.eeprom.size())};
    avr_ioctl(made, AVR_IOCTL_EEPROM_SET, &contents);
  }
  made->frequency = static_cast<std::uint32_t>(clock.value);
  made->vcc = made->avcc = made->aref = 5000;
  made->run_cycle_limit = batch_cycles;
  // Otherwise simavr polls each interrupt pin on every cycle while it is low, as a data line often is.
  for (std::uint8_t pin = 0; pin < EXTINT_COUNT; ++pin) avr_extint_set_strict_lvl_trig(made, pin, 0);
  made->sleep = [](avr_t* /*avr*/, avr_cycle_count_t /*cycles*/) {};
  period_ = Duration{1s} / made->frequency;
  whole_period_ = period_ * made->frequency == 1s;
}

Time AvrCore::time_of(avr_cycle_count_t cycle) const {
  if (whole_period_) return start_ + period_ * static_cast<std::int64_t>(cycle);
  const auto part = static_cast<double>(cycle % avr_->frequency) / avr_->frequency;
  return start_ + std::chrono::seconds(cycle / avr_->frequency) + scale(1s, part);
}

bool AvrCore::has_halted() const {
  constexpr unsigned jump_to_self = 0xCFFF;
  return avr_->state == cpu_Done || (avr_->sreg[S_I] == 0 && opcode_at(*avr_, avr_->pc) == jump_to_self);
}

const AvrCore::Function* AvrCore::function_at(std::uint32_t address) const {
  auto next = image_.functions.upper_bound(address);
  if (next == image_.functions.begin()) return nullptr;
  --next;
  return address < next->first + next->second.size ? &*next : nullptr;
}

bool AvrCore::calls(std::uint32_t return_address, std::uint32_t target) const {
  const unsigned last = opcode_at(*avr_, return_address - 2);
  const unsigned before = opcode_at(*avr_, return_address - 4);
  const bool is_call = (before & 0xFE0E) == 0x940E;
  if (is_call) return 2 * ((before & 1) << 16 | last) == target;
  const int distance = static_cast<std::int16_t>(last << 4) >> 4;
  return (last & 0xF000) == 0xD000 && return_address + 2 * distance == target;
}

// The code that moves a pin is often a helper such as digitalWrite, so its callers say more. A word on the
// stack is taken for a return address only if the instruction before it calls the function in question.
std::string AvrCore::whereabouts() const {
  constexpr int most_callers = 3;
  const Function* function = function_at(avr_->pc);
  std::string text =
      fmt::format("PC 0x{:04X}{}", avr_->pc, function != nullptr ? " in " + function->second.name : "");
  const unsigned stack = avr_->data[R_SPL] | avr_->data[R_SPH] << 8;
  int callers = 0;
  for (unsigned at = stack + 1;
       function != nullptr && callers < most_callers && at + avr_->address_size <= avr_->ramend + 1U; ++at) {
    std::uint32_t word = 0;
    for (unsigned byte = 0; byte < avr_->address_size; ++byte) word = word << 8 | avr_->data[at + byte];
    if (!calls(2 * word, function->first) || (function = function_at(2 * word - 2)) == nullptr) continue;
    text += fmt::format("{} from {}", callers++ == 0 ? ", called" : ",", function->second.name);
  }
  return text;
}

}  // namespace lcdsim
