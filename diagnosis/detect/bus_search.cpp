#include "diagnosis/detect/bus_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "diagnosis/detect/data_order.hpp"

namespace lcdsim {
namespace {

// Costs, in bits.
constexpr double give_up_on_guess = 18;
constexpr double filter_cost = 5;
constexpr double wrong_polarity_cost = 8;
constexpr double split_bus_cost = 4;
constexpr double exchanged_nibbles_cost = 6;
constexpr double foreign_cost = 2;
constexpr double rw_for_rs_cost = 20;
constexpr double enclosing_cost = 100;
/// Most of the 40,320 orders of eight lines are ruled out before they count as tries.
constexpr double any_order_of_eight_cost = 8;

constexpr std::size_t least_pulses = 6;

/// The write strobe's line, if it is known.
PinSet known_strobe(ChipFamily family, const Constraints& constraints, bool active_high) {
  if (family == ChipFamily::t6963c) return constraints[Pin::wr];
  if (family == ChipFamily::st7565) return constraints[active_high ? Pin::rd : Pin::wr];
  if (family == ChipFamily::sed1520 && !active_high) return constraints[Pin::rw];
  return constraints[Pin::e1].empty() ? constraints[Pin::e2] : constraints[Pin::e1];
}

PinSet known_filter(ChipFamily family, const Constraints& constraints, const Reading& reading) {
  if (family == ChipFamily::t6963c) return constraints[Pin::cs1];
  if (family == ChipFamily::st7565)
    return constraints[Pin::cs1] | (reading.active_high && !reading.serial ? constraints[Pin::wr] : PinSet{});
  return constraints[Pin::rw] - reading.strobe;
}

/// Whether `data` agrees with the known data lines, and takes no other pin's line.
bool fits(const DataLines& data, const Constraints& constraints) {
  for (int bit = 0; bit < 8; ++bit) {
    const PinSet known = constraints[data_pin(bit)];
    if (known.empty() ? constraints.taken().any(data[bit]) : known != data[bit] && !data[bit].empty())
      return false;
  }
  return true;
}

}  // namespace

PinSet Constraints::taken() const {
  PinSet all;
  for (const PinSet line : lines) all |= line;
  return all;
}

std::vector<PinSet> BusSearch::strobes(PinSet among, bool active_high) const {
  std::vector<PinSet> found;
  for (const PinSet line : lines_of(among & signals_.moving())) {
    const PulseTrain& train = signals_.pulses(line, active_high);
    if (train.pulses.size() >= least_pulses && train.share_near_median(0.5, 2) >= 0.4) found.push_back(line);
  }
  // A search of all orders can afford only the busiest.
  constexpr std::size_t most_for_any_order = 4;
  if (order_ == Order::any && found.size() > most_for_any_order) {
    std::ranges::stable_sort(found, std::greater{},
                             [&](PinSet line) { return signals_.pulses(line, active_high).pulses.size(); });
    found.resize(most_for_any_order);
  }
  return found;
}

bool BusSearch::encloses_strobe(PinSet line, bool active_high) const {
  // A strobe's pulses are alike, and a busy line's that has nothing to do with the bus are not.
  const auto is_even = [&](PinSet other, bool high) {
    return signals_.pulses(other, high).share_near_median(2.0 / 3, 4.0 / 3) >= 0.75;
  };
  const PulseTrain& train = signals_.pulses(line, active_high);
  return std::ranges::any_of(lines_of(lines_ - line), [&](PinSet other) {
    // The pauses of a select of the other polarity look like pulses too.
    const bool is_in_pauses =
        train.idles_active && signals_.pulses(line, !active_high).share_holding(other) > 0.9;
    return (train.share_holding(other) > 0.25 || is_in_pauses) &&
           (is_even(other, true) || is_even(other, false));
  });
}

void BusSearch::try_prior(const OpcodePrior& prior, const Constraints& constraints, Buses buses) {
  const ChipFamily family = prior.like;
  const PinSet free = lines_ - constraints.taken();
  const double base_cost = prior.foreign ? foreign_cost : 0;
  const bool has_both_buses = family == ChipFamily::sed1520 || family == ChipFamily::st7565;
  for (const bool active_high : {true, false}) {
    Reading reading{.prior = &prior, .inverted = constraints.inverted_lines};
    const PinSet known = known_strobe(family, constraints, active_high);
    const double cost =
        base_cost +
        (has_both_buses || active_high != (family == ChipFamily::t6963c) ? 0 : wrong_polarity_cost);
    reading.active_high = active_high != constraints.inverted_lines.any(known);
    for (const PinSet strobe : known.empty() ? strobes(free, active_high) : std::vector{known}) {
      reading.strobe = strobe;
      const double own_cost =
          cost + (known.empty() && encloses_strobe(strobe, active_high) ? enclosing_cost : 0);
      if (buses != Buses::nibbles) try_parallel(reading, constraints, own_cost, 8);
      if (family == ChipFamily::hd44780) try_parallel(reading, constraints, own_cost, 4);
    }
    if (buses != Buses::all || family != ChipFamily::st7565 || !constraints[Pin::db5].empty()) continue;
    reading.serial = true;
    for (const PinSet clock :
         constraints[Pin::db6].empty() ? strobes(free, active_high) : std::vector{constraints[Pin::db6]}) {
      reading.strobe = clock;
      try_serial(reading, constraints, base_cost + (active_high ? wrong_polarity_cost : 0));
    }
  }
}

PinSet BusSearch::polling_lines(Reading bus) {
  if (!bus.active_high || bus.prior->like == ChipFamily::t6963c) return {};
  const auto [entry, is_new] = polling_lines_.try_emplace({bus.strobe.bits(), bus.rs.bits()});
  for (const PinSet line : lines_of(is_new ? lines_ - bus.strobe - bus.rs : PinSet{})) {
    bus.filter = line;
    if (polled_shares(bus, signals_).polls_each()) entry->second |= line;
  }
  return entry->second;
}

PinSet BusSearch::filter_of(const Reading& bus, const Constraints& constraints) {
  if (const PinSet known = known_filter(bus.prior->like, constraints, bus); !known.empty()) return known;
  if (!bus.has_eight_lines()) return {};
  // A data line may follow the polls too.
  const PinSet lines = polling_lines(bus) - constraints.taken() - bus.data_lines();
  return std::has_single_bit(lines.bits()) ? lines : PinSet{};
}

bool BusSearch::has_rw_for_rs(const Reading& bus, PinSet free) {
  Reading other = bus;
  return bus.has_eight_lines() && std::ranges::any_of(lines_of(free), [&](PinSet line) {
           other.rs = line;
           return polling_lines(other).any(bus.rs);
         });
}

void BusSearch::try_parallel(Reading reading, const Constraints& constraints, double cost,
                             std::size_t width) {
  const PulseTrain& train = signals_.pulses(reading.strobe, reading.active_high);
  const PinSet free = lines_ - constraints.taken() - reading.strobe;
  for (const PinSet rs :
       lines_of(constraints[Pin::rs].empty() ? free & train.varying : constraints[Pin::rs])) {
    reading.rs = rs;
    if (order_ == Order::any) {
      try_orders(reading, constraints, cost, width);
      continue;
    }
    const auto try_data = [&](double extra) {
      // Nearly all the lines of a real bus move.
      const auto moving =
          static_cast<std::size_t>(std::popcount((reading.data_lines() & train.varying).bits()));
      if (moving * 4 < width * 3 || !fits(reading.data, constraints)) return;
      try_filters(reading, filter_of(reading, constraints), free - rs - reading.data_lines(), cost + extra);
    };
    reading.data = {};
    std::copy_n(constraints.lines.begin() + (8 - width), width, reading.data.end() - width);
    if (std::none_of(reading.data.end() - width, reading.data.end(), std::mem_fn(&PinSet::empty))) {
      try_data(0);
      continue;
    }
    const std::vector<PinSet> row = lines_of(lines_ - reading.strobe - rs);
    for (std::size_t first = 0; first + width <= row.size(); ++first) {
      const bool is_split = row[first + width - 1].bits() != row[first].bits() << (width - 1);
      std::copy_n(row.begin() + first, width, reading.data.end() - width);
      try_data(is_split ? split_bus_cost : 0);
      if (width == 8) {
        // A small microcontroller has its bus on halves of two ports, in either order.
        std::rotate(reading.data.begin(), reading.data.begin() + 4, reading.data.end());
        try_data(exchanged_nibbles_cost);
        std::rotate(reading.data.begin(), reading.data.begin() + 4, reading.data.end());
      }
      std::reverse(reading.data.end() - width, reading.data.end());
      try_data(is_split ? split_bus_cost : 0);
    }
  }
}

void BusSearch::try_orders(Reading reading, const Constraints& constraints, double cost, std::size_t width) {
  constexpr std::size_t most_lines_for_nibbles = 7;
  constexpr std::size_t most_lines = 14;
  constexpr double least_promise = 10;
  const PulseTrain& train = signals_.pulses(reading.strobe, reading.active_high);
  const PinSet free = lines_ - constraints.taken() - reading.strobe - reading.rs;
  const std::vector<PinSet> lines = lines_of(free & train.varying);
  if (lines.size() < width || lines.size() > most_lines || train.idles_active) return;
  const auto try_data = [&](const DataLines& data, double extra) {
    reading.data = data;
    try_filters(reading, filter_of(reading, constraints), free - reading.data_lines(), cost + extra);
  };
  if (width == 8) {
    if (likely_orders(reading, train, free & train.varying, 8, 8).front().bits < least_promise) return;
    for (const DataOrder& order : likely_orders(reading, train, free & train.varying, 8, 96))
      try_data(order.data, any_order_of_eight_cost);
    return;
  }
  for (unsigned chosen = 0; chosen < 1U << lines.size() && lines.size() <= most_lines_for_nibbles; ++chosen) {
    if (std::popcount(chosen) != 4) continue;
    DataLines data{};
    for (std::size_t index = 0, bit = 4; index < lines.size(); ++index) {
      if ((chosen >> index & 1) != 0) data[bit++] = lines[index];
    }
    do {
      try_data(data, 0);
    } while (std::ranges::next_permutation(std::span(data).last(4), {}, &PinSet::bits).found);
  }
}

void BusSearch::try_serial(Reading reading, const Constraints& constraints, double cost) {
  const PinSet free = lines_ - constraints.taken() - reading.strobe;
  const PinSet varying = free & signals_.pulses(reading.strobe, reading.active_high).varying;
  reading.data = {};
  for (const PinSet data : lines_of(constraints[Pin::db7].empty() ? varying : constraints[Pin::db7])) {
    reading.data[7] = data;
    for (const PinSet rs : lines_of(constraints[Pin::rs].empty() ? varying - data : constraints[Pin::rs])) {
      reading.rs = rs;
      try_filters(reading, constraints[Pin::cs1], free - data - rs, cost);
    }
  }
}

// A serial select frames the bytes, so it matters even if it is low at every clock.
void BusSearch::try_filters(Reading reading, PinSet known, PinSet free, double cost) {
  const PulseTrain& train = signals_.pulses(reading.strobe, reading.active_high);
  // R/W is low as every strobe ends, if the host leaves E high after a status read.
  const Pulse& middle = train.pulses.empty() ? Pulse{} : train.pulses[train.pulses.size() / 2];
  const PinSet falling =
      reading.active_high ? middle.moved_inside - middle.pulsed_inside - middle.high : PinSet{};
  if (has_rw_for_rs(reading, free & train.varying)) cost += rw_for_rs_cost;
  const PinSet candidates = free & (reading.serial ? signals_.moving() : train.varying | falling);
  std::vector<PinSet> filters = known.empty() ? lines_of(candidates) : std::vector<PinSet>{};
  filters.insert(filters.begin(), known);
  for (const PinSet filter : filters) {
    reading.filter = filter;
    const Score score = score_of(reading, signals_, give_up_on_guess);
    ++tries_;
    if (score.bits() > 0 && score.has_real_commands())
      guesses_.push_back({reading, score, score.bits() - cost - (filter == known ? 0 : filter_cost)});
  }
}

std::vector<Guess> BusSearch::guesses() const {
  std::vector<Guess> sorted = guesses_;
  std::ranges::stable_sort(sorted, std::greater{}, &Guess::bits);
  return sorted;
}

double BusSearch::search_penalty() const { return std::log2(static_cast<double>(tries_ + 1)); }

}  // namespace lcdsim
