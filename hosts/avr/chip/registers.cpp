#include "hosts/avr/chip/registers.hpp"
#include "hosts/avr/chip/opcodes.hpp"

namespace lcdsim::avr {

Registers::Registers(avr_t& avr, Clock& clock, bool is_classic)
    : avr_(avr), flash_(avr.flash, avr.flashend + 1), clock_(clock), is_classic_(is_classic) {
  for (auto& hooks : avr.io) hooks = {};
}

unsigned Registers::get(std::span<const Field> bits) const {
  unsigned value = 0;
  for (std::size_t i = 0; i < bits.size(); ++i) value |= get(bits[i]) << i;
  return value;
}

Registers::Behaviour& Registers::writable(Address address) {
  if (address != 0) {
    hooks(address).w = {this, [](avr_t* /*avr*/, Address target, std::uint8_t value, void* self) {
                          static_cast<Registers*>(self)->write(target, value);
                        }};
  }
  return behaviours_.at(address);
}

void Registers::on_write(Address address, Writer writer) {
  writable(address).writers.push_back(std::move(writer));
}
void Registers::make_read_only(Field bits) { writable(bits.reg).read_only |= mask_of(bits); }
void Registers::make_reserved(Field bits) { writable(bits.reg).reserved |= mask_of(bits); }
void Registers::make_flag(Field bits) { writable(bits.reg).flags |= mask_of(bits); }

void Registers::on_read(Address address, Reader reader) {
  if (address == 0) return;
  behaviours_.at(address).reader = std::move(reader);
  hooks(address).r = {this, [](avr_t* /*avr*/, Address source, void* self) {
                        return static_cast<Registers*>(self)->read(source);
                      }};
}

void Registers::write(Address address, std::uint8_t value) try {
  begin_write();
  const Behaviour& behaviour = behaviours_[address];
  value &= ~behaviour.reserved;
  const std::uint8_t before = avr_.data[address];
  const unsigned cleared = value & behaviour.flags & ~behaviour.read_only & written_bits();
  const unsigned kept = behaviour.read_only | behaviour.flags;
  avr_.data[address] = ((value & ~kept) | (before & kept)) & ~cleared;
  for (const Writer& writer : behaviour.writers) writer({value, before});
} catch (...) {
  keep_failure();
}

std::uint8_t Registers::read(Address address) try {
  begin_read();
  return behaviours_[address].reader();
} catch (...) {
  keep_failure();
  return 0;
}

Address Registers::read_next() const {
  constexpr Address first_io = 32;
  const bool is_sts = (opcode() & 0xFE0F) == 0x9200;
  const unsigned next = opcode_at(flash_, avr_.pc + (is_sts ? 4 : 2));
  if ((next & 0xF800) == in_opcode) return first_io + ((next >> 5 & 0x30) | (next & 0x0F));
  const bool is_sbic_or_sbis = (next & 0xFD00) == 0x9900;
  return is_sbic_or_sbis ? first_io + (next >> 3 & 0x1F) : 0;
}

std::uint8_t Registers::tested_bits() const {
  const unsigned read = opcode_at(flash_, avr_.pc);
  const bool is_sbic_or_sbis = (read & 0xFD00) == 0x9900;
  if (is_sbic_or_sbis) return 1U << (read & 7);
  const unsigned loaded = read >> 4 & 31;
  const unsigned first = avr_.pc + (opcode::has_two_words(read) ? 4 : 2);
  for (const unsigned address : {first, first + 2}) {
    const unsigned word = opcode_at(flash_, address);
    const unsigned target = word >> 4 & 31;
    const unsigned source = (word >> 5 & 0x10) | (word & 0x0F);
    const bool is_andi = (word & 0xF000) == 0x7000;
    const bool is_and = (word & 0xFC00) == 0x2000 && target != source;
    const bool tests_bit = (word & 0xFC08) == 0xFC00 || (word & 0xFE08) == 0xFA00;
    if (is_andi && (target | 16) == loaded) return (word >> 4 & 0xF0) | (word & 0x0F);
    if (is_and && (target == loaded || source == loaded))
      return address == first ? avr_.data[target ^ source ^ loaded] : 0;
    if (tests_bit && target == loaded) return 1U << (word & 7);
    if (target == loaded) break;
  }
  return 0;
}

void Registers::keep_failure() {
  if (!failure_) failure_ = std::current_exception();
  avr_.run_cycle_count = 0;
}

}  // namespace lcdsim::avr
