#ifndef Print_h
#define Print_h

#include <Printable.h>
#include <WString.h>

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class LCDSIM_EXPORTED Print {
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
  virtual int availableForWrite() { return 0; }
  virtual void flush() {}

  int getWriteError() { return write_error_; }
  void clearWriteError() { write_error_ = 0; }

  size_t print(const String& text) { return write(text.c_str(), text.length()); }
  size_t print(const char* text) { return write(text); }
  size_t print(const __FlashStringHelper* text) { return write(reinterpret_cast<const char*>(text)); }
  size_t print(const Printable& value) { return value.printTo(*this); }
  size_t print(char character) { return write(static_cast<uint8_t>(character)); }
  size_t print(unsigned char value, int base = DEC) { return print_integer(ultoa, value, base); }
  size_t print(int value, int base = DEC) { return print_integer(ltoa, value, base); }
  size_t print(unsigned value, int base = DEC) { return print_integer(ultoa, value, base); }
  size_t print(long value, int base = DEC) { return print_integer(ltoa, value, base); }
  size_t print(unsigned long value, int base = DEC) { return print_integer(ultoa, value, base); }
  size_t print(long long value, int base = DEC) { return print_integer(lltoa, value, base); }
  size_t print(unsigned long long value, int base = DEC) { return print_integer(ulltoa, value, base); }
  template <class Enum, class = typename std::enable_if<std::is_enum<Enum>::value>::type>
  size_t print(Enum value, int base = DEC) {
    return print(+static_cast<typename std::underlying_type<Enum>::type>(value), base);
  }
  size_t print(double value, int decimals = 2) {
    char text[LCDSIM_NUMBER_SIZE];
    return write(lcdsim_printed_real(value, static_cast<unsigned char>(decimals), text));
  }

#ifdef LCDSIM_PRINTF
  /* As on an ESP. An Uno has none, so its sketches may call C's printf from a class derived from this. */
  size_t printf(const char* format, ...) __attribute__((format(__printf__, 2, 3)));
#endif

  size_t println() { return write("\r\n"); }
  size_t println(const Printable& value) { return end_line(print(value)); }
  /* Numbers go by value, so that a constant needs no definition and a packed field no alignment. */
  template <class Value, typename std::enable_if<!std::is_class<Value>::value, int>::type = 0>
  size_t println(Value value) {
    return end_line(print(value));
  }
  template <class Value,
            typename std::enable_if<std::is_class<typename std::decay<Value>::type>::value, int>::type = 0>
  size_t println(Value&& value) {
    return end_line(print(value));
  }
  template <class Number>
  size_t println(Number value, int format) {
    return end_line(print(value, format));
  }

 protected:
  void setWriteError(int error = 1) { write_error_ = error; }

 private:
  /* Base 0 sends the byte itself. */
  template <class Convert, class Number>
  size_t print_integer(Convert convert, Number value, int base) {
    if (base == 0) return write(static_cast<uint8_t>(value));
    char text[LCDSIM_NUMBER_SIZE];
    if (base < 2 || base > 36) return write(ultoa(value, text, DEC));
    return write(strupr(convert(value, text, base)));
  }
  size_t end_line(size_t written) { return written + println(); }

  int write_error_ = 0;
};

/* Programs may count on this header for Stream too. */
#include <Stream.h>

#endif
