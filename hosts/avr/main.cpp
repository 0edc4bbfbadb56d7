// lcdsim-avr, which `lcdsim run` starts. It links simavr, and so comes under the GPL as a whole.

#include <fmt/format.h>

#include "engine/interruption.hpp"
#include "hosts/avr/board_trial.hpp"
#include "hosts/avr/machine.hpp"
#include "hosts/avr/sketch/folders.hpp"
#include "reports/pending_reports.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

int list_models() {
  for (const Model& model : all_models()) fmt::print("{}\n", fmt::join(model.names, " "));
  return exit_passed;
}

Program load_program(const AvrOptions& options, const std::optional<BetterBoard>& better = {}) {
  const Interruption interruption(Interruption::CtrlC::ends_soon);
  try {
    Program program(options, better);
    if (Interruption::caught() == 0) return program;
  } catch (const InputError&) {
    if (Interruption::caught() == 0) throw;
  }
  refuse("the run was cut short before it began, because {}", Interruption::reason());
}

int run_main(const std::vector<std::string>& arguments, PendingReports& reports) {
  const auto line = parse_program_line<AvrOptions>(
      {"lcdsim run",
       "Run an Arduino sketch, a PlatformIO or avr-gcc project, or AVR firmware in an ELF or Intel HEX "
       "file, against a module.\n"
       "A Python program runs too; for its options, say lcdsim run main.py --help.",
       "PROGRAM", reports.observer()},
      arguments);
  if (!line) return exit_passed;
  const std::string named = line->operands.empty() ? "" : line->operands[0];
  const std::string found = program_at(named);
  std::error_code ignored;
  const bool has_settings = std::filesystem::exists(std::filesystem::path(named) / "lcdsim.json", ignored);
  AvrOptions options = line->options_for(has_settings ? named : found);
  options.input = found;
  if (options.mcu == "list") return list_models();
  if (line->operands.size() != 1) refuse("name one sketch or firmware file (see 'lcdsim run --help')");
  if (options.gdb_port && !options.run_for) options.run_for = time_range;

  Program program = load_program(options);
  if (const auto better = board_by_trial(options, program)) program = load_program(options, better);
  if (found != named) program.remarks.push_back(printable(found) + " is the only program in the folder");
  options.input = program.path;
  options.files_read.insert(options.files_read.end(), program.files.begin(), program.files.end());
  return run_program(std::move(options), std::move(program));
}

}  // namespace
}  // namespace lcdsim::avr

int main(int count, char** arguments) {
  lcdsim::PendingReports& reports = lcdsim::PendingReports::of_process();
  const int status = reports.run([&] {
    return lcdsim::avr::run_main({arguments + 1, arguments + count}, reports);
  });
  if (status == lcdsim::exit_bad_input && lcdsim::Interruption::caught() != 0)
    lcdsim::Interruption::end_by_signal();
  return status;
}

/// simavr never frees its interrupt tables.
extern "C" const char* __lsan_default_suppressions() { return "leak:libsimavr"; }
