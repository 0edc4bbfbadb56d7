#include "diagnosis/detect/backpack_search.hpp"

#include <fmt/format.h>

#include <bit>

#include "panels/backpack/pin_maps.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// The search penalty for trying the named maps, and the cost of a map that no known board has.
constexpr double named_cost = 3;
constexpr double unnamed_cost = 6;
constexpr std::size_t least_bytes = 8;
/// Other buses can look like one or two writes that nobody answers.
constexpr int fewest_refusals = 3;

void keep_better(std::optional<BackpackGuess>& best, const std::optional<BackpackGuess>& other) {
  if (other && (!best || other->bits > best->bits)) best = other;
}

std::optional<BackpackGuess> judge_map(const PulseIndex& port, const BackpackWiring& wiring) {
  const Score score = score_of(reading_through(wiring), port);
  if (score.bits() <= 0 || !(score.has_real_commands() || score.starts_up)) return std::nullopt;
  return BackpackGuess{.wiring = wiring, .score = score, .bits = score.bits() - named_cost};
}

/// The lamp cannot be told from an unused bit, so it is left lit.
BackpackWiring map_of(const Reading& reading, Expander expander) {
  BackpackWiring wiring{expander};
  const auto put = [&](PinSet line, Pin pin) {
    if (!line.empty()) wiring.lines.at(std::countr_zero(line.bits())) = pin;
  };
  for (int bit = 4; bit < 8; ++bit) put(reading.data[bit], data_pin(bit));
  put(reading.strobe, Pin::e1);
  put(reading.rs, Pin::rs);
  put(reading.filter, Pin::rw);
  return wiring;
}

std::vector<PinSet> choices(const Constraints& constraints, Pin pin, PinSet free) {
  return lines_of(constraints[pin].empty() ? free : constraints[pin]);
}

std::optional<BackpackGuess> unanswered(const I2cTraffic& traffic, const Build& build) {
  const BackpackWiring wiring = build.backpack.value_or(named_backpacks().front().wiring);
  const auto most =
      std::ranges::max_element(traffic.refusals, {}, [](const auto& entry) { return entry.second; });
  if (!traffic.writes.empty() || most == traffic.refusals.end() ||
      !wiring.kind().can_have_address(most->first) || most->second < fewest_refusals ||
      most->second * 2 <= traffic.transfers)
    return std::nullopt;
  return BackpackGuess{.wiring = wiring};
}

std::string describe(const I2cTraffic& traffic) {
  std::vector<std::string> addresses;
  for (const auto& [address, bytes] : traffic.writes)
    addresses.push_back(fmt::format("0x{:02X}{}", address,
                                    address == 0x3C || address == 0x3D ? " (an OLED's usual address)" : ""));
  return addresses.empty() ? "an I2C bus with no acknowledged writes"
                           : "an I2C bus with writes to " + join_list(addresses, "and");
}

}  // namespace

std::optional<BackpackGuess> guess_map(std::span<const PinChange> port, Expander expander) {
  if (port.size() < least_bytes) return std::nullopt;
  const PulseIndex signals(port);
  std::optional<BackpackGuess> best;
  for (const NamedBackpack& named : named_backpacks()) {
    if (named.wiring.expander == expander) keep_better(best, judge_map(signals, named.wiring));
  }
  if (kind_of(expander).is_on_chip || (best && best->bits > 20 && best->score.is_clean())) return best;
  BusSearch search(signals, port_lines(expander));
  search.try_prior(prior_of(ChipFamily::hd44780), {}, BusSearch::Buses::nibbles);
  for (const Guess& guess : search.guesses()) {
    if (guess.reading.active_high)
      keep_better(best, BackpackGuess{.wiring = map_of(guess.reading, expander),
                                      .score = guess.score,
                                      .bits = guess.bits - search.search_penalty() - unnamed_cost});
  }
  return best;
}

std::optional<BackpackGuess> guess_i2c_backpack(const I2cTraffic& traffic,
                                                const std::optional<BackpackWiring>& only,
                                                std::optional<std::uint8_t> address) {
  std::optional<BackpackGuess> best;
  for (const auto& [written, bytes] : traffic.writes) {
    for (const ExpanderKind& kind : expander_kinds) {
      const Expander expander = kind.id;
      if (!kind.is_i2c() || (address ? written != *address : !kind.can_have_address(written))) continue;
      if (only && only->expander != expander) continue;
      const std::vector<PinChange> port = port_changes(bytes, expander);
      std::optional<BackpackGuess> guess =
          only ? judge_map(PulseIndex(port), *only) : guess_map(port, expander);
      if (guess) guess->address = written;
      keep_better(best, guess);
    }
  }
  return best;
}

std::optional<BackpackGuess> search_backpack(const PulseIndex& signals, PinSet lines,
                                             const Constraints& constraints, const Build& build,
                                             std::string& seen) {
  const PinSet free = (lines & signals.moving()) - constraints.taken();
  const bool may_shift = !build.backpack || !build.backpack->kind().is_i2c();
  const bool may_be_i2c = !build.backpack || !may_shift;
  std::optional<BackpackGuess> best;
  for (const PinSet scl : choices(constraints, Pin::scl, free)) {
    for (const PinSet sda : choices(constraints, Pin::sda, free - scl)) {
      const auto keep = [&](std::optional<BackpackGuess> guess, PinSet latch) {
        if (guess) std::tie(guess->scl, guess->sda, guess->latch) = std::tuple(scl, sda, latch);
        keep_better(best, guess);
      };
      // A clock has more pulses than its data, and eight for each latch.
      const std::size_t clocks = signals.pulses(scl, false).pulses.size();
      if (clocks < signals.pulses(sda, false).pulses.size()) continue;
      if (const I2cTraffic traffic = may_be_i2c ? read_i2c(signals.changes(), scl, sda) : I2cTraffic{};
          traffic.is_plausible()) {
        // With the map given, a wrong one is for the wiring check to find.
        const auto guess = guess_i2c_backpack(traffic, std::nullopt, build.address);
        keep(guess ? guess : unanswered(traffic, build), {});
        if (traffic.false_starts == 0 && traffic.transfers > 1 &&
            !(traffic.writes.empty() && traffic.refusals.empty()))
          seen = describe(traffic);
      }
      for (const PinSet latch :
           may_shift ? choices(constraints, Pin::latch, free - scl - sda) : std::vector<PinSet>{}) {
        keep(guess_map(shifted_port_changes(signals, scl, sda, latch), Expander::hc595), latch);
      }
    }
  }
  return best;
}

}  // namespace lcdsim
