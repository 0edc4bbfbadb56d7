#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "traces/io/input.hpp"

namespace lcdsim {

struct FirmwareImage {
  struct Function {
    std::string name;
    std::uint32_t size;
    /// Such code may be entered by a jump, with anything on the stack.
    bool is_assembly = false;
  };

  /// Gaps are 0xFF, as erased memory is.
  std::vector<std::uint8_t> flash;
  std::vector<std::uint8_t> eeprom;
  /// The low, high and extended fuse bytes, as many as the file has.
  std::vector<std::uint8_t> fuses;
  std::optional<std::uint8_t> lock_bits;
  /// What an ELF file says that it was built for.
  std::string mcu;
  /// By their byte addresses.
  std::map<std::uint32_t, Function> functions;
  /// The addresses of the Arduino core's tables in flash, such as digital_pin_to_port_PGM.
  std::map<std::string, std::uint32_t> pin_tables;
  /// The first address in RAM after the variables, or 0 if the file does not say.
  std::uint32_t end_of_variables = 0;

  /// `address` is in avr-gcc's one address space, with the EEPROM at 0x810000 and fuses at 0x820000.
  void place(std::uint64_t address, std::string_view bytes);
};

/// An ELF or Intel HEX file, by its content. Throws InputError.
FirmwareImage load_firmware(Input input);

}  // namespace lcdsim
