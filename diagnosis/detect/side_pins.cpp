#include "diagnosis/detect/side_pins.hpp"

#include <algorithm>
#include <bit>

namespace lcdsim {
namespace {

class PinFinder {
 public:
  PinFinder(const Reading& bus, const PulseIndex& signals, PinSet lines, const Constraints& constraints)
      : bus_(bus),
        signals_(signals),
        plan_{constraints},
        free_((lines & signals.moving()) - constraints.taken() - bus.strobe - bus.rs - bus.filter -
              bus.data_lines()) {
    add_writes(bus);
  }

  PinPlan find() {
    for (int bit = 0; bit < 8; ++bit) give(data_pin(bit), bus_.data[bit]);
    give(Pin::rs, bus_.rs);
    const ChipFamily family = bus_.prior->like;
    if (family == ChipFamily::st7565 || family == ChipFamily::t6963c) {
      wire_gated_bus(family);
    } else if (family == ChipFamily::sed1520 && !bus_.active_high) {
      give(Pin::rw, bus_.strobe);
      tie(Pin::reset, false);
      wire_optional_selects();
    } else {
      give(Pin::rw, bus_.filter);
      family == ChipFamily::ks0108 ? wire_selects() : wire_strobes();
      if (family == ChipFamily::sed1520 && plan_.chips == 1) wire_optional_selects();
    }
    if (family != ChipFamily::hd44780) give(Pin::reset, find_reset());
    return plan_;
  }

 private:
  /// Without the strobes that setting up the pins may make.
  void add_writes(const Reading& reading) {
    const std::vector<Pulse>& pulses = signals_.pulses(reading.strobe, reading.active_high).pulses;
    const Duration usual = signals_.pulses(reading.strobe, reading.active_high).median_width();
    for (const Pulse& pulse : pulses) {
      const bool is_stray = &pulse - pulses.data() < 2 && pulse.end - pulse.start > usual * 4;
      if (reading.passes(pulse) && !is_stray) writes_.push_back(pulse);
    }
    std::ranges::sort(writes_, {}, &Pulse::end);
  }

  bool is_open(Pin pin) const {
    return plan_.constraints[pin].empty() && !plan_.constraints.ties.pins.any(pin);
  }

  void give(Pin pin, PinSet line) {
    if (!is_open(pin) || plan_.constraints.taken().any(line)) return;
    plan_.constraints[pin] = line;
    free_ = free_ - line;
  }

  void tie(Pin pin, bool high) {
    if (is_open(pin)) plan_.constraints.ties.add(pin, high);
  }

  /// The free lines that are at this level all through every write.
  PinSet steady_at(bool high) const {
    PinSet lines = free_;
    for (const Pulse& write : writes_)
      lines =
          (high ? lines & write.high : lines - write.high) - (bus_.serial ? PinSet{} : write.moved_inside);
    return lines;
  }

  /// The line with the most pulses, if it has at least `least` and `is_fit` takes them.
  template <class IsFit>
  PinSet busiest(PinSet lines, bool active_high, std::size_t least, IsFit is_fit) const {
    PinSet best;
    for (const PinSet line : lines_of(lines)) {
      const PulseTrain& train = signals_.pulses(line, active_high);
      if (train.pulses.size() < least || !is_fit(train)) continue;
      best = line;
      least = train.pulses.size() + 1;
    }
    return best;
  }

  /// Whether a line's low pulses hold whole bytes, and closely, as those of a lamp or a button would not.
  bool frames_bytes(PinSet line) const {
    constexpr Duration longest_margin = 500us;
    int frames = 0;
    int others = 0;
    for (const Pulse& low : signals_.pulses(line, false).pulses) {
      const auto first = std::ranges::lower_bound(writes_, low.start, {}, &Pulse::end);
      const auto end = std::ranges::upper_bound(writes_, low.end, {}, &Pulse::end);
      if (first == end || end == writes_.end()) continue;
      const Duration margin = std::max(first->end - low.start, low.end - end[-1].end);
      ++((end - first) % 8 == 0 && margin <= longest_margin ? frames : others);
    }
    return frames >= 3 && frames >= 3 * others;
  }

  /// The free lines that, taken for the select, leave the bytes as they are, or leave out only whole bytes
  /// that add little to the score, as another device's on the same bus.
  PinSet serial_selects() const {
    const Score all = score_of(bus_, signals_);
    PinSet selects;
    Reading selected = bus_;
    for (const PinSet line : lines_of(free_)) {
      selected.filter = line;
      const Score score = score_of(selected, signals_);
      if (score.fingerprint == all.fingerprint || (frames_bytes(line) && score.bits() >= 0.9 * all.bits()))
        selects |= line;
    }
    return selects;
  }

  void wire_gated_bus(ChipFamily family) {
    const bool is_6800 = family == ChipFamily::st7565 && bus_.active_high && !bus_.serial;
    give(bus_.serial ? Pin::db6 : is_6800 ? Pin::rd : Pin::wr, bus_.strobe);
    give(is_6800 ? Pin::wr : Pin::cs1, bus_.filter);
    if (is_6800) {
      tie(Pin::c86, true);
      tie(Pin::wr, false);
    }
    const PulseTrain* reads = nullptr;
    if (!bus_.serial && !is_6800) {
      const Duration write_width = signals_.pulses(bus_.strobe, false).median_width();
      give(Pin::rd, busiest(steady_at(true), false, 3, [&](const PulseTrain& train) {
             return train.median_width() < std::max<Duration>(write_width * 20, 20us);
           }));
      reads = &signals_.pulses(plan_.constraints[Pin::rd], false);
    }
    // A select is low for the reads too.
    PinSet selects = bus_.serial ? serial_selects() : steady_at(false);
    for (const Pulse& read : reads != nullptr ? std::span(reads->pulses) : std::span<const Pulse>{})
      selects = selects - read.high;
    give(Pin::cs1, busiest(selects, true, 1, [](const PulseTrain& /*train*/) { return true; }));
  }

  /// How often the register select moves inside a line's pulses, which no host lets it do in a strobe.
  std::ptrdiff_t unsteady_pulses(PinSet line) const {
    return std::ranges::count_if(signals_.pulses(line, bus_.active_high).pulses,
                                 [&](const Pulse& pulse) { return pulse.moved_inside.any(bus_.rs); });
  }

  void wire_strobes() {
    constexpr double least_bits = 8;
    Reading other = bus_;
    PinSet second;
    double best = least_bits;
    for (const PinSet line : lines_of(free_ | (plan_.constraints[Pin::e2] - bus_.strobe))) {
      other.strobe = line;
      const Score score = score_of(other, signals_);
      const Duration width = signals_.pulses(line, bus_.active_high).median_width();
      const Duration own = signals_.pulses(bus_.strobe, bus_.active_high).median_width();
      // After a start-up of its own, the other chip may show any text.
      const double bits = score.starts_up && score.peak >= 2 * least_bits ? score.peak
                          : score.is_clean()                              ? score.bits()
                                                                          : 0;
      // Glitches on the register select make a few in any strobe.
      if (bits <= best || width > own * 4 || own > width * 4 || rests_active(line) ||
          unsteady_pulses(line) > 2 + 4 * unsteady_pulses(bus_.strobe))
        continue;
      best = bits;
      second = line;
    }
    const bool comes_first = !second.empty() && second.bits() < bus_.strobe.bits();
    for (const Pin pin : {Pin::e1, Pin::e2}) {
      give(pin, comes_first ? second : bus_.strobe);
      give(pin, comes_first ? bus_.strobe : second);
    }
    plan_.chips = plan_.constraints[Pin::e2].empty() ? 1 : 2;
    other.strobe = second;
    if (!second.empty()) add_writes(other);
  }

  /// As an active-low select does while the other chip is written, even if it pulses for each of its own
  /// bytes.
  bool rests_active(PinSet line) const {
    const Duration own = signals_.pulses(bus_.strobe, bus_.active_high).median_width();
    std::ptrdiff_t covered = std::ranges::count_if(
        writes_, [&](const Pulse& write) { return write.high.any(line) == bus_.active_high; });
    for (const Pulse& pulse : signals_.pulses(line, bus_.active_high).pulses) {
      if (pulse.end - pulse.start <= own * 8)
        covered -= std::ranges::upper_bound(writes_, pulse.end, {}, &Pulse::end) -
                   std::ranges::lower_bound(writes_, pulse.start, {}, &Pulse::end);
    }
    return covered * 4 > std::ssize(writes_);
  }

  /// A select moves only before a command, or where a run of data has crossed into the next chip.
  PinSet select_candidates() const {
    PinSet candidates = free_ & signals_.pulses(bus_.strobe, bus_.active_high).varying;
    for (const PinSet line : lines_of(candidates)) {
      int moves = 0;
      int inside_data = 0;
      for (std::size_t i = 1; i < writes_.size(); ++i) {
        if (writes_[i].high.any(line) == writes_[i - 1].high.any(line) && !writes_[i].moved_inside.any(line))
          continue;
        ++moves;
        if (bus_.is_data(writes_[i]) && bus_.is_data(writes_[i - 1])) ++inside_data;
      }
      if (moves == 0 || inside_data * 3 > moves * 2) candidates = candidates - line;
    }
    return candidates;
  }

  /// How many writes of data have each number of `lines` high.
  std::array<int, 4> highs_in_data(PinSet lines) const {
    std::array<int, 4> counts{};
    for (const Pulse& write : writes_)
      counts.at(std::popcount((write.high & lines).bits())) += bus_.is_data(write) ? 1 : 0;
    return counts;
  }

  struct Polarity {
    bool high = true;
    bool is_assumed = false;
  };

  /// The level at which exactly one of `lines` is for nearly all data that is not sent to every chip.
  std::optional<Polarity> one_hot_level(PinSet lines) const {
    const int count = std::popcount(lines.bits());
    const std::array<int, 4> data = highs_in_data(lines);
    if (count == 3)
      return data[1] > 20 * data[2]   ? std::optional(Polarity{true})
             : data[2] > 20 * data[1] ? std::optional(Polarity{false})
                                      : std::nullopt;
    if (data[1] == 0 || (data[0] > 0 && data[2] > 0)) return std::nullopt;
    // A strobe with both high is for both chips, and a pause with both high is for neither.
    int for_high = 0;
    for (const Pulse& write : writes_)
      for_high += write.high.all(lines) ? 1000 : !write.high.any(lines) ? -1000 : 0;
    Duration low_for_longer{};
    const std::span<const PinChange> changes = signals_.changes();
    for (std::size_t i = 1; i < changes.size(); ++i) {
      const Pins pins = changes[i - 1].pins;
      if (changes[i].time > writes_.front().end)
        low_for_longer += (changes[i].time - changes[i - 1].time) * (pins.low().all(lines)    ? 1
                                                                     : pins.high().all(lines) ? -1
                                                                                              : 0);
    }
    if (for_high != 0) return Polarity{for_high > 0};
    if (low_for_longer != Duration{}) return Polarity{low_for_longer > Duration{}};
    // With no sign of either, a KS0108 module's are usually active high, and an SED1520's own are active low.
    return Polarity{bus_.prior->like == ChipFamily::ks0108, true};
  }

  struct Selects {
    PinSet candidates;
    /// The most of those of which one is active at a time.
    PinSet lines;
    Polarity polarity;
  };

  Selects find_selects() const {
    const PinSet named =
        plan_.constraints[Pin::cs1] | plan_.constraints[Pin::cs2] | plan_.constraints[Pin::chip3];
    Selects best{select_candidates() | named};
    const std::uint32_t candidates = best.candidates.bits();
    for (std::uint32_t bits = candidates; bits != 0 && std::popcount(candidates) <= 10;
         bits = (bits - 1) & candidates) {
      const int count = std::popcount(bits);
      const PinSet lines = PinSet::from_bits(bits);
      if (count < 2 || count > 3 || count < std::popcount(best.lines.bits()) || !lines.all(named)) continue;
      if (const auto level = one_hot_level(lines); level && each_is_used(lines, level->high))
        best = {best.candidates, lines, *level};
    }
    return best;
  }

  void take_polarity(Polarity polarity) {
    plan_.selects = polarity.high ? "active-high" : "active-low";
    plan_.polarity_is_assumed = polarity.is_assumed;
  }

  void give_selects(PinSet lines) {
    for (const PinSet line : lines_of(lines)) {
      for (const Pin pin : {Pin::cs1, Pin::cs2, Pin::chip3}) give(pin, line);
    }
  }

  /// For a family whose modules usually have a strobe to each chip.
  void wire_optional_selects() {
    const Selects selects = find_selects();
    const bool is_single =
        std::has_single_bit(selects.candidates.bits()) && switches_on_at_both_levels(selects.candidates);
    if (!is_single && std::popcount(selects.lines.bits()) != 2) return;
    plan_.chips = 2;
    if (is_single) {
      plan_.selects = "single";
    } else {
      take_polarity(selects.polarity);
    }
    give_selects(is_single ? selects.candidates : selects.lines);
  }

  bool switches_on_at_both_levels(PinSet line) const {
    std::array<bool, 2> seen{};
    for (const Pulse& write : writes_) {
      if (!bus_.is_data(write) && bus_.prior->commands[bus_.byte_at(write)].role == Role::display_on)
        seen[write.high.any(line) ? 1 : 0] = true;
    }
    return seen[0] && seen[1];
  }

  void wire_selects() {
    give(Pin::e1, bus_.strobe);
    auto [candidates, best, polarity] = find_selects();
    plan_.chips = std::max(2, std::popcount(best.bits()));
    take_polarity(polarity);
    if (best.empty() && std::popcount(candidates.bits()) == 1) {
      best = candidates;
      plan_.selects = "single";
    } else if (is_code_of_three(best.empty() ? candidates : best)) {
      best = best.empty() ? candidates : best;
      plan_.chips = 3;
      plan_.selects = "coded";
    }
    give_selects(best);
  }

  bool each_is_used(PinSet lines, bool high) const {
    PinSet used;
    for (const Pulse& write : writes_) {
      const PinSet active = high ? write.high & lines : lines - write.high;
      if (std::has_single_bit(active.bits())) used |= active;
    }
    return used == lines;
  }

  /// Both low is as busy as either high, and does more than clear the display.
  bool is_code_of_three(PinSet lines) const {
    if (std::popcount(lines.bits()) != 2) return false;
    const std::array<int, 4> data = highs_in_data(lines);
    const bool draws = std::ranges::any_of(writes_, [&](const Pulse& write) {
      return bus_.is_data(write) && !write.high.any(lines) && bus_.byte_at(write) != 0;
    });
    return draws && data[2] == 0 && data[0] * 4 > data[1] && data[1] > data[0];
  }

  /// It has a few long low pulses, each well before a command.
  PinSet find_reset() const {
    const Duration least = bus_.prior->like == ChipFamily::sed1520 ? 1ms : 10us;
    // An idle RD rises once too, with the strobe, as the host sets up its pins.
    const std::vector<Pulse>& strobes = signals_.pulses(bus_.strobe, bus_.active_high).pulses;
    const auto fits = [&](const PulseTrain& train) {
      const bool may_be_idle_rd = !bus_.serial && !bus_.active_high &&
                                  std::chrono::abs(train.pulses.back().end - strobes.front().end) <= 1us;
      return !may_be_idle_rd && train.pulses.size() <= 4 &&
             train.pulses.back().end - train.pulses.back().start >= 5us &&
             std::ranges::all_of(train.pulses, [&](const Pulse& pulse) {
               const auto next = std::ranges::lower_bound(writes_, pulse.end, {}, &Pulse::end);
               return next != writes_.end() && next->end - pulse.end >= least &&
                      (!bus_.is_data(*next) || bus_.prior->like == ChipFamily::t6963c);
             });
    };
    return busiest(steady_at(true), false, 1, fits);
  }

  const Reading& bus_;
  const PulseIndex& signals_;
  PinPlan plan_;
  PinSet free_;
  std::vector<Pulse> writes_;
};

}  // namespace

PinPlan complete_pins(const Reading& bus, const PulseIndex& signals, PinSet lines,
                      const Constraints& constraints) {
  return PinFinder(bus, signals, lines, constraints).find();
}

}  // namespace lcdsim
