#include "hosts/avr/sketch/folders.hpp"

#include <algorithm>

#include "hosts/avr/sketch/gcc_project.hpp"
#include "hosts/avr/sketch/platformio.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

/// Adds each path that is `wanted`, and looks no further within it. A library's examples are passed over.
void collect(const fs::path& path, const auto& wanted, std::vector<fs::path>& found, int depth = 0) {
  constexpr int deepest = 5;
  const std::string name = lower_case(path.filename().string());
  if (depth > deepest || (depth > 0 && (name == "lib" || name == "libs" || name == "libraries"))) return;
  if (wanted(path)) return found.push_back(path);
  std::error_code ignored;
  if (depth > 0 && fs::exists(path / "library.properties", ignored)) return;
  for (const fs::path& entry : entries_of(path)) collect(entry, wanted, found, depth + 1);
}

bool holds_program(const fs::path& folder) {
  return is_folder(folder) && (std::ranges::any_of(entries_of(folder), is_tab) ||
                               PlatformioProject::is_named_by(folder) || GccProject::is_named_by(folder));
}

}  // namespace

std::string program_at(const std::string& path) {
  if (!is_folder(path)) return path;
  std::vector<fs::path> programs;
  collect(path, holds_program, programs);
  if (programs.empty()) return only_firmware_in(path).value_or(path);
  if (programs.size() == 1) return programs[0];
  refuse("{}: this folder holds {} programs. Name one: {}", printable(path), programs.size(),
         list_of_choices(programs));
}

std::optional<fs::path> only_firmware_in(const fs::path& folder) {
  for (const std::string_view extension : {".elf", ".hex"}) {
    std::vector<fs::path> files;
    collect(
        folder, [&](const fs::path& path) { return extension_of(path) == extension; }, files);
    if (!files.empty()) return files.size() == 1 ? std::optional(files[0]) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace lcdsim::avr
