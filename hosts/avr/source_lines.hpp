#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace lcdsim::avr {

/// Finds the user's own source lines in an ELF file's DWARF information.
class SourceLines {
 public:
  /// From the real path of each file as the compiler saw it, to the user's name for it.
  using OwnFiles = std::map<std::filesystem::path, std::string>;

  SourceLines() = default;
  /// Without `own`, every file is the user's that is not in a folder of the tools or of libraries.
  explicit SourceLines(std::string elf, std::optional<OwnFiles> own = std::nullopt)
      : elf_(std::move(elf)), own_(std::move(own)) {}

  /// "clock.ino:12": the line of the code at `address`, or else the nearest that it was inlined into. Nothing
  /// if none of those is the user's.
  std::string own_line_at(std::uint32_t address) const;

 private:
  std::string name_of(const std::filesystem::path& file, const char* compiled_in) const;

  std::string elf_;
  std::optional<OwnFiles> own_;
};

}  // namespace lcdsim::avr
