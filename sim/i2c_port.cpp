#include "sim/i2c_port.hpp"

#include <utility>

namespace lcdsim {

// SDA that changes together with either edge of SCL is taken to have changed while SCL was low.
I2cPort::Event I2cPort::step(Time now, Pins before, Pins after, TimingChecker& checker,
                             const Reporter& reporter) {
  const PinSet moved = PinSet::from_bits(before.low().bits() ^ after.low().bits());
  scl_high_ = !after.low().any(Pin::scl);
  if (moved.any(Pin::sda)) {
    if (moved.any(Pin::scl) || !scl_high_) {
      data_change_ = now;
    } else if (after.low().any(Pin::sda)) {
      start(now);
    } else {
      if (claimed_) check(Interval::stop_setup, {rise_, now}, checker, reporter);
      listening_ = claimed_ = acknowledging_ = false;
      stop_ = now;
      rise_ = never;
    }
  }
  if (!moved.any(Pin::scl)) return Event::none;
  if (!listening_) {
    if (scl_high_) rise_ = now;
    if (!scl_high_) acknowledging_ = false;
    return Event::none;
  }
  return scl_high_ ? clock_rose(now, after) : clock_fell(now);
}

void I2cPort::start(Time now) {
  shortest_ = {};
  note(Interval::start_setup, rise_, now);
  note(Interval::bus_free, std::exchange(stop_, never), now);
  byte_ = {.is_address = true};
  clocks_ = 0;
  listening_ = true;
  claimed_ = acknowledging_ = false;
  sending_ = next_to_send_ = 0xFF;
  start_ = now;
  rise_ = fall_ = data_change_ = never;
}

I2cPort::Event I2cPort::clock_rose(Time now, Pins pins) {
  note(Interval::cycle, rise_, now);
  note(Interval::write_gap, fall_, now);
  note(Interval::data_setup, std::exchange(data_change_, never), now);
  rise_ = now;
  if (++clocks_ == 9) return Event::acknowledge_clock;
  if (clocks_ == 1) byte_.start = now;
  byte_.value = static_cast<std::uint8_t>(byte_.value << 1 | (pins.low().any(Pin::sda) ? 0 : 1));
  byte_.driven = static_cast<std::uint8_t>(byte_.driven << 1 | (pins.undefined().any(Pin::sda) ? 0 : 1));
  return Event::none;
}

I2cPort::Event I2cPort::clock_fell(Time now) {
  note(Interval::write_pulse, rise_, now);
  note(Interval::start_hold, std::exchange(start_, never), now);
  fall_ = now;
  if (clocks_ == 9) {
    clocks_ = 0;
    byte_ = {};
    acknowledging_ = false;
    sending_ = std::exchange(next_to_send_, 0xFF);
  }
  if (clocks_ != 8) return Event::none;
  if (byte_.is_address) address_byte_ = byte_.value;
  return Event::byte_received;
}

void I2cPort::claim(TimingChecker& checker, const Reporter& reporter) {
  claimed_ = true;
  using enum Interval;
  const Span period = shortest_[static_cast<std::size_t>(cycle)];
  const Limit* least = checker.limit(cycle);
  clocked_too_fast_ = least != nullptr && period.from != never &&
                      checker.sampling().provably_shorter(period.to - period.from, least->value);
  for (const Interval interval :
       {cycle, write_pulse, write_gap, data_setup, start_setup, start_hold, bus_free})
    check(interval, std::exchange(shortest_[static_cast<std::size_t>(interval)], {}), checker, reporter);
}

// A clock that is too fast shortens everything else. That is one finding, though the table counts it all.
void I2cPort::check(Interval interval, Span span, TimingChecker& checker, const Reporter& reporter) const {
  Observer nobody;
  checker.check(interval, span.from, span.to,
                clocked_too_fast_ && interval != Interval::cycle
                    ? Reporter(nobody, checker.sampling(), span.to)
                    : reporter);
}

}  // namespace lcdsim
