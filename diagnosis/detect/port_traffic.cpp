#include "diagnosis/detect/port_traffic.hpp"

#include <utility>

#include "devices/port_expander.hpp"
#include "sim/i2c_port.hpp"
#include "sim/shift_register.hpp"
#include "sim/spike_filter.hpp"

namespace lcdsim {

I2cTraffic read_i2c(std::span<const PinChange> changes, PinSet scl, PinSet sda) {
  constexpr int most_false_starts = 64;
  I2cTraffic traffic;
  I2cPort port;
  TimingChecker no_limits{Sampling{}};
  Observer nobody;
  const Reporter reporter(nobody, no_limits.sampling(), Time{});
  const auto bus_of = [&](Pins pins) {
    return Pins()
        .drive(Pin::scl, !pins.low().any(scl))
        .set(Pin::sda, pins.low().any(sda)    ? Level::low
                       : pins.high().any(sda) ? Level::high
                                              : Level::floating);
  };
  Pins before = bus_of(changes.front().pins);
  bool awaits_address = false;
  bool is_first = false;
  const auto follow = [&](const PinChange& change) {
    const Pins after = change.pins;
    if ((before.high() & after.high()).any(Pin::scl) && (after.low() - before.low()).any(Pin::sda) &&
        std::exchange(awaits_address, true))
      ++traffic.false_starts;
    if (port.step(change.time, std::exchange(before, after), after, no_limits, reporter) !=
        I2cPort::Event::acknowledge_clock)
      return;
    if (!port.byte().is_address) {
      traffic.writes[port.address()].push_back(
          {change.time, port.byte().value, std::exchange(is_first, false)});
      return;
    }
    // A simulation of the host alone leaves SDA floating.
    const bool answered = !after.high().any(Pin::sda);
    ++traffic.transfers;
    awaits_address = false;
    is_first = true;
    if (!answered && !port.is_read()) ++traffic.refusals[port.address()];
    if (!answered || port.is_read()) port.ignore_rest();
  };
  SpikeFilter spikes(kind_of(Expander::pcf8574).longest_spike, before);
  for (const PinChange& change : changes) {
    if (const Pins bus = bus_of(change.pins); bus != spikes.input()) spikes.take({change.time, bus}, follow);
    if (traffic.false_starts > most_false_starts + traffic.transfers) break;
  }
  spikes.flush(follow);
  return traffic;
}

std::vector<PinChange> port_changes(std::span<const I2cTraffic::Byte> bytes, Expander expander) {
  PortExpander chip(expander, Start::running, 0);
  const auto port = [&] {
    return Pins().take(port_lines(expander), Pins::from_planes(chip.outputs().high, 0));
  };
  std::vector<PinChange> changes{{bytes.empty() ? Time{} : bytes.front().time - 1us, port()}};
  for (const I2cTraffic::Byte& byte : bytes) {
    if (byte.is_first) chip.begin_write();
    chip.write(byte.value);
    changes.push_back({byte.time, port()});
    if (chip.end_strobe()) changes.push_back({byte.time + 100ns, port()});
  }
  return changes;
}

std::vector<PinChange> shifted_port_changes(const PulseIndex& signals, PinSet clock, PinSet data,
                                            PinSet latch) {
  const std::vector<Pulse>& clocks = signals.pulses(clock, false).pulses;
  std::vector<PinChange> changes{{signals.changes().front().time, Pins().drive_data(0)}};
  auto next = clocks.begin();
  ShiftRegister bits;
  std::size_t uneven = 0;
  for (const Pulse& pulse : signals.pulses(latch, false).pulses) {
    if (next == clocks.end()) break;
    const auto first = next;
    for (; next != clocks.end() && next->end < pulse.end; ++next) bits.shift(next->high.any(data));
    if (next - first != 8) ++uneven;
    changes.push_back({pulse.end, Pins().drive_data(bits.value())});
  }
  if (uneven > 2 + changes.size() / 10) changes.clear();
  return changes;
}

Reading reading_through(const BackpackWiring& wiring) {
  const auto line = [&](Pin pin) { return PinSet::from_bits(wiring.port_bits(pin)); };
  Reading reading{.prior = &prior_of(ChipFamily::hd44780),
                  .strobe = line(Pin::e1),
                  .rs = line(Pin::rs),
                  .filter = line(Pin::rw)};
  for (int bit = 0; bit < 8; ++bit) reading.data[bit] = line(data_pin(bit));
  return reading;
}

}  // namespace lcdsim
