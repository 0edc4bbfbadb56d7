#include "devices/onewire/target.hpp"

#include <utility>

#include "sim/text.hpp"

namespace lcdsim {
namespace {

// The DS18B20's datasheet asks for a reset of 480 us. A margin is assumed, since drivers wait just that long.
// The other figures are typical ones from within its ranges.
constexpr Duration least_reset = 440us;
constexpr Duration presence_wait = 30us;
constexpr Duration presence_pulse = 120us;
constexpr Duration sample_time = 30us;

enum RomCommand : std::uint8_t { read_rom = 0x33, match_rom = 0x55, skip_rom = 0xCC, search_rom = 0xF0 };

}  // namespace

std::uint8_t onewire_crc(std::span<const std::uint8_t> bytes) {
  unsigned crc = 0;
  for (const std::uint8_t byte : bytes) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ ((crc & 1) != 0 ? 0x8C : 0);
  }
  return static_cast<std::uint8_t>(crc);
}

OneWireTarget::OneWireTarget(std::uint8_t family, const PartSpec& part) : rom_{family} {
  // A search goes by the lowest bit first.
  for (int bit = 0; bit < 8; ++bit) rom_[1] |= ((part.number + 1) >> bit & 1) << (7 - bit);
  rom_[7] = onewire_crc(std::span(rom_).first(7));
  drive.pulled_up = 1;
}

bool OneWireTarget::set(std::string_view name, std::string_view text, Time /*now*/) {
  if (name != "rom") return false;
  if (text.size() != 2 * rom_.size() || text.find_first_not_of("0123456789abcdefABCDEF") != text.npos)
    refuse("{} is not 16 hexadecimal digits, with the family's code first", quote(text));
  for (std::size_t i = 0; i < rom_.size(); ++i)
    rom_[i] = static_cast<std::uint8_t>(parse_unsigned("0x" + std::string(text.substr(2 * i, 2)), 0xFF));
  return true;
}

void OneWireTarget::enter(State state) {
  state_ = state;
  count_ = 0;
}

void OneWireTarget::sense(Time now, const Nets& nets) {
  if (std::exchange(is_high_, nets.high != 0) == is_high_) return;
  if (!is_high_) {
    fell_at_ = now;
    if (state_ > State::presence) begin_slot(now);
  } else if (now - fell_at_ >= least_reset) {
    enter(State::presence);
    sending_.clear();
    next_event = now + presence_wait;
  }
}

void OneWireTarget::begin_slot(Time now) {
  slot_sends_ = !sending_.empty();
  const bool bit = slot_sends_ ? sending_.front() : state_ != State::selected || count_ < 8 || idle_bit(now);
  if (slot_sends_) sending_.pop_front();
  drive.low = bit ? 0 : 1;
  next_event = now + sample_time;
}

void OneWireTarget::act(Time now) {
  if (state_ != State::presence) {
    drive.low = 0;
    if (!slot_sends_) take_bit(is_high_, now);
  } else if (std::exchange(drive.low, drive.low ^ 1) == 0) {
    next_event = now + presence_pulse;
  } else {
    enter(State::rom_command);
  }
}

void OneWireTarget::take_bit(bool bit, Time now) {
  if (state_ == State::match || state_ == State::search) {
    if (bit != rom_bit()) return enter(State::ignoring);
    if (++count_ == 64) return enter(State::selected);
    if (state_ == State::search) offer_rom_bit();
    return;
  }
  byte_ = static_cast<std::uint8_t>(byte_ >> 1 | (bit ? 0x80 : 0));
  if (++count_ % 8 != 0) return;
  state_ == State::selected ? take(byte_, count_ / 8 - 1, now) : take_rom_command(byte_);
}

void OneWireTarget::take_rom_command(std::uint8_t command) {
  enter(command == match_rom                         ? State::match
        : command == search_rom                      ? State::search
        : command == read_rom || command == skip_rom ? State::selected
                                                     : State::ignoring);
  if (command == read_rom) send(rom_);
  if (command == search_rom) offer_rom_bit();
}

void OneWireTarget::offer_rom_bit() { sending_ = {rom_bit(), !rom_bit()}; }

void OneWireTarget::send(std::span<const std::uint8_t> bytes) {
  for (const std::uint8_t byte : bytes) {
    for (int bit = 0; bit < 8; ++bit) sending_.push_back((byte >> bit & 1) != 0);
  }
}

}  // namespace lcdsim
