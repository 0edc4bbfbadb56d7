#include "hosts/avr/units/ports.hpp"

#include <bit>
#include <utility>

namespace lcdsim::avr {

/// Drivers set a line's idle level now and then while a unit has it, and mean no harm.
constexpr unsigned tolerated_edges = 8;

Ports::Ports(Core& core, FirmwareRun& run)
    : registers_(core.registers()),
      clock_(core.clock()),
      run_(run),
      circuit_(run.circuit()),
      pull_up_disable_(core.family().pull_up_disable) {
  ports_[analog_only_port].index = analog_only_port;
  ports_[analog_only_port].open = run.open_lines(analog_only_port);
  for (const avr_ioport_t* described : descriptions<avr_ioport_t>(core.avr(), "port")) {
    Port& port = ports_.at(described->name - 'A');
    port.owner = this;
    port.index = described->name - 'A';
    port.ddr_byte = &registers_[described->r_ddr];
    port.port_byte = &registers_[described->r_port];
    port.port_register = described->r_port;
    port.pin_register = described->r_pin;
    port.wired = circuit_.wired_lines(port.index);
    port.of_parts = circuit_.parts.lines(port.index);
    port.open = run.open_lines(port.index);
    port.is_used = (port.wired | port.of_parts) != 0;
    registers_.bind_write<&Port::write_port>(port.port_register, port);
    registers_.bind_write<&Port::write_ddr>(described->r_ddr, port);
    registers_.bind_read<&Port::read_pin>(described->r_pin, port);
    if (!core.family().is_classic) registers_.bind_write<&Port::write_pin>(described->r_pin, port);
  }
  for (const Line line : lines_in(core.family().missing_pins)) ports_.at(line.port).present &= ~line.mask();
  for (const InputDisable& described : core.family().input_disables) attach_input_disable(described);
  registers_.on_write(pull_up_disable_.reg, [this](Registers::Write write) {
    if (!write.changes(pull_up_disable_)) return;
    for (Port& port : ports_) publish(port);
  });
}

void Ports::attach_input_disable(const InputDisable& described) {
  registers_.on_write(described.address, [this, pins = described.pins](Registers::Write write) {
    for (unsigned bit = 0; bit < 8; ++bit) {
      const auto line = line_at(pins, bit);
      if (!line) continue;
      std::uint8_t& disabled = ports_[line->port].disabled_inputs;
      disabled = (disabled & ~line->mask()) | (write.value >> bit & 1) << line->bit;
    }
  });
}

void Ports::reset() {
  for (Port& port : ports_) {
    port.taken = port.forced_inputs = port.forced_outputs = port.reserved = port.watched = 0;
    port.watched_as_analog = port.disabled_inputs = 0;
    publish(port);
  }
  for (Watch& watch : watches_) watch.mask = 0;
}

inline void Ports::begin_write() {
  registers_.begin_write();
  if (circuit_.host_listens()) sample_for_next_read();
}

// A read straight after a write sees the bus as it was half a cycle before the write took effect. The module
// cannot go back in time, so it is asked now. A read that comes too soon after the start of a strobe is left
// to its own time, where it is reported.
void Ports::sample_for_next_read() {
  const Address source = registers_.read_next();
  if (source == 0) return;
  auto* port = std::ranges::find(ports_, source, &Port::pin_register);
  if (port == ports_.end() || (circuit_.data_lines(port->index) & ~port->state.outputs) == 0 ||
      !circuit_.module.would_read(run_.live().pins()))
    return;
  port->answer = sample_module(*port);
  port->answered_at = clock_.cycle();
}

inline void Ports::remember(Port& port, PortState state) {
  if (std::exchange(port.changed_at, clock_.cycle()) != clock_.cycle()) port.before_change = state;
}

void Ports::Port::write_port(std::uint8_t value) try {
  value &= present;
  const std::uint8_t changed = value ^ *port_byte;
  if (changed == 0) return;
  owner->begin_write();
  *port_byte = value;
  if ((changed & complicated) == 0)
    return owner->pass_on(*this, {state.outputs, static_cast<std::uint8_t>(state.levels ^ changed)}, changed);
  owner->count_lost_edges(*this, changed);
  owner->publish(*this);
} catch (...) {
  owner->registers_.keep_failure();
}

void Ports::Port::write_ddr(std::uint8_t value) try {
  value &= present;
  const std::uint8_t changed = value ^ *ddr_byte;
  if (changed == 0) return;
  owner->begin_write();
  *ddr_byte = value;
  for (unsigned rest = changed & ~value & open; rest != 0; rest &= rest - 1)
    released[std::countr_zero(rest)] = owner->clock_.now();
  if ((changed & complicated) == 0)
    return owner->pass_on(*this, {static_cast<std::uint8_t>(state.outputs ^ changed), state.levels}, changed);
  owner->complain(*this, value & changed & reserved);
  owner->publish(*this);
} catch (...) {
  owner->registers_.keep_failure();
}

// Most writes come this way, so it is kept short. The state goes by value, as reading it back whole after a
// store to one half stalls the host's processor.
inline void Ports::pass_on(Port& port, PortState state, std::uint8_t changed) {
  const Time now = clock_.now();
  remember(port, port.of_parts == 0 ? port.state : state_with_parts(port));
  port.state = state;
  if ((changed & port.wired) != 0 && now <= run_.end()) run_.live().drive_port(port.index, state, now);
}

void Ports::Port::write_pin(std::uint8_t value) {
  write_port(*port_byte ^ (value & owner->registers_.written_bits()));
}

std::uint8_t Ports::Port::read_pin() try {
  // simavr reads the register for SBI and CBI, which need nothing from it.
  if (owner->registers_.written_bits() != 0xFF) return 0;
  owner->registers_.begin_read();
  if ((open & ~state.outputs) != 0) owner->note_read(index, owner->registers_.tested_bits());
  const Cycles cycle = owner->clock_.cycle();
  const PortState latched = changed_at == cycle ? before_change : owner->state_with_parts(*this);
  const std::uint8_t bus = owner->circuit_.data_lines(index) & ~latched.outputs;
  const std::uint8_t module = bus == 0 ? 0 : answered_at == cycle ? answer : owner->sample_module(*this);
  return ((latched.levels & ~bus) | (module & bus)) & readable();
} catch (...) {
  owner->registers_.keep_failure();
  return 0;
}

void Ports::find_complications(Port& port) {
  const bool all = registers_.is_set(pull_up_disable_) || (port.of_parts & port.wired) != 0;
  port.complicated = all ? 0xFF : port.taken | port.watched | port.disconnected | port.of_parts;
}

void Ports::note_read(std::size_t port, std::uint8_t lines, bool by_adc) {
  const Port& read = ports_[port];
  for (unsigned rest = lines & read.open & read.present & ~(read.state.outputs | read.taken); rest != 0;
       rest &= rest - 1) {
    const Line line{port, static_cast<unsigned>(std::countr_zero(rest))};
    run_.note_read(line.number(),
                   {.by_adc = by_adc,
                    .is_pulled = (read.state.levels & line.mask()) != 0,
                    .released = read.released[line.bit]},
                   clock_.now());
  }
}

void Ports::publish(Port& port) {
  if (port.owner == nullptr) return;
  PortState state{*port.ddr_byte, *port.port_byte};
  if (port.taken != 0) {
    state.outputs = (state.outputs | port.forced_outputs) & ~port.forced_inputs;
    const std::uint8_t driven = port.taken & state.outputs;
    state.levels = (state.levels & ~driven) | (port.driven_high & driven);
  }
  if (registers_.is_set(pull_up_disable_)) state.levels &= state.outputs;
  state.outputs &= ~port.disconnected;
  state.levels = (state.levels & ~port.disconnected) | port.pulled_up;
  remember(port, state_with_parts(port));
  // A key matrix carries the change to other ports.
  if (port.of_parts != 0) {
    for (Port& other : ports_) {
      if (other.owner != nullptr) remember(other, state_with_parts(other));
    }
  }
  port.state = state;
  find_complications(port);
  const Time now = clock_.now();
  const Time next_event = run_.next_event();
  const bool moves_parts = port.is_used && now <= run_.end() && run_.set_port(port.index, state, now);
  if (run_.next_event() < next_event && on_sooner_event_) on_sooner_event_();
  if (moves_parts) return notice_inputs();
  if (port.watched != 0) tell_watches(port);
}

inline PortState Ports::state_with_parts(const Port& port) const {
  return {port.state.outputs, circuit_.levels(port.index, port.state)};
}

// "Reading the Pin Value": the synchroniser's latch closes half a cycle before the read.
inline std::uint8_t Ports::sample_module(const Port& port) {
  const Time now = clock_.now();
  if (now > run_.end()) return port.state.levels;
  return run_.live().sample_port(port.index, Intent::incidental, now - clock_.length_of(1) / 2);
}

// Looking at the module's bus counts as reading it, so that is done only when asked for.
bool Ports::is_high(Line line, bool looks_at_module) {
  const Port& port = ports_[line.port];
  if (looks_at_module && clock_.now() <= run_.end())
    return run_.live().read_line(line.number(), port.state, Intent::incidental, clock_.now());
  return (state_with_parts(port).levels & line.mask()) != 0;
}

bool Ports::level(Line line) {
  return (ports_[line.port].readable() & line.mask()) != 0 && is_high(line, true);
}

void Ports::take(Port& port, std::uint8_t mask, std::string_view owner) {
  for (unsigned fresh = mask & ~port.taken; fresh != 0; fresh &= fresh - 1) {
    port.owners.at(std::countr_zero(fresh)) = owner;
    port.lost_edges.at(std::countr_zero(fresh)) = 0;
  }
  port.taken |= mask;
  publish(port);
}

void Ports::drive(std::size_t port, std::uint8_t mask, std::uint8_t levels, std::string_view owner) {
  ports_[port].driven_high = (ports_[port].driven_high & ~mask) | (levels & mask);
  take(ports_[port], mask, owner);
}

void Ports::force_output(Line line, bool level, std::string_view owner) {
  ports_[line.port].forced_outputs |= line.mask();
  ports_[line.port].forced_inputs &= ~line.mask();
  drive(line.port, line.mask(), level ? 0xFF : 0, owner);
}

void Ports::force_input(Line line, std::string_view owner) {
  ports_[line.port].forced_inputs |= line.mask();
  take(ports_[line.port], line.mask(), owner);
}

void Ports::release(Line line) {
  Port& port = ports_[line.port];
  for (std::uint8_t* lines : {&port.taken, &port.forced_inputs, &port.forced_outputs, &port.reserved})
    *lines &= ~line.mask();
  publish(port);
}

void Ports::disconnect(std::size_t port, std::uint8_t mask, std::uint8_t pulled_up) {
  if (ports_[port].disconnected == mask) return;
  ports_[port].disconnected = mask;
  ports_[port].pulled_up = pulled_up;
  publish(ports_[port]);
}

void Ports::reserve(Line line) {
  Port& port = ports_[line.port];
  port.reserved |= line.mask();
  complain(port, line.mask() & *port.ddr_byte);
}

void Ports::count_lost_edges(Port& port, std::uint8_t changed) {
  const unsigned lost = changed & port.taken & port.wired & *port.ddr_byte & ~port.reserved;
  for (unsigned rest = lost; rest != 0; rest &= rest - 1) {
    const int bit = std::countr_zero(rest);
    if (++port.lost_edges.at(bit) == tolerated_edges + 1) complain(port, 1U << bit);
  }
  for (unsigned rest = changed & port.disconnected & *port.ddr_byte; rest != 0; rest &= rest - 1)
    on_disconnected_edge_({port.index, static_cast<unsigned>(std::countr_zero(rest))});
}

void Ports::complain(const Port& port, std::uint8_t lines) {
  if ((lines & port.wired) == 0) return;
  for (const HostWire& wire : run_.live().setup().wires) {
    const Line line = Line::numbered(wire.line);
    if (line.port != port.index || (lines & line.mask()) == 0) continue;
    const std::string_view owner = port.owners.at(line.bit);
    run_.raise(
        Rule::wiring, owner,
        {fmt::format("{} leads to {}, but {} has taken that pin, so what the firmware writes to it is lost.",
                     line.name(), run_.live().spec().pinout.name_of(wire.pin), owner),
         fmt::format("Move the wire to another pin, or turn {} off while the display is in use.", owner)},
        clock_.now());
  }
}

std::optional<Line> Ports::line_of(Field port_bit) const {
  const auto* port = std::ranges::find(ports_, Address(port_bit.reg), &Port::port_register);
  if (port_bit.reg == 0 || port == ports_.end()) return std::nullopt;
  return Line{port->index, port_bit.bit};
}

void Ports::set_mask(Watch& watch, std::uint8_t mask) {
  if (std::exchange(watch.mask, mask) == mask) return;
  Port& port = ports_[watch.port];
  port.seen = (port.seen & port.watched) | (state_with_parts(port).levels & ~port.watched);
  port.watched = port.watched_as_analog = 0;
  for (const Watch& other : watches_) {
    if (other.port != watch.port) continue;
    port.watched |= other.mask;
    if (other.on_any_change) port.watched_as_analog |= other.mask;
  }
  find_complications(port);
}

void Ports::notice_inputs() {
  for (Port& port : ports_) {
    if (port.watched != 0) tell_watches(port);
  }
}

void Ports::tell_watches(Port& port) {
  const std::uint8_t now = state_with_parts(port).levels;
  const std::uint8_t changed = (std::exchange(port.seen, now) ^ now) & port.watched & port.readable();
  if (changed == 0 && port.watched_as_analog == 0) return;
  for (const Watch& watch : watches_) {
    if (watch.port == port.index && (watch.mask & (watch.on_any_change ? 0xFF : changed)) != 0)
      watch.on_change(now);
  }
}

Volts Chip::voltage(Line line, bool looks_at_module) const {
  const std::uint8_t level = ports.is_high(line, looks_at_module) ? line.mask() : 0;
  return run.circuit().voltage(line.number(), {.levels = level}).value_or(Volts{});
}

void Chip::unsupported(std::string_view what) const {
  run.raise(Rule::unsupported, what,
            {fmt::format("The firmware uses {}, which is not simulated, so the result may be wrong.", what),
             "Do without it in a build for lcdsim, or waive this rule if the display does not depend on it."},
            clock.now());
}

}  // namespace lcdsim::avr
