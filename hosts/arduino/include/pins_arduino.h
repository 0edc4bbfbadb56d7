/* An Uno's pin numbers or a NodeMCU's, with 70 pins in all. */

#ifndef Pins_Arduino_h
#define Pins_Arduino_h

#include <lcdsim_sketch.h>

#define NUM_DIGITAL_PINS 70
#define NOT_A_PIN 0
#define NOT_AN_INTERRUPT (-1)

#ifdef LCDSIM_NODEMCU
#define NUM_ANALOG_INPUTS 1
#define LED_BUILTIN 2
#define PIN_SPI_SS 15
#define PIN_SPI_MOSI 13
#define PIN_SPI_MISO 12
#define PIN_SPI_SCK 14
#define PIN_WIRE_SDA 4
#define PIN_WIRE_SCL 5
#define PIN_A0 17

static const uint8_t D0 = 16, D1 = 5, D2 = 4, D3 = 0, D4 = 2, D5 = 14, D6 = 12, D7 = 13, D8 = 15, D9 = 3,
                     D10 = 1;
static const uint8_t SS = PIN_SPI_SS, MOSI = PIN_SPI_MOSI, MISO = PIN_SPI_MISO, SCK = PIN_SPI_SCK;
static const uint8_t SDA = PIN_WIRE_SDA, SCL = PIN_WIRE_SCL, A0 = PIN_A0;
#else
#define NUM_ANALOG_INPUTS 8
#define LED_BUILTIN 13
#define PIN_SPI_SS 10
#define PIN_SPI_MOSI 11
#define PIN_SPI_MISO 12
#define PIN_SPI_SCK 13
#define PIN_WIRE_SDA 18
#define PIN_WIRE_SCL 19
#define PIN_A0 14
#define PIN_A1 15
#define PIN_A2 16
#define PIN_A3 17
#define PIN_A4 18
#define PIN_A5 19
#define PIN_A6 20
#define PIN_A7 21

enum { SS = PIN_SPI_SS, MOSI, MISO, SCK, A0, A1, A2, A3, A4, A5, A6, A7, SDA = A4, SCL = A5 };
#endif

#define analogInputToDigitalPin(input) ((input) < NUM_ANALOG_INPUTS ? PIN_A0 + (input) : -1)
#define digitalPinHasPWM(pin) ((pin) < NUM_DIGITAL_PINS)
#define digitalPinToInterrupt(pin) lcdsim_interrupt_of(pin)

#endif
