// Uses a NodeMCU's names for its pins, here and in a second file.

#include <Wire.h>

extern volatile int presses;
void watchButton();

void setup() {
  Serial.printf("pins %d %d %d %d %d %d %d %d %d\n", D0, D1, D2, D3, D4, D5, D6, D7, D8);
  Wire.begin();
  Wire.beginTransmission(0x27);
  Serial.printf("backpack %d\n", Wire.endTransmission());
  pinMode(D0, INPUT_PULLDOWN_16);
  Serial.printf("pulled %d\n", digitalRead(D0));
  watchButton();
}

void loop() {
  Serial.printf("presses %d level %d %d\n", presses, analogRead(A0), analogRead(0));
  delay(50);
}
