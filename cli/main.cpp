#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "cli/commands.hpp"
#include "engine/options/command_line.hpp"
#include "engine/options/program_options.hpp"
#include "engine/programs.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {
namespace {

constexpr const char* usage =
    R"(lcdsim simulates LCD modules at their pins, and says what the display would show and why.

Usage:
  lcdsim modules [ID]                    list the modules, or one's pins, limits and settings
  lcdsim replay TRACE... [--module ID]   show what a VCD, sigrok, CSV or script file draws, and what is
                                         wrong; module and pins are worked out; - is standard input
  lcdsim convert TRACE OUT.vcd           turn any of those into a VCD of the module's pins
  lcdsim view [TRACE] [--module ID]      open the desktop window
  lcdsim run PROGRAM [--module ID]       run AVR firmware (.elf, .hex), a sketch (.ino), Python (.py) or a
                                         project's folder; module and pins are worked out
  lcdsim init PROGRAM                    write what was worked out to lcdsim.json, with a first scenario
  lcdsim --version

Each command lists its options with --help; for Python's, say lcdsim run main.py --help.
Exit status: 0 passed; 1 an error was found or an expectation failed; 2 bad usage or unreadable input.
)";

/// Returns the reason, if it fails.
std::string become(Arguments command) {
  std::vector<char*> pointers;
  for (std::string& argument : command) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  execvp(pointers[0], pointers.data());
  return std::generic_category().message(errno);
}

/// The window and the AVR runner are programs of their own, so that this one needs neither SDL nor simavr.
[[noreturn]] void become_companion(std::string_view name, std::string_view option, Arguments arguments) {
  arguments.insert(arguments.begin(), companion_program(name));
  refuse("cannot start {}, which './dev build' builds (in CMake, -D{}=ON): {}", name, option,
         become(std::move(arguments)));
}

bool has_python_shebang(const std::string& path) {
  constexpr std::size_t longest_line = 256;
  std::error_code ignored;
  // Reading from a pipe would use up its bytes.
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  const std::string start = read_raw(path, longest_line).value_or("");
  return start.starts_with("#!") && start.find("python") < start.find('\n');
}

bool names_python_program(const Arguments& arguments) {
  std::vector<OptionSpec> specs = PythonOptions::table().specs();
  std::ranges::copy(AvrOptions::table().specs(), std::back_inserter(specs));
  bool is_value = false;
  for (const std::string& argument : arguments) {
    const bool is_option = argument.starts_with("--");
    // The folder of an option, such as --artifacts, is no project.
    const std::string program = is_value ? argument : python_program_at(argument);
    if (!is_option && lower_case(program).ends_with(".py")) return true;
    if (!is_option && !is_value && has_python_shebang(argument)) return true;
    is_value = is_option && std::ranges::any_of(specs, [&](const OptionSpec& spec) {
                 return spec.name == argument.substr(2) && !spec.value_name.empty();
               });
  }
  return false;
}

/// The interpreter's command line for these arguments of `lcdsim run`. Throws InputError.
Arguments python_command(const Arguments& arguments) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path programs = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  const fs::path installed = (programs / LCDSIM_BINDIR_TO_PYTHONDIR).lexically_normal();
  for (const fs::path& folder : {programs / "python", installed}) {
    const fs::path entry = folder / "lcdsim/__main__.py";
    if (!fs::is_regular_file(entry, ignored)) continue;
    // NOLINTBEGIN(concurrency-mt-unsafe): there is one thread.
    const char* chosen = std::getenv("LCDSIM_PYTHON");
    // The order of a set, and the encoding of files, are fixed only as Python starts.
    setenv("PYTHONHASHSEED", "0", 1);
    setenv("PYTHONUTF8", "1", 1);
    // NOLINTEND(concurrency-mt-unsafe)
    Arguments command{chosen != nullptr && *chosen != '\0' ? chosen : "python3", "-B", entry, "run"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
  }
  refuse("lcdsim's Python package is not installed in {}", installed.string());
}

/// `lcdsim run PROGRAM.py` is the Python package's, so that this command needs no Python for anything else.
[[noreturn]] void become_python(const Arguments& arguments) {
  const Arguments command = python_command(arguments);
  refuse("cannot start {}, which a Python program needs (LCDSIM_PYTHON may name another): {}",
         quote(command[0]), become(command));
}

int dispatch(const std::string& command, const Arguments& arguments) {
  if (command == "replay") return replay_main(arguments);
  if (command == "modules") return modules_main(arguments);
  if (command == "convert") return convert_main(arguments);
  if (command == "view") become_companion("lcdsim-gui", "LCDSIM_GUI", arguments);
  if (command == "init") {
    Arguments for_run{"--init"};
    for_run.insert(for_run.end(), arguments.begin(), arguments.end());
    return dispatch("run", for_run);
  }
  if (command == "run" && names_python_program(arguments)) become_python(arguments);
  if (command == "run") become_companion("lcdsim-avr", "LCDSIM_AVR", arguments);
  if (command == "--version") {
    fmt::print("lcdsim {}\n", LCDSIM_VERSION);
  } else if (command == "--help" || command == "-h" || command == "help") {
    std::fputs(usage, stdout);
  } else {
    refuse("{} is not a command; they are modules, replay, convert, view, run and init (see 'lcdsim --help')",
           quote(command));
  }
  return exit_passed;
}

}  // namespace
}  // namespace lcdsim

int main(int count, char** arguments) {
  if (count < 2) {
    std::fputs(lcdsim::usage, stderr);
    return lcdsim::exit_bad_input;
  }
  return lcdsim::guarded_main([&] {
    return lcdsim::dispatch(arguments[1], {arguments + 2, arguments + count});
  });
}
