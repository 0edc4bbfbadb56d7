#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lcdsim {

struct RegisterView {
  std::string_view name;
  std::string value;
};

/// Valid until the chip changes or goes away.
struct MemoryView {
  std::string_view name;
  std::span<const std::uint8_t> bytes;
  /// For each byte, the bits whose value the host or a reset has defined.
  std::span<const std::uint8_t> known;
  /// A natural width for a dump.
  int row_length;
};

/// A chip's state in a form that a front end can show without knowing the chip.
struct Inspection {
  std::vector<RegisterView> registers;
  std::vector<MemoryView> memories;
};

inline std::string hex_byte(std::uint8_t byte) { return fmt::format("0x{:02X}", byte); }
inline std::string on_off(bool flag) { return flag ? "on" : "off"; }

}  // namespace lcdsim
