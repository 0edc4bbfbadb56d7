#include "diagnosis/identify/backpack_search.hpp"

#include <fmt/format.h>

#include <bit>

#include "panels/backpack/pin_maps.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// What luck gives among the named maps, and what a map that no known board has costs.
constexpr double named_cost = 3;
constexpr double unnamed_cost = 6;
constexpr std::size_t least_bytes = 8;

void keep_better(std::optional<BackpackGuess>& best, const std::optional<BackpackGuess>& other) {
  if (other && (!best || other->score > best->score)) best = other;
}

std::optional<BackpackGuess> judge_map(const Opening& port, const BackpackWiring& wiring) {
  const Sense sense = sense_of(reading_through(wiring), port);
  if (sense.bits() <= 0) return std::nullopt;
  return BackpackGuess{.wiring = wiring, .sense = sense, .score = sense.bits() - named_cost};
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

std::vector<PinSet> choices(const Clues& clues, Pin pin, PinSet free) {
  return lines_of(clues[pin].empty() ? free : clues[pin]);
}

std::optional<BackpackGuess> unanswered(const I2cTraffic& traffic, const Build& build) {
  const BackpackWiring wiring = build.backpack.value_or(named_backpacks().front().wiring);
  const auto most =
      std::ranges::max_element(traffic.refusals, {}, [](const auto& entry) { return entry.second; });
  if (!traffic.writes.empty() || most == traffic.refusals.end() || !wiring.can_have_address(most->first) ||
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
  const Opening opening(port);
  std::optional<BackpackGuess> best;
  for (const NamedBackpack& named : named_backpacks()) {
    if (named.wiring.expander == expander) keep_better(best, judge_map(opening, named.wiring));
  }
  if (best && best->score > 20 && best->sense.is_clean()) return best;
  BusSearch search(opening, data_pins);
  search.try_dialect(dialect_of(ChipFamily::hd44780), {}, BusSearch::Buses::nibbles);
  for (const Guess& guess : search.guesses()) {
    if (guess.reading.active_high)
      keep_better(best, BackpackGuess{.wiring = map_of(guess.reading, expander),
                                      .sense = guess.sense,
                                      .score = guess.score - search.luck() - unnamed_cost});
  }
  return best;
}

std::optional<BackpackGuess> guess_i2c_backpack(const I2cTraffic& traffic,
                                                const std::optional<BackpackWiring>& only,
                                                std::optional<std::uint8_t> address) {
  std::optional<BackpackGuess> best;
  for (const auto& [written, bytes] : traffic.writes) {
    for (const Expander expander : {Expander::pcf8574, Expander::mcp23008}) {
      if (address ? written != *address : !BackpackWiring{expander}.can_have_address(written)) continue;
      if (only && only->expander != expander) continue;
      const std::vector<PinChange> port = port_changes(bytes, expander);
      std::optional<BackpackGuess> guess = only ? judge_map(Opening(port), *only) : guess_map(port, expander);
      if (guess) guess->address = written;
      keep_better(best, guess);
    }
  }
  return best;
}

std::optional<BackpackGuess> search_backpack(const Opening& opening, PinSet lines, const Clues& clues,
                                             const Build& build, std::string& seen) {
  const PinSet free = (lines & opening.moving()) - clues.taken();
  const bool may_shift = !build.backpack || build.backpack->expander == Expander::hc595;
  const bool may_be_i2c = !build.backpack || !may_shift;
  std::optional<BackpackGuess> best;
  for (const PinSet scl : choices(clues, Pin::scl, free)) {
    for (const PinSet sda : choices(clues, Pin::sda, free - scl)) {
      const auto keep = [&](std::optional<BackpackGuess> guess, PinSet latch) {
        if (guess) std::tie(guess->scl, guess->sda, guess->latch) = std::tuple(scl, sda, latch);
        keep_better(best, guess);
      };
      // A clock has more pulses than its data, and eight for each latch.
      const std::size_t clocks = opening.pulses(scl, false).pulses.size();
      if (clocks < opening.pulses(sda, false).pulses.size()) continue;
      if (const I2cTraffic traffic = may_be_i2c ? read_i2c(opening.changes(), scl, sda) : I2cTraffic{};
          traffic.is_plausible()) {
        // With the map given, a wrong one is for the wiring check to find.
        const auto guess = guess_i2c_backpack(traffic, std::nullopt, build.address);
        keep(guess ? guess : unanswered(traffic, build), {});
        if (traffic.false_starts == 0 && traffic.transfers > 1) seen = describe(traffic);
      }
      for (const PinSet latch :
           may_shift ? choices(clues, Pin::latch, free - scl - sda) : std::vector<PinSet>{}) {
        keep(guess_map(shifted_port_changes(opening, scl, sda, latch), Expander::hc595), latch);
      }
    }
  }
  return best;
}

}  // namespace lcdsim
