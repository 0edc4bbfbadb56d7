/* The Arduino core API on lcdsim's simulated time, with an Uno's pin numbers and 70 pins in all. */

#ifndef Arduino_h
#define Arduino_h

#include <avr/pgmspace.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define LSBFIRST 0
#define MSBFIRST 1
#define LED_BUILTIN 13
#define NUM_DIGITAL_PINS 70
#ifndef F_CPU
#define F_CPU 16000000UL
#endif

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(x) ((x) * (x))
#define constrain(x, least, most) ((x) > (most) ? (most) : (x) < (least) ? (least) : (x))

#define bit(n) (1UL << (n))
#define _BV(n) (1 << (n))
#define bitRead(x, n) (((x)&bit(n)) != 0)
#define bitSet(x, n) ((x) |= bit(n))
#define bitClear(x, n) ((x) &= ~bit(n))
#define bitWrite(x, n, on) ((on) ? bitSet(x, n) : bitClear(x, n))
#define lowByte(x) ((uint8_t)(x))
#define highByte(x) ((uint8_t)((x) >> 8))

/* Nothing interrupts a sketch here. */
#define interrupts() ((void)0)
#define noInterrupts() ((void)0)

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;

enum { SS = 10, MOSI, MISO, SCK, A0, A1, A2, A3, A4, A5, A6, A7, SDA = A4, SCL = A5 };

/* B0 to B11111111: each step defines a name and appends a digit to it. */
#define LCDSIM_BITS1(name, value) name##0 = 2 * (value), name##1 = 2 * (value) + 1,
#define LCDSIM_BITS2(name, value) \
  LCDSIM_BITS1(name, value) LCDSIM_BITS1(name##0, 2 * (value)) LCDSIM_BITS1(name##1, 2 * (value) + 1)
#define LCDSIM_BITS3(name, value) \
  LCDSIM_BITS1(name, value) LCDSIM_BITS2(name##0, 2 * (value)) LCDSIM_BITS2(name##1, 2 * (value) + 1)
#define LCDSIM_BITS4(name, value) \
  LCDSIM_BITS1(name, value) LCDSIM_BITS3(name##0, 2 * (value)) LCDSIM_BITS3(name##1, 2 * (value) + 1)
#define LCDSIM_BITS5(name, value) \
  LCDSIM_BITS1(name, value) LCDSIM_BITS4(name##0, 2 * (value)) LCDSIM_BITS4(name##1, 2 * (value) + 1)
#define LCDSIM_BITS6(name, value) \
  LCDSIM_BITS1(name, value) LCDSIM_BITS5(name##0, 2 * (value)) LCDSIM_BITS5(name##1, 2 * (value) + 1)
#define LCDSIM_BITS7(name, value) \
  LCDSIM_BITS1(name, value) LCDSIM_BITS6(name##0, 2 * (value)) LCDSIM_BITS6(name##1, 2 * (value) + 1)
#define LCDSIM_BITS8(name, value) \
  LCDSIM_BITS1(name, value) LCDSIM_BITS7(name##0, 2 * (value)) LCDSIM_BITS7(name##1, 2 * (value) + 1)
enum { LCDSIM_BITS8(B, 0) };

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
/* 490 Hz PWM, on any pin. */
void analogWrite(uint8_t pin, int duty);
/* Nothing is wired to the converter, so it reads mid-scale. */
int analogRead(uint8_t pin);
void shiftOut(uint8_t dataPin, uint8_t clockPin, uint8_t bitOrder, uint8_t value);

void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned int microseconds);
unsigned long millis(void);
unsigned long micros(void);
void yield(void);

/* Called by the main() that lcdsim_add_sketch writes. `defaults` ends with NULL. */
void lcdsim_sketch_begin(const char* const* defaults);
void lcdsim_sketch_run(void (*setup_function)(void), void (*loop_function)(void));

#pragma GCC visibility pop

void setup(void);
void loop(void);

#ifdef __cplusplus
}

#include <Print.h>

#include <algorithm>
#include <type_traits>

template <class A, class B>
constexpr typename std::common_type<A, B>::type min(A a, B b) {
  return b < a ? b : a;
}
template <class A, class B>
constexpr typename std::common_type<A, B>::type max(A a, B b) {
  return a < b ? b : a;
}

inline long map(long x, long fromLow, long fromHigh, long toLow, long toHigh) {
  return toLow + (x - fromLow) * (toHigh - toLow) / (fromHigh - fromLow);
}
inline void randomSeed(unsigned long seed) { srandom(static_cast<unsigned>(seed)); }
inline long random(long end) { return end > 0 ? random() % end : 0; }
inline long random(long first, long end) { return first + random(end - first); }

inline char* dtostrf(double value, signed char width, unsigned char decimals, char* text) {
  sprintf(text, "%*.*f", width, decimals, value);
  return text;
}
inline char* ltoa(long value, char* text, int base) {
  const String digits(value, base);
  return static_cast<char*>(memcpy(text, digits.c_str(), digits.length() + 1));
}
inline char* itoa(int value, char* text, int base) { return ltoa(value, text, base); }

/* What is printed goes to the terminal, at the cost of a pin operation a byte. Nothing ever arrives. */
class __attribute__((visibility("default"))) HardwareSerial : public Stream {
 public:
  void begin(unsigned long /*baud*/, int /*format*/ = 0) {}
  void end() {}
  explicit operator bool() const { return true; }
  size_t write(uint8_t value) override;
  using Print::write;
};
extern __attribute__((visibility("default"))) HardwareSerial Serial;

#endif
#endif
