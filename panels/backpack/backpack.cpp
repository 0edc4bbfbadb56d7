#include "panels/backpack/backpack.hpp"
#include "panels/backpack/limits.hpp"

namespace lcdsim {
namespace {

/// Cycle::meaning. Cycle::operands is 1 for a byte that was acknowledged.
enum Meaning : std::uint8_t { own_address, other_address, i2c_data, latched };

}  // namespace

Backpack::Backpack(const Config& config, Pins first)
    : config_(config),
      pins_(first),
      checker_(config.sampling),
      expander_(config.wiring.expander, config.start,
                config.wiring.port_bits(lamp_pins) ^ config.wiring.inverted_bits()),
      wired_(config.wiring.pins()) {
  if (config.host != Host::recorded && !config.address) config_.address = kind().usual_address;
}

void Backpack::set_supply(Volts vdd) { checker_.use(limits_of(config_.wiring.expander, vdd)); }

Pins Backpack::display_pins() const {
  const BackpackWiring& wiring = config_.wiring;
  const PortExpander::Outputs port = expander_.outputs();
  const PinSet high = wiring.pins_of(port.high);
  Pins pins = Pins().drive(PinSet{Pin::rw, Pin::e2} - wired_, false).drive(lamp_pins, true);
  pins.set(wired_, Level::floating).drive(high, true).drive(wiring.pins_of(port.low), false);
  if (wiring.lamp_lit_when_low) {
    const PinSet lit = pins.low() & lamp_pins;
    pins.drive(wired_ & lamp_pins, false).drive(lit, true);
  }
  // A weak 1 gives way to the display's answer.
  if (high.any(Pin::rw)) pins.set(wiring.pins_of(port.weak) & data_pins, Level::floating);
  return pins;
}

Backpack::Need Backpack::follow(I2cPort::Event event, Time now, Observer& observer) {
  const I2cPort::Byte& byte = port_.byte();
  if (event == I2cPort::Event::byte_received) {
    if (byte.is_address ? is_addressed(config_.address) : !port_.is_read()) port_.acknowledge();
    if (byte.is_address || !kind().is_on_chip) return Need::nothing;
    expander_.write(byte.value);
    return Need::new_levels;
  }
  Cycle cycle{.start = byte.start,
              .end = now,
              .chip = config_.chip,
              .transfer = transfer_of(port_.is_read(), !byte.is_address),
              .value = byte.value,
              .meaning = i2c_data,
              .operands = 1};
  const Need need = byte.is_address   ? follow_address(cycle, observer)
                    : port_.is_read() ? follow_read(cycle)
                                      : Need::new_levels;
  if (need == Need::new_levels) {
    kind().is_on_chip ? void(expander_.end_strobe()) : expander_.write(byte.value);
    ++bytes_taken_;
  }
  if (cycle.meaning == i2c_data) port_.claim(checker_, {observer, checker_.sampling(), cycle});
  observer.on_cycle(cycle);
  return need;
}

// A capture shows who answered. Under a live host SDA shows only the parts' answers, so the model adds its
// own.
Backpack::Need Backpack::follow_address(Cycle& cycle, Observer& observer) {
  const std::uint8_t address = port_.address();
  const bool recorded = config_.host == Host::recorded && !pins_.undefined().any(Pin::sda);
  const bool answered = pins_.low().any(Pin::sda) ||
                        (!recorded && is_addressed(config_.address.value_or(kind().usual_address)));
  if (answered && !config_.address && !port_.is_read() && kind().can_have_address(address))
    config_.address = address;
  if (!port_.is_read()) tallies_[address].count(answered, cycle.end);
  cycle.operands = answered ? 1 : 0;
  cycle.meaning = address == config_.address ? own_address : other_address;
  if (!answered || !is_addressed(config_.address)) {
    cycle.outcome = Outcome::ignored;
    port_.ignore_rest();
    return Need::nothing;
  }
  port_.claim(checker_, {observer, checker_.sampling(), cycle});
  if (port_.is_read()) return ask_for_lines(cycle.end);
  expander_.begin_write();
  return Need::nothing;
}

Backpack::Need Backpack::follow_read(Cycle& cycle) {
  const std::uint8_t recorded = config_.host == Host::live ? 0 : port_.byte().driven;
  cycle.value = static_cast<std::uint8_t>((cycle.value & recorded) | (sent_ & ~recorded));
  const bool wants_more = pins_.low().any(Pin::sda);
  cycle.operands = wants_more ? 1 : 0;
  if (wants_more) return ask_for_lines(cycle.end);
  if (sent_lines_ == 0 || recorded == 0) return Need::nothing;
  const auto on_lines = [&](std::uint8_t byte) { return static_cast<PortBits>(byte * 0x0101 & sent_lines_); };
  const PinSet high = config_.wiring.pins_of(on_lines(cycle.value) ^ expander_.inverted_inputs());
  answer_.pins =
      Pins().take(config_.wiring.pins_of(on_lines(recorded)) & data_pins, Pins::from_planes(high.bits(), 0));
  return Need::recorded_answer;
}

Backpack::Need Backpack::ask_for_lines(Time now) {
  answer_.time = now;
  sent_lines_ = expander_.lines_to_read();
  return Need::output;
}

void Backpack::supply_lines(Pins display_output) {
  const PortExpander::Outputs port = expander_.outputs();
  // The base of the lamp's transistor holds its line near the level that leaves the lamp dark.
  const PinSet lamp = config_.wiring.lamp_lit_when_low ? PinSet{} : lamp_pins;
  const PortBits pulled_low =
      (config_.wiring.port_bits((display_output.low() & data_pins) | lamp) | held_low_) &
      (~port.high | port.weak);
  sent_ = expander_.read(static_cast<PortBits>(~(port.low | pulled_low)));
  port_.send(sent_);
}

// With the two clocks tied together, the outputs get what the register held before the shift.
Backpack::Need Backpack::shift(Pins before, const Reporter& reporter, Observer& observer) {
  const Time now = reporter.time();
  const PinSet rose = pins_.high() - before.high();
  const PinSet fell = before.high() - pins_.high();
  if (rose.any(Pin::latch)) {
    checker_.check(Interval::select_hold, shift_rise_, now, reporter);
    latch_rise_ = now;
    expander_.write(shifted_.value());
    ++bytes_taken_;
    observer.on_cycle({.start = now,
                       .end = now,
                       .chip = config_.chip,
                       .transfer = Transfer::write_data,
                       .value = shifted_.value(),
                       .meaning = latched});
  }
  if (fell.any(Pin::latch)) checker_.check(Interval::read_pulse, latch_rise_, now, reporter);
  if (rose.any(Pin::scl)) {
    checker_.check(Interval::cycle, shift_rise_, now, reporter);
    checker_.check(Interval::write_gap, shift_fall_, now, reporter);
    checker_.check(Interval::data_setup, shift_data_change_, now, reporter);
    shift_rise_ = now;
    shifted_.shift(before.high().any(Pin::sda));
  } else if (fell.any(Pin::scl)) {
    checker_.check(Interval::write_pulse, shift_rise_, now, reporter);
    shift_fall_ = now;
  }
  if ((rose | fell).any(Pin::sda)) {
    if (shift_rise_ > shift_data_change_) checker_.check(Interval::data_hold, shift_rise_, now, reporter);
    shift_data_change_ = now;
  }
  return rose.any(Pin::latch) ? Need::new_levels : Need::nothing;
}

Inspection Backpack::inspect() const {
  Inspection inspection = expander_.inspect();
  if (kind().is_i2c())
    inspection.registers.push_back(
        {"Address", config_.address ? hex_byte(*config_.address) : "not yet known"});
  return inspection;
}

std::string Backpack::describe(const Cycle& cycle) {
  if (cycle.meaning == latched) return fmt::format("Latch 0x{:02X}", cycle.value);
  if (cycle.meaning == i2c_data)
    return fmt::format("I2C {} 0x{:02X}", is_read(cycle.transfer) ? "read" : "write", cycle.value);
  return fmt::format("I2C address 0x{:02X}, {}{}", cycle.value >> 1,
                     is_read(cycle.transfer) ? "read" : "write",
                     cycle.operands == 0              ? ", not acknowledged"
                     : cycle.meaning == other_address ? ", another device's"
                                                      : "");
}

}  // namespace lcdsim
