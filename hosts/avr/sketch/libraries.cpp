#include <algorithm>

#include "hosts/avr/sketch/build.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

bool is_library(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / "library.properties", ignored) ||
         std::ranges::any_of(entries_of(folder), is_header);
}

bool has_src_layout(const fs::path& library) {
  std::error_code ignored;
  return fs::exists(library / "library.properties", ignored) && is_folder(library / "src");
}

fs::path include_folder(const fs::path& library) {
  return has_src_layout(library) ? library / "src" : library;
}

/// None if the Arduino tools would read the library as PlatformIO does.
std::vector<fs::path> platformio_folders_of(const fs::path& library) {
  const bool has_src = is_folder(library / "src");
  if (is_folder(library / "include")) return {"include", has_src ? "src" : "."};
  if (has_src_layout(library) || (!has_src && is_folder(library / "utility"))) return {};
  return {has_src ? "src" : "."};
}

std::vector<fs::path> source_folders(const Library& library, const fs::path& root) {
  if (library.platformio_folders.empty()) return {include_folder(root)};
  std::vector<fs::path> folders = library.platformio_folders;
  for (fs::path& folder : folders) folder = folder == "." ? root : root / folder;
  return folders;
}

void add_includes(std::string_view text, std::set<fs::path>& names) {
  for (const std::string_view name : includes_in(text)) {
    if (name.find('/') == std::string_view::npos) names.emplace(name);
  }
}

void add_includes_under(const fs::path& folder, int depth, std::set<fs::path>& names) {
  for (const fs::path& path : entries_of(folder)) {
    if (!is_folder(path)) {
      if (is_source_file(path)) add_includes(bytes_of(path), names);
    } else if (depth > 0 && path.filename() != "examples") {
      add_includes_under(path, depth - 1, names);
    }
  }
}

/// The headers that a library includes and does not have.
std::set<fs::path> needs_of(const Library& library) {
  constexpr int deepest = 8;
  std::set<fs::path> names;
  const bool is_deep = has_src_layout(library.folder) || !library.platformio_folders.empty();
  for (const fs::path& folder : source_folders(library, library.folder))
    add_includes_under(folder, is_deep ? deepest : 1, names);
  std::erase_if(names, [&](const fs::path& name) { return has_header(library, name); });
  return names;
}

void hide_later_headers(const Sketch& sketch, std::vector<Library>& libraries) {
  std::set<fs::path> needed = headers_included_by(sketch);
  std::set<fs::path> used;
  while (!needed.empty()) {
    const fs::path header = needed.extract(needed.begin()).value();
    if (sketch.files.contains(header)) continue;
    const Library* first = nullptr;
    for (Library& library : libraries) {
      if (!has_header(library, header)) continue;
      if (first == nullptr) first = &library;
      if (library.rank > first->rank) {
        library.hidden_headers.insert(header);
      } else if (used.insert(library.folder).second) {
        needed.merge(needs_of(library));
      }
    }
  }
}

bool is_beside_the_code(const fs::path& name) {
  return std::ranges::count(split("example examples extras include test tests", ' '),
                            lower_case(name.string())) > 0;
}

// A hidden header's source file goes with it. Each other source becomes an #include of the real one, which
// still finds the headers that are really beside it.
void show_in_part(const Library& library, const fs::path& original, const fs::path& shown) {
  const bool is_rearranged = !library.platformio_folders.empty();
  const fs::path sources = is_rearranged || has_src_layout(library.folder) ? shown / "src" : shown;
  fs::create_directories(sources);
  if (is_rearranged) {
    write_file(shown / "library.properties",
               fmt::format("name={}\nversion=1.0.0\nauthor=-\nmaintainer=-\nsentence=-\nparagraph=-\nurl=-"
                           "\narchitectures=*\n",
                           printable(shown.filename().string())));
  } else if (sources != shown) {
    fs::create_symlink(original / "library.properties", shown / "library.properties");
  }
  std::vector<fs::path> paths;
  for (const fs::path& folder : source_folders(library, original))
    std::ranges::copy(entries_of(folder), std::back_inserter(paths));
  for (const fs::path& path : paths) {
    const fs::path name = path.filename();
    const auto goes_with = [&](const fs::path& header) {
      return is_header(name) ? header == name : header.stem() == name.stem();
    };
    if (is_rearranged && path.parent_path() == original && is_beside_the_code(name)) continue;
    if (is_folder(path) || !is_source_file(path)) {
      fs::path link = sources / name;
      while (fs::is_symlink(link)) link += "_";
      fs::create_symlink(path, link);
    } else if (std::ranges::none_of(library.hidden_headers, goes_with)) {
      write_file(sources / name, fmt::format("#include \"{}\"\n", path.string()));
    }
  }
  if (std::ranges::none_of(entries_of(sources), is_header)) fs::remove_all(shown);
}

}  // namespace

std::vector<fs::path> header_folders(const Library& library) {
  return source_folders(library, library.folder);
}

bool has_header(const Library& library, const fs::path& name) {
  return std::ranges::any_of(header_folders(library), [&](const fs::path& folder) {
    std::error_code ignored;
    return fs::is_regular_file(folder / name, ignored);
  });
}

std::set<fs::path> headers_included_by(const Sketch& sketch) {
  std::set<fs::path> names;
  for (const fs::path& file : sketch.own_files()) add_includes(bytes_of(file), names);
  for (const auto& [name, text] : sketch.files) add_includes(text, names);
  return names;
}

std::vector<Library> find_libraries(const Sketch& sketch, const std::vector<std::string>& given) {
  std::vector<Library> libraries;
  int rank = 0;
  const auto add = [&](const fs::path& path) {
    const fs::path folder = fs::weakly_canonical(path);
    if (std::ranges::count(libraries, folder, &Library::folder) == 0) libraries.push_back({folder, rank});
  };
  const auto add_alone = [&](const fs::path& folder) {
    ++rank;
    add(folder);
  };
  const auto add_those_in = [&](const fs::path& folder) {
    ++rank;
    for (const fs::path& entry : entries_of(folder)) {
      if (is_folder(entry) && is_library(entry)) add(entry);
    }
  };
  const auto add_from_project = [&](const std::vector<fs::path>& folders) {
    for (const fs::path& folder : folders) {
      const std::size_t count = libraries.size();
      add_alone(fs::absolute(folder));
      if (libraries.size() > count) libraries.back().platformio_folders = platformio_folders_of(folder);
    }
  };
  const fs::path own = folder_of(sketch.main_file);
  // Where --libraries names the sketch's lib, or something in it, the user has chosen its place in the order.
  const bool lib_is_given = std::ranges::any_of(given, [&](const fs::path& path) {
    std::error_code ignored;
    return fs::equivalent(path, own / "lib", ignored) || fs::equivalent(path / "..", own / "lib", ignored);
  });
  if (sketch.project) add_from_project(sketch.project->libraries);
  if (!sketch.project && !lib_is_given) add_those_in(own / "lib");
  for (const std::string& path : given) {
    if (!is_folder(path)) refuse("--libraries: {} is not a folder", quote(path));
    is_library(path) ? add_alone(fs::canonical(path)) : add_those_in(path);
  }
  if (sketch.project) add_from_project(sketch.project->global_libraries);
  for (fs::path folder = own; folder.has_relative_path(); folder = folder.parent_path()) {
    if (lower_case(folder.filename().string()) == "examples" && is_library(folder.parent_path()))
      add_alone(folder.parent_path());
  }
  add_those_in(own / "libraries");
  add_those_in(own.parent_path() / "libraries");
  if (const char* sketchbook = std::getenv("ARDUINO_DIRECTORIES_USER"))
    add_those_in(fs::path(sketchbook) / "libraries");
  if (const char* home = std::getenv("HOME")) {
    for (const char* sketchbook : {"Arduino", "Documents/Arduino", "sketchbook"})
      add_those_in(fs::path(home) / sketchbook / "libraries");
  }
  add_those_in("/usr/share/arduino/libraries");
  // Where --libraries named one library in lib, the others there come last.
  if (!sketch.project && lib_is_given) add_those_in(own / "lib");
  hide_later_headers(sketch, libraries);
  return libraries;
}

void link_libraries(const std::vector<Library>& libraries, const fs::path& shown, const fs::path& originals) {
  for (const fs::path& folder : {shown, originals}) {
    fs::remove_all(folder);
    fs::create_directories(folder);
  }
  for (const Library& library : libraries) {
    fs::path name = library.folder.filename();
    while (fs::exists(originals / name)) name += "_";
    fs::create_directory_symlink(library.folder, originals / name);
    if (library.hidden_headers.empty() && library.platformio_folders.empty()) {
      fs::create_directory_symlink(library.folder, shown / name);
    } else {
      show_in_part(library, originals / name, shown / name);
    }
  }
}

}  // namespace lcdsim::avr
