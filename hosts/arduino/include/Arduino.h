/* The Arduino core API on lcdsim's simulated time. */

#ifndef Arduino_h
#define Arduino_h

#include <WCharacter.h>
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <binary.h>
#include <lcdsim_sketch.h>
#include <math.h>
#include <pins_arduino.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN_16 4
#define INPUT_PULLDOWN 9
#define OUTPUT_OPEN_DRAIN 0x12
#define LSBFIRST 0
#define MSBFIRST 1
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define EXTERNAL 0
#define DEFAULT 1
#define INTERNAL 3

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(x) ((x) * (x))
#define constrain(x, least, most) ((x) > (most) ? (most) : (x) < (least) ? (least) : (x))

#define bit(n) (1UL << (n))
#define bitRead(x, n) (((x)&bit(n)) != 0)
#define bitSet(x, n) ((x) |= bit(n))
#define bitClear(x, n) ((x) &= ~bit(n))
#define bitToggle(x, n) ((x) ^= bit(n))
#define bitWrite(x, n, on) ((on) ? bitSet(x, n) : bitClear(x, n))
#define lowByte(x) ((uint8_t)(x))
#define highByte(x) ((uint8_t)((x) >> 8))

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(time) ((time)*clockCyclesPerMicrosecond())
#define _NOP() lcdsim_delay_seconds(1.0 / F_CPU)

/* These choose one of an ESP's memories. The host has only one. */
#define IRAM_ATTR
#define DRAM_ATTR
#define ARDUINO_ISR_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR

#define interrupts() sei()
#define noInterrupts() cli()

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
/* 490 Hz PWM, on any pin. */
void analogWrite(uint8_t pin, int duty);
/* A pin with no part on it reads mid-scale. */
int analogRead(uint8_t pin);
void analogReference(uint8_t source);
void analogReadResolution(uint8_t bits);
void shiftOut(uint8_t dataPin, uint8_t clockPin, uint8_t bitOrder, uint8_t value);
uint8_t shiftIn(uint8_t dataPin, uint8_t clockPin, uint8_t bitOrder);
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout);
unsigned long pulseInLong(uint8_t pin, uint8_t level, unsigned long timeout);

void attachInterrupt(uint8_t interrupt, void (*handler)(void), int mode);
void detachInterrupt(uint8_t interrupt);

void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned int microseconds);
unsigned long micros(void);
void yield(void);

#pragma GCC visibility pop

void setup(void);
void loop(void);

#ifndef __cplusplus
#define min(a, b) ((b) < (a) ? (b) : (a))
#define max(a, b) ((a) < (b) ? (b) : (a))
#define round(x) lround(x)
#else
}

#include <HardwareSerial.h>

#include <algorithm>
#include <cmath>
#include <type_traits>

LCDSIM_EXPORTED void tone(uint8_t pin, unsigned int hertz, unsigned long milliseconds = 0);
LCDSIM_EXPORTED void noTone(uint8_t pin);
inline unsigned long pulseIn(uint8_t pin, uint8_t level) { return pulseIn(pin, level, 1000000); }
inline unsigned long pulseInLong(uint8_t pin, uint8_t level) { return pulseIn(pin, level); }

LCDSIM_EXPORTED void randomSeed(unsigned long seed);
LCDSIM_EXPORTED long random(long end);
LCDSIM_EXPORTED long random(long first, long end);
LCDSIM_EXPORTED long map(long x, long fromLow, long fromHigh, long toLow, long toHigh);

inline word makeWord(word value) { return value; }
inline word makeWord(byte high, byte low) { return static_cast<word>(high * 256 + low); }
#define word(...) makeWord(__VA_ARGS__)

/* An AVR has macros for these, which would break the C++ library's headers. */
template <class A, class B>
constexpr typename std::common_type<A, B>::type min(A a, B b) {
  return b < a ? b : a;
}
template <class A, class B>
constexpr typename std::common_type<A, B>::type max(A a, B b) {
  return a < b ? b : a;
}
template <class Number, class = typename std::enable_if<std::is_unsigned<Number>::value &&
                                                        sizeof(Number) >= sizeof(int)>::type>
constexpr Number abs(Number value) {
  return value;
}

/* An AVR's round() gives a long, which prints with no decimals. std::round stays as it was. */
inline long lcdsim_round(float value) { return lround(value); }
inline long lcdsim_round(double value) { return lround(value); }
template <class Integer, class = typename std::enable_if<std::is_integral<Integer>::value>::type>
long lcdsim_round(Integer value) {
  return static_cast<long>(value);
}
namespace std {
template <class Real, class = typename enable_if<is_arithmetic<Real>::value>::type>
auto lcdsim_round(Real value) -> decltype(round(value)) {
  return round(value);
}
}
#define round lcdsim_round

#endif
#endif
