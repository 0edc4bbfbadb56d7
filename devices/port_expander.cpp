#include "devices/port_expander.hpp"

namespace lcdsim {

using namespace mcp23008;

PortExpander::PortExpander(Expander kind, Start start, std::uint8_t running_port) : kind_(kind) {
  if (start == Start::running) {
    registers_[olat] = running_port;
  } else {
    registers_[kind == Expander::pcf8574 ? olat : iodir] = 0xFF;
  }
}

void PortExpander::write(std::uint8_t byte) {
  if (kind_ != Expander::mcp23008) {
    registers_[olat] = byte;
    registers_[iodir] = 0;
  } else if (awaits_register_) {
    awaits_register_ = false;
    pointer_ = byte;
  } else {
    write_register(pointer_, byte);
    step_pointer();
  }
}

std::uint8_t PortExpander::read(std::uint8_t lines) {
  if (kind_ != Expander::mcp23008) return lines;
  const std::uint8_t byte = read_register(pointer_, lines);
  step_pointer();
  return byte;
}

void PortExpander::write_register(std::uint8_t index, std::uint8_t byte) {
  if (index < register_count && index != intf && index != intcap)
    registers_[index == gpio ? std::uint8_t{olat} : index] = byte;
}

std::uint8_t PortExpander::read_register(std::uint8_t index, std::uint8_t lines) const {
  return index == gpio ? lines ^ inverted_inputs() : index < register_count ? registers_[index] : 0;
}

void PortExpander::step_pointer() {
  if ((registers_[iocon] & seqop) == 0) pointer_ = pointer_ >= olat ? 0 : pointer_ + 1;
}

PortExpander::Outputs PortExpander::outputs() const {
  const std::uint8_t inputs = registers_[iodir];
  const auto pulled_up = static_cast<std::uint8_t>(inputs & registers_[gppu]);
  const auto high = static_cast<std::uint8_t>((registers_[olat] & ~inputs) | pulled_up);
  return {high, static_cast<std::uint8_t>(~registers_[olat] & ~inputs),
          kind_ == Expander::pcf8574 ? high : pulled_up};
}

Inspection PortExpander::inspect() const {
  if (kind_ != Expander::mcp23008)
    return {{{"Port", registers_[iodir] != 0 ? "undefined" : hex_byte(registers_[olat])}}};
  return {{{"IODIR", hex_byte(registers_[iodir])},
           {"OLAT", hex_byte(registers_[olat])},
           {"GPPU", hex_byte(registers_[gppu])},
           {"IPOL", hex_byte(registers_[ipol])},
           {"IOCON", hex_byte(registers_[iocon])},
           {"Register", hex_byte(pointer_)}}};
}

}  // namespace lcdsim
