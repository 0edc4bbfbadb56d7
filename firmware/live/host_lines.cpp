#include "firmware/live/host_lines.hpp"

#include <utility>

#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// No chip holds the bus for longer than this after a read.
constexpr Duration bus_release = 200ns;
constexpr PinSet answer_pins = data_pins | PinSet{Pin::scl, Pin::sda};
constexpr Time while_reading{2 * time_range};

std::size_t line_of(const Tap& tap) { return tap.signal->channel + tap.position; }

}  // namespace

HostLines::HostLines(const SignalList& signals, const Wiring& wiring, const Pinout& pinout, LiveModule& live)
    : live_(live), inverted_(wiring.inverted) {
  for (const Tap& tap : wiring.taps) {
    // One line may serve two chip selects through an inverter.
    for (const Tap& other : std::span(wiring.taps.data(), &tap)) {
      if (line_of(other) != line_of(tap) || other.inverted != tap.inverted) continue;
      refuse("--pin: {} is wired twice, to {} and to {}", signals.bit_name(*tap.signal, tap.position),
             pinout.name_of(other.pin), pinout.name_of(tap.pin));
    }
    ports_.resize(std::max(ports_.size(), line_of(tap) / 8 + 1));
    Port& port = ports_[line_of(tap) / 8];
    const unsigned bit = 1U << line_of(tap) % 8;
    port.lines |= bit;
    if (answer_pins.any(tap.pin)) port.data_lines |= bit;
    for (unsigned lines = 0; lines < port.pins.size(); ++lines) {
      if ((lines & bit) != 0) port.pins[lines] |= tap.pin;
    }
    wired_ |= tap.pin;
  }
  live_.set(wired_, Pins());
}

Pins HostLines::resolved() const {
  const PinSet yielding = chip_drives_until_ != never ? data_pins : PinSet{};
  const PinSet floating = wired_ - outputs_ - (high_ - yielding);
  return Pins::from_planes((high_.bits() ^ inverted_.bits()) & ~floating.bits(), floating.bits());
}

void HostLines::move_to(Time time) {
  if (chip_drives_until_ != never && chip_drives_until_ <= time) {
    live_.advance_to(std::max(live_.now(), std::exchange(chip_drives_until_, never)));
    live_.set(wired_, resolved());
  }
  live_.advance_to(std::max(live_.now(), time));
}

void HostLines::update(std::size_t port, PortState state, Time time) {
  if (!is_wired(port)) return;
  const auto& pins = ports_[port].pins;
  const PinSet outputs = (outputs_ - pins[0xFF]) | pins[state.outputs];
  const PinSet high = (high_ - pins[0xFF]) | pins[state.levels];
  if (outputs == outputs_ && high == high_) return;
  move_to(time);
  outputs_ = outputs;
  high_ = high;
  if ((high - outputs).any(data_pins) && live_.would_read(Pins(live_.pins()).take(wired_, resolved()))) {
    chip_drives_until_ = while_reading;
  } else if (chip_drives_until_ == while_reading) {
    chip_drives_until_ = live_.now() + bus_release;
  }
  live_.set(wired_, resolved());
  // At once, so that a finding can name the code that caused it; but the first instant is left open.
  if (live_.now() > Time{}) live_.flush();
}

std::uint8_t HostLines::sample(std::size_t port, Intent intent, Time time) {
  move_to(time);
  const PinSet high = PinSet::from_bits(~live_.sample(intent).low().bits() ^ inverted_.bits()) & answer_pins;
  unsigned levels = 0;
  for (unsigned bit = 1; bit < 0x100; bit <<= 1) levels |= ports_[port].pins[bit].any(high) ? bit : 0;
  return static_cast<std::uint8_t>(levels);
}

}  // namespace lcdsim
