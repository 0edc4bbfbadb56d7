#include "diagnosis/detect/reading.hpp"

#include <algorithm>
#include <utility>

#include "controllers/hd44780/interface.hpp"
#include "sim/shift_register.hpp"

namespace lcdsim {
namespace {

enum class Framing : std::uint8_t { from_start_up, high_nibble_first, low_nibble_first };

/// The likeliest value that `byte` can have had, if the bits of `unknown` were lost.
std::uint8_t likeliest(const Scorer& scorer, bool data, std::uint8_t byte, std::uint8_t unknown) {
  std::uint8_t best = byte;
  for (unsigned flip = unknown; flip != 0; flip = (flip - 1) & unknown) {
    if (scorer.worth(data, byte ^ flip) > scorer.worth(data, best)) best = byte ^ flip;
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
    // Some hosts leave E high after a status read, and make a write of the same strobe.
    const bool read_becomes_write = reading.active_high && pulse.moved_inside.any(reading.filter) &&
                                    !pulse.pulsed_inside.any(reading.filter) && reading.passes(pulse);
    if (pulse.moved_inside.any(reading.rs | reading.filter) && &pulse != train.pulses.data() &&
        !read_becomes_write)
      unsteady += 3;
    if (!reading.passes(pulse) && reading.is_data(pulse)) passed_over += 0.05;
  }
  return std::min(unsteady, 24.0) + std::min(passed_over, 8.0) + (train.idles_active ? 10 : 0);
}

Score read_bytes(const Reading& reading, const PulseTrain& train, double give_up) {
  Scorer scorer(*reading.prior);
  const std::uint8_t unknown = unknown_bits(reading);
  for (const Pulse& pulse : train.pulses) {
    const bool data = reading.is_data(pulse);
    if (!reading.passes(pulse)) {
      if (data) scorer.add_data_read();
      continue;
    }
    const std::uint8_t byte = data && !reading.prior->takes_text() ? 0 : reading.byte_at(pulse);
    scorer.add(data, likeliest(scorer, data, byte, unknown));
    if (scorer.bits() < -give_up) break;
  }
  return scorer.finish();
}

Score read_nibbles(const Reading& reading, const PulseTrain& train, Framing framing, double give_up) {
  Scorer scorer(*reading.prior);
  const std::uint8_t unknown = unknown_bits(reading) & 0xF0;
  hd44780::Interface interface(framing != Framing::from_start_up);
  bool skips_one = framing == Framing::low_nibble_first;
  for (const Pulse& pulse : train.pulses) {
    if (!reading.passes(pulse) || std::exchange(skips_one, false)) continue;
    const bool data = reading.is_data(pulse);
    const auto byte = interface.take(transfer_of(false, data), reading.byte_at(pulse));
    if (!byte) continue;
    std::uint8_t value = byte->value;
    if (interface.is_4_bit()) {
      value = likeliest(scorer, data, value, unknown | unknown >> 4);
      if (byte->is_torn) scorer.add_broken_byte();
      scorer.add(data, value);
    } else {
      // With DB4 lost, the nibbles 3 and 2 look alike; the fourth is taken for the 2.
      const bool fits = (value | unknown | 0x10) == (0x30 | unknown);
      const bool switches = (unknown & 0x10) != 0 ? &pulse - train.pulses.data() >= 3 : (value & 0x10) == 0;
      if (fits) value = switches ? 0x20 : 0x30;
      scorer.add_lone_nibble(data, value >> 4);
    }
    if (!data) interface.follow(value);
    if (scorer.bits() < -give_up) break;
  }
  return scorer.finish();
}

/// The clocks before the first whole byte: the select and the register select change only between bytes.
int serial_phase(const Reading& reading, const PulseTrain& train) {
  if (train.pulses.empty() || train.pulses[0].moved_since.any(reading.filter)) return 0;
  const auto boundary = std::find_if(train.pulses.begin() + 1, train.pulses.end(), [&](const Pulse& pulse) {
    return pulse.moved_since.any(reading.filter | reading.rs);
  });
  return boundary == train.pulses.end() ? 0 : static_cast<int>(boundary - train.pulses.begin()) % 8;
}

Score read_serial(const Reading& reading, const PulseTrain& train, double give_up) {
  Scorer scorer(*reading.prior);
  ShiftRegister bits;
  bits.restart(serial_phase(reading, train));
  for (const Pulse& pulse : train.pulses) {
    if (pulse.moved_since.any(reading.filter)) {
      if (bits.count() > 1) scorer.add_broken_byte();
      bits.restart();
    }
    if (!reading.passes(pulse)) continue;
    if (bits.count() > 0 && pulse.moved_since.any(reading.rs)) scorer.add_broken_byte();
    if (!bits.shift(pulse.high.any(reading.data[7]))) continue;
    scorer.add(reading.is_data(pulse), bits.value());
    if (scorer.bits() < -give_up) break;
  }
  return scorer.finish();
}

}  // namespace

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

PolledShares polled_shares(const Reading& reading, const PulseIndex& signals) {
  if (!reading.has_eight_lines() || !reading.active_high || reading.filter.empty()) return {};
  const std::vector<Pulse>& pulses = signals.pulses(reading.strobe, reading.active_high).pulses;
  // Of commands, and of data.
  std::array<int, 2> writes{};
  std::array<int, 2> polled{};
  for (std::size_t i = 1; i < pulses.size(); ++i) {
    if (!reading.passes(pulses[i])) continue;
    const std::size_t kind = reading.is_data(pulses[i]) ? 1 : 0;
    constexpr int enough_to_tell = 64;
    if (++writes[kind] == enough_to_tell && polled[kind] < enough_to_tell / 16) return {};
    polled[kind] += !reading.passes(pulses[i - 1]) && !reading.is_data(pulses[i - 1]) ? 1 : 0;
  }
  if (writes[0] < 8 || writes[1] < 4) return {};
  const auto [lesser, greater] =
      std::minmax({static_cast<double>(polled[0]) / writes[0], static_cast<double>(polled[1]) / writes[1]});
  return {lesser, greater};
}

Score score_of(const Reading& reading, const PulseIndex& signals, double give_up) {
  const PulseTrain& train = signals.pulses(reading.strobe, reading.active_high);
  Score best;
  if (reading.serial) {
    best = read_serial(reading, train, give_up);
  } else if (reading.has_eight_lines()) {
    best = read_bytes(reading, train, give_up);
  } else {
    best = read_nibbles(reading, train, Framing::from_start_up, give_up);
    for (const Framing framing : {Framing::high_nibble_first, Framing::low_nibble_first}) {
      if (const Score score = read_nibbles(reading, train, framing, give_up); score.bits() > best.bits())
        best = score;
    }
  }
  if (best.bits() > -give_up) best.against += shape_penalty(reading, train);
  // With the register select and R/W in each other's places, status reads pass for data.
  // Even where samples are missing, over half of the writes then seem to follow one.
  if (best.bits() > 0 && polled_shares(reading.rs_for_rw(), signals).lesser > 0.55 &&
      polled_shares(reading, signals).lesser < 0.3)
    best.against += best.in_favour;
  return best;
}

}  // namespace lcdsim
