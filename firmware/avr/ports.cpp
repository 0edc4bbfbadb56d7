#include "firmware/avr/ports.hpp"

namespace lcdsim {

SignalList port_signals(avr_t& avr) {
  std::vector<avr_ioport_t*> ports = peripherals<avr_ioport_t>(avr, "port");
  std::ranges::sort(ports, {}, &avr_ioport_t::name);
  SignalList list;
  for (const char* prefix : {"PORT", "P"}) {
    for (const avr_ioport_t* port : ports) {
      list.signals.push_back({.name = fmt::format("{}{}", prefix, port->name),
                              .channel = 8U * (port->name - 'A'),
                              .width = 8,
                              .left = 7,
                              .indexed = true});
    }
  }
  for (const avr_ioport_t* port : ports) {
    for (unsigned bit = 0; bit < 8; ++bit) {
      list.signals.push_back(
          {.name = fmt::format("P{}{}", port->name, bit), .channel = 8U * (port->name - 'A') + bit});
    }
  }
  return list;
}

AvrPorts::AvrPorts(AvrCore& core, FirmwareRun& run) : core_(core), run_(run) {
  for (avr_ioport_t* registers : peripherals<avr_ioport_t>(core.avr(), "port")) {
    const std::size_t index = registers->name - 'A';
    if (run.lines().is_wired(index)) attach(ports_.emplace_back(Port{this, registers, index}));
  }
  attach_timer_outputs();

  // A watchdog reset clears the registers without writing them.
  reset_listener_.owner = this;
  reset_listener_.io.kind = "lcdsim";
  reset_listener_.io.reset = [](avr_io_t* io) {
    AvrPorts& self = *reinterpret_cast<ResetListener*>(io)->owner;
    for (Port& port : self.ports_) {
      port.overridden = 0;
      self.change(port, {});
    }
  };
  avr_register_io(&core.avr(), &reset_listener_.io);
}

AvrPorts::~AvrPorts() {
  avr_io_t** link = &core_.avr().io_port;
  while (*link != &reset_listener_.io) link = &(*link)->next;
  *link = reset_listener_.io.next;
}

void AvrPorts::attach(Port& port) {
  const auto listen = [&](int which, avr_irq_notify_t notify) {
    avr_irq_t* irq = port.registers->io.irq + which;
    irq->flags &= ~IRQ_FLAG_FILTERED;
    avr_irq_register_notify(irq, notify, &port);
  };
  listen(IOPORT_IRQ_REG_PORT, [](avr_irq_t* /*irq*/, std::uint32_t value, void* context) {
    Port& self = *static_cast<Port*>(context);
    self.owner->change(self, {self.state.outputs, static_cast<std::uint8_t>(value)});
  });
  listen(IOPORT_IRQ_DIRECTION_ALL, [](avr_irq_t* /*irq*/, std::uint32_t value, void* context) {
    Port& self = *static_cast<Port*>(context);
    self.owner->change(self, {static_cast<std::uint8_t>(value), self.state.levels});
  });

  // simavr allows one reader for a register, so ours goes in front of its own.
  auto& reader = core_.avr().io[AVR_DATA_TO_IO(port.registers->r_pin)].r;
  port.read_pins = reader.c;
  reader.param = &port;
  reader.c = [](avr_t* avr, avr_io_addr_t address, void* context) {
    Port& self = *static_cast<Port*>(context);
    self.owner->sample(self);
    return self.read_pins(avr, address, self.registers);
  };
}

void AvrPorts::attach_timer_outputs() {
  for (avr_timer_t* timer : peripherals<avr_timer_t>(core_.avr(), "timer")) {
    for (int index = 0; index < AVR_TIMER_COMP_COUNT; ++index) {
      avr_timer_comp_t& unit = timer->comp[index];
      const auto port =
          std::ranges::find(ports_, unit.com_pin.reg, [](const Port& p) { return p.registers->r_port; });
      if (port == ports_.end() || unit.com.reg == 0) continue;
      CompareOutput& output = compare_outputs_.emplace_back(CompareOutput{this, &unit, port->index});
      const avr_irq_notify_t follow = [](avr_irq_t* irq, std::uint32_t value, void* context) {
        const CompareOutput& self = *static_cast<CompareOutput*>(context);
        avr_t& avr = self.owner->core_.avr();
        const bool connected = avr_regbit_get(&avr, self.unit->com) != 0;
        const bool from_timer = irq != avr.io[AVR_DATA_TO_IO(self.unit->com.reg)].irq + AVR_IOMEM_IRQ_ALL;
        if (connected != from_timer) return;
        self.owner->override_lines(
            self.port, 1U << self.unit->com_pin.bit,
            connected ? std::optional<std::uint8_t>((value & 1) != 0 ? 0xFF : 0) : std::nullopt, avr.cycle);
      };
      avr_irq_register_notify(timer->io.irq + TIMER_IRQ_OUT_COMP + index, follow, &output);
      avr_irq_register_notify(avr_iomem_getirq(&core_.avr(), unit.com.reg, nullptr, AVR_IOMEM_IRQ_ALL),
                              follow, &output);
    }
  }
}

avr_cycle_count_t AvrPorts::output_cycle() const {
  const avr_t& avr = core_.avr();
  const bool is_out = (opcode_at(avr, avr.pc) & 0xF800) == 0xB800;
  return avr.cycle + (is_out ? 1 : 2);
}

void AvrPorts::change(Port& port, PortState state) {
  const avr_cycle_count_t cycle = output_cycle();
  if (catch_up) catch_up(cycle);
  port.state = state;
  publish(port, cycle);
}

void AvrPorts::override_lines(std::size_t port, std::uint8_t mask, std::optional<std::uint8_t> levels,
                              avr_cycle_count_t cycle) {
  const auto found = std::ranges::find(ports_, port, &Port::index);
  if (found == ports_.end()) return;
  found->overridden = levels ? found->overridden | mask : found->overridden & ~mask;
  found->override_levels = (found->override_levels & ~mask) | (levels.value_or(0) & mask);
  publish(*found, cycle);
}

void AvrPorts::publish(const Port& port, avr_cycle_count_t cycle) try {
  const Time time = core_.time_of(cycle);
  if (time > run_.end() || failure_) return;
  const std::uint8_t taken = port.overridden & port.state.outputs;
  const auto levels =
      static_cast<std::uint8_t>((port.state.levels & ~taken) | (port.override_levels & taken));
  run_.lines().update(port.index, {port.state.outputs, levels}, time);
} catch (...) {
  failure_ = std::current_exception();
}

void AvrPorts::sample(Port& port) try {
  const std::uint8_t inputs = run_.lines().data_lines(port.index) & ~port.state.outputs;
  if (inputs == 0 || core_.now() > run_.end() || failure_) return;
  // LDS and LD read in their second cycle; IN, SBIC and SBIS in their first.
  const avr_t& avr = core_.avr();
  const unsigned opcode = opcode_at(avr, avr.pc);
  const bool direct = (opcode & 0xF800) == 0xB000 || (opcode & 0xFC00) == 0x9800;
  const std::uint8_t levels =
      run_.lines().sample(port.index, Intent::incidental, core_.time_of(avr.cycle + (direct ? 0 : 1)));
  std::uint8_t& pin_register = avr.data[port.registers->r_pin];
  pin_register = (pin_register & ~inputs) | (levels & inputs);
} catch (...) {
  failure_ = std::current_exception();
}

}  // namespace lcdsim
