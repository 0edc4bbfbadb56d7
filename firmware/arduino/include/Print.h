/* Arduino's String, Print and Stream, as far as sketches that drive a display use them. */

#ifndef Print_h
#define Print_h

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <string>
#include <type_traits>

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper*>(text))

class String {
  template <class Number>
  using IfInteger =
      typename std::enable_if<std::is_integral<Number>::value || std::is_enum<Number>::value>::type;

 public:
  String(const char* text = "") : text_(text != nullptr ? text : "") {}
  String(const __FlashStringHelper* text) : String(reinterpret_cast<const char*>(text)) {}
  explicit String(char character) : text_(1, character) {}
  explicit String(double value, int decimals = 2) {
    char digits[64];
    snprintf(digits, sizeof digits, "%.*f", decimals, value);
    text_ = digits;
  }
  /* Outside base 10 a negative number shows as its 32 bits, as on an AVR. */
  template <class Number, class = IfInteger<Number>>
  explicit String(Number value, int base = DEC) {
    const bool below_zero = static_cast<long double>(value) < 0;
    const auto bits = static_cast<unsigned long long>(value);
    const unsigned radix = base < 2 || base > 36 ? DEC : static_cast<unsigned>(base);
    unsigned long long rest = !below_zero ? bits : radix == DEC ? 0 - bits : bits & 0xFFFFFFFF;
    do {
      text_.insert(text_.begin(), "0123456789abcdefghijklmnopqrstuvwxyz"[rest % radix]);
    } while ((rest /= radix) != 0);
    if (below_zero && radix == DEC) text_.insert(text_.begin(), '-');
  }

  const char* c_str() const { return text_.c_str(); }
  unsigned length() const { return static_cast<unsigned>(text_.size()); }
  char charAt(unsigned index) const { return index < length() ? text_[index] : '\0'; }
  char operator[](unsigned index) const { return charAt(index); }
  long toInt() const { return strtol(c_str(), nullptr, DEC); }
  int indexOf(const String& part, unsigned from = 0) const {
    return static_cast<int>(text_.find(part.text_, from));
  }
  int indexOf(char character, unsigned from = 0) const { return indexOf(String(character), from); }
  String substring(unsigned from, unsigned to = ~0U) const {
    return from < length() && from < to ? text_.substr(from, to - from).c_str() : "";
  }
  void toCharArray(char* buffer, unsigned size) const { snprintf(buffer, size, "%s", c_str()); }
  void toUpperCase() {
    for (char& c : text_) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }

  template <class Value>
  String& operator+=(const Value& value) {
    text_ += String(value).text_;
    return *this;
  }
  template <class Value>
  String operator+(const Value& value) const {
    return String(*this) += value;
  }
  friend String operator+(const char* left, const String& right) { return String(left) += right; }
  bool operator==(const String& other) const { return text_ == other.text_; }
  bool operator!=(const String& other) const { return text_ != other.text_; }

 private:
  std::string text_;
};

class Print;

class Printable {
 public:
  virtual ~Printable() = default;
  virtual size_t printTo(Print& out) const = 0;
};

class __attribute__((visibility("default"))) Print {
 public:
  virtual ~Print() = default;
  virtual size_t write(uint8_t value) = 0;
  virtual size_t write(const uint8_t* bytes, size_t size) {
    size_t written = 0;
    while (written < size && write(bytes[written]) != 0) ++written;
    return written;
  }
  size_t write(const char* bytes, size_t size) {
    return write(reinterpret_cast<const uint8_t*>(bytes), size);
  }
  size_t write(const char* text) { return text != nullptr ? write(text, strlen(text)) : 0; }
  virtual void flush() {}

  size_t print(const String& text) { return write(text.c_str(), text.length()); }
  size_t print(const char* text) { return write(text); }
  size_t print(const __FlashStringHelper* text) { return print(String(text)); }
  size_t print(const Printable& value) { return value.printTo(*this); }
  size_t print(char character) { return write(static_cast<uint8_t>(character)); }
  size_t print(double value, int decimals = 2) { return print(String(value, decimals)); }
  template <class Number, class = typename std::enable_if<std::is_integral<Number>::value ||
                                                          std::is_enum<Number>::value>::type>
  size_t print(Number value, int base = DEC) {
    String digits(value, base);
    digits.toUpperCase();
    return print(digits);
  }

  size_t println() { return write("\r\n"); }
  template <class... Arguments>
  size_t println(const Arguments&... arguments) {
    const size_t written = print(arguments...);
    return written + println();
  }
};

class __attribute__((visibility("default"))) Stream : public Print {
 public:
  virtual int available() { return 0; }
  virtual int read() { return -1; }
  virtual int peek() { return -1; }
};

#endif
