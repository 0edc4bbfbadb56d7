#include "hosts/avr/sketch/windows_includes.hpp"

#include <algorithm>

#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view core_headers =
    "Arduino.h EEPROM.h HardwareSerial.h Print.h SPI.h SoftwareSerial.h Stream.h WString.h Wire.h";

/// `own` has each file by its path in lower case. Nothing if the name needs no help, or none can be given.
fs::path meaning_of(const std::string& name, const std::vector<fs::path>& folders,
                    const std::map<std::string, fs::path>& own) {
  std::string slashed = name;
  std::ranges::replace(slashed, '\\', '/');
  const std::vector<std::string_view> core = split(core_headers, ' ');
  const auto is_beside = [&](const fs::path& folder) {
    std::error_code ignored;
    return fs::exists(folder / name, ignored);
  };
  if (std::ranges::count(core, name) > 0 || std::ranges::any_of(folders, is_beside)) return {};
  for (const fs::path& folder : folders) {
    const auto found = own.find(lower_case((folder / slashed).lexically_normal().string()));
    if (found != own.end()) return found->second;
  }
  for (const std::string_view header : core) {
    if (lower_case(header) == lower_case(name)) return header;
  }
  return slashed != name && (slashed.starts_with("avr/") || slashed.starts_with("util/")) ? slashed : "";
}

}  // namespace

std::map<std::string, fs::path> windows_includes(const Sketch& sketch,
                                                 const std::vector<Library>& libraries) {
  std::map<std::string, fs::path> own;
  for (const fs::path& file : sketch.own_files()) {
    const fs::path real = folder_of(file) / file.filename();
    own[lower_case(real.string())] = real;
  }
  std::vector<fs::path> folders(1);
  for (const std::string& flag : sketch.flags.compiler) {
    if (flag.starts_with("-I")) folders.emplace_back(flag.substr(2));
  }
  std::map<std::string, fs::path> meanings;
  for (const auto& [lower, file] : own) {
    folders[0] = file.parent_path();
    const std::string text = bytes_of(file);
    for (const std::string_view included : includes_in(text)) {
      // The name will be that of a file in the cache, so it must not lead out of its folder.
      const fs::path name = included;
      if (name.is_absolute() || std::ranges::count(name, fs::path("..")) > 0) continue;
      const fs::path meaning = meaning_of(name, folders, own);
      const auto has_it = [&](const Library& library) { return has_header(library, name); };
      if (meaning.empty() || std::ranges::any_of(libraries, has_it)) continue;
      if (fs::path& known = meanings.try_emplace(name, meaning).first->second; known != meaning)
        known.clear();
    }
  }
  std::erase_if(meanings, [](const auto& each) { return each.second.empty(); });
  return meanings;
}

}  // namespace lcdsim::avr
