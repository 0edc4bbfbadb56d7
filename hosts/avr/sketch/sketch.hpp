#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace lcdsim::avr {

struct BuildFlags {
  std::vector<std::string> compiler;
  std::vector<std::string> linker;
};

/// An Arduino sketch's own files. Everything here throws InputError.
struct Sketch {
  /// What a PlatformIO or avr-gcc project adds.
  struct Project {
    std::filesystem::path config;
    std::string environment;
    /// Its settings and sources, which the tools read where they are.
    std::vector<std::filesystem::path> files;
    /// The most preferred first.
    std::vector<std::filesystem::path> libraries;
    /// Those that PlatformIO keeps for all projects.
    std::vector<std::filesystem::path> global_libraries;
    /// As lib_deps gives them.
    std::vector<std::string> dependencies;
    /// If there are any, avr-gcc builds these alone, with no Arduino core.
    std::vector<std::filesystem::path> plain_sources;
  };

  /// A folder, or a file that ends in .ino or .pde, or a C or C++ file that has setup() and loop().
  static bool is_named_by(const std::string& path);
  static Sketch read(const std::string& path);

  bool is_plain() const { return project && !project->plain_sources.empty(); }
  // These paths are as the user would write them.
  const std::filesystem::path& name() const { return project ? project->config : main_file; }
  std::vector<std::filesystem::path> own_files() const;

  /// As the user would write it.
  std::filesystem::path main_file;
  /// Each file's text, by its path from the main file's folder.
  std::map<std::filesystem::path, std::string> files;
  BuildFlags flags{};
  std::optional<Project> project{};
};

/// The real path of the folder that holds it.
std::filesystem::path folder_of(const std::filesystem::path& file);
/// The file of that name in or below `folder`, in any letter case and with either slash; or an empty path.
std::filesystem::path find_as_on_windows(std::filesystem::path folder, std::string_view name);
/// For a message: "'a', 'b' or 'c'".
std::string list_of_choices(const std::vector<std::filesystem::path>& paths);
/// None if it cannot be read.
std::string bytes_of(const std::filesystem::path& file);
bool is_folder(const std::filesystem::path& path);
bool is_header(const std::filesystem::path& path);
bool is_c_or_cpp(const std::filesystem::path& path);
/// An .ino or .pde file.
bool is_tab(const std::filesystem::path& path);
/// Whether some line begins as setup() or main() does.
bool is_a_program(std::string_view text);
/// The names that #include lines give, whatever #if says of them.
std::vector<std::string_view> includes_in(std::string_view text);
bool is_source_file(const std::filesystem::path& path);
/// In order, without the hidden ones; none if it is not a folder.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder);
/// With those in the folders within it.
std::vector<std::filesystem::path> sources_under(const std::filesystem::path& folder);

}  // namespace lcdsim::avr
