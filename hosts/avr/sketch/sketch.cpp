#include "hosts/avr/sketch/sketch.hpp"

#include <algorithm>

#include "hosts/avr/sketch/source_text.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/input.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

bool has_extension(const fs::path& path, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, extension_of(path)) > 0;
}
std::string text_of(const fs::path& file) { return Input::open(file).read_all(); }

bool defines(std::string_view text, std::string_view beginning) {
  const std::string code = without_comments(text);
  return std::ranges::any_of(lines_of(code), [&](std::string_view line) {
    std::string compact(line);
    std::erase_if(compact, [](char c) { return c == ' ' || c == '\t'; });
    return compact.starts_with(beginning);
  });
}

fs::path main_file_in(const fs::path& folder) {
  std::vector<fs::path> tabs = entries_of(folder);
  std::erase_if(tabs, [](const fs::path& path) { return !is_tab(path); });
  if (tabs.empty())
    refuse(
        "{}: this folder holds no sketch (no .ino file), and no avr-gcc project that lcdsim can read. Build "
        "the firmware with its own tools, and name the ELF file",
        printable(folder.string()));
  const auto named = std::ranges::find(tabs, folder_of(tabs[0]).filename(), &fs::path::stem);
  if (named != tabs.end()) return *named;
  const auto is_part = [](const fs::path& path) { return !is_a_program(text_of(path)); };
  if (!std::ranges::all_of(tabs, is_part)) std::erase_if(tabs, is_part);
  if (tabs.size() > 1)
    refuse("{}: it is not clear which .ino file is the sketch. Name one: {}", printable(folder.string()),
           list_of_choices(tabs));
  return tabs[0];
}

void add_tree(const fs::path& folder, int depth, std::vector<fs::path>& sources) {
  constexpr int deepest = 8;
  for (const fs::path& path : entries_of(folder)) {
    if (is_folder(path) && depth < deepest) add_tree(path, depth + 1, sources);
    if (!is_folder(path) && is_source_file(path)) sources.push_back(path);
  }
}

/// Adds what the files include from the sketch's subfolders. The Arduino tools copy all of those folders and
/// compile only src, which comes to the same, but a loose sketch may lie at the top of a large tree.
void add_included_files(Sketch& sketch, const fs::path& folder) {
  std::vector<fs::path> waiting;
  waiting.reserve(sketch.files.size());
  for (const auto& [name, text] : sketch.files) waiting.push_back(name);
  while (!waiting.empty()) {
    const fs::path from = waiting.back();
    waiting.pop_back();
    for (const std::string_view included : includes_in(sketch.files[from])) {
      for (const fs::path& base : {from.parent_path(), fs::path()}) {
        const fs::path name = find_as_on_windows(folder / base, included).lexically_relative(folder);
        if (!name.has_parent_path() || *name.begin() == ".." || is_tab(name) || sketch.files.contains(name))
          continue;
        sketch.files[name] = text_of(folder / name);
        waiting.push_back(name);
      }
    }
  }
}

}  // namespace

fs::path find_as_on_windows(fs::path folder, std::string_view name) {
  std::string slashed(name);
  std::ranges::replace(slashed, '\\', '/');
  std::error_code ignored;
  for (const fs::path& part : fs::path(slashed).relative_path()) {
    fs::path next = folder / part;
    for (const fs::path& entry : fs::exists(next, ignored) ? std::vector<fs::path>{} : entries_of(folder)) {
      if (lower_case(entry.filename().string()) == lower_case(part.string())) next = entry;
    }
    folder = next;
  }
  return fs::is_regular_file(folder, ignored) ? folder.lexically_normal() : fs::path();
}

std::string list_of_choices(const std::vector<fs::path>& paths) {
  constexpr std::size_t most_listed = 12;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(paths.size(), most_listed); ++i)
    names.push_back(printable(shell_quote(paths[i].string())));
  if (paths.size() > most_listed) names.emplace_back("another");
  return join_list(names, "or");
}

bool is_tab(const fs::path& path) { return has_extension(path, {".ino", ".pde"}); }

bool is_c_or_cpp(const fs::path& path) { return has_extension(path, {".c", ".cc", ".cpp", ".cxx"}); }

bool is_a_program(std::string_view text) { return defines(text, "voidsetup(") || defines(text, "intmain("); }

std::vector<std::string_view> includes_in(std::string_view text) {
  constexpr std::string_view directive = "include";
  std::vector<std::string_view> names;
  for (std::size_t at = 0; (at = text.find('#', at)) != std::string_view::npos;) {
    ++at;
    std::string_view line = trim(text.substr(at, text.find('\n', at) - at));
    if (!line.starts_with(directive)) continue;
    line = trim(line.substr(directive.size()));
    if (line.starts_with('<') || line.starts_with('"'))
      names.push_back(line.substr(1, line.find_first_of(">\"", 1) - 1));
  }
  return names;
}

bool is_header(const fs::path& path) {
  return has_extension(path, {".h", ".hh", ".hpp", ".tpp", ".ipp", ".inc", ".xbm"});
}

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

fs::path folder_of(const fs::path& file) { return fs::weakly_canonical(fs::absolute(file).parent_path()); }

std::string bytes_of(const fs::path& file) { return read_raw(file).value_or(""); }

bool is_source_file(const fs::path& path) {
  return is_tab(path) || is_header(path) || is_c_or_cpp(path) || has_extension(path, {".s"});
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (!entry->path().filename().string().starts_with('.')) entries.push_back(entry->path());
  }
  std::ranges::sort(entries);
  return entries;
}

std::vector<fs::path> sources_under(const fs::path& folder) {
  std::vector<fs::path> sources;
  add_tree(folder, 0, sources);
  return sources;
}

std::vector<fs::path> Sketch::own_files() const {
  if (project) return project->files;
  std::vector<fs::path> paths;
  paths.reserve(files.size());
  for (const auto& [file, text] : files) paths.push_back(main_file.parent_path() / file);
  return paths;
}

bool Sketch::is_named_by(const std::string& path) {
  if (!is_c_or_cpp(path) || is_folder(path)) return is_tab(path) || is_folder(path);
  const std::string text = text_of(path);
  return defines(text, "voidsetup(") && defines(text, "voidloop(");
}

// A sketch in a folder of its own name is all of that folder, as in the Arduino IDE. Anywhere else, it may be
// among other programs: then only the headers beside it go with it.
Sketch Sketch::read(const std::string& path) {
  Sketch sketch{is_folder(path) ? main_file_in(path) : fs::path(path), {}};
  const fs::path name = sketch.main_file.filename();
  sketch.files[name] = text_of(sketch.main_file);
  const fs::path folder = folder_of(sketch.main_file);
  bool is_among_others = false;
  for (const fs::path& file : entries_of(folder)) {
    if (!is_source_file(file) || is_folder(file) || file.filename() == name) continue;
    const std::string& text = sketch.files[file.filename()] = text_of(file);
    is_among_others =
        is_among_others || (folder.filename() != name.stem() && !is_header(file) && is_a_program(text));
  }
  if (is_among_others && is_a_program(sketch.files[name])) {
    std::erase_if(sketch.files,
                  [&](const auto& file) { return file.first != name && !is_header(file.first); });
  } else {
    for (const fs::path& file : sources_under(folder / "src")) {
      if (!is_tab(file)) sketch.files[file.lexically_relative(folder)] = text_of(file);
    }
  }
  add_included_files(sketch, folder);
  return sketch;
}

}  // namespace lcdsim::avr
