// The Arduino API for Serial, SPI and Wire.

#include "hosts/arduino/sketch_process.hpp"

// After our own headers, since these define macros with everyday names.
#include <SPI.h>
#include <Wire.h>

using namespace lcdsim;

HardwareSerial Serial;
SPIClass SPI;
TwoWire Wire;

namespace {

constexpr double uno_hertz = 16e6;

/// The fastest of an Uno's seven rates that is not above `hertz`, or else the slowest.
Hertz uno_spi_clock(double hertz) {
  double rate = uno_hertz / 2;
  while (rate > hertz && rate > uno_hertz / 128) rate /= 2;
  return Hertz{rate};
}

/// The ATmega's SCL is its clock over 16 + 2 TWBR, and TWBR has eight bits.
Hertz uno_i2c_clock(std::uint32_t hertz) {
  const auto twbr = static_cast<std::uint8_t>((static_cast<std::uint32_t>(uno_hertz) / hertz - 16) / 2);
  return Hertz{uno_hertz / (16 + 2 * twbr)};
}

int mode_number(uint8_t mode) { return mode >> 2 & 3; }

template <class Change>
void change_spi_format(const Change& change) {
  pin_operation([&](SketchBoard& board) {
    SpiFormat format = board.peripherals().spi->format();
    change(format);
    format.clock =
        board.is_uno() ? uno_spi_clock(format.clock.value) : std::clamp(format.clock, Hertz{1}, Hertz{1e9});
    board.peripherals().spi->configure(format);
  });
}

/// Nothing before Wire.begin(), which the report then mentions.
HostI2c* i2c_of(SketchBoard& board) {
  if (board.peripherals().i2c) return &*board.peripherals().i2c;
  board.run().raise(
      Rule::unsupported, "Wire.begin",
      {"Wire was used before Wire.begin(), so nothing was sent; real boards differ in what they do then",
       "call Wire.begin() in setup()"},
      board.now());
  return nullptr;
}

void choose_i2c_lines(Peripherals& peripherals, int sda, int scl) {
  if (sda >= 0 || scl >= 0) peripherals.has_own_i2c_lines = true;
  if (sda >= 0) peripherals.lines.sda = HostLine(sda);
  if (scl >= 0) peripherals.lines.scl = HostLine(scl);
}

uint8_t pin_of(HostLine line) { return static_cast<uint8_t>(line); }

}  // namespace

size_t HardwareSerial::write(uint8_t value) {
  pin_operation([&](SketchBoard& board) { board.print(static_cast<char>(value)); });
  return 1;
}

int HardwareSerial::available() {
  return pin_operation([](SketchBoard& board) { return static_cast<int>(board.serial_input().size()); });
}

int HardwareSerial::peek() {
  return pin_operation(
      [](SketchBoard& board) { return board.serial_input().empty() ? -1 : board.serial_input().front(); });
}

int HardwareSerial::read() {
  return pin_operation([](SketchBoard& board) {
    if (board.serial_input().empty()) return -1;
    const int next = board.serial_input().front();
    board.serial_input().pop_front();
    return next;
  });
}

void SPIClass::begin() {
  // An ATmega's SS must be an output for it to stay the master.
  with_board([](SketchBoard& board) {
    const bool is_atmega = board.is_uno() && board.peripherals().lines.spi.clock == HostLine{SCK};
    if (is_atmega && !board.setting(HostLine{SS}).output) board.set(HostLine{SS}, {true, true, Pull::up});
  });
  change_spi_format([](SpiFormat& /*format*/) {});
  const HostSpi::Wires wires = with_board([](SketchBoard& board) { return board.peripherals().lines.spi; });
  pinMode(pin_of(wires.clock), OUTPUT);
  if (wires.data_out) pinMode(pin_of(*wires.data_out), OUTPUT);
}

void SPIClass::begin(int8_t sck, int8_t miso, int8_t mosi, int8_t /*ss*/) {
  if (sck < 0) return begin();
  const auto line = [](int8_t pin) { return pin < 0 ? std::nullopt : std::optional(HostLine(pin)); };
  with_board([&](SketchBoard& board) {
    Peripherals& peripherals = board.peripherals();
    const SpiFormat format = peripherals.spi->format();
    peripherals.lines.spi = {HostLine(sck), line(mosi), line(miso)};
    peripherals.spi = std::make_unique<HostSpi>(board, peripherals.lines.spi);
    peripherals.spi->configure(format);
  });
  begin();
}

void SPIClass::setFrequency(uint32_t hertz) {
  change_spi_format([&](SpiFormat& format) { format.clock = Hertz(hertz); });
}

void SPIClass::beginTransaction(SPISettings settings) {
  change_spi_format([&](SpiFormat& format) {
    format = {Hertz(settings.hertz), mode_number(settings.dataMode), settings.bitOrder != LSBFIRST};
  });
}

void SPIClass::setBitOrder(uint8_t order) {
  change_spi_format([&](SpiFormat& format) { format.msb_first = order != LSBFIRST; });
}

void SPIClass::setDataMode(uint8_t mode) {
  change_spi_format([&](SpiFormat& format) { format.mode = mode_number(mode); });
}

void SPIClass::set_divider(uint8_t divider, unsigned long processor_hertz) {
  constexpr std::array divisor_of_code{4, 16, 64, 128, 2, 8, 32, 64};
  const bool is_code = is_uno() || divider >= LCDSIM_SPI_CODE;
  const double divisor = is_code ? divisor_of_code[divider & 7] : std::max<int>(divider, 1);
  change_spi_format(
      [&](SpiFormat& format) { format.clock = Hertz{static_cast<double>(processor_hertz) / divisor}; });
}

uint8_t SPIClass::transfer(uint8_t value) {
  return pin_operation([&](SketchBoard& board) { return board.peripherals().spi->transfer(value); });
}

uint16_t SPIClass::transfer16(uint16_t value) {
  const bool high_first =
      with_board([](SketchBoard& board) { return board.peripherals().spi->format().msb_first; });
  const uint8_t first = transfer(high_first ? highByte(value) : lowByte(value));
  const uint8_t second = transfer(high_first ? lowByte(value) : highByte(value));
  return high_first ? word(first, second) : word(second, first);
}

void SPIClass::transfer(void* bytes, size_t size) {
  for (uint8_t& value : std::span(static_cast<uint8_t*>(bytes), size)) value = transfer(value);
}

bool TwoWire::begin() {
  const bool stays = with_board(
      [](SketchBoard& board) { return board.peripherals().i2c && board.peripherals().has_own_i2c_lines; });
  return stays || begin(-1, -1);
}

bool TwoWire::begin(int sda, int scl) { return begin(sda, scl, 0); }

bool TwoWire::begin(int sda, int scl, uint32_t hertz) {
  queued_size_ = received_size_ = next_ = 0;
  const BoardLines lines = with_board([&](SketchBoard& board) {
    choose_i2c_lines(board.peripherals(), sda, scl);
    return board.peripherals().lines;
  });
  pinMode(pin_of(lines.sda), INPUT_PULLUP);
  pinMode(pin_of(lines.scl), INPUT_PULLUP);
  with_board([&](SketchBoard& board) {
    board.peripherals().i2c.emplace(board, lines.scl, lines.sda, Hertz{hertz > 0 ? hertz : 100e3});
  });
  return true;
}

bool TwoWire::setPins(int sda, int scl) {
  return with_board([&](SketchBoard& board) {
    if (board.peripherals().i2c) return false;
    choose_i2c_lines(board.peripherals(), sda, scl);
    return true;
  });
}

void TwoWire::end() {
  pin_operation([](SketchBoard& board) { board.peripherals().i2c.reset(); });
}

// begin() sets the clock anew, whatever came before.
void TwoWire::setClock(uint32_t hertz) {
  pin_operation([&](SketchBoard& board) {
    if (!board.peripherals().i2c || hertz == 0) return;
    board.peripherals().i2c->set_clock(board.is_uno() ? uno_i2c_clock(hertz) : Hertz(hertz));
  });
}

void TwoWire::beginTransmission(int address) {
  address_ = static_cast<uint8_t>(address);
  queued_size_ = 0;
}

size_t TwoWire::write(uint8_t value) {
  if (queued_size_ == BUFFER_LENGTH) {
    setWriteError();
    return 0;
  }
  queued_[queued_size_++] = value;
  return 1;
}

// An Uno counts the bytes that did not fit too.
size_t TwoWire::write(const uint8_t* bytes, size_t size) {
  for (const uint8_t value : std::span(bytes, size)) write(value);
  return size;
}

uint8_t TwoWire::endTransmission(bool stop) {
  const I2cResult result = pin_operation([&](SketchBoard& board) {
    HostI2c* const i2c = i2c_of(board);
    return i2c != nullptr ? i2c->write(address_, {queued_, queued_size_}, stop) : I2cResult::address_refused;
  });
  queued_size_ = 0;
  return result == I2cResult::acknowledged ? 0 : result == I2cResult::address_refused ? 2 : 3;
}

uint8_t TwoWire::requestFrom(int address, int size, bool stop) {
  const uint8_t wanted = std::min<uint8_t>(size, BUFFER_LENGTH);
  const bool answered = pin_operation([&](SketchBoard& board) {
    HostI2c* const i2c = i2c_of(board);
    return i2c != nullptr && wanted > 0 &&
           i2c->read(address, {received_, wanted}, stop) == I2cResult::acknowledged;
  });
  next_ = 0;
  return received_size_ = answered ? wanted : 0;
}

uint8_t TwoWire::requestFrom(int address, int size, uint32_t register_address, uint8_t register_size,
                             bool stop) {
  if (register_size > 0) {
    beginTransmission(address);
    for (int i = std::min<int>(register_size, 3); i-- > 0;) write(register_address >> 8 * i);
    endTransmission(false);
  }
  return requestFrom(address, size, stop);
}

// Takes time, as sketches wait on it.
int TwoWire::available() {
  yield();
  return received_size_ - next_;
}
