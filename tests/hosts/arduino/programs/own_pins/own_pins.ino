// An Uno's sketch, whose own names for its pins are also a NodeMCU's.

#include "pins.h"

#define D1 3
byte D6 = 9, D7 = 10;

int D2() { return 11; }

struct Terminal : Print {
  size_t write(uint8_t code) override { return printf("%c", code); }
};

void setup() {
  const int D0 = 2;
  Serial.println(String("pins ") + D0 + D1 + D4 + D5 + D6 + D7 + D2() + ' ' + A0);
  Terminal().print("by C's printf\n");
}

void loop() { delay(100); }
