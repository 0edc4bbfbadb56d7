// The USART in its asynchronous mode. The far end is a terminal that always has the right baud rate, and that
// waits until the receiver is on. TXD moves only where it is wired to the module, and RXD never does.

#include <bit>

#include "hosts/avr/units/units.hpp"

namespace lcdsim::avr {
namespace {

using Write = Registers::Write;
constexpr std::string_view usart_name = "the USART";

class Usart final : public ChipUnit, public SerialReceiver {
 public:
  Usart(const Chip& chip, const avr_uart_t& described, std::size_t index)
      : ChipUnit(chip),
        described_(described),
        rxd_(*line_at(chip.core.family().usarts, 2 * index)),
        txd_(*line_at(chip.core.family().usarts, 2 * index + 1)) {
    for (const avr_int_vector_t* vector : {&described.rxc, &described.udrc, &described.txc})
      chip.interrupts.add(Interrupt(*vector));
    for (const Field status : {described.rxc.raised, described.udrc.raised, described.fe, described.dor,
                               described.upe, described.rxb8})
      registers_.make_read_only(status);
    registers_.on_write(described.r_ucsrb, [this](Write write) { enable(write); });
    registers_.on_write(described.r_udr, [this](Write write) { write_data(write.value); });
    registers_.on_read(described.r_udr, [this] { return read_data(); });
    // Where UBRRH and UCSRC share an address, URSEL says which is meant.
    const bool shared = described.ubrrh.reg == described.r_ucsrc;
    registers_.on_write(described.r_ucsrc, [this, shared](Write write) {
      if (!shared || write.value >= 0x80) format_ = shared ? write.value & 0x7F : write.value;
    });
    registers_.on_write(described.ubrrh.reg, [this, shared](Write write) {
      if (!shared || write.value < 0x80) rate_high_ = write.value & 0x0F;
    });
  }

  void reset() override {
    chip_.clock.cancel(sent_);
    chip_.clock.cancel(arrived_);
    waiting_.reset();
    received_.clear();
    has_txd_ = false;
    rate_high_ = 0;
    format_ = eight_bits;
    if (described_.ubrrh.reg != described_.r_ucsrc) registers_[described_.r_ucsrc] = format_;
    registers_.put(described_.udrc.raised, 1);
  }
  bool is_busy() const override { return sent_.is_set(); }

  bool is_listening() const override { return registers_.is_set(described_.rxen); }
  void notice_input() override {
    takes_input_ = true;
    if (!arrived_.is_set() && is_listening() && chip_.run.has_serial_input())
      chip_.clock.set_after(arrived_, frame_bits() * bit_cycles());
  }

 private:
  static constexpr std::uint8_t eight_bits = 0x06;
  /// Two in the buffer, and one in the shift register.
  static constexpr std::size_t receiver_depth = 3;

  // UCSRnC.
  unsigned mode() const { return format_ >> 6; }
  bool has_parity() const { return (format_ & 0x20) != 0; }
  bool has_odd_parity() const { return (format_ & 0x10) != 0; }
  unsigned stop_bits() const { return 1 + (format_ >> 3 & 1); }
  unsigned data_bits() const { return registers_.is_set(described_.ucsz2) ? 9 : 5 + (format_ >> 1 & 3); }

  unsigned frame_bits() const {
    return mode() == 3 ? 8 : 1 + data_bits() + (has_parity() ? 1 : 0) + stop_bits();
  }
  Cycles bit_cycles() const {
    const Cycles divider = mode() != 0 ? 2 : registers_.is_set(described_.u2x) ? 8 : 16;
    return divider * ((rate_high_ << 8 | registers_.get(described_.ubrrl)) + 1);
  }

  void check_mode() const {
    if (mode() != 0)
      chip_.unsupported(mode() == 3 ? "the USART as an SPI master" : "the USART's synchronous mode");
  }

  void enable(Write write) {
    if (write.sets(described_.txen) || write.sets(described_.rxen)) check_mode();
    if (write.sets(described_.txen) && !std::exchange(has_txd_, true)) {
      chip_.ports.force_output(txd_, true, usart_name);
      if (mode() == 0) chip_.ports.reserve(txd_);
    }
    if (!is_busy()) release_txd_if_disabled();
    if (!write.changes(described_.rxen)) return;
    if (write.sets(described_.rxen)) {
      chip_.ports.force_input(rxd_, usart_name);
      chip_.ports.reserve(rxd_);
      if (takes_input_) notice_input();
    } else {
      chip_.ports.release(rxd_);
      chip_.clock.cancel(arrived_);
      received_.clear();
      set_flag(described_.rxc, false);
    }
  }

  void release_txd_if_disabled() {
    if (!registers_.is_set(described_.txen) && std::exchange(has_txd_, false)) chip_.ports.release(txd_);
  }

  void set_flag(const avr_int_vector_t& vector, bool value) {
    registers_.put(vector.raised, value ? 1 : 0);
    if (registers_.is_set(vector.enable)) chip_.interrupts.reconsider();
  }

  void write_data(std::uint8_t byte) {
    if (waiting_ || !has_txd_) return;
    check_mode();
    if (!is_busy()) return begin_frame(byte);
    waiting_ = byte;
    set_flag(described_.udrc, false);
  }

  void begin_frame(std::uint8_t byte) {
    const unsigned ninth_bit = registers_[described_.r_ucsrb] & 1;
    const unsigned data = (ninth_bit << 8 | byte) & ((1U << data_bits()) - 1);
    const bool parity_is_low = has_parity() && (std::popcount(data) % 2 == 1) == has_odd_parity();
    frame_ = (data | ~0U << (data_bits() + (parity_is_low ? 1 : 0))) << 1;
    bits_left_ = frame_bits();
    byte_ = static_cast<char>(data);
    shift();
  }

  void shift() {
    if (bits_left_ == 0) return end_frame();
    const bool moves_pin = mode() == 0 && chip_.ports.is_wired(txd_);
    if (moves_pin) chip_.ports.force_output(txd_, (frame_ & 1) != 0, usart_name);
    const unsigned bits = moves_pin ? 1 : bits_left_;
    frame_ >>= 1;
    bits_left_ -= bits;
    chip_.clock.set_after(sent_, bits * bit_cycles());
  }

  void end_frame() {
    if (mode() == 0) chip_.run.print(byte_);
    if (waiting_) {
      set_flag(described_.udrc, true);
      return begin_frame(*std::exchange(waiting_, std::nullopt));
    }
    set_flag(described_.txc, true);
    release_txd_if_disabled();
  }

  void receive() {
    if (!chip_.run.has_serial_input()) return;
    if (received_.size() == receiver_depth) {
      received_.pop_back();
      registers_.put(described_.dor, 1);
    }
    received_.push_back(chip_.run.take_serial_input() & ((1U << data_bits()) - 1));
    set_flag(described_.rxc, true);
    notice_input();
  }

  std::uint8_t read_data() {
    if (received_.empty()) return 0;
    const std::uint8_t byte = received_.front();
    received_.erase(received_.begin());
    registers_.put(described_.dor, 0);
    set_flag(described_.rxc, !received_.empty());
    return byte;
  }

  const avr_uart_t& described_;
  Line rxd_;
  Line txd_;
  std::uint8_t format_ = eight_bits;
  std::uint8_t rate_high_ = 0;

  bool has_txd_ = false;
  std::optional<std::uint8_t> waiting_;
  char byte_ = 0;
  /// The bits that are still to go, the next one lowest.
  unsigned frame_ = 0;
  unsigned bits_left_ = 0;
  Alarm sent_{[this] { shift(); }};

  bool takes_input_ = false;
  std::vector<std::uint8_t> received_;
  Alarm arrived_{[this] { receive(); }};
};

}  // namespace

SerialReceiver* add_usarts(const Chip& chip) {
  SerialReceiver* first = nullptr;
  std::size_t index = 0;
  for (const avr_uart_t* described : descriptions<avr_uart_t>(chip.core.avr(), "uart")) {
    Usart& usart = chip.core.add<Usart>(chip, *described, index++);
    if (first == nullptr) first = &usart;
  }
  return first;
}

}  // namespace lcdsim::avr
