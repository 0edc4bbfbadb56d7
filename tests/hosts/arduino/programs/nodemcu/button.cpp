#include <Arduino.h>

volatile int presses = 0;

void ICACHE_RAM_ATTR countPress() { presses = presses + 1; }

void watchButton() {
  pinMode(D5, INPUT_PULLUP);
  attachInterrupt(digitalPinToInterrupt(D5), countPress, FALLING);
}
