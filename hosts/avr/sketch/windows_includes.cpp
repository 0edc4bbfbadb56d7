#include "hosts/avr/sketch/windows_includes.hpp"

#include <algorithm>

#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view core_headers =
    "Arduino.h EEPROM.h HardwareSerial.h Print.h SPI.h SoftwareSerial.h Stream.h WString.h Wire.h";

/// Nothing if the name needs no help, or none can be given.
fs::path meaning_of(const std::string& name, const std::vector<fs::path>& folders,
                    const std::set<fs::path>& own) {
  std::string slashed = lower_case(name);
  std::ranges::replace(slashed, '\\', '/');
  const std::vector<std::string_view> core = split(core_headers, ' ');
  const auto is_beside = [&](const fs::path& folder) {
    std::error_code ignored;
    return fs::exists(folder / name, ignored);
  };
  if (std::ranges::count(core, name) > 0 || std::ranges::any_of(folders, is_beside)) return {};
  for (const fs::path& folder : folders) {
    if (fs::path found = find_as_on_windows(folder, name); own.contains(found)) return found;
  }
  for (const std::string_view header : core) {
    if (lower_case(header) == lower_case(name)) return header;
  }
  return slashed != name && (slashed.starts_with("avr/") || slashed.starts_with("util/")) ? slashed : "";
}

}  // namespace

std::map<std::string, fs::path> windows_includes(const Sketch& sketch,
                                                 const std::vector<Library>& libraries) {
  std::set<fs::path> own;
  for (const fs::path& file : sketch.own_files()) own.insert(folder_of(file) / file.filename());
  std::vector<fs::path> folders(1);
  for (const std::string& flag : sketch.flags.compiler) {
    for (const std::string_view option : {"-I", "-iquote"}) {
      if (flag.starts_with(option)) folders.emplace_back(flag.substr(option.size()));
    }
  }
  std::map<std::string, fs::path> meanings;
  for (const fs::path& file : own) {
    folders[0] = file.parent_path();
    const std::string text = bytes_of(file);
    for (const std::string_view included : includes_in(text)) {
      // The name will be that of a file in the cache, so it must not lead out of its folder.
      const fs::path name = included;
      if (name.is_absolute() || std::ranges::count(name, fs::path("..")) > most_steps_up) continue;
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
