// The tools work on a copy of the sketch in the cache, so they see clean text under a plain name, and write
// nothing beside the user's files. An entry is up to date while that copy is, and while everything else that
// the compiler read has the size and time that its stamp gives.

#include "hosts/avr/sketch/build.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <utility>

#include "hosts/avr/sketch/advice.hpp"
#include "hosts/avr/sketch/toolchain.hpp"
#include "hosts/avr/sketch/windows_includes.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

/// The number is the version of the layout.
constexpr const char* cache_name = "lcdsim/sketches-2";
/// A folder has this file while the tools write in it. One that is found later means that they were killed.
constexpr const char* unfinished = "unfinished";
constexpr std::chrono::days kept_for{30};

/// The user's cache, or where that cannot be written, a folder for this run alone.
class Cache : Uncopyable {
 public:
  Cache() {
    const char* base = std::getenv("XDG_CACHE_HOME");
    const char* home = std::getenv("HOME");
    if (base != nullptr && *base == '/') {
      root_ = fs::path(base) / cache_name;
    } else if (home != nullptr && *home == '/') {
      root_ = fs::path(home) / ".cache" / cache_name;
    }
    std::error_code error;
    fs::create_directories(root_, error);
    if (!error && access(root_.c_str(), W_OK) == 0) return;
    std::string pattern = fs::temp_directory_path() / "lcdsim-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
      refuse("there is no folder to build in; set XDG_CACHE_HOME to one");
    root_ = pattern;
    is_temporary_ = true;
  }
  ~Cache() {
    for (const int lock : locks_) close(lock);
    std::error_code ignored;
    if (is_temporary_) fs::remove_all(root_, ignored);
  }

  /// The folder for `key`, which no other run may use from now on. What a killed build left there is removed.
  fs::path claim(const std::string& key) {
    fs::path folder = root_ / fmt::format("{:016x}", std::hash<std::string>{}(key));
    fs::create_directories(folder);
    flock(locks_.emplace_back(open(folder.c_str(), O_RDONLY | O_CLOEXEC)), LOCK_EX);
    if (fs::exists(folder / unfinished)) {
      for (const fs::path& path : std::vector<fs::path>(fs::directory_iterator(folder), {})) {
        if (path.filename() != unfinished) fs::remove_all(path);
      }
    }
    fs::last_write_time(folder, fs::file_time_type::clock::now());
    return folder;
  }

  void drop_unused() const {
    std::error_code error;
    for (const fs::path& folder : entries_of(root_)) {
      const fs::file_time_type used = fs::last_write_time(folder, error);
      if (!error && used < fs::file_time_type::clock::now() - kept_for) fs::remove_all(folder, error);
    }
  }

 private:
  fs::path root_;
  bool is_temporary_ = false;
  std::vector<int> locks_;
};

/// For a folder, the names of its sources and folders; for a file, its size and time.
std::string state_of(const fs::path& path) {
  std::error_code error;
  if (!fs::is_directory(path, error))
    return fmt::format("{}:{}", fs::file_size(path, error),
                       fs::last_write_time(path, error).time_since_epoch().count());
  std::string names;
  for (const fs::path& entry : entries_of(path)) {
    if (is_source_file(entry) || fs::is_directory(entry, error)) names += entry.filename().string() + "/";
  }
  return std::to_string(std::hash<std::string>{}(names));
}

bool stamp_holds(const std::string& stamp) {
  return !stamp.empty() && std::ranges::all_of(lines_of(stamp), [](std::string_view line) {
    const std::size_t space = line.find(' ');
    return line.substr(0, space) == state_of(line.substr(space + 1));
  });
}

/// The files that a compiler's .d file lists.
std::vector<fs::path> dependencies_in(std::string_view rule) {
  std::vector<fs::path> files;
  std::string word;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const bool escaped = rule[i] == '\\' && i + 1 < rule.size() && rule[i + 1] != '\n';
    if (escaped || rule.substr(i, 2) == "$$") {
      word += rule[++i];
    } else if (rule[i] != ' ' && rule[i] != '\n' && rule[i] != '\\') {
      word += rule[i];
    } else if (!word.empty()) {
      files.emplace_back(std::exchange(word, {}));
    }
  }
  return files;
}

std::string make_stamp(const Compilation& job) {
  std::set<fs::path> paths;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(job.output)) {
    if (entry.path().extension() != ".d") continue;
    for (const fs::path& file : dependencies_in(bytes_of(entry))) {
      if (!file.string().starts_with(job.output.string())) paths.insert({file, file.parent_path()});
    }
  }
  std::string stamp;
  for (const fs::path& path : paths) stamp += fmt::format("{} {}\n", state_of(path), path.string());
  return stamp;
}

std::string plain_name(const fs::path& name) {
  std::string text = name.string();
  std::ranges::replace_if(
      text, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
  return text;
}

std::string fingerprint(const Sketch& sketch) {
  std::string text;
  for (const auto& [name, contents] : sketch.files)
    text += fmt::format("{} {}\n{}", name.string(), contents.size(), contents);
  return text;
}

void copy_sketch(const Sketch& sketch, const fs::path& main_file) {
  fs::remove_all(main_file.parent_path());
  for (const auto& [name, text] : sketch.files) {
    const fs::path copy = name == sketch.main_file.filename() ? main_file : main_file.parent_path() / name;
    fs::create_directories(copy.parent_path());
    write_file(copy, text);
  }
}

/// The compiler passes a source's bare name on, and one that begins with @ is taken for a file of flags.
void check_source_names(const Sketch& sketch, const std::vector<Library>& libraries) {
  std::vector<fs::path> files = sketch.own_files();
  for (const Library& library : libraries)
    std::ranges::copy(sources_under(library.folder), std::back_inserter(files));
  for (const fs::path& file : files) {
    if (!is_header(file) && file.filename().string().starts_with('@'))
      refuse("{}: a source file's name must not begin with @; rename it", printable(file.string()));
  }
}

/// If a header is missing that Windows would find, tries again with a folder of headers under such names.
ProcessResult compile_as_on_windows(const Sketch& sketch, const std::vector<Library>& libraries,
                                    Compilation job, const fs::path& aliases) {
  ProcessResult result = compile(job);
  const std::string missing(missing_header(result.output));
  if (result.ending != ProcessResult::Ending::failed || missing.empty()) return result;
  const std::map<std::string, fs::path> meanings = windows_includes(sketch, libraries);
  if (!meanings.contains(missing)) return result;
  fs::remove_all(aliases);
  // From this deep, no name leads out of the aliases.
  fs::path start = aliases;
  for (int step = 0; step < most_steps_up; ++step) start /= "_";
  fs::create_directories(start);
  for (auto [name, file] : meanings) {
    // A sketch's files are compiled from the tools' copies, and #pragma once would take an original for
    // another file.
    if (file.is_absolute() && !sketch.project)
      file = job.output / "sketch" / file.lexically_relative(folder_of(sketch.main_file));
    const fs::path alias = (start / name).lexically_normal();
    fs::create_directories(alias.parent_path());
    // A sketch's Math.h must not stand in for the compiler's math.h.
    write_file(
        alias,
        fmt::format("#if __has_include_next(<{0}>)\n#include_next <{0}>\n#else\n#include \"{1}\"\n#endif\n",
                    name, file.string()));
  }
  fs::remove_all(job.output);
  fs::create_directories(job.output);
  job.flags.compiler.push_back("-I" + start.string());
  return compile(job);
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
}

/// With the user's paths in place of the copies'.
void show_errors(std::string output, const Sketch& sketch, const Compilation& job,
                 const fs::path& originals) {
  if (sketch.project) {
    // The files that only include a project's real sources are of no interest.
    const std::string wrappers = "from " + (job.output / "sketch/src/").string();
    std::vector<std::string_view> lines = lines_of(output);
    std::erase_if(lines,
                  [&](std::string_view line) { return line.find(wrappers) != std::string_view::npos; });
    output = fmt::format("{}", fmt::join(lines, "\n"));
  }
  const std::string own = (sketch.main_file.parent_path() / "").string();
  replace_all(output, job.main_file.string(), sketch.main_file.string());
  replace_all(output, (job.main_file.parent_path() / "").string(), own);
  replace_all(output, (job.output / "sketch/").string(), own);
  for (const fs::path& link : entries_of(originals)) {
    for (const fs::path& alias : {link, job.libraries / link.filename()})
      replace_all(output, (alias / "").string(), (fs::read_symlink(link) / "").string());
  }
  replace_all(output, "\t", " ");
  for (const std::string_view line : lines_of(output)) fmt::print(stderr, "{}\n", printable(line));
}

SourceLines::OwnFiles own_files_in(const Sketch& sketch, const Compilation& job) {
  SourceLines::OwnFiles names;
  for (const fs::path& file : sketch.own_files()) {
    const fs::path name = file.lexically_relative(sketch.main_file.parent_path());
    const fs::path copy = file == sketch.main_file ? job.main_file : job.main_file.parent_path() / name;
    for (const fs::path& alias : {fs::absolute(file), copy, job.output / "sketch" / name})
      names[fs::weakly_canonical(alias)] = file;
  }
  // A library with a manifest is most likely someone else's, even in the project's lib folder.
  for (const fs::path& library : sketch.project ? sketch.project->libraries : std::vector<fs::path>{}) {
    if (!fs::exists(library / "library.properties") && !fs::exists(library / "library.json")) continue;
    for (const fs::path& file : sources_under(library)) names.erase(fs::weakly_canonical(file));
  }
  return names;
}

}  // namespace

BuiltSketch build_sketch(const Sketch& sketch, const BoardSpec& board, Hertz clock,
                         const std::vector<Library>& libraries, bool board_is_assumed) try {
  std::string target =
      fmt::format("{} {} {} {}", board.fqbn, clock.value, fmt::join(sketch.flags.compiler, "\n"),
                  fmt::join(sketch.flags.linker, "\n"));
  for (const fs::path& tool : toolchain_files())
    target += fmt::format(" {} {}", tool.string(), state_of(tool));
  std::string key =
      fmt::format("{} {}", target, fs::weakly_canonical(fs::absolute(sketch.main_file)).string());
  for (const Library& library : libraries) {
    key += " " + library.folder.string();
    for (const fs::path& folder : library.platformio_folders) key += " +" + folder.string();
    for (const fs::path& header : library.hidden_headers) key += " -" + header.string();
  }
  const std::vector<fs::path> plain_sources =
      sketch.project ? sketch.project->plain_sources : std::vector<fs::path>{};
  for (const fs::path& source : plain_sources) key += " " + source.string();

  Cache cache;
  const fs::path entry = cache.claim(key);
  const std::string name = plain_name(sketch.main_file.stem());
  Compilation job{entry / "source" / name / (name + ".ino"),
                  entry / "libraries",
                  entry / "build",
                  {},
                  board.fqbn,
                  clock,
                  sketch.flags,
                  plain_sources};
  const fs::path elf = job.output / (name + ".ino.elf");
  const std::string stamp = bytes_of(entry / "stamp");
  const bool rest_is_unchanged = stamp_holds(stamp);
  if (rest_is_unchanged && bytes_of(entry / "built-from") == fingerprint(sketch) && fs::exists(elf))
    return {bytes_of(elf), own_files_in(sketch, job), entry};
  if (board_is_assumed && bytes_of(entry / "outgrown-by") == fingerprint(sketch) &&
      stamp_holds(bytes_of(entry / "outgrown-stamp")))
    return {.better = board_that_suits(bytes_of(entry / "errors"))};

  check_source_names(sketch, libraries);
  std::ofstream(entry / unfinished).close();
  fs::remove(entry / "built-from");
  if (!rest_is_unchanged) fs::remove_all(job.output);
  fs::remove_all(job.output / "sketch");
  fs::create_directories(job.output);
  copy_sketch(sketch, job.main_file);
  link_libraries(libraries, job.libraries, entry / "originals");
  job.core_cache = cache.claim(target);
  std::ofstream(job.core_cache / unfinished).close();
  cache.drop_unused();
  const std::string shown = printable(sketch.name().string());
  if (isatty(STDERR_FILENO) != 0) fmt::print(stderr, "lcdsim: building {} for the {}\n", shown, board.name);
  const ProcessResult result = compile_as_on_windows(sketch, libraries, job, entry / "aliases");
  if (result.ending == ProcessResult::Ending::killed)
    refuse("{} did not build: the compiler was killed", shown);
  fs::remove(job.core_cache / unfinished);
  if (result.ending == ProcessResult::Ending::failed) {
    fs::remove(entry / unfinished);
    const std::optional<BetterBoard> better =
        sketch.is_plain() ? std::nullopt : board_that_suits(result.output);
    if (better && board_is_assumed) {
      write_file(entry / "errors", result.output);
      write_file(entry / "outgrown-stamp", fmt::format("{} {}\n{}", state_of(entry / "errors"),
                                                       (entry / "errors").string(), make_stamp(job)));
      write_file(entry / "outgrown-by", fingerprint(sketch));
      return {.better = better};
    }
    show_errors(result.output, sketch, job, entry / "originals");
    const std::string_view missing = missing_header(result.output);
    std::string advice = missing.empty() ? which_library_was_used(result.output, sketch, libraries)
                                         : how_to_get_missing_header(missing, sketch, libraries);
    if (better && better->board != &board && board.name != "mega")
      advice = fmt::format("{}. Try --board {}", better->reason, better->board->name);
    if (const std::string symbol = undeclared_register(result.output);
        sketch.is_plain() && board_is_assumed && missing.empty() && !symbol.empty())
      advice = fmt::format(
          "{} is undeclared, and the likely cause is that the {} was only assumed. Name the project's chip "
          "with --mcu",
          symbol, board.name);
    refuse("{} did not build for the {}{}{}", shown, board.name, advice.empty() ? "" : ": ", advice);
  }
  write_file(entry / "stamp", make_stamp(job));
  write_file(entry / "built-from", fingerprint(sketch));
  fs::remove(entry / unfinished);
  return {bytes_of(elf), own_files_in(sketch, job), entry};
} catch (const fs::filesystem_error& error) {
  refuse("cannot build in {}: {}", printable(error.path1().string()), error.code().message());
}

}  // namespace lcdsim::avr
