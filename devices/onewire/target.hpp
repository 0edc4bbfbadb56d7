// A chip on a 1-Wire bus at standard speed, with the bus's pull-up: the reset, the time slots and the ROM
// commands. Not modelled: overdrive, and the alarm search, to which no chip answers.

#pragma once

#include <array>
#include <deque>

#include "devices/device.hpp"

namespace lcdsim {

/// Maxim's CRC of x^8 + x^5 + x^4 + 1.
std::uint8_t onewire_crc(std::span<const std::uint8_t> bytes);

class OneWireTarget : public Device {
 public:
  /// A search finds the parts in the order in which they were given.
  OneWireTarget(std::uint8_t family, const PartSpec& part);

  void sense(Time now, const Nets& nets) final;
  void act(Time now) final;
  bool set(std::string_view name, std::string_view text, Time now) final;

 protected:
  /// Each byte that the host writes once it has chosen this chip, and its place among those.
  virtual void take(std::uint8_t byte, int index, Time now) = 0;
  /// What a slot reads after a command, while there is nothing to send.
  virtual bool idle_bit(Time now) const = 0;

  void send(std::span<const std::uint8_t> bytes);

 private:
  enum class State : std::uint8_t { ignoring, presence, rom_command, match, search, selected };

  void begin_slot(Time now);
  void take_bit(bool bit, Time now);
  void take_rom_command(std::uint8_t command);
  void offer_rom_bit();
  bool rom_bit() const { return (rom_[count_ / 8] >> count_ % 8 & 1) != 0; }
  void enter(State state);

  std::array<std::uint8_t, 8> rom_{};
  State state_ = State::ignoring;
  bool is_high_ = true;
  Time fell_at_;
  std::deque<bool> sending_;
  bool slot_sends_ = false;
  /// The bits taken in this state, and the last eight of them.
  int count_ = 0;
  std::uint8_t byte_ = 0;
};

}  // namespace lcdsim
