/* An Uno's 1024 bytes of EEPROM. Addresses wrap, and a write takes 3.4 ms. After begin(size) it is an
 * ESP's: a copy in RAM, which only commit() and end() store. */

#ifndef EEPROM_h
#define EEPROM_h

#include <Arduino.h>

/* One byte, used like a variable. */
struct LCDSIM_EXPORTED EERef {
  EERef(int address) : index(address) {}
  EERef(const EERef&) = default;

  uint8_t operator*() const;
  operator uint8_t() const { return **this; }
  EERef& operator=(uint8_t value);
  EERef& operator=(const EERef& other) { return *this = *other; }
  EERef& update(uint8_t value) { return value == **this ? *this : *this = value; }

// NOLINTBEGIN(bugprone-macro-parentheses)
#define LCDSIM_ASSIGNMENT(op) \
  EERef& operator op##=(uint8_t value) { return *this = static_cast<uint8_t>(**this op value); }
  LCDSIM_ASSIGNMENT(+)
  LCDSIM_ASSIGNMENT(-)
  LCDSIM_ASSIGNMENT(*)
  LCDSIM_ASSIGNMENT(/)
  LCDSIM_ASSIGNMENT(%)
  LCDSIM_ASSIGNMENT(&)
  LCDSIM_ASSIGNMENT(|)
  LCDSIM_ASSIGNMENT(^)
  LCDSIM_ASSIGNMENT(<<)
  LCDSIM_ASSIGNMENT(>>)
#undef LCDSIM_ASSIGNMENT
  // NOLINTEND(bugprone-macro-parentheses)
  EERef& operator++() { return *this += 1; }
  EERef& operator--() { return *this -= 1; }
  uint8_t operator++(int) { return static_cast<uint8_t>(*(*this += 1) - 1); }
  uint8_t operator--(int) { return static_cast<uint8_t>(*(*this -= 1) + 1); }

  int index;
};

struct EEPtr {
  EEPtr(int address) : index(address) {}

  operator int() const { return index; }
  EERef operator*() const { return index; }
  EEPtr& operator++() { return *this = index + 1; }
  EEPtr& operator--() { return *this = index - 1; }
  EEPtr operator++(int) { return index++; }
  EEPtr operator--(int) { return index--; }

  int index;
};

struct LCDSIM_EXPORTED EEPROMClass {
  static EERef at(int address) { return address; }
  EERef operator[](int address) const { return address; }
  static uint8_t read(int address) { return at(address); }
  static void write(int address, uint8_t value) { at(address) = value; }
  static void update(int address, uint8_t value) { at(address).update(value); }

  static uint16_t length();
  static EEPtr begin() { return 0; }
  static bool begin(size_t size);
  static bool commit();
  static EEPtr end();

  template <class Value>
  static Value& get(int address, Value& value) {
    if (!holds(address, sizeof value)) return value;
    for (size_t i = 0; i < sizeof value; ++i) ((uint8_t*)&value)[i] = read(address++);
    return value;
  }
  template <class Value>
  static const Value& put(int address, const Value& value) {
    if (!holds(address, sizeof value)) return value;
    for (size_t i = 0; i < sizeof value; ++i) update(address++, ((const uint8_t*)&value)[i]);
    return value;
  }

/* An ESP32's readInt, writeInt and so on. */
#define LCDSIM_ACCESS(Name, Value)                          \
  static Value read##Name(int address) {                    \
    Value value = 0;                                        \
    return get(address, value);                             \
  }                                                         \
  static size_t write##Name(int address, Value value) {     \
    put(address, value);                                    \
    return holds(address, sizeof value) ? sizeof value : 0; \
  }
  LCDSIM_ACCESS(Byte, uint8_t)
  LCDSIM_ACCESS(Char, int8_t)
  LCDSIM_ACCESS(UChar, uint8_t)
  LCDSIM_ACCESS(Short, int16_t)
  LCDSIM_ACCESS(UShort, uint16_t)
  LCDSIM_ACCESS(Int, int32_t)
  LCDSIM_ACCESS(UInt, uint32_t)
  LCDSIM_ACCESS(Long, int32_t)
  LCDSIM_ACCESS(ULong, uint32_t)
  LCDSIM_ACCESS(Float, float)
  LCDSIM_ACCESS(Double, double)
#undef LCDSIM_ACCESS

 private:
  static bool holds(int address, size_t size);
};
static EEPROMClass EEPROM __attribute__((unused));

#endif
