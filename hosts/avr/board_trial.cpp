#include "hosts/avr/board_trial.hpp"

#include <fmt/format.h>

#include <fstream>

#include "hosts/avr/machine.hpp"
#include "sim/error.hpp"

namespace lcdsim::avr {
namespace {

/// Why the program needs a Mega, or "" if it does not. Nothing if the trial did not come to its end.
std::optional<std::string> need_for_mega(AvrOptions options, const Program& program) {
  const Mailbox pins;
  const Mailbox ram;
  const BoardWatchers watchers{
      [&](const std::optional<MissingPin>& pin) {
        pins.put({pin ? fmt::format("it uses pin {} at {}", pin->number,
                                    pin->origin.substr(0, pin->origin.find(", PC")))
                      : ""});
        exit_process(0);
      },
      [&] { ram.put({"its variables and its stack fill the RAM, and it drives no display"}); }};
  const DryRun run = try_in_dry_run([&](const RunRole& role) {
    try {
      run_watched(options, program, role, watchers);
    } catch (const InputError&) {
      // The parts may be on a Mega's pins too.
      options.parts.clear();
      run_watched(options, program, role, watchers);
    }
  });
  if (const std::vector<std::string> verdict = pins.take(); !verdict.empty()) return verdict[0];
  if (run.end == Time{}) return std::nullopt;
  // A sketch that works in little memory keeps its board.
  return run.may_have_drawn() ? "" : fmt::format("{}", fmt::join(ram.take(), ""));
}

}  // namespace

std::optional<BetterBoard> board_by_trial(const AvrOptions& options, const Program& program) {
  if (!program.board_is_assumed) return std::nullopt;
  AvrOptions trial = options;
  make_dry(trial);
  trial.run_for = std::min<Duration>(trial.run_for.value(), 5s);
  const std::hash<std::string> hash;
  const std::string key =
      fmt::format("{} {} {} {} {}\n", hash({program.image.flash.begin(), program.image.flash.end()}),
                  hash(bytes_of(trial.eeprom)), trial.run_for->count(), trial.startup_delay.count(),
                  fmt::join(trial.parts, " "));
  const std::filesystem::path memo = program.cache_entry / "board-tried";
  std::string result = bytes_of(memo);
  if (!result.starts_with(key)) {
    const std::optional<std::string> need = need_for_mega(trial, program);
    if (!need) return std::nullopt;
    result = key + *need;
    std::ofstream(memo) << result;
  }
  if (result == key) return std::nullopt;
  return BetterBoard{&find_arduino("mega"), result.substr(key.size())};
}

}  // namespace lcdsim::avr
