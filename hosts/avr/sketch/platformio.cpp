#include "hosts/avr/sketch/platformio.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "hosts/avr/sketch/advice.hpp"
#include "hosts/avr/sketch/flags.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/input.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

constexpr const char* config_name = "platformio.ini";

/// PlatformIO's boards that have the chip, the clock and the pins of one of ours.
const BoardSpec* board_called(std::string_view id) {
  static const std::map<std::string_view, std::string_view> boards{{"uno", "uno"},
                                                                   {"uno_mini", "uno"},
                                                                   {"diecimilaatmega328", "uno"},
                                                                   {"nanoatmega328", "nano"},
                                                                   {"nanoatmega328new", "nano"},
                                                                   {"miniatmega328", "nano"},
                                                                   {"pro16MHzatmega328", "nano"},
                                                                   {"leonardo", "leonardo"},
                                                                   {"leonardoeth", "leonardo"},
                                                                   {"megaatmega2560", "mega"},
                                                                   {"megaADK", "mega"}};
  const auto found = boards.find(id);
  return found != boards.end() ? &find_arduino(found->second) : nullptr;
}

std::vector<std::string> default_environments(const ProjectConfig& config) {
  ConfigValue named = config.get("platformio", "default_envs");
  if (named.text.empty()) named = config.get("platformio", "env_default");
  if (const char* text = std::getenv("PLATFORMIO_DEFAULT_ENVS"); text != nullptr && *text != 0)
    named = {text, "PLATFORMIO_DEFAULT_ENVS"};
  if (config.environments().empty()) refuse("{}: there is no [env:NAME] section", named.place);
  for (const std::string& name : named.list()) {
    if (std::ranges::count(config.environments(), name) == 0)
      refuse("{}: there is no environment {}", named.place, quote(name));
  }
  return named.list().empty() ? config.environments() : named.list();
}

std::string choose_environment(const ProjectConfig& config, const BoardSpec* wanted) {
  const std::vector<std::string> defaults = default_environments(config);
  const auto suits = [&](const std::string& name) {
    const BoardSpec* board = board_called(config.get("env:" + name, "board").text);
    return board != nullptr && (wanted == nullptr || board == wanted);
  };
  if (const auto found = std::ranges::find_if(defaults, suits); found != defaults.end()) return *found;
  const auto other = std::ranges::find_if(config.environments(), suits);
  const bool has_other = other != config.environments().end();
  if (wanted != nullptr) return has_other ? *other : defaults[0];

  const ConfigValue board = config.get("env:" + defaults[0], "board");
  if (board.text.empty()) refuse("{}: the environment {} names no board", board.place, quote(defaults[0]));
  const bool is_32_bit =
      is_32_bit_board(board.text) || is_32_bit_board(config.get("env:" + defaults[0], "platform").text);
  refuse("{}: the environment {} is for {}, {}{}", board.place, quote(defaults[0]), quote(board.text),
         is_32_bit
             ? fmt::format("a 32-bit board. {}", about_32_bit_boards)
             : "and lcdsim builds only for boards with the chip and pins of uno, nanoatmega328, leonardo or "
               "megaatmega2560. Give --board to build for one of those, or, for another AVR, run the "
               "firmware.elf that 'pio run' makes",
         has_other ? fmt::format(". PLATFORMIO_DEFAULT_ENVS={} chooses an environment that lcdsim can build",
                                 printable(shell_quote(*other)))
                   : "");
}

void tell_environment(const ProjectConfig& config, const std::string& chosen, const BoardSpec& board) {
  std::vector<std::string> others;
  for (const std::string& name : config.environments()) {
    const std::string id = config.get("env:" + name, "board").text;
    if (name == chosen || id.empty()) continue;
    const BoardSpec* ours = board_called(id);
    others.push_back(fmt::format("{} ({})", quote(name),
                                 ours != nullptr ? fmt::format("--board {}", ours->name)
                                                 : printable(id) + ", which is not simulated"));
  }
  fmt::print(stderr, "lcdsim: using the environment {} on the {}{}\n", quote(chosen), board.name,
             others.empty() ? "" : ", and not " + join_list(others, "or"));
}

/// Whether the last of the patterns in "+<*> -<old/>" that fits the file, or a folder above it, has a plus.
bool passes_filter(std::string_view filter, const fs::path& file) {
  bool passes = trim(filter).empty();
  for (std::size_t open = 0; (open = filter.find('<', open + 1)) != std::string_view::npos;) {
    std::string pattern =
        fs::path(filter.substr(open + 1, filter.find('>', open) - open - 1)).lexically_normal();
    if (pattern.ends_with('/')) pattern.pop_back();
    const std::size_t any_depth = pattern.find("**/");
    if (any_depth != std::string::npos) pattern.replace(any_depth, 3, "*");
    const int how = FNM_LEADING_DIR | (any_depth == std::string::npos ? FNM_PATHNAME : 0);
    if (pattern == "." || fnmatch(pattern.c_str(), file.c_str(), how) == 0) passes = filter[open - 1] == '+';
  }
  return passes;
}

// The tools compile what is under the sketch's src. A line that includes the real file keeps its relative
// includes and its name in messages right.
void add_sources(Sketch& sketch, const fs::path& folder, const std::string& filter) {
  for (const fs::path& file : sources_under(folder)) {
    const fs::path name = file.lexically_relative(folder);
    if (is_header(file) || !passes_filter(filter, name)) continue;
    if (!is_tab(file)) {
      sketch.files["src" / name] =
          fmt::format("#include \"{}\"\n", (folder_of(file) / file.filename()).string());
    } else if (!name.has_parent_path()) {
      const std::string& text = sketch.files[name] = Input::open(file).read_all();
      if (!is_tab(sketch.main_file) || is_a_program(text)) sketch.main_file = file;
    }
  }
  if (sketch.files.empty())
    refuse("{}: there is no source file to build in this folder", printable(folder.string()));
  sketch.files.try_emplace(sketch.main_file.filename());
}

void add_libraries(Sketch::Project& project, const ProjectConfig& config, const std::string& section,
                   const fs::path& root) {
  for (const std::string& owner : {section, std::string("platformio")}) {
    for (const std::string& folder : config.get(owner, "lib_extra_dirs").list())
      std::ranges::copy(entries_of(root / folder), std::back_inserter(project.libraries));
  }
  project.dependencies = config.get(section, "lib_deps").list();
  for (const std::string& dependency : project.dependencies) {
    for (const std::string_view scheme : {"symlink://", "file://"}) {
      if (const std::size_t at = dependency.find(scheme); at != std::string::npos)
        project.libraries.push_back(root / dependency.substr(at + scheme.size()));
    }
  }
  for (const fs::path& store : {root / ".pio/libdeps" / project.environment, root / ".piolibdeps"})
    std::ranges::copy(entries_of(store), std::back_inserter(project.libraries));
  if (const char* home = std::getenv("HOME"))
    project.global_libraries = entries_of(fs::path(home) / ".platformio/lib");
  const std::vector<std::string> ignored = config.get(section, "lib_ignore").list();
  const auto is_unwanted = [&](const fs::path& library) {
    return !is_folder(library) || std::ranges::count(ignored, library.filename().string()) > 0;
  };
  std::erase_if(project.libraries, is_unwanted);
  std::erase_if(project.global_libraries, is_unwanted);
}

void tell_what_is_ignored(const ProjectConfig& config, const std::string& section, const BoardSpec& board) {
  for (const char* key : {"extra_scripts", "board_build.variant", "board_build.core"}) {
    if (const ConfigValue value = config.get(section, key); !value.text.empty()) tell_left_out(value, key);
  }
  if (const ConfigValue mcu = config.get(section, "board_build.mcu");
      !mcu.text.empty() && lower_case(mcu.text) != board.mcu)
    tell_left_out(mcu, fmt::format("board_build.mcu, and is for the {}", board.mcu));
  // A later -std or -O overrides the tools' own.
  const ConfigValue unflags = config.get(section, "build_unflags");
  for (const std::string_view line : split(unflags.text, '\n')) {
    for (const std::string& flag : words_in(line, unflags)) {
      if (!flag.starts_with("-std=") && !flag.starts_with("-O") && !flag.starts_with("-W"))
        tell_left_out(unflags, "build_unflags for " + quote(flag));
    }
  }
}

}  // namespace

bool PlatformioProject::is_named_by(const std::string& path) {
  std::error_code ignored;
  return fs::path(path).filename() == config_name || (fs::exists(fs::path(path) / config_name, ignored) &&
                                                      std::ranges::none_of(entries_of(path), is_tab));
}

std::optional<fs::path> PlatformioProject::above(const std::string& file) {
  for (fs::path folder = folder_of(file); folder.has_relative_path(); folder = folder.parent_path()) {
    std::error_code ignored;
    if (fs::exists(folder / config_name, ignored)) return fs::proximate(folder / config_name, ignored);
  }
  return std::nullopt;
}

PlatformioProject PlatformioProject::read(const std::string& path, const BoardSpec* wanted) try {
  const fs::path file = (is_folder(path) ? fs::path(path) / config_name : fs::path(path)).lexically_normal();
  const ProjectConfig config(file);
  const std::string environment = choose_environment(config, wanted);
  const std::string section = "env:" + environment;
  const BoardSpec* own_board = board_called(config.get(section, "board").text);
  const BoardSpec& board = wanted != nullptr ? *wanted : *own_board;
  if (config.environments().size() > 1 || &board != own_board) tell_environment(config, environment, board);
  tell_what_is_ignored(config, section, board);

  const auto folder_for = [&](const std::string& kind) {
    const std::string given = config.get("platformio", kind + "_dir").text;
    return (file.parent_path() / (given.empty() ? kind : given)).lexically_normal();
  };
  const auto option = [&](const char* key, const char* old_key) {
    const ConfigValue value = config.get(section, key);
    return value.text.empty() ? config.get(section, old_key) : value;
  };
  Sketch sketch{file, {}};
  add_sources(sketch, folder_for("src"), option("build_src_filter", "src_filter").text);
  Sketch::Project& project = sketch.project.emplace();
  project.config = file;
  project.environment = environment;
  project.files = config.files();
  for (const char* kind : {"src", "include", "lib"})
    std::ranges::copy(sources_under(folder_for(kind)), std::back_inserter(project.files));
  project.libraries = entries_of(folder_for("lib"));
  add_libraries(project, config, section, folder_of(file));

  sketch.flags.compiler.emplace_back("-DPLATFORMIO=60100");
  add_flags(config.get(section, "build_flags"), folder_of(file), sketch.flags);
  add_flags(option("build_src_flags", "src_build_flags"), folder_of(file), sketch.flags);
  for (const char* kind : {"include", "src"})
    sketch.flags.compiler.push_back("-I" + fs::weakly_canonical(fs::absolute(folder_for(kind))).string());
  return {std::move(sketch), &board,
          &board == own_board ? clock_in(config.get(section, "board_build.f_cpu")) : std::nullopt};
} catch (const fs::filesystem_error& error) {
  refuse("{}: {}", printable(error.path1().string()), error.code().message());
}

}  // namespace lcdsim::avr
