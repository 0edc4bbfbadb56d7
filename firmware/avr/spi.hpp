#pragma once

#include "firmware/avr/ports.hpp"

namespace lcdsim {

/// The SPI unit as a master. simavr's own takes 100 us for any byte and moves no pin; this one makes every
/// edge of SCK and MOSI on its cycle.
class AvrSpi {
 public:
  /// Leaves simavr's unit alone on a microcontroller whose SPI pins are not known here.
  AvrSpi(AvrCore& core, AvrPorts& ports);
  AvrSpi(const AvrSpi&) = delete;
  AvrSpi& operator=(const AvrSpi&) = delete;

 private:
  static constexpr int last_edge = 16;

  bool control(int bit) const { return (avr_.data[unit_->r_spcr] >> bit & 1) != 0; }
  bool is_master() const;
  void configure();
  void send(std::uint8_t byte);
  void catch_up(avr_cycle_count_t cycle);
  void drive(bool clock_active, avr_cycle_count_t cycle);

  avr_t& avr_;
  AvrPorts& ports_;
  avr_spi_t* unit_ = nullptr;
  std::uint8_t sck_ = 0;
  std::uint8_t mosi_ = 0;

  std::uint8_t byte_ = 0;
  bool data_ = false;
  avr_cycle_count_t start_ = 0;
  avr_cycle_count_t half_period_ = 1;
  /// Edge 0 is the start of the transfer.
  int next_edge_ = last_edge + 1;
};

}  // namespace lcdsim
