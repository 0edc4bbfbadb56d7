// The Arduino API for pins, time and interrupts.

#include "hosts/arduino/sketch_process.hpp"

// After our own headers, since this defines macros with everyday names.
#include <Arduino.h>

using namespace lcdsim;

namespace {

constexpr Hertz pwm_frequency{1 / 2040e-6};

/// As on an AVR, one bit is both an output's level and an input's pull-up.
void set_pin(SketchBoard& board, HostLine line, bool output, bool high) {
  board.set(line, {output, high, high ? Pull::up : Pull::none});
}

void set_open_drain(SketchBoard& board, HostLine line, bool high) { board.set(line, {!high, high}); }

void pause(Duration duration) {
  if (duration <= Duration{}) return yield();
  const Time until = with_board([&](SketchBoard& board) { return board.now() + duration; });
  for (bool over = false; !over;) {
    // A handler for a low level comes again at once.
    const bool served = serve_interrupts();
    over = with_board([&](SketchBoard& board) {
      if (!served) board.wait(until - board.now());
      return board.now() >= until;
    });
  }
}

template <class Unit>
Duration length_of(unsigned long count) {
  return Unit(std::min(count, static_cast<unsigned long>(time_range / Unit(1))));
}

/// An Uno counts down quarters of a microsecond in 16 bits, less five for the call itself.
Duration uno_delay(unsigned microseconds) {
  constexpr unsigned call_quarters = 5;
  const auto count = static_cast<std::uint16_t>(microseconds);
  if (count <= 1) return count * 1us;
  return (static_cast<std::uint16_t>(4 * count - call_quarters) + call_quarters) * 250ns;
}

template <class Unit>
unsigned long uptime() {
  return pin_operation(
      [](SketchBoard& board) { return static_cast<unsigned long>(board.uptime() / Unit(1)); });
}

/// An Uno has two external interrupts. Other boards have one for each pin, by its number.
std::optional<HostLine> line_of_interrupt(uint8_t interrupt) {
  if (is_uno()) return interrupt < 2 ? std::optional(HostLine{interrupt + 2U}) : std::nullopt;
  return interrupt < NUM_DIGITAL_PINS ? std::optional(HostLine{interrupt}) : std::nullopt;
}

}  // namespace

void pinMode(uint8_t pin, uint8_t mode) {
  // An ESP8266 has a pull-down on this pin alone.
  if (mode == INPUT_PULLDOWN_16 && pin == 16) mode = INPUT_PULLDOWN;
  const HostLine line{pin};
  pin_operation([&](SketchBoard& board) {
    board.peripherals().open_drains.erase(line);
    if (mode == OUTPUT) {
      board.set_direction(line, true);
    } else if (mode == OUTPUT_OPEN_DRAIN) {
      board.peripherals().open_drains.insert(line);
      set_open_drain(board, line, board.setting(line).high);
    } else if (mode == INPUT_PULLDOWN) {
      board.set(line, {.pull = Pull::down});
    } else {
      set_pin(board, line, false, mode == INPUT_PULLUP);
    }
  });
}

void digitalWrite(uint8_t pin, uint8_t level) {
  const HostLine line{pin};
  pin_operation([&](SketchBoard& board) {
    if (board.peripherals().open_drains.contains(line)) return set_open_drain(board, line, level != LOW);
    const LineSetting setting = board.setting(line);
    if (setting.pull == Pull::down) return board.set_level(line, level != LOW);
    set_pin(board, line, setting.output, level != LOW);
  });
}

int digitalRead(uint8_t pin) {
  return pin_operation([&](SketchBoard& board) { return board.read(HostLine{pin}) ? HIGH : LOW; });
}

void analogWrite(uint8_t pin, int duty) {
  // An Uno's compare registers keep only the low byte.
  const int kept = is_uno() ? duty & 0xFF : duty;
  pin_operation([&](SketchBoard& board) { board.set_pwm(HostLine{pin}, pwm_frequency, kept / 255.0); });
}

int analogRead(uint8_t pin) {
  constexpr Duration conversion = 112us;
  const int reading = with_board([&](SketchBoard& board) {
    const double steps = std::ldexp(1.0, board.peripherals().analog_bits);
    const HostLine line{pin < PIN_A0 ? pin + static_cast<std::size_t>(board.peripherals().lines.first_analog)
                                     : pin};
    const std::optional<Volts> voltage = board.read_analog(line);
    const double share = voltage ? *voltage / board.peripherals().analog_reference : 0.5;
    return static_cast<int>(std::clamp(share * steps, 0.0, steps - 1));
  });
  pause(conversion);
  return reading;
}

void analogReadResolution(uint8_t bits) {
  if (bits >= 1 && bits <= 16)
    with_board([&](SketchBoard& board) { board.peripherals().analog_bits = bits; });
}

void analogReference(uint8_t source) {
  with_board([&](SketchBoard& board) {
    board.peripherals().analog_reference = source == INTERNAL ? Volts{1.1} : board.supply();
    if (source != EXTERNAL) return;
    board.run().raise(
        Rule::unsupported, "AREF",
        {"analogReference(EXTERNAL) selects the AREF pin, which is taken to be at the supply voltage",
         "scale the voltages that the scenario sets to match"},
        board.now());
  });
}

void shiftOut(uint8_t dataPin, uint8_t clockPin, uint8_t bitOrder, uint8_t value) {
  for (int i = 0; i < 8; ++i) {
    digitalWrite(dataPin, bitRead(value, bitOrder == MSBFIRST ? 7 - i : i));
    digitalWrite(clockPin, HIGH);
    digitalWrite(clockPin, LOW);
  }
}

uint8_t shiftIn(uint8_t dataPin, uint8_t clockPin, uint8_t bitOrder) {
  uint8_t value = 0;
  for (int i = 0; i < 8; ++i) {
    digitalWrite(clockPin, HIGH);
    if (digitalRead(dataPin) == HIGH) bitSet(value, bitOrder == MSBFIRST ? 7 - i : i);
    digitalWrite(clockPin, LOW);
  }
  return value;
}

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout) {
  const auto now = [] { return with_board([](SketchBoard& board) { return board.now(); }); };
  const Time deadline = now() + length_of<std::chrono::microseconds>(timeout);
  const auto await = [&](bool in_pulse) {
    while (now() < deadline && (digitalRead(pin) == (level != LOW ? HIGH : LOW)) != in_pulse) continue;
    return now();
  };
  await(false);
  const Time start = await(true);
  const Time end = await(false);
  return end < deadline ? static_cast<unsigned long>((end - start) / 1us) : 0;
}

unsigned long pulseInLong(uint8_t pin, uint8_t level, unsigned long timeout) {
  return pulseIn(pin, level, timeout);
}

// There is one timer for tones, so another pin's has to end first.
void tone(uint8_t pin, unsigned int hertz, unsigned long milliseconds) {
  constexpr unsigned highest = 65535;
  pin_operation([&](SketchBoard& board) {
    std::optional<Peripherals::Tone>& playing = board.peripherals().tone;
    if (playing && playing->line != HostLine{pin} && board.now() < playing->until) return;
    const Duration length =
        milliseconds > 0 ? length_of<std::chrono::milliseconds>(milliseconds) : time_range;
    playing = {HostLine{pin}, board.now() + length};
    board.set_pwm(HostLine{pin}, Hertz(std::clamp(hertz, 1U, highest)), hertz > 0 ? 0.5 : 0, length);
  });
}

void noTone(uint8_t pin) {
  with_board([&](SketchBoard& board) {
    std::optional<Peripherals::Tone>& playing = board.peripherals().tone;
    if (playing && playing->line == HostLine{pin}) playing.reset();
  });
  digitalWrite(pin, LOW);
}

int lcdsim_interrupt_of(int pin) {
  const int interrupt = is_uno() ? pin - 2 : pin;
  return interrupt >= 0 && interrupt < (is_uno() ? 2 : NUM_DIGITAL_PINS) ? interrupt : NOT_AN_INTERRUPT;
}

void attachInterrupt(uint8_t interrupt, void (*handler)(), int mode) {
  const std::optional<HostLine> line = line_of_interrupt(interrupt);
  pin_operation([&](SketchBoard& board) {
    if (line) return board.peripherals().interrupts.attach(*line, static_cast<Trigger>(mode & 3), handler);
    if (!board.is_uno()) return;
    board.run().raise(
        Rule::unsupported, "attachInterrupt",
        {"attachInterrupt did nothing: an Uno has interrupts only on pins 2 and 3",
         "for another board, give its --pin-cost as a time, such as 3.5us: any pin then has one"},
        board.now());
  });
}

void detachInterrupt(uint8_t interrupt) {
  const std::optional<HostLine> line = line_of_interrupt(interrupt);
  pin_operation([&](SketchBoard& board) {
    if (line) board.peripherals().interrupts.detach(*line);
  });
}

void delay(unsigned long milliseconds) { pause(length_of<std::chrono::milliseconds>(milliseconds)); }
void delayMicroseconds(unsigned int microseconds) {
  pause(is_uno() ? uno_delay(microseconds) : length_of<std::chrono::microseconds>(microseconds));
}
void lcdsim_delay_seconds(double seconds) {
  pause(seconds > 0 ? scale(1s, std::min(seconds, to_seconds(time_range))) : Duration{});
}
unsigned long millis() { return uptime<std::chrono::milliseconds>(); }
unsigned long micros() { return uptime<std::chrono::microseconds>(); }
void yield() {
  pin_operation([](SketchBoard& /*board*/) {});
}
