#include "engine/circuit.hpp"

namespace lcdsim {
namespace {

constexpr PinSet answer_pins = data_pins | PinSet{Pin::scl, Pin::sda};

}  // namespace

Circuit::Circuit(const Setup& setup)
    : module(*setup.spec, setup.settings, setup.bus, setup.first_changes),
      parts(setup.parts, setup.host_supply) {
  has_spare_lines_ = module.backpack() != nullptr && on_spare_lines(parts.netlist().lines()) != 0;
  for (const HostWire& wire : setup.wires) {
    ports_.resize(std::max(ports_.size(), wire.line / 8 + 1));
    Port& port = ports_[wire.line / 8];
    const unsigned bit = 1U << wire.line % 8;
    port.lines |= bit;
    if (answer_pins.any(wire.pin)) port.data_lines |= bit;
    for (unsigned lines = 0; lines < port.pins.size(); ++lines) {
      if ((lines & bit) != 0) port.pins[lines] |= wire.pin;
    }
    wired_ |= wire.pin;
    if (wire.inverted) inverted_ |= wire.pin;
  }
}

Pins Circuit::release(Pins pins) {
  chip_drives_ = false;
  release_time_ = no_event;
  return with_host_levels(pins);
}

std::uint8_t Circuit::answer(std::size_t port, Pins bus) const {
  const PinSet high = PinSet::from_bits(~bus.low().bits() ^ inverted_.bits()) & answer_pins;
  unsigned levels = 0;
  for (unsigned bit = 1; bit < 0x100; bit <<= 1) levels |= ports_[port].pins[bit].any(high) ? bit : 0;
  return static_cast<std::uint8_t>(levels);
}

std::optional<Volts> Circuit::voltage(std::size_t line, PortState host) const {
  if (const std::optional<Volts> of_part = parts.voltage(line)) return of_part;
  if ((host.levels >> line % 8 & 1) != 0) return parts.supply();
  return (host.outputs >> line % 8 & 1) != 0 ? std::optional(Volts{}) : std::nullopt;
}

}  // namespace lcdsim
