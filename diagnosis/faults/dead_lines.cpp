#include <bit>
#include <bitset>

#include "diagnosis/faults/faults.hpp"

namespace lcdsim {
namespace {

// In bits.
constexpr double least_restored = 14;
constexpr double least_gain_of_restoring = 7;
constexpr double cost_of_odd_command = 3;

bool are_neighbours(PinSet pair) { return (pair.data() & pair.data() >> 1) != 0; }

class DeadLineCheck {
 public:
  DeadLineCheck(const AsWired& as_wired, const PulseIndex& signals, SamplePeriod period)
      : wired_(as_wired),
        signals_(signals),
        period_(period),
        bus_(*std::ranges::max_element(
            as_wired.readings, {},
            [&](const Reading& reading) {
              return signals.pulses(reading.strobe, reading.active_high).pulses.size();
            })),
        pulses_(signals.pulses(bus_.strobe, bus_.active_high).pulses),
        score_(score_of(as_wired.readings, signals)) {}

  std::optional<WiringFault> find() const {
    for (const auto check : {&DeadLineCheck::nine_bit_serial, &DeadLineCheck::all_data_stuck,
                             &DeadLineCheck::stuck_strobe, &DeadLineCheck::shorted_lines}) {
      if (auto fault = (this->*check)()) return fault;
    }
    const auto data = stuck_data_line();
    const auto select = stuck_register_select();
    return !data || (select && select->fixed_bits > data->fixed_bits) ? select : data;
  }

 private:
  WiringFault stuck_fault(PinSet line, const std::string& evidence, double bits,
                          Proof proof = Proof::symptom) const {
    return {
        .explanation = {fmt::format("{} is stuck {}: {}", wired_.name(line), wired_.level_of(line), evidence),
                        "Check that wire, and that the host's pin is an output."},
        .fixed_bits = bits,
        .stuck = line,
        .proof = proof};
  }

  bool is_text() const { return bus_.prior->takes_text(); }

  int distinct_data() const {
    std::bitset<256> seen;
    for (const Pulse& pulse : pulses_) {
      if (bus_.passes(pulse) && bus_.is_data(pulse)) seen.set(pulse.high.data());
    }
    return static_cast<int>(seen.count());
  }

  /// So many different bytes that no line is idle, and no two agree, by chance. Pictures have more patterns
  /// than text has: one of doubled dots has 16 bytes.
  bool has_varied_data() const {
    return bus_.has_four_lines() ? starts_up_and_uses_nibbles(8) : distinct_data() >= (is_text() ? 12 : 20);
  }
  /// With one of four lines lost, there are eight at most. Text alone may use no more, but a start-up moves
  /// every line.
  bool starts_up_and_uses_nibbles(int count) const { return score_.starts_up && distinct_data() >= count; }

  /// With each byte taken for the likeliest that it can have been.
  Score restored_score(PinSet lines) const {
    return wired_.score_with(signals_, [&](Reading& reading) { reading.unknown = lines; });
  }
  /// Whether an odd command becomes a usual one.
  bool explains_odd_command(PinSet lines) const {
    const Score restored = restored_score(lines);
    return restored.bits() >= least_restored && restored.is_clean() &&
           score_.against - restored.against >= cost_of_odd_command;
  }
  /// The restored score, if that makes sense of the traffic.
  std::optional<double> restored_bits(PinSet lines) const {
    const Score restored = restored_score(lines);
    const bool makes_sense = restored.bits() >= least_restored && restored.is_clean();
    return makes_sense && restored.bits() - score_.bits() >= least_gain_of_restoring
               ? std::optional(restored.bits())
               : std::nullopt;
  }

  std::optional<WiringFault> nine_bit_serial() const {
    if (!bus_.serial || signals_.moving().any(bus_.rs)) return std::nullopt;
    int transfers = 0;
    int of_nines = 0;
    int clocks = 0;
    for (const Pulse& pulse : pulses_) {
      if (pulse.moved_since.any(bus_.filter) && clocks > 0) {
        transfers += clocks > 1 && clocks % 72 != 0 ? 1 : 0;
        of_nines += clocks % 9 == 0 && clocks % 8 != 0 ? 1 : 0;
        clocks = 0;
      }
      if (bus_.passes(pulse)) ++clocks;
    }
    if (of_nines < 2 || of_nines * 4 < transfers * 3) return std::nullopt;
    return WiringFault{
        {fmt::format("The host sends nine clocks a byte and never moves {0}: it uses 3-wire SPI, "
                     "but this chip takes eight clocks and needs {0}.",
                     wired_.name(bus_.rs)),
         "Use the driver's 4-wire SPI."}};
  }

  std::optional<WiringFault> all_data_stuck() const {
    const PinSet lines = bus_.data_lines();
    if (bus_.serial || !wired_.is_stuck(lines) || pulses_.size() < 8 || !signals_.moving().any(bus_.rs))
      return std::nullopt;
    return WiringFault{
        .explanation = {fmt::format("No data line moves: {} to DB7 are stuck through {} strobes.",
                                    wired_.name(lines_of(lines).front()), pulses_.size()),
                        "Check that the firmware drives the pins that they are wired to, as outputs."},
        .stuck = lines,
        .proof = pulses_.size() >= 32 && score_.commands >= 8 ? Proof::signals : Proof::symptom};
  }

  /// The changes of the bus in stretches that have the register select moving, and no strobe.
  int unlatched_changes() const {
    constexpr int shortest_stretch = 8;
    const std::span<const PinChange> changes = signals_.changes();
    int total = 0;
    int stretch = 0;
    PinSet moved_in_stretch;
    for (std::size_t i = 1; i <= changes.size(); ++i) {
      const PinSet moved = i < changes.size() ? changes[i].pins.differences(changes[i - 1].pins) : all_pins;
      if (!moved.any(wired_.pinout.strobes - bus_.filter)) {
        stretch += moved.any(bus_.data_lines() | bus_.rs) ? 1 : 0;
        moved_in_stretch |= moved;
        continue;
      }
      if (stretch >= shortest_stretch && moved_in_stretch.any(bus_.rs)) total += stretch;
      stretch = 0;
      moved_in_stretch = {};
    }
    return total;
  }

  std::optional<WiringFault> stuck_strobe() const {
    const auto dead = std::ranges::find_if(wired_.readings,
                                           [&](const Reading& each) { return wired_.is_stuck(each.strobe); });
    if (dead == wired_.readings.end() || unlatched_changes() < 16) return std::nullopt;
    const bool has_other = signals_.moving().any(bus_.strobe);
    return stuck_fault(dead->strobe,
                       has_other ? "the bus carries bytes for its chip, but nothing latches them."
                                 : "the data lines and the register select move, but nothing latches them.",
                       has_other ? score_.bits() : 0, Proof::signals);
  }

  std::optional<WiringFault> shorted_lines() const {
    constexpr int fewest_values = 4;
    // While a host clears its RAM, some lines move only for a command or two.
    const std::size_t fewest_pulses = is_text() ? 4 : 16;
    std::vector<PinSet> twins = twin_lines(signals_.changes(), period_);
    // Selects and strobes may be driven together on purpose.
    for (PinSet& group : twins)
      group = group & ((bus_.serial ? bus_.data_lines() : data_pins) | bus_.rs | bus_.strobe);
    std::erase_if(twins, [](PinSet group) { return std::popcount(group.bits()) < 2; });
    // Few different bytes leave some lines alike by chance, but it is neighbours that touch.
    if (twins.size() > 1) std::erase_if(twins, [](PinSet group) { return !are_neighbours(group); });
    if (twins.size() != 1 || std::popcount(twins[0].bits()) != 2) return std::nullopt;
    const PinSet pair = twins[0];
    const std::size_t pulses = signals_.pulses(lines_of(pair).front(), true).pulses.size();
    const std::optional<double> restored = restored_bits(pair & bus_.data_lines());
    // Digits, or letters of one case, have the same high bits.
    const bool may_agree = is_text() && bus_.has_eight_lines() && high_nibble_pins.all(pair);
    const bool is_sure = (pair.any(bus_.strobe) && pulses >= fewest_pulses) ||
                         (!bus_.serial && !may_agree && has_varied_data());
    const bool is_likely = ((restored || (are_neighbours(pair) && distinct_data() >= fewest_values)) &&
                            pulses >= fewest_pulses) ||
                           (!is_text() && !bus_.serial && are_neighbours(pair) && explains_odd_command(pair));
    if (!is_sure && !is_likely) return std::nullopt;
    return WiringFault{
        .explanation = {fmt::format("{} are shorted: both move, and they never differ in {} pulses.",
                                    wired_.name(pair), pulses),
                        "Look for a solder bridge or a stray strand between them."},
        .fixed_bits = restored.value_or(score_.bits()),
        .proof = is_sure ? Proof::signals : Proof::symptom,
        .shorted = pair};
  }

  std::optional<WiringFault> stuck_data_line() const {
    if (bus_.serial) {
      if (!wired_.is_stuck(bus_.data[7]) || pulses_.size() < 64 || !signals_.moving().any(bus_.rs) ||
          score_.starts_up || score_.commands < 8)
        return std::nullopt;
      return stuck_fault(bus_.data[7], fmt::format("it never moves in {} clocks.", pulses_.size()),
                         least_restored);
    }
    const PinSet stuck = bus_.data_lines() & wired_.still;
    const auto is_likely = [&](PinSet line) {
      if (bus_.has_four_lines()) return starts_up_and_uses_nibbles(6);
      return !is_text() && ((score_.commands >= 16 && !score_.is_spotless()) || explains_odd_command(line));
    };
    std::optional<WiringFault> found;
    for (const PinSet line : lines_of(stuck)) {
      const std::optional<double> restored = restored_bits(line);
      // Digits, or letters of one case, leave high bits idle.
      const bool is_sure = has_varied_data() && stuck == line &&
                           !(is_text() && high_nibble_pins.any(line) && bus_.has_eight_lines());
      if (restored && (!found || found->fixed_bits < *restored)) {
        found = stuck_fault(
            line,
            fmt::format("it never moves in {} strobes, and the bytes make sense only with that bit restored.",
                        pulses_.size()),
            *restored, is_sure ? Proof::signals : Proof::symptom);
      } else if (is_sure || (stuck == line && is_likely(line))) {
        found = stuck_fault(
            line, fmt::format("it never moves in {} strobes, though all the others do.", pulses_.size()),
            score_.bits());
      }
    }
    return found;
  }

  /// Two different Set Home or Set Area commands, each after its two operands, and later a Set Address
  /// Pointer.
  bool has_t6963c_set_up() const {
    std::vector<std::uint8_t> bytes;
    for (const Pulse& pulse : pulses_) {
      if (bus_.passes(pulse) && bytes.size() < 48) bytes.push_back(bus_.byte_at(pulse));
    }
    for (std::size_t i = 2; i + 3 < bytes.size(); ++i) {
      if (bytes[i] >> 2 == 0x10 && bytes[i + 3] >> 2 == 0x10 && bytes[i] != bytes[i + 3] &&
          (bytes[i - 1] == 0 || bytes[i + 2] == 0))
        return std::ranges::count(std::span(bytes).subspan(i), 0x24) > 0;
    }
    return false;
  }

  /// Read as commands, the traffic then begins well and goes astray where the data begins.
  std::optional<WiringFault> stuck_register_select() const {
    if (!wired_.is_stuck(bus_.rs)) return std::nullopt;
    if (bus_.prior->like == ChipFamily::t6963c && has_t6963c_set_up())
      return stuck_fault(bus_.rs, "the start-up commands and their operands came at the same level.",
                         least_restored);
    const bool all_data = score_.commands == 0 || score_.data > 0 ||
                          bus_.is_data({.high = signals_.changes().back().pins.high()});
    std::vector<Reading> readings = wired_.readings;
    for (Reading& reading : readings) reading.inverted |= all_data ? reading.rs : PinSet{};
    const Score as_commands = score_of(readings, signals_);
    const bool goes_astray =
        as_commands.commands - as_commands.bytes_to_peak >= 3 && as_commands.peak - as_commands.bits() >= 4;
    if (as_commands.peak < least_restored || !as_commands.starts_up || !(all_data || goes_astray))
      return std::nullopt;
    return stuck_fault(
        bus_.rs,
        all_data
            ? "the start-up commands came as data, so the chip was never set up."
            : "after a correct start-up no byte came as data, and the later commands make no sense as such.",
        as_commands.peak);
  }

  const AsWired& wired_;
  const PulseIndex& signals_;
  SamplePeriod period_;
  /// That of the busiest strobe.
  const Reading& bus_;
  const std::vector<Pulse>& pulses_;
  Score score_;
};

}  // namespace

std::optional<WiringFault> find_dead_line(const AsWired& as_wired, const PulseIndex& signals,
                                          SamplePeriod period) {
  return DeadLineCheck(as_wired, signals, period).find();
}

}  // namespace lcdsim
