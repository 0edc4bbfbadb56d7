#include "sim/bus_master.hpp"

#include "sim/error.hpp"
#include "sim/timing_checker.hpp"

namespace lcdsim {

CycleTiming legal_timing(const BusLayout& layout, double headroom) {
  // A limit of zero still needs its two edges in order.
  const auto most = [&](std::initializer_list<Interval> intervals) {
    Duration longest = 1ns;
    for (const Interval interval : intervals) longest = std::max(longest, limit_for(layout.limits, interval));
    return longest;
  };
  using enum Interval;
  CycleTiming timing{};
  if (layout.family == BusFamily::serial) {
    timing.pulse = most({write_pulse, data_hold});
    timing.gap = std::max(most({write_gap, data_setup}), most({cycle}) - timing.pulse);
    timing.setup = std::max<Duration>(1ns, most({select_setup}) - timing.gap);
    timing.hold = std::max<Duration>(1ns, most({select_hold, address_hold}) - timing.pulse);
  } else {
    timing.setup = most({address_setup});
    timing.pulse = std::max(most({write_pulse}), most({data_setup}) - timing.setup);
    timing.read_pulse = most({read_pulse, access});
    timing.hold = most({address_hold, data_hold, output_hold, output_release});
    const Duration idle = std::max(most({write_gap, read_gap}), most({cycle}) - timing.pulse);
    timing.gap = std::max(Duration{}, idle - timing.hold - timing.setup);
  }
  for (Duration* part : {&timing.setup, &timing.pulse, &timing.read_pulse, &timing.hold, &timing.gap}) {
    *part = scale(*part, headroom);
  }
  return timing;
}

BusMaster::BusMaster(PinSink& sink, const BusLayout& layout, Time now, Pins pins)
    : sink_(&sink), now_(now), pins_(pins) {
  use(layout);
}

void BusMaster::use(const BusLayout& layout) {
  if (layout.backpack != layout_.backpack || layout.backpack_address != layout_.backpack_address) {
    backpack_.reset();
    if (layout.backpack)
      backpack_.emplace(*layout.backpack,
                        layout.backpack_address.value_or(layout.backpack->kind().usual_address));
    nibble_mode = layout.has_only_nibbles();
  }
  layout_ = layout;
  timing = legal_timing(layout);
}

void BusMaster::go_idle() {
  for (const PortWiring& port : layout_.ports) {
    pins_.drive({port.strobe, port.direction}, layout_.family == BusFamily::mpu8080);
    pins_.drive(port.gate, true);
    select_chips(port, 0);
  }
  pins_.drive(Pin::rs, !layout_.data_when_high);
  if (!layout_.backpack) {
    emit();
  } else if (!layout_.backpack->kind().is_i2c()) {
    drive(backpack_pins, Pins().drive(backpack_pins, false));
  } else {
    BackpackLines::set(true, true);
  }
}

void BusMaster::emit() { backpack_ ? backpack_->write(pins_, *this) : sink_->set(now_, pins_); }

void BusMaster::drive(PinSet pins, Pins levels) {
  pins_.take(pins, levels);
  sink_->set(now_, this->pins());
}

bool BusMaster::sda() { return !sink_->sample(now_).value_or(pins_).low().any(Pin::sda); }

// An undefined line reads as 1.
std::uint8_t BusMaster::sample_data(Pins recorded) {
  if (backpack_) return backpack_->read(recorded, *this);
  return static_cast<std::uint8_t>(~sink_->sample(now_).value_or(recorded).low().data());
}

void BusMaster::select_gates() {
  for (const PortWiring& port : layout_.ports) pins_.drive(port.gate, (chips >> port.chip & 1) == 0);
}

void BusMaster::select_chips(const PortWiring& port, unsigned wanted) {
  if (port.chip_selects.empty()) return;
  const std::uint32_t lines = port.select_lines().bits();
  for (std::uint32_t high = 0;; high = (high - lines) & lines) {
    const Pins levels = Pins(pins_).take(port.select_lines(), Pins::from_planes(high, 0));
    unsigned selected = 0;
    for (std::size_t chip = 0; chip < port.chip_selects.size(); ++chip)
      selected |= port.chip_selects[chip].matches(levels) ? 1U << chip : 0;
    if (selected == wanted || (wanted == 0 && high == lines)) {
      pins_ = levels;
      return;
    }
    if (high == lines) refuse("this module's coded selects reach one chip at a time");
  }
}

void BusMaster::resume(Time now, Pins pins) {
  now_ = now;
  pins_.take(backpack_ ? backpack_pins : all_pins, pins);
}

void BusMaster::wait(Duration duration) {
  if (duration > Time{time_range} - now_) refuse("time would pass its range of 20 days");
  now_ += duration;
}

void BusMaster::take(PinSet pins, Pins levels) { drive(pins, levels); }

void BusMaster::pulse_reset(Duration length) {
  // Where either edge resets, the level that the pin rests at chooses the bus and must come back.
  const bool rests_low = layout_.reset == ResetStyle::on_edges && pins_.low().any(Pin::reset);
  set(Pin::reset, rests_low ? Level::high : Level::low);
  wait(length);
  set(Pin::reset, rests_low ? Level::low : Level::high);
}

void BusMaster::write(bool data, std::uint8_t byte) {
  if (layout_.family == BusFamily::serial) {
    shift_out(data, byte);
  } else if (nibble_mode) {
    write_nibble(data, byte >> 4);
    write_nibble(data, byte & 0x0F);
  } else {
    strobe(transfer_of(false, data), byte, data_pins);
  }
}

void BusMaster::write_nibble(bool data, std::uint8_t nibble) {
  strobe(transfer_of(false, data), static_cast<std::uint8_t>(nibble << 4), high_nibble_pins);
}

std::uint8_t BusMaster::read(bool data, std::optional<std::uint8_t> recorded, std::uint8_t mask) {
  if (layout_.family == BusFamily::serial) refuse("the serial bus cannot be read");
  if (layout_.backpack && (!layout_.backpack->kind().can_be_read() || !layout_.backpack->pins().any(Pin::rw)))
    refuse("the display cannot be read through {}",
           layout_.backpack->kind().is_on_chip ? "its I2C port" : "this backpack");
  const Transfer transfer = transfer_of(true, data);
  if (!nibble_mode) return strobe(transfer, recorded, data_pins, mask);
  const std::uint8_t high = strobe(transfer, recorded, high_nibble_pins, mask);
  if (recorded) recorded = static_cast<std::uint8_t>(*recorded << 4);
  return (high & 0xF0) |
         strobe(transfer, recorded, high_nibble_pins, static_cast<std::uint8_t>(mask << 4)) >> 4;
}

void BusMaster::set_strobes(bool reading, bool active) {
  for (const PortWiring& port : layout_.ports) {
    if (port.chip_selects.empty() && (chips >> port.chip & 1) == 0) continue;
    if (layout_.family == BusFamily::mpu6800) {
      pins_.drive(port.strobe, active);
    } else {
      pins_.drive(reading ? port.strobe : port.direction, !active);
    }
  }
}

std::uint8_t BusMaster::strobe(Transfer transfer, std::optional<std::uint8_t> byte, PinSet lines,
                               std::uint8_t mask) {
  const bool reading = is_read(transfer);
  const PortWiring& port = layout_.ports[0];
  pins_.drive(Pin::rs, is_data(transfer) == layout_.data_when_high);
  select_gates();
  if (layout_.family == BusFamily::mpu6800) pins_.drive(port.direction, reading);
  select_chips(port, chips);
  pins_.set(data_pins, Level::floating);
  if (!reading) pins_.drive_data(byte.value_or(0), lines);
  emit();
  wait(timing.setup);

  set_strobes(reading, true);
  Pins recorded;
  if (reading && byte) recorded.drive_data(*byte, lines).set(lines - PinSet::from_bits(mask), Level::unknown);
  if (reading && !backpack_) pins_.take(data_pins, recorded);
  emit();
  wait(reading ? timing.read_pulse : timing.pulse);
  const std::uint8_t answer = reading ? sample_data(recorded) : 0;
  set_strobes(reading, false);
  emit();
  wait(timing.hold);

  if (reading && byte) set(data_pins, Level::floating);
  wait(timing.gap);
  return answer;
}

void BusMaster::shift_out(bool data, std::uint8_t byte) {
  const PortWiring& port = layout_.ports[0];
  pins_.drive(Pin::rs, data == layout_.data_when_high);
  select_gates();
  emit();
  wait(timing.setup);
  for (int bit = 7; bit >= 0; --bit) {
    pins_.drive(port.strobe, false).drive(port.direction, (byte >> bit & 1) != 0);
    emit();
    wait(timing.gap);
    set(port.strobe, Level::high);
    wait(timing.pulse);
  }
  set(port.strobe, Level::low);
  wait(timing.hold);
  for (const PortWiring& each : layout_.ports) pins_.drive(each.gate, true);
  emit();
  wait(timing.gap);
}

}  // namespace lcdsim
