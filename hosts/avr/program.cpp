#include "hosts/avr/program.hpp"

#include <regex>

#include "hosts/avr/sketch/advice.hpp"
#include "hosts/avr/sketch/folders.hpp"
#include "hosts/avr/sketch/gcc_project.hpp"
#include "hosts/avr/sketch/platformio.hpp"
#include "hosts/avr/sketch/source_text.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

const BoardSpec& board_for_sketch(const std::string& mcu) {
  if (mcu.empty()) return find_arduino("uno");
  for (const std::string_view name : {"uno", "leonardo", "mega"}) {
    if (&find_model(find_arduino(name).mcu) == &find_model(mcu)) return find_arduino(name);
  }
  refuse("--mcu: a sketch is built for a board (--board uno, nano, leonardo or mega), and none has the {}",
         mcu);
}

/// A C or C++ file is run only as a sketch, and a project's source needs the project's flags and libraries.
void check_source_file(const std::string& path) {
  const bool is_sketch = Sketch::is_named_by(path);
  if (const auto config = PlatformioProject::above(path))
    refuse("{} is a source file within a PlatformIO project. Name the project: lcdsim run {}",
           printable(path), printable(shell_quote(config->string())));
  if (!is_sketch)
    refuse(
        "{}: neither an ELF nor an Intel HEX file, nor a sketch with setup() and loop(). Build it with "
        "avr-gcc, and run the ELF file",
        printable(path));
}

bool names_nano_pin(const Sketch& sketch, const AvrOptions& options) {
  static const std::regex pin(R"(\bA[67]\b)");
  const auto names_it = [](const std::string& text) { return std::regex_search(text, pin); };
  return std::ranges::any_of(options.parts, names_it) ||
         std::ranges::any_of(sketch.files,
                             [&](const auto& file) { return names_it(without_comments(file.second)); });
}

}  // namespace

void Program::load_file() {
  Input input = Input::open(path);
  std::string bytes = input.read_all();
  image = load_firmware(Input::from_memory(input.name(), bytes));
  lines = SourceLines(std::move(bytes));
}

void Program::change_board(const BetterBoard& better) {
  board = better.board;
  board_is_assumed = false;
  remarks = {fmt::format("the board was taken to be a {} and not an uno, since {} (--board {})", board->name,
                         better.reason, board->name)};
}

void Program::build(const Sketch& sketch, const BoardSpec& target, const std::vector<Library>& libraries) {
  BuiltSketch built = build_sketch(sketch, target, clock, libraries, board_is_assumed);
  if (built.better) {
    change_board(*built.better);
    built = build_sketch(sketch, *board, clock, libraries, false);
  }
  clock_is_known = true;
  path = sketch.name();
  for (const std::filesystem::path& file : sketch.own_files()) files.push_back(file);
  cache_entry = built.entry;
  image = load_firmware(Input::from_memory(printable(path), built.elf));
  lines = SourceLines(std::move(built.elf), std::move(built.own_files));
}

void Program::build_gcc_project(const AvrOptions& options) {
  std::string plan;
  try {
    const GccProject project = GccProject::read(path, mcu, options.clock);
    plan = ". It was to be " + project.remark;
    mcu = project.mcu;
    clock = project.clock;
    at_place(printable(path), [&] { find_model(mcu); });
    board_is_assumed = project.chip_is_assumed;
    build(project.sketch, {.name = project.mcu}, {});
    board_is_assumed = false;
    clock_is_known = !project.clock_is_assumed;
    remarks.push_back(project.remark);
  } catch (const InputError& error) {
    const auto firmware = only_firmware_in(options.input);
    refuse("{}{}. If it needs its own tools, build it with those, and name the ELF file{}", error.what(),
           plan,
           firmware
               ? ". This runs the firmware that is there, which may be older than the sources: lcdsim run " +
                     printable(shell_quote(firmware->string()))
               : "");
  }
}

Program::Program(const AvrOptions& options, const std::optional<BetterBoard>& better)
    : path(options.input), mcu(options.mcu), clock(options.clock.value_or(Hertz{16e6})) {
  if (!options.board.empty()) {
    if (is_32_bit_board(options.board))
      refuse("--board: {} is a 32-bit board. {}", quote(options.board), about_32_bit_boards);
    board = &find_arduino(options.board);
    if (mcu.empty()) mcu = board->mcu;
    if (&find_model(mcu) != &find_model(board->mcu))
      refuse("--mcu: the {} has the {}, not the {}", board->name, board->mcu, mcu);
  }
  if (is_c_or_cpp(path) && !is_folder(path)) check_source_file(path);
  if (PlatformioProject::is_named_by(path)) {
    const PlatformioProject project =
        PlatformioProject::read(path, mcu.empty() || board != nullptr ? board : &board_for_sketch(mcu));
    board = project.board;
    clock = options.clock.value_or(project.clock.value_or(clock));
    build(project.sketch, *board, find_libraries(project.sketch, options.libraries));
  } else if (GccProject::is_named_by(path)) {
    build_gcc_project(options);
  } else if (Sketch::is_named_by(path)) {
    const Sketch sketch = Sketch::read(path);
    board_is_assumed = mcu.empty();
    if (board == nullptr) board = &board_for_sketch(mcu);
    if (board_is_assumed && names_nano_pin(sketch, options)) {
      board = &find_arduino("nano");
      remarks.emplace_back("the board was taken to be a nano, since A6 or A7 is named (--board nano)");
    }
    if (better) change_board(*better);
    build(sketch, *board, find_libraries(sketch, options.libraries));
  } else {
    load_file();
  }
  if (image.fuses.empty() && board != nullptr) image.fuses.assign(board->fuses.begin(), board->fuses.end());
  at_place(printable(path), [&] {
    if (mcu.empty()) mcu = image.mcu;
    if (mcu.empty())
      refuse("the file does not say which microcontroller it is for; add --mcu, such as --mcu atmega328p");
    model = &find_model(mcu);
    if (!image.mcu.empty() && std::ranges::count(model->names, image.mcu) == 0)
      refuse("it was built for the {}, not the {}", image.mcu, mcu);
    // Equivalent chips differ in their signatures.
    image.mcu = mcu;
  });
}

}  // namespace lcdsim::avr
