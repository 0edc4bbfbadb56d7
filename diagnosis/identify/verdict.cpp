#include "diagnosis/identify/verdict.hpp"

#include <bit>
#include <utility>

#include "diagnosis/faults/faults.hpp"
#include "diagnosis/identify/backpack_search.hpp"
#include "panels/backpack/pin_maps.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

// In bits: beyond luck, ahead of a rival that reads other bytes, and what names that fit are worth.
constexpr double least_evidence = 5;
constexpr double least_lead = 4;
constexpr double worth_of_names = 8;
constexpr std::size_t most_changes = 1 << 17;

struct Contender {
  BusVerdict verdict;
  double score;
  const Dialect* dialect;
  /// Contenders that agree in this differ only in a select or in idle lines.
  std::tuple<const Dialect*, std::uint32_t, std::uint32_t, std::uint32_t> bus;
  std::uint64_t fingerprint;
  std::string words;
  std::optional<Reading> unfinished;
};

class Court {
 public:
  Court(const Channels& channels, std::span<const PinChange> changes, const Question& question)
      : channels_(channels),
        opening_(changes.first(std::min(changes.size(), most_changes))),
        question_(question) {}

  BusVerdict decide(std::span<const Suspect> suspects) {
    for (const Suspect& suspect : suspects) {
      if (suspect.is_complete && !suspect.spec->pinout.is_backpack()) hear_names(suspect);
    }
    if (std::ranges::none_of(contenders_, [](const Contender& each) { return each.score > 25; })) {
      for (const Suspect& suspect : suspects) {
        if (!suspect.spec->pinout.is_backpack()) hear_search(suspect);
      }
      for (const Suspect& suspect : suspects) {
        if (suspect.spec->pinout.is_backpack() && !is_beyond_doubt()) hear_backpack(suspect);
      }
    }
    std::ranges::stable_sort(contenders_, std::greater{}, &Contender::score);
    if (contenders_.empty() || contenders_[0].score < least_evidence) return fall_back(suspects);
    Contender& best = contenders_[0];
    if (best.dialect->foreign)
      refuse("the traffic looks like that of {}, which lcdsim does not simulate ({})", best.dialect->name,
             best.words);
    const auto rival = std::ranges::find_if(contenders_, [&](const Contender& other) {
      return !other.dialect->foreign && other.bus != best.bus &&
             (other.dialect != best.dialect || other.fingerprint != best.fingerprint);
    });
    if (rival != contenders_.end() && best.score - rival->score < least_lead) {
      refuse(
          "the traffic fits two readings about equally: {}, or {}. Capture the start-up too, or say more "
          "with --module and --pin",
          best.words, rival->words);
    }
    if (rival != contenders_.end() && best.score - rival->score < 3 * least_lead)
      best.verdict.remarks.push_back("less likely: " + rival->words);
    if (best.unfinished)
      best.verdict.plan =
          complete_pins(*best.unfinished, opening_, channels_.lines(), best.verdict.plan.clues);
    return best.verdict;
  }

 private:
  /// Two or three wires cannot fake this much sense on six or more, so the serial buses need not be tried.
  bool is_beyond_doubt() const {
    return std::ranges::any_of(contenders_, [](const Contender& each) {
      return each.score > 60 && each.unfinished && !each.unfinished->serial;
    });
  }

  /// The names may be right and a wire wrong, so what a mend would make of the traffic counts too.
  void hear_names(const Suspect& suspect) {
    const Wiring wiring =
        wire(channels_.signals(), suspect.spec->pinout, question_.wiring.pins, suspect.ties);
    std::vector<PinChange> pins;
    channels_.remap_for(wiring).apply(opening_.changes(), pins);
    const Opening opening(pins);
    AsWired as_wired(*suspect.spec, opening, wiring.unwired);
    const bool names_are_sure = suspect.sure_taps.size() == suspect.taps.size();
    const Sense sense = sense_of(as_wired.readings, opening);
    const auto fault =
        names_are_sure ? find_wiring_fault(*suspect.spec, as_wired, opening, wiring.unwired) : std::nullopt;
    const Clues clues = suspect.clues(channels_, false);
    const auto add = [&](const Dialect& dialect, const Sense& made, double score) {
      // Of two kinds that read the same bytes, the one with more named pins is meant.
      const double named =
          (names_are_sure ? worth_of_names : 1) + 0.01 * static_cast<double>(suspect.taps.size());
      contenders_.push_back({{&suspect, {.clues = clues}},
                             score + (score > 0 ? named : 0),
                             &dialect,
                             {&dialect, 0, 0, 0},
                             made.fingerprint,
                             fmt::format("{} on the named pins", dialect.name)});
    };
    add(dialect_of(suspect.spec->family()), sense,
        std::max(sense.is_clean() ? sense.bits() : 0, fault ? fault->mended_bits - 10 : 0));
    for (const Dialect& dialect : all_dialects()) {
      if (!dialect.foreign || dialect.like != suspect.spec->family() || question_.spec) continue;
      for (Reading& reading : as_wired.readings) reading.dialect = &dialect;
      const Sense other = sense_of(as_wired.readings, opening);
      add(dialect, other, other.bits() - 2);
    }
  }

  void hear_search(const Suspect& suspect) {
    // The one-chip HD44780 is searched as the two-chip one, unless the settings ruled that out.
    const ChipFamily family = suspect.spec->family();
    if (std::exchange(searched_[static_cast<std::size_t>(family)], true)) return;
    const Clues clues = suspect.clues(channels_, true);
    BusSearch search(opening_, channels_.lines());
    for (const Dialect& dialect : all_dialects()) {
      if (dialect.like == family && !(dialect.foreign && question_.spec))
        search.try_dialect(dialect, clues,
                           is_beyond_doubt() ? BusSearch::Buses::parallel : BusSearch::Buses::all);
    }
    std::vector<Guess> guesses = search.guesses();
    std::erase_if(guesses, [](const Guess& guess) { return !guess.sense.is_clean(); });
    guesses.resize(std::min<std::size_t>(guesses.size(), 64));
    for (const Guess& guess : guesses) {
      const Reading& reading = guess.reading;
      // Another chip's commands are so loosely modelled that a picture's bytes can pass for them, though
      // untidily.
      const double untidiness = reading.dialect->foreign ? 2 * guess.sense.against : 0;
      contenders_.push_back(
          {{&suspect, {.clues = clues}},
           guess.score - search.luck() - untidiness,
           reading.dialect,
           {reading.dialect, reading.rs.bits(), reading.data[7].bits(), reading.data[4].bits()},
           guess.sense.fingerprint,
           describe(reading),
           reading});
    }
  }

  void hear_backpack(const Suspect& suspect) {
    const Build given = settings_of(*suspect.spec, question_.settings).build;
    Build build = given;
    const bool shifts = suspect.spec->pinout.find(Pin::latch) != nullptr;
    build.backpack = suspect.spec->defaults.build.backpack;
    Clues clues = suspect.clues(channels_, true);
    const auto guess = search_backpack(opening_, channels_.lines(), clues, build, i2c_seen_);
    if (!guess) return;
    std::tie(clues[Pin::scl], clues[Pin::sda], clues[Pin::latch]) =
        std::tuple(guess->scl, guess->sda, guess->latch);
    BusVerdict verdict{&suspect, {.clues = clues}};
    if (!was_set("backpack")) verdict.settings.push_back("backpack=" + to_string(guess->wiring));
    if (guess->address && !given.address)
      verdict.settings.push_back(fmt::format("address=0x{:02X}", *guess->address));
    const bool nobody_answers = guess->sense.commands == 0;
    // Some two lines of a parallel bus may well look like a write that nobody answers.
    if (nobody_answers && !question_.spec &&
        std::popcount((opening_.moving() & channels_.lines()).bits()) > 5)
      return;
    if (nobody_answers)
      verdict.remarks.emplace_back(
          "no byte was acknowledged, so only the I2C address suggests an HD44780 backpack");
    const Dialect& dialect = dialect_of(ChipFamily::hd44780);
    contenders_.push_back({verdict,
                           nobody_answers            ? least_evidence
                           : guess->sense.is_clean() ? guess->score
                                                     : 0,
                           &dialect,
                           {&dialect, 0, guess->scl.bits(), 0},
                           guess->sense.fingerprint,
                           fmt::format("HD44780 behind a {} backpack", shifts ? "74HC595" : "I2C")});
  }

  bool was_set(std::string_view name) const {
    return std::ranges::any_of(question_.settings, [&](const std::string& setting) {
      return lower_case(trim(setting)).starts_with(name);
    });
  }

  std::string describe(const Reading& reading) const {
    const std::string data =
        reading.serial
            ? channels_.name_of(reading.data[7])
            : fmt::format("{} to {}", channels_.name_of(reading.data[reading.data[0].empty() ? 4 : 0]),
                          channels_.name_of(reading.data[7]));
    return fmt::format("{}{}{} {}, register select {} and data {}",
                       reading.dialect->foreign ? "" : reading.dialect->name,
                       reading.dialect->foreign ? "" : " with ", reading.serial ? "clock" : "strobe",
                       channels_.name_of(reading.strobe), channels_.name_of(reading.rs), data);
  }

  /// A module that the user named is replayed on the names, however little sense that makes.
  BusVerdict fall_back(std::span<const Suspect> suspects) const {
    const auto named = std::ranges::find_if(suspects, &Suspect::is_complete);
    if (question_.spec && named != suspects.end()) {
      BusVerdict verdict{&*named, {.clues = named->clues(channels_, false)}};
      if (const auto& backpack = named->spec->defaults.build.backpack; backpack && !was_set("backpack"))
        verdict.settings.push_back("backpack=" + to_string(*backpack));
      verdict.remarks.emplace_back(
          "the traffic is too little, or makes too little sense, to confirm the wiring");
      return verdict;
    }
    std::string seen =
        fmt::format("{} of its {} channels move",
                    std::popcount((opening_.moving() & channels_.lines()).bits()), channels_.taps().size());
    if (!i2c_seen_.empty()) seen += "; it has " + i2c_seen_;
    if (!contenders_.empty() && contenders_[0].score > 0)
      seen += fmt::format("; the nearest fit, too weak to trust, is {}", contenders_[0].words);
    if (question_.spec)
      refuse("{}. The traffic does not show the pins either: {}", suspects.front().lack, seen);
    refuse(
        "cannot tell which display this is for: {}. Capture its start-up, with every line, or say what it is "
        "with --module ID ('lcdsim modules' lists them) and --pin",
        seen);
  }

  const Channels& channels_;
  Opening opening_;
  const Question& question_;
  std::vector<Contender> contenders_;
  std::array<bool, chip_families.size()> searched_{};
  std::string i2c_seen_;
};

}  // namespace

BusVerdict find_bus(const Channels& channels, std::span<const PinChange> changes,
                    std::span<const Suspect> suspects, const Question& question) {
  return Court(channels, changes, question).decide(suspects);
}

}  // namespace lcdsim
