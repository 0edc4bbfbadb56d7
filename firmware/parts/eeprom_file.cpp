#include "firmware/parts/eeprom_file.hpp"

#include <algorithm>
#include <system_error>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {

// Not through Input, which would take an image that starts FF FE for UTF-16.
void load_eeprom(const std::string& path, std::span<std::uint8_t> memory) {
  const FileHandle file(std::fopen(path.c_str(), "rbe"));
  std::string bytes(memory.size() + 1, '\0');
  if (file) bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (!file || std::ferror(file.get()) != 0)
    refuse("{}: cannot be read: {}", printable(path), std::generic_category().message(errno));
  constexpr std::size_t shortest_record = 11;
  if (bytes.size() >= shortest_record && bytes.starts_with(':') &&
      bytes.find_first_not_of(":0123456789ABCDEFabcdef\r\n") == std::string::npos) {
    refuse("{}: this is Intel HEX; make raw bytes of it with avr-objcopy -I ihex -O binary --gap-fill 0xFF",
           printable(path));
  }
  if (bytes.size() > memory.size())
    refuse("{}: it is larger than the EEPROM's {} bytes", printable(path), memory.size());
  std::ranges::fill(memory, 0xFF);
  std::ranges::copy(bytes, memory.begin());
}

void save_eeprom(const std::string& path, std::span<const std::uint8_t> memory) {
  write_file(path, std::string(memory.begin(), memory.end()));
}

}  // namespace lcdsim
