// Does what the letter on the serial port asks, with an ESP32's names.

#include <EEPROM.h>
#include <SPI.h>
#include <Wire.h>
#include <pgmspace.h>

void setup() { Serial.println("start"); }

void loop() {
  switch (Serial.read()) {
    case 'p': return printLongLine();
    case 'd': return pullDown();
    case 'o': return openDrain();
    case 'a': return analogReadResolution(12), (void)Serial.printf("level %d\n", analogRead(34));
    case 'w': return startWire();
    case 's': return startSpi();
    case 'b': return EEPROM.begin(8), (void)Serial.printf("holds %d\n", EEPROM.readInt(4));
    case 'i': return (void)Serial.printf("wrote %zu\n", EEPROM.writeInt(4, 1234));
    case 'c': return (void)Serial.printf("commit %d\n", EEPROM.commit());
    case 'e': return EEPROM.end(), (void)Serial.printf("closed %d\n", EEPROM.read(4));
    case 'r': return overrun();
    case 'l': return EEPROM.begin(4096), EEPROM.write(2000, 1);
    default: delay(1);
  }
}

void IRAM_ATTR printLongLine() { Serial.println(Serial.printf("%100s|%05.1f|", "x", 2.5)); }

void pullDown() {
  pinMode(25, INPUT_PULLDOWN);
  digitalWrite(25, HIGH);
  Serial.printf("pulled %d\n", digitalRead(25));
}

// A released line follows its part, and a low one does not.
void openDrain() {
  pinMode(25, OUTPUT_OPEN_DRAIN);
  const int low = digitalRead(25);
  digitalWrite(25, HIGH);
  Serial.printf("drain %d %d\n", low, digitalRead(25));
}

void startWire() {
  Wire.begin(21, 22, 50000);
  Wire.begin();  // As a display's library does.
  const unsigned long start = micros();
  Wire.beginTransmission(0x27);
  const int result = Wire.endTransmission();
  // Nine clocks at 50 kHz take 180 us.
  Serial.printf("backpack %d slow %d moved %d\n", result, micros() - start >= 180, Wire.setPins(1, 2));
}

volatile int clocks = 0;
void ARDUINO_ISR_ATTR countClock() { clocks = clocks + 1; }

void startSpi() {
  SPI.begin(30, -1, 31);
  SPI.setFrequency(1000);
  attachInterrupt(30, countClock, RISING);
  const unsigned long start = millis();
  SPI.write(0x01);
  const unsigned long took = millis() - start;
  delay(1);
  Serial.printf("clocks %d data %d slow %d\n", clocks, digitalRead(31), took >= 7);
}

void overrun() {
  EEPROM.write(8, 1);
  const size_t wrote = EEPROM.writeInt(6, 0);
  Serial.printf("past %d %zu %d of %d\n", EEPROM.read(8), wrote, EEPROM.read(6), EEPROM.length());
}
