#include "devices/port_expander.hpp"

#include <utility>

namespace lcdsim {

using namespace mcp23008;

PortExpander::PortExpander(Expander kind, Start start, PortBits running_port) : kind_(&kind_of(kind)) {
  if (start == Start::running) {
    registers_[olat] = running_port;
  } else if (!kind_->is_on_chip) {
    registers_[kind == Expander::pcf8574 ? olat : iodir] = static_cast<PortBits>((1U << kind_->lines) - 1);
  }
}

void PortExpander::write(std::uint8_t byte) {
  if (!kind_->has_registers && !kind_->is_on_chip) {
    registers_[olat] = byte;
    registers_[iodir] = 0;
  } else if (std::exchange(awaits_first_, false)) {
    pointer_ = byte;
  } else if (kind_->is_on_chip) {
    registers_[olat] =
        byte | aip31068::strobe_line | ((pointer_ & aip31068::data) != 0 ? aip31068::rs_line : 0);
    awaits_first_ = (pointer_ & aip31068::one_byte) != 0;
  } else {
    write_register(byte);
    step_pointer();
  }
}

bool PortExpander::end_strobe() {
  if (!kind_->is_on_chip || (registers_[olat] & aip31068::strobe_line) == 0) return false;
  registers_[olat] &= ~aip31068::strobe_line;
  return true;
}

void PortExpander::write_register(std::uint8_t byte) {
  const std::size_t written = index() == gpio ? std::size_t{olat} : index();
  if (written >= register_count || written == intf || written == intcap) return;
  // The ports share one IOCON.
  const unsigned bits = written == iocon ? 0xFFFF : 0xFFU << 8 * port();
  registers_[written] = static_cast<PortBits>((registers_[written] & ~bits) | (byte * 0x0101U & bits));
}

PortBits PortExpander::lines_to_read() const {
  return !kind_->has_registers ? 0xFF : index() == gpio ? static_cast<PortBits>(0xFF << 8 * port()) : 0;
}

std::uint8_t PortExpander::read(PortBits levels) {
  if (!kind_->has_registers) return static_cast<std::uint8_t>(levels);
  const PortBits both = index() == gpio            ? levels ^ inverted_inputs()
                        : index() < register_count ? registers_[index()]
                                                   : 0;
  const auto byte = static_cast<std::uint8_t>(both >> 8 * port());
  step_pointer();
  return byte;
}

void PortExpander::step_pointer() {
  if ((registers_[iocon] & seqop) != 0) {
    if (kind_->ports() == 2 && !is_banked()) pointer_ ^= 1;
  } else if (is_banked() && index() >= olat) {
    pointer_ = port() == 0 ? 0x10 : 0;
  } else {
    pointer_ = !is_banked() && pointer_ + 1U >= register_count * kind_->ports() ? 0 : pointer_ + 1;
  }
}

PortExpander::Outputs PortExpander::outputs() const {
  const PortBits inputs = registers_[iodir];
  const auto pulled_up = static_cast<PortBits>(inputs & registers_[gppu]);
  const auto high = static_cast<PortBits>((registers_[olat] & ~inputs) | pulled_up);
  return {high, static_cast<PortBits>(~registers_[olat] & ~inputs & ((1U << kind_->lines) - 1)),
          kind_->id == Expander::pcf8574 ? high : pulled_up};
}

Inspection PortExpander::inspect() const {
  const auto shown = [&](Register each) {
    return fmt::format("0x{:0{}X}", registers_[each], 2 * kind_->ports());
  };
  if (kind_->is_on_chip) return {{{"Control byte", hex_byte(pointer_)}}};
  if (!kind_->has_registers) return {{{"Port", registers_[iodir] != 0 ? "undefined" : shown(olat)}}};
  return {{{"IODIR", shown(iodir)},
           {"OLAT", shown(olat)},
           {"GPPU", shown(gppu)},
           {"IPOL", shown(ipol)},
           {"IOCON", hex_byte(static_cast<std::uint8_t>(registers_[iocon]))},
           {"Register", hex_byte(pointer_)}}};
}

}  // namespace lcdsim
