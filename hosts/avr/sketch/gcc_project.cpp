#include "hosts/avr/sketch/gcc_project.hpp"

#include <algorithm>
#include <regex>
#include <set>

#include "hosts/avr/sketch/build_settings.hpp"
#include "hosts/avr/sketch/flags.hpp"
#include "hosts/avr/sketch/source_text.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

/// The first group of each match, in lower case, in what `filter` leaves of the files.
std::vector<std::string> search_lines(const std::vector<fs::path>& files, const std::regex& pattern,
                                      std::string (*filter)(std::string_view)) {
  constexpr std::size_t longest_line = 200;
  std::vector<std::string> found;
  for (const fs::path& file : files) {
    const std::string text = filter(bytes_of(file));
    for (const std::string_view line : lines_of(text)) {
      const std::string start(line.substr(0, longest_line));
      for (std::sregex_iterator match(start.begin(), start.end(), pattern), end; match != end; ++match)
        found.push_back(lower_case(match->str(1)));
    }
  }
  return found;
}

bool has_main_in(const fs::path& file, std::string (*filter)(std::string_view)) {
  static const std::regex definition(R"(^\s*(?:(?:int|void)\s+)?(main)\s*\([^;]*(\{|$))");
  return is_c_or_cpp(file) && !search_lines({file}, definition, filter).empty();
}

bool has_main(const fs::path& file) { return has_main_in(file, without_comments); }

/// Nothing if they mention several.
std::string chip_mentioned_in(const std::vector<fs::path>& files) {
  static const std::regex chip(R"(\b(at(mega|tiny)\d+(u\d|p?a?))\b)", std::regex::icase);
  const std::vector<std::string> names = search_lines(files, chip, unconditional_code);
  return std::set(names.begin(), names.end()).size() == 1 ? names[0] : "";
}

std::string clock_defined_in(const std::vector<fs::path>& files) {
  static const std::regex definition(R"(^\s*#\s*define\s+F_CPU\s+\(?(\d+)[ULul]*\)?\s*$)");
  const std::vector<std::string> clocks = search_lines(files, definition, unconditional_code);
  return clocks.empty() ? "" : clocks[0];
}

/// One of the makefiles that Eclipse writes, or an empty path.
fs::path eclipse_file_in(const fs::path& folder) {
  for (const char* name :
       {"Debug/subdir.mk", "Debug/src/subdir.mk", "Release/subdir.mk", "Release/src/subdir.mk"}) {
    if (fs::path file = find_as_on_windows(folder, name); !file.empty()) return file;
  }
  return {};
}

bool is_compiled(const fs::path& file) { return is_source_file(file) && !is_header(file) && !is_tab(file); }

fs::path settings_file_in(const fs::path& folder) {
  for (const fs::path& file : entries_of(folder)) {
    if (file.extension() == ".cproj" || file.extension() == ".cppproj") return file;
  }
  return find_as_on_windows(folder, "Makefile");
}

/// None unless each is there, and one has main().
std::vector<fs::path> listed_sources(const fs::path& folder, const std::vector<std::string>& names) {
  std::vector<fs::path> sources;
  for (const fs::path name : names) {
    if (name == "$") return {};
    if (name.extension() != ".o" && !is_compiled(name)) continue;
    fs::path file = name.extension() == ".o" ? fs::path() : find_as_on_windows(folder, name.string());
    for (const char* extension : {".c", ".cpp", ".S"}) {
      if (file.empty())
        file = find_as_on_windows(folder, fs::path(name).replace_extension(extension).string());
    }
    if (file.empty()) return {};
    if (std::ranges::count(sources, file) == 0) sources.push_back(file);
  }
  return std::ranges::any_of(sources, has_main) ? sources : std::vector<fs::path>{};
}

/// One program, and every source that is neither another program's nor included by another file.
std::vector<fs::path> likely_sources(const fs::path& folder, const std::vector<fs::path>& files) {
  std::set<std::string> included;
  std::vector<fs::path> programs;
  for (const fs::path& file : files) {
    const std::string text = without_comments(bytes_of(file));
    for (const std::string_view name : includes_in(text))
      included.insert(lower_case(name.substr(name.find_last_of("/\\") + 1)));
    if (has_main_in(file, unconditional_code)) programs.push_back(file);
  }
  // A main() under a condition is most likely a library's own test.
  if (programs.empty()) std::ranges::copy_if(files, std::back_inserter(programs), has_main);
  const auto rank = [](const fs::path& file) {
    return std::pair(std::distance(file.begin(), file.end()), file.stem() != "main");
  };
  std::ranges::stable_sort(programs, {}, rank);
  if (programs.empty() || (programs.size() > 1 && rank(programs[0]) == rank(programs[1])))
    refuse("{}: it is not clear which file has the program's main()", printable(folder.string()));
  std::vector<fs::path> sources{programs[0]};
  std::ranges::copy_if(files, std::back_inserter(sources), [&](const fs::path& file) {
    return is_compiled(file) && !included.contains(lower_case(file.filename().string())) &&
           std::ranges::none_of(programs, [&](const fs::path& program) {
             return file == program || (file.parent_path() == program.parent_path() &&
                                        file.parent_path() != programs[0].parent_path());
           });
  });
  return sources;
}

}  // namespace

bool GccProject::is_named_by(const fs::path& folder) {
  static const std::regex avr_header(R"(#\s*include\s*[<"](avr|util)[/\\])", std::regex::icase);
  const std::vector<fs::path> entries = entries_of(folder);
  if (std::ranges::any_of(entries, is_tab)) return false;
  const bool has_program =
      std::ranges::any_of(settings_file_in(folder).empty() ? entries : sources_under(folder), has_main) ||
      std::ranges::any_of(entries_of(folder / "src"), has_main);
  return has_program && std::ranges::any_of(sources_under(folder), [](const fs::path& file) {
           return !search_lines({file}, avr_header, without_comments).empty();
         });
}

GccProject GccProject::read(const fs::path& folder, const std::string& mcu, std::optional<Hertz> clock) {
  const fs::path file = settings_file_in(folder);
  const BuildSettings settings = file.empty()           ? BuildSettings{}
                                 : file.has_extension() ? BuildSettings::of_studio_project(file)
                                                        : BuildSettings::of_makefile(file);
  const std::string place = printable(file.filename().string());
  std::vector<fs::path> files = sources_under(folder);
  for (fs::path& each : files) each = each.lexically_normal();
  std::vector<fs::path> sources = listed_sources(folder, settings.sources);
  const bool are_listed = !sources.empty();
  if (!are_listed) sources = likely_sources(folder, files);
  std::stable_partition(sources.begin(), sources.end(), has_main);
  std::vector<fs::path> own = sources;
  std::ranges::copy_if(files, std::back_inserter(own), is_header);

  const fs::path eclipse_file = eclipse_file_in(folder);
  const BuildSettings eclipse =
      eclipse_file.empty() ? BuildSettings{} : BuildSettings::of_makefile(eclipse_file);
  const std::string from_eclipse = "from " + printable(eclipse_file.string());

  using Choice = std::pair<std::string, std::string>;
  const auto first_given = [](std::initializer_list<Choice> choices) {
    return *std::ranges::find_if(choices, [](const Choice& choice) { return !choice.first.empty(); });
  };
  const auto [chip, chip_origin] =
      first_given({{mcu, "as given"},
                   {settings.mcu, "from " + place},
                   {eclipse.mcu, from_eclipse},
                   {chip_mentioned_in(own), "which the sources mention; --mcu names another"},
                   {"atmega328p", "assumed; --mcu names another"}});
  const auto [hertz, clock_origin] =
      first_given({{clock ? fmt::format("{:.0f}", clock->value) : "", "as given"},
                   {settings.clock, "from " + place},
                   {eclipse.clock, from_eclipse},
                   {clock_defined_in(own), "from #define F_CPU"},
                   {"16000000", "assumed; --clock gives another"}});

  GccProject result{{sources[0], {}},
                    lower_case(chip),
                    clock_in({hertz, printable(folder.string()) + ": F_CPU"}).value(),
                    {},
                    clock_origin.starts_with("assumed")};
  result.remark =
      fmt::format("built with avr-gcc from {}, for the {} ({}) at {} ({})",
                  are_listed ? "the sources that " + place + " lists"
                             : printable(sources[0].filename().string()) + " and the sources around it",
                  printable(result.mcu), chip_origin, to_string(result.clock), clock_origin);
  BuildFlags& flags = result.sketch.flags;
  flags.compiler = {"-mmcu=" + result.mcu, "-Os",
                    "-std=gnu++11",        "-ffunction-sections",
                    "-fdata-sections",     fmt::format("-DF_CPU={:.0f}UL", result.clock.value)};
  flags.linker = {"-mmcu=" + result.mcu, "-Wl,--gc-sections"};
  for (const std::string& flag : settings.flags)
    add_flags({shell_quote(flag), place}, fs::absolute(folder), flags);
  for (const std::string& flag : file.empty() ? eclipse.flags : std::vector<std::string>{}) {
    // Eclipse's paths are those of its author's computer.
    if (!flag.starts_with("-I") && !flag.starts_with("-include"))
      add_flags({shell_quote(flag), printable(eclipse_file.string())}, fs::absolute(folder), flags);
  }
  // A Makefile often works these out with functions of make. Neither flag hides a <header> of the compiler.
  std::set<fs::path> header_folders{fs::weakly_canonical(fs::absolute(folder))};
  for (const fs::path& each : own) header_folders.insert(folder_of(each));
  for (const fs::path& each : header_folders)
    flags.compiler.insert(flags.compiler.end(), {"-iquote" + each.string(), "-idirafter" + each.string()});

  Sketch::Project& project = result.sketch.project.emplace();
  project.config = file.empty() ? sources[0] : file;
  project.files = own;
  for (const fs::path& each : {file, eclipse_file}) {
    if (!each.empty()) project.files.push_back(each);
  }
  for (const fs::path& source : sources)
    project.plain_sources.push_back(folder_of(source) / source.filename());
  return result;
}

}  // namespace lcdsim::avr
