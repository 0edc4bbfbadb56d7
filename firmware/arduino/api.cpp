// The Arduino API. Each pin operation takes effect at the end of the time that it costs.

#include "firmware/arduino/sketch_board.hpp"

// After our own headers, since these define macros with everyday names.
#include <SPI.h>
#include <Wire.h>

using lcdsim::Duration;
using lcdsim::SketchBoard;

namespace {

template <class Call>
auto pin_operation(Call call) {
  return SketchBoard::with([&](SketchBoard& board) {
    board.spend_pin_cost();
    return call(board);
  });
}

template <class Unit>
void pause(unsigned long count) {
  const auto longest =
      static_cast<unsigned long>(std::chrono::duration_cast<Unit>(lcdsim::time_range).count());
  SketchBoard::with([&](SketchBoard& board) { board.spend(Unit(std::min(count, longest))); });
}

template <class Unit>
unsigned long uptime() {
  return pin_operation(
      [](SketchBoard& board) { return static_cast<unsigned long>(board.uptime() / Unit(1)); });
}

bool idles_high(uint8_t mode) { return (mode & SPI_MODE2) != 0; }

}  // namespace

HardwareSerial Serial;
SPIClass SPI;
TwoWire Wire;

void lcdsim_sketch_begin(const char* const* defaults) {
  std::vector<std::string> arguments;
  for (; *defaults != nullptr; ++defaults) arguments.emplace_back(*defaults);
  SketchBoard::start(arguments);
}

void lcdsim_sketch_run(void (*setup_function)(), void (*loop_function)()) {
  for (setup_function();; yield()) loop_function();
}

void pinMode(uint8_t pin, uint8_t mode) {
  pin_operation([&](SketchBoard& board) {
    board.set_direction(pin, mode == OUTPUT);
    if (mode != OUTPUT) board.set_level(pin, mode == INPUT_PULLUP);
  });
}

void digitalWrite(uint8_t pin, uint8_t level) {
  pin_operation([&](SketchBoard& board) { board.set_level(pin, level != LOW); });
}

int digitalRead(uint8_t pin) {
  return pin_operation([&](SketchBoard& board) { return board.read(pin) ? HIGH : LOW; });
}

void analogWrite(uint8_t pin, int duty) {
  pin_operation([&](SketchBoard& board) {
    board.set_direction(pin, true);
    board.set_pwm(pin, duty / 255.0);
  });
}

int analogRead(uint8_t /*pin*/) {
  constexpr unsigned conversion_us = 112;
  delayMicroseconds(conversion_us);
  return 512;
}

void shiftOut(uint8_t dataPin, uint8_t clockPin, uint8_t bitOrder, uint8_t value) {
  for (int i = 0; i < 8; ++i) {
    digitalWrite(dataPin, bitRead(value, bitOrder == MSBFIRST ? 7 - i : i));
    digitalWrite(clockPin, HIGH);
    digitalWrite(clockPin, LOW);
  }
}

void delay(unsigned long milliseconds) {
  milliseconds > 0 ? pause<std::chrono::milliseconds>(milliseconds) : yield();
}
void delayMicroseconds(unsigned int microseconds) {
  microseconds > 0 ? pause<std::chrono::microseconds>(microseconds) : yield();
}
unsigned long millis() { return uptime<std::chrono::milliseconds>(); }
unsigned long micros() { return uptime<std::chrono::microseconds>(); }
void yield() {
  pin_operation([](SketchBoard& /*board*/) {});
}

size_t HardwareSerial::write(uint8_t value) {
  pin_operation([&](SketchBoard& board) { board.print(static_cast<char>(value)); });
  return 1;
}

void SPIClass::begin() {
  beginTransaction(settings_);
  pinMode(SCK, OUTPUT);
  pinMode(MOSI, OUTPUT);
}

void SPIClass::beginTransaction(SPISettings settings) {
  settings_ = settings;
  digitalWrite(SCK, idles_high(settings.dataMode) ? HIGH : LOW);
}

uint8_t SPIClass::transfer(uint8_t value) {
  const Duration half_period =
      Duration{std::chrono::seconds(1)} / (2 * std::max<std::int64_t>(settings_.hertz, 1));
  const bool idle = idles_high(settings_.dataMode);
  const bool shifts_on_leading_edge = (settings_.dataMode & SPI_MODE1) != 0;
  pin_operation([&](SketchBoard& board) {
    for (int i = 0; i < 8; ++i) {
      board.set_level(SCK, idle != shifts_on_leading_edge);
      board.set_level(MOSI, bitRead(value, settings_.bitOrder == MSBFIRST ? 7 - i : i));
      board.spend(half_period);
      board.set_level(SCK, idle == shifts_on_leading_edge);
      board.spend(half_period);
    }
    board.set_level(SCK, idle);
  });
  return 0;
}

uint16_t SPIClass::transfer16(uint16_t value) {
  const bool high_first = settings_.bitOrder == MSBFIRST;
  transfer(high_first ? highByte(value) : lowByte(value));
  return transfer(high_first ? lowByte(value) : highByte(value));
}

void SPIClass::transfer(void* bytes, size_t size) {
  for (uint8_t& value : std::span(static_cast<uint8_t*>(bytes), size)) value = transfer(value);
}
