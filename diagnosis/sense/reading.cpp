#include "diagnosis/sense/reading.hpp"

#include <algorithm>
#include <utility>

namespace lcdsim {
namespace {

enum class Framing : std::uint8_t { from_start_up, high_nibble_first, low_nibble_first };

/// The likeliest value that `byte` can have had, if the bits of `unknown` were lost.
std::uint8_t likeliest(const SenseMeter& meter, bool data, std::uint8_t byte, std::uint8_t unknown) {
  std::uint8_t best = byte;
  for (unsigned flip = unknown; flip != 0; flip = (flip - 1) & unknown) {
    if (meter.worth(data, byte ^ flip) > meter.worth(data, best)) best = byte ^ flip;
  }
  return best;
}

std::uint8_t unknown_bits(const Reading& reading) { return reading.byte_at({.high = reading.unknown}); }

/// What the pulses themselves say, apart from their bytes.
double shape_penalty(const Reading& reading, const PulseTrain& train) {
  if (reading.serial) return 0;
  double unsteady = 0;
  double passed_over = 0;
  for (const Pulse& pulse : std::span(train.pulses).first(std::min<std::size_t>(train.pulses.size(), 1024))) {
    if (pulse.moved_inside.any(reading.rs | reading.filter) && &pulse != train.pulses.data()) unsteady += 3;
    if (!reading.passes(pulse) && reading.is_data(pulse)) passed_over += 0.05;
  }
  return std::min(unsteady, 24.0) + std::min(passed_over, 8.0) + (train.idles_active ? 10 : 0);
}

Sense read_bytes(const Reading& reading, const PulseTrain& train, double give_up) {
  SenseMeter meter(*reading.dialect);
  const std::uint8_t unknown = unknown_bits(reading);
  for (const Pulse& pulse : train.pulses) {
    const bool data = reading.is_data(pulse);
    if (!reading.passes(pulse)) {
      if (data) meter.add_data_read();
      continue;
    }
    const std::uint8_t byte = data && meter.ignores_data_values() ? 0 : reading.byte_at(pulse);
    meter.add(data, likeliest(meter, data, byte, unknown));
    if (meter.bits() < -give_up) break;
  }
  return meter.finish();
}

Sense read_nibbles(const Reading& reading, const PulseTrain& train, Framing framing, double give_up) {
  SenseMeter meter(*reading.dialect);
  const std::uint8_t unknown = unknown_bits(reading) & 0xF0;
  bool four_bit = framing != Framing::from_start_up;
  bool skips_one = framing == Framing::low_nibble_first;
  const Pulse* first = nullptr;
  for (const Pulse& pulse : train.pulses) {
    if (!reading.passes(pulse) || std::exchange(skips_one, false)) continue;
    const bool data = reading.is_data(pulse);
    const auto nibble = static_cast<std::uint8_t>(reading.byte_at(pulse) >> 4);
    if (!four_bit) {
      // With DB4 lost, the nibbles 3 and 2 look alike; the fourth is taken for the 2.
      const bool fits = (nibble | unknown >> 4 | 1) == (3 | unknown >> 4);
      const bool switches = (unknown & 0x10) != 0 ? &pulse - train.pulses.data() >= 3 : (nibble & 1) == 0;
      meter.add_lone_nibble(data, fits ? (switches ? 2 : 3) : nibble);
      four_bit = !data && fits && switches;
    } else if (first == nullptr) {
      first = &pulse;
    } else {
      const std::uint8_t byte =
          likeliest(meter, data, (reading.byte_at(*first) & 0xF0) | nibble, unknown | unknown >> 4);
      if (reading.is_data(*first) != data) meter.add_broken_byte();
      meter.add(data, byte);
      four_bit = data || byte >> 4 != 3;
      first = nullptr;
    }
    if (meter.bits() < -give_up) break;
  }
  return meter.finish();
}

/// The clocks before the first whole byte: the select and the register select change only between bytes.
int serial_phase(const Reading& reading, const PulseTrain& train) {
  if (train.pulses.empty() || train.pulses[0].moved_since.any(reading.filter)) return 0;
  const auto boundary = std::find_if(train.pulses.begin() + 1, train.pulses.end(), [&](const Pulse& pulse) {
    return pulse.moved_since.any(reading.filter | reading.rs);
  });
  return boundary == train.pulses.end() ? 0 : static_cast<int>(boundary - train.pulses.begin()) % 8;
}

Sense read_serial(const Reading& reading, const PulseTrain& train, double give_up) {
  SenseMeter meter(*reading.dialect);
  unsigned shift = 0;
  int bits = -serial_phase(reading, train);
  for (const Pulse& pulse : train.pulses) {
    if (pulse.moved_since.any(reading.filter)) {
      if (bits > 1) meter.add_broken_byte();
      bits = 0;
    }
    if (!reading.passes(pulse)) continue;
    if (bits > 0 && pulse.moved_since.any(reading.rs)) meter.add_broken_byte();
    shift = shift << 1 | (pulse.high.any(reading.data[7]) ? 1 : 0);
    if (++bits < 8) continue;
    bits = 0;
    meter.add(reading.is_data(pulse), static_cast<std::uint8_t>(shift));
    if (meter.bits() < -give_up) break;
  }
  return meter.finish();
}

}  // namespace

std::vector<PinSet> lines_of(PinSet set) {
  std::vector<PinSet> lines;
  for (std::uint32_t bits = set.bits(); bits != 0; bits &= bits - 1)
    lines.push_back(PinSet::from_bits(bits & ~(bits - 1)));
  return lines;
}

Duration PulseTrain::median_width() const {
  std::vector<Duration> widths;
  widths.reserve(pulses.size());
  for (const Pulse& pulse : pulses) widths.push_back(pulse.end - pulse.start);
  if (widths.empty()) return {};
  std::ranges::nth_element(widths, widths.begin() + std::ssize(widths) / 2);
  return widths[widths.size() / 2];
}

Opening::Opening(std::span<const PinChange> changes, std::size_t most_pulses)
    : changes_(changes), most_pulses_(most_pulses) {
  PinSet high;
  PinSet low;
  for (const PinChange& change : changes) {
    high |= change.pins.high();
    low |= change.pins.low();
  }
  moving_ = high & low;
}

const PulseTrain& Opening::pulses(PinSet line, bool active_high) const {
  const auto [entry, is_new] = trains_.try_emplace({line.bits(), active_high});
  PulseTrain& train = entry->second;
  if (!is_new || !moving_.any(line)) return train;
  const auto is_active = [&](Pins pins) { return (active_high ? pins.high() : pins.low()).any(line); };
  Pulse open{changes_[0].time};
  PinSet ever_high;
  PinSet ever_low;
  for (std::size_t i = 1; i < changes_.size() && train.pulses.size() < most_pulses_; ++i) {
    const Pins before = changes_[i - 1].pins;
    const Pins after = changes_[i].pins;
    const PinSet moved = PinSet::from_bits(before.high().bits() ^ after.high().bits());
    if (is_active(before) && !is_active(after)) {
      open.end = changes_[i].time;
      open.high = before.high();
      ever_high |= before.high();
      ever_low |= all_pins - before.high();
      train.pulses.push_back(open);
      open = {};
    } else if (is_active(before)) {
      open.moved_inside |= moved;
    } else {
      open.start = changes_[i].time;
    }
    open.moved_twice |= open.moved_since & moved;
    open.moved_since |= moved;
  }
  train.varying = ever_high & ever_low;
  if (train.pulses.size() < 3) return train;
  Duration active{};
  for (const Pulse& pulse : std::span(train.pulses).subspan(1)) active += pulse.end - pulse.start;
  train.idles_active = (is_active(changes_.front().pins) || is_active(changes_.back().pins)) &&
                       active > (train.pulses.back().end - train.pulses[0].end) / 3 * 2;
  return train;
}

PinSet Reading::data_lines() const {
  PinSet lines;
  for (const PinSet line : data) lines |= line;
  return lines;
}

std::uint8_t Reading::byte_at(const Pulse& pulse) const {
  unsigned byte = 0;
  for (std::size_t bit = 0; bit < data.size(); ++bit) byte |= (pulse.high.any(data[bit]) ? 1U : 0U) << bit;
  return static_cast<std::uint8_t>(byte);
}

Reading Reading::exchanged(PinSet a, PinSet b) const {
  const auto other = [&](PinSet lines) {
    return (lines - a - b) | (lines.any(a) ? b : PinSet{}) | (lines.any(b) ? a : PinSet{});
  };
  Reading result = *this;
  for (PinSet* lines : {&result.strobe, &result.rs, &result.filter, &result.inverted}) *lines = other(*lines);
  for (PinSet& line : result.data) line = other(line);
  return result;
}

Sense sense_of(const Reading& reading, const Opening& opening, double give_up) {
  const PulseTrain& train = opening.pulses(reading.strobe, reading.active_high);
  Sense best;
  if (reading.serial) {
    best = read_serial(reading, train, give_up);
  } else if (!reading.data[0].empty()) {
    best = read_bytes(reading, train, give_up);
  } else {
    best = read_nibbles(reading, train, Framing::from_start_up, give_up);
    for (const Framing framing : {Framing::high_nibble_first, Framing::low_nibble_first}) {
      if (const Sense sense = read_nibbles(reading, train, framing, give_up); sense.bits() > best.bits())
        best = sense;
    }
  }
  if (best.bits() > -give_up) best.against += shape_penalty(reading, train);
  return best;
}

}  // namespace lcdsim
