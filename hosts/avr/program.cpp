#include "hosts/avr/program.hpp"

#include "hosts/avr/sketch/advice.hpp"
#include "hosts/avr/sketch/build.hpp"
#include "hosts/avr/sketch/platformio.hpp"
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

}  // namespace

Program::Program(const AvrOptions& options)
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
  std::optional<Sketch> sketch;
  if (PlatformioProject::is_named_by(path)) {
    PlatformioProject project =
        PlatformioProject::read(path, mcu.empty() || board != nullptr ? board : &board_for_sketch(mcu));
    sketch = std::move(project.sketch);
    board = project.board;
    clock = options.clock.value_or(project.clock.value_or(clock));
  } else if (Sketch::is_named_by(path)) {
    sketch = Sketch::read(path);
    if (board == nullptr) board = &board_for_sketch(mcu);
  }
  if (sketch) {
    is_sketch = true;
    path = sketch->name();
    for (const std::filesystem::path& file : sketch->own_files()) files.push_back(file);
    BuiltSketch built = build_sketch(*sketch, *board, clock, find_libraries(*sketch, options.libraries));
    image = load_firmware(Input::from_memory(printable(path), built.elf));
    lines = SourceLines(std::move(built.elf), std::move(built.own_files));
  } else {
    Input input = Input::open(path);
    std::string bytes = input.read_all();
    image = load_firmware(Input::from_memory(input.name(), bytes));
    lines = SourceLines(std::move(bytes));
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
