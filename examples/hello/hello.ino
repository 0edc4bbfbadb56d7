// A 16x2 on four data lines, wired as in most tutorials. It has no settings file: `lcdsim run hello.ino`
// finds the module and the pins. It needs no library, so that it builds anywhere.

const byte rs = 12, enable = 11;
const byte dataPins[] = {5, 4, 3, 2};  // DB4 to DB7

void sendNibble(byte value) {
  for (byte bit = 0; bit < 4; ++bit) digitalWrite(dataPins[bit], bitRead(value, bit));
  digitalWrite(enable, HIGH);
  digitalWrite(enable, LOW);
}

void sendByte(bool isData, byte value) {
  digitalWrite(rs, isData);
  sendNibble(value >> 4);
  sendNibble(value);
  delayMicroseconds(60);
}

void printRow(byte row, const String& text) {
  sendByte(false, 0x80 | row << 6);
  for (char letter : text) sendByte(true, letter);
}

void setup() {
  pinMode(rs, OUTPUT);
  pinMode(enable, OUTPUT);
  for (byte pin : dataPins) pinMode(pin, OUTPUT);

  delay(50);
  const byte startUp[] = {3, 3, 3, 2};
  for (byte nibble : startUp) {
    sendNibble(nibble);
    delay(5);
  }
  // Two lines; display off; clear; move right; display on.
  const byte commands[] = {0x28, 0x08, 0x01, 0x06, 0x0C};
  for (byte command : commands) {
    sendByte(false, command);
    delay(3);
  }
  printRow(0, "Hello, world!");
}

void loop() {
  printRow(1, "Up for " + String(millis() / 1000) + " s");
  delay(250);
}
