#pragma once

#include <array>
#include <exception>
#include <span>

#include "hosts/avr/chip/clock.hpp"

namespace lcdsim::avr {

/// The I/O registers. Their bytes are in simavr's data space; this gives them their behaviour.
class Registers {
 public:
  struct Write {
    /// As the firmware wrote it. The register itself is up to date already.
    std::uint8_t value;
    std::uint8_t before;

    bool sets(Field bits) const { return (value & mask_of(bits)) != 0; }
    bool changes(Field bits) const { return ((value ^ before) & mask_of(bits)) != 0; }
  };
  using Writer = std::function<void(Write)>;
  using Reader = std::function<std::uint8_t()>;

  /// Takes every register away from simavr's peripherals.
  Registers(avr_t& avr, Clock& clock, bool is_classic);

  std::uint8_t& operator[](Address address) const { return avr_.data[address]; }
  unsigned get(Field bits) const { return avr_.data[bits.reg] >> bits.bit & bits.mask; }
  bool is_set(Field bits) const { return get(bits) != 0; }
  /// A number whose bits are scattered; the lowest first.
  unsigned get(std::span<const Field> bits) const;
  void put(Field bits, unsigned value) const {
    std::uint8_t& byte = avr_.data[bits.reg];
    byte = (byte & ~mask_of(bits)) | (value << bits.bit & mask_of(bits));
  }

  // These ignore a register that the chip lacks.
  void on_write(Address address, Writer writer);
  void on_read(Address address, Reader reader);
  void make_read_only(Field bits);
  /// They read as 0, and no handler sees them written.
  void make_reserved(Field bits);
  /// Writing 1 clears it.
  void make_flag(Field bits);

  /// The quickest way in, for the ports: `(unit.*action)(value)` does all that a write does.
  template <auto action, class Unit>
  void bind_write(Address address, Unit& unit) {
    hooks(address).w = {&unit, [](avr_t* /*avr*/, Address /*address*/, std::uint8_t value, void* self) {
                          (static_cast<Unit*>(self)->*action)(value);
                        }};
  }
  template <auto action, class Unit>
  void bind_read(Address address, Unit& unit) {
    hooks(address).r = {&unit, [](avr_t* /*avr*/, Address /*address*/, void* self) {
                          return (static_cast<Unit*>(self)->*action)();
                        }};
  }

  /// Moves the clock to the end of the instruction, where a write takes effect.
  void begin_write() const { clock_.advance_to(avr_.cycle + ((opcode() & 0xF800) == out_opcode ? 1 : 2)); }
  /// LDS and LD read in their second cycle; IN, SBI, CBI, SBIC and SBIS in their first.
  void begin_read() const {
    const bool direct = (opcode() & 0xF800) == in_opcode || (opcode() & 0xFC00) == bit_opcodes;
    clock_.advance_to(avr_.cycle + (direct ? 0 : 1));
  }
  /// During a write: the register that the next instruction reads in its first cycle, or 0.
  Address read_next() const;
  /// During a read: the bits that the firmware goes on to test, or none if the next two instructions do not
  /// show it.
  std::uint8_t tested_bits() const;
  /// The bits that the instruction really writes: on newer chips, SBI and CBI leave the other seven alone.
  std::uint8_t written_bits() const {
    return !is_classic_ && (opcode() & 0xFD00) == bit_opcodes ? 1U << (opcode() & 7) : 0xFF;
  }

  /// An exception cannot pass through simavr, so a handler leaves it here.
  void keep_failure();
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr unsigned in_opcode = 0xB000;
  static constexpr unsigned out_opcode = 0xB800;
  static constexpr unsigned bit_opcodes = 0x9800;

  struct Behaviour {
    std::uint8_t reserved = 0;
    std::uint8_t read_only = 0;
    std::uint8_t flags = 0;
    std::vector<Writer> writers;
    Reader reader;
  };

  unsigned opcode() const { return avr_.flash[avr_.pc] | avr_.flash[avr_.pc + 1] << 8; }
  std::remove_extent_t<decltype(avr_t::io)>& hooks(Address address) {
    return avr_.io[AVR_DATA_TO_IO(address)];
  }
  Behaviour& writable(Address address);
  void write(Address address, std::uint8_t value);
  std::uint8_t read(Address address);

  avr_t& avr_;
  /// During a batch, simavr's own pointer may be to a copy with traps.
  std::span<const std::uint8_t> flash_;
  Clock& clock_;
  bool is_classic_;
  std::array<Behaviour, 32 + MAX_IOs> behaviours_;
  std::exception_ptr failure_;
};

}  // namespace lcdsim::avr
