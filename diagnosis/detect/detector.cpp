#include "diagnosis/detect/detector.hpp"

#include <bit>

#include "diagnosis/detect/backpack_search.hpp"
#include "diagnosis/detect/data_order.hpp"
#include "diagnosis/detect/unprobed.hpp"
#include "diagnosis/faults/faults.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

// In bits: the least score after the search penalty, the least lead over a reading of other bytes, and the
// bonus for names that fit.
constexpr double least_evidence = 5;
constexpr double least_lead = 4;
constexpr double worth_of_names = 8;
/// For each labelled channel that another kind of module has a pin for, and this one has not.
constexpr double dropped_label_cost = 5;
constexpr double any_order_cost = 4;
constexpr double any_order_cost_in_mid_stream = 20;
/// Above it, the names need no search.
constexpr double sure_of_names = 25;
constexpr std::size_t most_changes = 1 << 17;

struct Hypothesis {
  DetectedBus detected;
  double bits;
  const OpcodePrior* prior;
  /// Hypotheses that agree in the prior and in these lines differ only in a select or in idle lines.
  std::pair<PinSet, DataLines> bus;
  Score score;
  std::string words;
  std::optional<Reading> unfinished;
  /// Its data lines could be in another order, with another picture.
  bool has_unclear_order = false;
};

DetectedBus bus_on(const Candidate& candidate, const Constraints& constraints) {
  DetectedBus bus;
  bus.candidate = &candidate;
  bus.plan.constraints = constraints;
  if (candidate.tries_selects) bus.plan.selects = candidate.spec->defaults.build.selects;
  return bus;
}

class Detector {
 public:
  Detector(const Channels& channels, std::span<const PinChange> changes, SamplePeriod period,
           std::span<const Candidate> candidates, bool is_named)
      : channels_(channels),
        signals_(changes.first(std::min(changes.size(), most_changes))),
        period_(period),
        candidates_(candidates),
        best_labelled_(*std::ranges::max_element(candidates, {}, &Candidate::fit_of_labels)),
        is_named_(is_named) {}

  DetectedBus decide() {
    gather_hypotheses();
    std::ranges::stable_sort(hypotheses_, std::greater{}, &Hypothesis::bits);
    if (hypotheses_.empty() || hypotheses_[0].bits < least_evidence) return fall_back();
    Hypothesis& best = hypotheses_[0];
    if (best.score.has_st7920_rows && !is_named_)
      throw OtherChip(
          "the traffic looks like that of an ST7920 in text mode, by the addresses of its rows. lcdsim does "
          "not simulate that chip; if it is an HD44780, say so with --module");
    if (best.prior->foreign)
      throw OtherChip(fmt::format("the traffic looks like that of {}, which lcdsim does not simulate ({})",
                                  best.prior->name, best.words));
    if (best.has_unclear_order)
      refuse(
          "the traffic is for the {} family, but its data lines are not in order, and several orders fit. "
          "Give them with --pin",
          best.prior->name);
    const auto rival = std::ranges::find_if(hypotheses_, [&](const Hypothesis& other) {
      return !other.prior->foreign &&
             (other.prior != best.prior ||
              (other.bus != best.bus && other.score.fingerprint != best.score.fingerprint));
    });
    if (rival != hypotheses_.end() && best.bits - rival->bits < least_lead) {
      refuse("the traffic fits two readings about equally: {}, or {}. {} more with --module and --pin",
             best.words, rival->words, best.score.starts_up ? "Say" : "Capture the start-up too, or say");
    }
    if (rival != hypotheses_.end() && best.bits - rival->bits < 3 * least_lead)
      best.detected.remarks.push_back("less likely: " + rival->words);
    if (best.unfinished)
      best.detected.plan =
          complete_pins(*best.unfinished, signals_, channels_.lines(), best.detected.plan.constraints);
    best.detected.bits = best.bits;
    best.detected.has_start_up = best.score.starts_up;
    return best.detected;
  }

 private:
  void gather_hypotheses() {
    for (const Candidate& candidate : candidates_) {
      if (candidate.wiring && !candidate.spec->pinout.is_backpack()) try_names(candidate);
    }
    if (best_bits() > sure_of_names) return;
    // No other reading of the channels may overrule labels that give a whole bus.
    if (!is_named_ && best_labelled_.has_labelled_parallel_bus() && best_bits() >= least_evidence) return;
    search(BusSearch::Order::side_by_side);
    for (const Candidate& candidate : candidates_) {
      if (candidate.spec->pinout.is_backpack() && !is_beyond_doubt()) try_backpack(candidate);
    }
    const bool is_settled = std::ranges::any_of(hypotheses_, [](const Hypothesis& each) {
      // Four lines in the wrong order spoil every byte, but two of eight may spoil few.
      const bool has_four_lines = each.unfinished && each.unfinished->has_four_lines();
      return each.bits > sure_of_names &&
             (each.score.is_spotless() || (has_four_lines && each.bits > beyond_doubt));
    });
    if (!is_settled && !best_labelled_.labelled_pins().any(data_pins)) search(BusSearch::Order::any);
  }

  void search(BusSearch::Order order) {
    std::vector<ChipFamily> families(chip_families.begin(), chip_families.end());
    // Lines in the wrong order do not make one family's traffic so like another's.
    if (is_beyond_doubt())
      families = {std::ranges::max_element(hypotheses_, {}, &Hypothesis::bits)->prior->like};
    // Each family once: the one-chip HD44780 is searched as the two-chip one, unless the settings ruled that
    // out.
    for (const Candidate& candidate : candidates_) {
      if (!candidate.spec->pinout.is_backpack() && std::erase(families, candidate.spec->family()) > 0)
        try_search(candidate, order);
    }
  }

  double best_bits() const {
    return hypotheses_.empty() ? 0 : std::ranges::max_element(hypotheses_, {}, &Hypothesis::bits)->bits;
  }

  double cost_of_labels(const Candidate& candidate) const {
    return dropped_label_cost *
           static_cast<double>(best_labelled_.sure_taps.size() - candidate.sure_taps.size());
  }

  /// Two or three wires cannot score this high on six or more, so the serial buses need not be tried.
  bool is_beyond_doubt() const {
    return std::ranges::any_of(hypotheses_, [](const Hypothesis& each) {
      return each.bits > beyond_doubt && each.unfinished && !each.unfinished->serial;
    });
  }

  std::vector<PinChange> changes_at_pins(const Candidate& candidate) const {
    std::vector<PinChange> pins;
    channels_.remap_for(candidate.wiring.value()).apply(signals_.changes(), pins);
    return pins;
  }

  BusSetup bus_of(const Candidate& candidate) const {
    return {.sample_period = period_, .unwired = candidate.wiring.value().unwired};
  }

  /// The names may be right and a wire wrong, so the score after a fix counts too.
  void try_names(const Candidate& candidate) {
    const std::vector<PinChange> pins = changes_at_pins(candidate);
    const PulseIndex signals(pins);
    AsWired as_wired(*candidate.spec, signals, bus_of(candidate).unwired);
    const bool reads_nibbles = !as_wired.readings.empty() && as_wired.readings[0].has_four_lines();
    if (!is_named_ && !candidate.unprobed_data().empty() && !reads_nibbles) return;
    // A lone select must choose each chip in turn.
    if (candidate.tries_selects && !signals.moving().any(candidate.spec->pinout.chip_selects)) return;
    const bool names_are_sure = candidate.names_are_sure();
    const Score score = score_of(as_wired.readings, signals);
    const auto fault = names_are_sure
                           ? find_wiring_fault(*candidate.spec, as_wired, signals, bus_of(candidate))
                           : std::nullopt;
    DetectedBus detected = bus_on(candidate, candidate.constraints(channels_, false));
    if (fault) detected.fix = fault->remap;
    const bool may_differ =
        candidate.tries_selects || (!is_named_ && !candidate.spec->pinout.chip_selects.empty());
    if (may_differ && !as_wired.readings.empty()) {
      Constraints own;
      for (const Tap& tap : candidate.taps) own[tap.pin] = tap.pin;
      const PinPlan plan = complete_pins(as_wired.readings.front(), signals, {}, own);
      detected.plan.polarity_is_assumed = plan.polarity_is_assumed;
      // Panels differ in the level of their selects, so a host that keeps to the other level is not at fault.
      if (plan.selects.starts_with("active-") && (plan.selects != "active-high" || candidate.tries_selects)) {
        detected.plan.selects = plan.selects;
        if (detected.fix && (*detected.fix)(Pins().drive(all_pins, true)).low().all({Pin::cs1, Pin::cs2}))
          detected.fix.reset();
      }
    }
    const auto add = [&](const OpcodePrior& prior, const Score& made, double bits) {
      // Of two kinds that read the same bytes, the one with more named pins is meant.
      const double named = (names_are_sure ? worth_of_names : 1) - cost_of_labels(candidate) +
                           0.01 * static_cast<double>(candidate.taps.size());
      hypotheses_.push_back(
          {detected,
           bits + (bits > 0 ? named : 0),
           &prior,
           {},
           made,
           prior.foreign ? "on the named pins" : fmt::format("{} on the named pins", prior.name)});
    };
    add(prior_of(candidate.spec->family()), score,
        std::max(score.is_clean() ? score.bits() : 0, fault ? fault->fixed_bits - 10 : 0));
    for (const OpcodePrior& prior : all_priors()) {
      if (!prior.foreign || prior.like != candidate.spec->family() || is_named_) continue;
      for (Reading& reading : as_wired.readings) reading.prior = &prior;
      const Score other = score_of(as_wired.readings, signals);
      add(prior, other, other.bits() - 2);
    }
  }

  void try_search(const Candidate& candidate, BusSearch::Order order) {
    const bool is_any_order = order == BusSearch::Order::any;
    const Constraints constraints = candidate.constraints(channels_, true);
    BusSearch search(signals_, channels_.lines(), order);
    for (const OpcodePrior& prior : all_priors()) {
      if (prior.like == candidate.spec->family() && !(prior.foreign && (is_named_ || is_any_order)))
        search.try_prior(
            prior, constraints,
            is_beyond_doubt() || is_any_order ? BusSearch::Buses::parallel : BusSearch::Buses::all);
    }
    std::vector<Guess> guesses = search.guesses();
    // Among so many orders, some read half well by chance.
    std::erase_if(guesses, [&](const Guess& guess) {
      return is_any_order ? !guess.score.is_spotless() : !guess.score.is_clean();
    });
    DetectedBus detected = bus_on(candidate, constraints);
    detected.is_out_of_order = is_any_order;
    const bool is_clear = !is_any_order || choose_order(guesses, detected.remarks);
    guesses.resize(std::min<std::size_t>(guesses.size(), 64));
    for (const Guess& guess : guesses) {
      const Reading& reading = guess.reading;
      // Other chips' commands are so loosely modelled that a picture's bytes can pass for them, so what
      // speaks against them counts more.
      const double extra_cost = (reading.prior->foreign ? 2 * guess.score.against : 0) +
                                (!is_any_order           ? 0
                                 : guess.score.starts_up ? any_order_cost
                                                         : any_order_cost_in_mid_stream) +
                                cost_of_labels(candidate);
      hypotheses_.push_back({detected,
                             guess.bits - search.search_penalty() - extra_cost,
                             reading.prior,
                             {reading.rs, reading.data},
                             guess.score,
                             describe(reading),
                             reading,
                             !is_clear});
    }
  }

  /// A graphic chip's commands may suit several orders alike. Keeps the one with the smoothest picture, and
  /// says whether that is clearly the smoothest.
  bool choose_order(std::vector<Guess>& guesses, std::vector<std::string>& remarks) const {
    if (guesses.empty() || guesses[0].reading.prior->takes_text()) return true;
    const double least_bits = guesses[0].bits - least_lead;
    std::erase_if(guesses, [&](const Guess& guess) { return guess.bits < least_bits; });
    const auto roughness_of = [&](const Guess& guess) {
      return roughness(guess.reading, signals_.pulses(guess.reading.strobe, guess.reading.active_high));
    };
    const Guess best = *std::ranges::min_element(guesses, {}, roughness_of);
    std::erase_if(guesses, [&](const Guess& guess) { return guess.reading.data == best.reading.data; });
    if (!guesses.empty())
      remarks.emplace_back(
          "the commands suit several orders, so the one with the smoothest picture is assumed");
    const double clearly_rougher = 1.05 * roughness_of(best);
    const bool is_clear = std::ranges::all_of(
        guesses, [&](const Guess& guess) { return roughness_of(guess) > clearly_rougher; });
    // A T6963C's data holds addresses and text besides dots.
    const bool is_picture = best.reading.prior->like != ChipFamily::t6963c || guesses.empty();
    guesses.assign(1, best);
    return is_clear && is_picture;
  }

  void try_backpack(const Candidate& candidate) {
    const Build& build = candidate.spec->defaults.build;
    Constraints constraints = candidate.constraints(channels_, true);
    const auto guess = search_backpack(signals_, channels_.lines(), constraints, build, i2c_seen_);
    if (!guess) return;
    std::tie(constraints[Pin::scl], constraints[Pin::sda], constraints[Pin::latch]) =
        std::tuple(guess->scl, guess->sda, guess->latch);
    DetectedBus detected = bus_on(candidate, constraints);
    detected.backpack = guess->wiring;
    detected.address = guess->address;
    const bool nobody_answers = guess->score.commands == 0;
    // Some two lines of a parallel bus may well look like a write that nobody answers.
    if (nobody_answers && !is_named_ && std::popcount((signals_.moving() & channels_.lines()).bits()) > 5)
      return;
    if (nobody_answers)
      detected.remarks.emplace_back(
          "no byte was acknowledged, so only the I2C address suggests an HD44780 backpack");
    const OpcodePrior& prior = prior_of(ChipFamily::hd44780);
    hypotheses_.push_back({detected,
                           nobody_answers            ? least_evidence
                           : guess->score.is_clean() ? guess->bits
                                                     : 0,
                           &prior,
                           {guess->scl, {}},
                           guess->score,
                           fmt::format("HD44780 behind a {}", guess->wiring.kind().name)});
  }

  std::string describe(const Reading& reading) const {
    const std::string data =
        reading.serial
            ? channels_.name_of(reading.data[7])
            : fmt::format("{} to {}", channels_.name_of(reading.data[reading.has_four_lines() ? 4 : 0]),
                          channels_.name_of(reading.data[7]));
    return fmt::format("{}{}{} {}, register select {} and data {}",
                       reading.prior->foreign ? "" : reading.prior->name,
                       reading.prior->foreign ? "" : " with ", reading.serial ? "clock" : "strobe",
                       channels_.name_of(reading.strobe), channels_.name_of(reading.rs), data);
  }

  /// Whether its labelled pins show a correct start-up, or a fault that needs no sense in the bytes.
  bool bears_out_labels(const Candidate& candidate) const {
    const std::vector<PinChange> pins = changes_at_pins(candidate);
    const PulseIndex signals(pins);
    const BusSetup bus = bus_of(candidate);
    const Score score = score_as_wired(*candidate.spec, signals, bus.unwired);
    return (score.starts_up && score.peak >= 2 * worth_of_names) ||
           find_undersampling(*candidate.spec, signals, bus.unwired, period_) ||
           find_wiring_fault(*candidate.spec, AsWired(*candidate.spec, signals, bus.unwired), signals, bus);
  }

  /// A module that the user named is replayed on the names, however little sense that makes. So is one that
  /// the labels name, if the signals bear them out.
  DetectedBus fall_back() const {
    const auto on_names = [&](const Candidate& candidate, std::string remark) {
      DetectedBus detected = bus_on(candidate, candidate.constraints(channels_, false));
      detected.backpack = candidate.spec->defaults.build.backpack;
      detected.remarks.push_back(std::move(remark));
      return detected;
    };
    const auto named = std::ranges::max_element(
        candidates_, {}, [](const Candidate& each) { return each.wiring ? 1 + each.sure_taps.size() : 0; });
    if (is_named_ && named->wiring)
      return on_names(*named, "the traffic is too little, or makes too little sense, to confirm the wiring");
    if (best_labelled_.has_labelled_parallel_bus() && bears_out_labels(best_labelled_))
      return on_names(best_labelled_, "only the labels say which family this is");
    std::string seen = fmt::format("{} of its {} channels move",
                                   std::popcount((signals_.moving() & channels_.lines()).bits()),
                                   std::popcount(channels_.lines().bits()));
    std::string unprobed = unprobed_by_labels(channels_.signals());
    if (unprobed.empty()) unprobed = unprobed_by_traffic(signals_, channels_.lines());
    if (!unprobed.empty()) seen += "; " + unprobed;
    if (!i2c_seen_.empty()) seen += "; it has " + i2c_seen_;
    if (!hypotheses_.empty() && hypotheses_[0].bits > 0)
      seen += fmt::format("; the nearest fit, too weak to trust, is {}", hypotheses_[0].words);
    if (is_named_)
      refuse("{}. The traffic does not show the pins either: {}", candidates_.front().lack, seen);
    refuse(
        "cannot tell which display this is for: {}. Capture its start-up, with every line, or say what it is "
        "with --module ID ('lcdsim modules' lists them) and --pin",
        seen);
  }

  const Channels& channels_;
  PulseIndex signals_;
  SamplePeriod period_;
  std::span<const Candidate> candidates_;
  const Candidate& best_labelled_;
  bool is_named_;
  std::vector<Hypothesis> hypotheses_;
  std::string i2c_seen_;
};

}  // namespace

DetectedBus detect_bus(const Channels& channels, std::span<const PinChange> changes, SamplePeriod period,
                       std::span<const Candidate> candidates, bool is_named) {
  return Detector(channels, changes, period, candidates, is_named).decide();
}

}  // namespace lcdsim
