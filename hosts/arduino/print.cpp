#include <Print.h>

#include <cstdarg>
#include <cstdio>
#include <string>

// NOLINTNEXTLINE(cert-dcl50-cpp): the ESP cores' signature.
size_t Print::printf(const char* format, ...) {
  va_list values;
  va_start(values, format);
  const int size = std::vsnprintf(nullptr, 0, format, values);
  va_end(values);
  if (size < 0) return 0;

  std::string text(size, '\0');
  va_start(values, format);
  std::vsnprintf(text.data(), text.size() + 1, format, values);
  va_end(values);
  return write(text.data(), text.size());
}
