#pragma once

#include <array>

#include "sim/pins.hpp"
#include "sim/timing_checker.hpp"

namespace lcdsim {

/// Turns the edges of an I2C bus into bytes. A line that floats is high. It only listens: its owner says
/// which transfers are its own, and only those are timed.
class I2cPort {
 public:
  enum class Event : std::uint8_t {
    none,
    /// The eighth clock has fallen, so the receiver must now decide whether to acknowledge.
    byte_received,
    /// The ninth clock has risen.
    acknowledge_clock,
  };

  struct Byte {
    Time start = never;
    std::uint8_t value = 0;
    /// The bits during which SDA had a level.
    std::uint8_t driven = 0;
    /// It is the first after a start.
    bool is_address = false;
  };

  Event step(Time now, Pins before, Pins after, TimingChecker& checker, const Reporter& reporter);

  const Byte& byte() const { return byte_; }
  /// Valid from `byte_received` of the first byte.
  std::uint8_t address() const { return address_byte_ >> 1; }
  bool is_read() const { return (address_byte_ & 1) != 0; }

  /// After `byte_received`: this device pulls SDA low for the ninth clock.
  void acknowledge() { acknowledging_ = true; }
  /// After `acknowledge_clock`: the transfer is this device's, so the byte's timing is judged.
  void claim(TimingChecker& checker, const Reporter& reporter);
  /// After `acknowledge_clock`: this device sends the next byte.
  void send(std::uint8_t value) { next_to_send_ = value; }
  /// After `acknowledge_clock`: nothing more is of interest until the next start.
  void ignore_rest() { listening_ = claimed_ = false; }

  bool pulls_sda_low() const {
    if (clocks_ == 8 || clocks_ == 9)
      return acknowledging_ || (clocks_ == 8 && scl_high_ && (sending_ & 1) == 0);
    return listening_ && (sending_ >> (scl_high_ && clocks_ > 0 ? 8 - clocks_ : 7 - clocks_) & 1) == 0;
  }

 private:
  struct Span {
    Time from = never;
    Time to = Time{time_range};
  };

  void note(Interval interval, Time from, Time to) {
    Span& shortest = shortest_[static_cast<std::size_t>(interval)];
    if (from != never && to - from < shortest.to - shortest.from) shortest = {from, to};
  }
  Event clock_rose(Time now, Pins pins);
  Event clock_fell(Time now);
  void start(Time now);
  void check(Interval interval, Span span, TimingChecker& checker, const Reporter& reporter) const;

  /// Of each interval since the last byte ended.
  std::array<Span, interval_count> shortest_{};
  Byte byte_;
  std::uint8_t address_byte_ = 0;
  std::uint8_t sending_ = 0xFF;
  std::uint8_t next_to_send_ = 0xFF;
  int clocks_ = 0;
  bool scl_high_ = true;
  bool listening_ = false;
  bool claimed_ = false;
  bool acknowledging_ = false;
  bool clocked_too_fast_ = false;
  Time rise_ = never;
  Time fall_ = never;
  Time data_change_ = never;
  Time start_ = never;
  Time stop_ = never;
};

}  // namespace lcdsim
