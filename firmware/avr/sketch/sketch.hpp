#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace lcdsim::avr {

/// An Arduino sketch's own files. Everything here throws InputError.
struct Sketch {
  /// A folder, or a file that ends in .ino or .pde.
  static bool is_named_by(const std::string& path);
  static Sketch read(const std::string& path);

  /// As the user would write it.
  std::filesystem::path main_file;
  /// Each file's text, by its path from the main file's folder.
  std::map<std::filesystem::path, std::string> files;
};

/// Each library that a sketch may use, the most preferred first: those in or at `given`, the one that the
/// sketch is an example of, and those in the usual folders. Throws InputError.
std::vector<std::filesystem::path> find_libraries(const Sketch& sketch,
                                                  const std::vector<std::string>& given);

bool is_source_file(const std::filesystem::path& path);
/// In order, without the hidden ones; none if it is not a folder.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder);

}  // namespace lcdsim::avr
