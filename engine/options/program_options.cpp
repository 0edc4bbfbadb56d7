#include "engine/options/program_options.hpp"

#include <filesystem>

#include "engine/options/settings_file.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::array<CallCosts, 3> presets{{
    {"micropython", 5us, 20us, 0us},
    {"circuitpython", 10us, 30us, 0us},
    // Linux lets a timer run 50 us late by default, and many drivers' delays lean on that.
    {"raspberry-pi", 2us, 20us, 60us},
}};

void set_python_board(PythonOptions& options, const std::string& text) {
  constexpr std::array<std::string_view, 4> names{"pico", "esp32", "raspberry-pi", "circuitpython"};
  options.board = lower_case(text);
  if (std::ranges::count(names, options.board) == 0)
    refuse("{} is not pico, esp32, raspberry-pi or circuitpython", quote(text));
}

void set_call_cost(PythonOptions& options, const std::string& text) {
  if (!text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0) {
    options.preset = &CallCosts::named(text);
    options.call_cost.reset();
    return;
  }
  options.call_cost = parse_length(text);
  if (options.call_cost < 1ns) refuse("it must be at least 1ns");
}

}  // namespace

void LibraryOptions::add_library(const std::string& folder) {
  libraries.insert(libraries.end() - earlier_libraries, folder);
}

void LibraryOptions::override_with(const OptionLayer& layer) {
  LiveOptions::override_with(layer);
  earlier_libraries = std::ssize(libraries);
}

OptionTable<AvrOptions> AvrOptions::table() {
  const OptionTable<AvrOptions> own{
      {{"board", "NAME", OptionKind::value,
        "The Arduino: uno (default for a sketch), nano, leonardo or mega"},
       [](AvrOptions& o, OptionText v) { o.board = lower_case(v); }},
      {{"libraries", "FOLDER", OptionKind::paths, "A library for the sketch, or a folder of them"},
       [](AvrOptions& o, OptionText v) { o.add_library(v); }},
      {{"mcu", "NAME", OptionKind::value,
        "The microcontroller, such as atmega328p (default: what the ELF file says); list names them all"},
       [](AvrOptions& o, OptionText v) { o.mcu = lower_case(v); }},
      {{"clock", "FREQUENCY", OptionKind::value, "Its clock (default 16MHz)"},
       [](AvrOptions& o, OptionText v) { o.clock = parse_hertz(v); }},
      {{"gdb", "PORT", OptionKind::value, "Wait for a debugger on 127.0.0.1:PORT"},
       [](AvrOptions& o, OptionText v) { o.gdb_port = parse_within(v, 1, 65535); }},
  };
  return OptionTable<AvrOptions>().add(LiveOptions::table()).add(own);
}

OptionTable<SketchOptions> SketchOptions::table() {
  const OptionTable<SketchOptions> own{
      {{"pin-cost", "TIME", OptionKind::value,
        "The time that a pin operation takes, or uno or esp32 (default: by the board)"},
       [](SketchOptions& o, OptionText v) { o.pin_cost = v; }},
  };
  return OptionTable<SketchOptions>().add(LiveOptions::table()).add(own);
}

const CallCosts& CallCosts::named(std::string_view preset) {
  const auto found = std::ranges::find(presets, preset, &CallCosts::preset);
  if (found == presets.end())
    refuse("{} is not micropython, circuitpython, raspberry-pi or a time", quote(preset));
  return *found;
}

OptionTable<PythonOptions> PythonOptions::table() {
  const OptionTable<PythonOptions> own{
      {{"board", "NAME", OptionKind::value,
        "pico, esp32, raspberry-pi or circuitpython (default: by the program's imports)"},
       set_python_board},
      {{"libraries", "FOLDER", OptionKind::paths, "A folder of modules that the program imports"},
       [](PythonOptions& o, OptionText v) { o.add_library(v); }},
      {{"call-cost", "TIME", OptionKind::value,
        "The time that a call takes, or micropython, circuitpython or raspberry-pi (default: by the modules "
        "that the program uses)"},
       set_call_cost},
      {{"patience", "TIME", OptionKind::value,
        "Stop a program that touches neither time nor pins for this much real time (default 5s)"},
       [](PythonOptions& o, OptionText v) { o.patience = parse_length(v); }},
  };
  return OptionTable<PythonOptions>().add(LiveOptions::table()).add(own);
}

std::string python_program_at(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (entry->path().extension() == ".ino" || entry->path().filename() == "platformio.ini") return path;
  }
  for (const char* name : {"code.py", "main.py"}) {
    if (fs::is_regular_file(fs::path(path) / name, error)) return fs::path(path) / name;
  }
  return path;
}

bool is_option_of_any_command(std::string_view name) {
  const auto has = [&](const std::vector<OptionSpec>& specs) {
    return std::ranges::count(specs, name, &OptionSpec::name) > 0;
  };
  return has(Job::table().specs()) || has(AvrOptions::table().specs()) ||
         has(SketchOptions::table().specs()) || has(PythonOptions::table().specs());
}

}  // namespace lcdsim
