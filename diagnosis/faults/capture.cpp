#include "diagnosis/detect/backpack_search.hpp"
#include "diagnosis/faults/faults.hpp"

namespace lcdsim {
namespace {

// In bits.
constexpr double least_correct = 4;
constexpr double least_map_gain = 12;

/// The expander's port, for the address that was set or else the busiest that it can have.
std::vector<PinChange> port_of(const ModuleSpec& spec, const PulseIndex& signals) {
  const Build& build = spec.defaults.build;
  const BackpackWiring wiring = build.backpack.value_or(BackpackWiring{});
  if (!wiring.kind().is_i2c()) return shifted_port_changes(signals, Pin::scl, Pin::sda, Pin::latch);
  const I2cTraffic traffic = read_i2c(signals.changes(), Pin::scl, Pin::sda);
  std::span<const I2cTraffic::Byte> busiest;
  for (const auto& [address, bytes] : traffic.writes) {
    if (build.address ? address == *build.address
                      : wiring.kind().can_have_address(address) && bytes.size() > busiest.size())
      busiest = bytes;
  }
  return port_changes(busiest, wiring.expander);
}

/// A line that goes there and back between two strobes held a value that no strobe is seen to latch.
bool has_lost_strobes(const Reading& bus, const PulseTrain& train) {
  const auto lost = std::ranges::count_if(
      train.pulses, [&](const Pulse& pulse) { return pulse.moved_twice.any(bus.data_lines()); });
  return lost >= 2 && lost * 20 >= std::ssize(train.pulses);
}

/// Data on an 8-bit bus comes at an even pace, so a lost strobe leaves a gap of twice the usual length.
bool has_double_gaps(const Reading& bus, const PulseTrain& train) {
  std::vector<Duration> gaps;
  for (std::size_t i = 1; i < train.pulses.size() && bus.has_eight_lines(); ++i) {
    if (bus.is_data(train.pulses[i - 1]) && bus.is_data(train.pulses[i]) &&
        !train.pulses[i].moved_since.any(bus.rs))
      gaps.push_back(train.pulses[i].end - train.pulses[i - 1].end);
  }
  if (gaps.size() < 16) return false;
  std::ranges::sort(gaps);
  const Duration usual = gaps[gaps.size() / 3];
  const auto doubled = std::ranges::count_if(
      gaps, [&](Duration gap) { return gap * 10 >= usual * 17 && gap * 10 <= usual * 25; });
  return doubled >= 3 && doubled * 30 >= std::ssize(gaps);
}

bool has_broken_bytes(const Reading& bus, const PulseTrain& train) {
  int clocks = -1;
  for (const Pulse& pulse : train.pulses) {
    if (pulse.moved_since.any(bus.filter | bus.rs)) {
      if (clocks > 0 && clocks % 8 > 1) return true;
      clocks = 0;
    }
    if (clocks >= 0 && bus.passes(pulse)) ++clocks;
  }
  return false;
}

}  // namespace

Score score_as_wired(const ModuleSpec& spec, const PulseIndex& signals, PinSet unwired) {
  const auto& backpack = spec.defaults.build.backpack;
  if (!backpack) return score_of(AsWired(spec, signals, unwired).readings, signals);
  const std::vector<PinChange> port = port_of(spec, signals);
  return port.empty() ? Score{} : score_of(reading_through(*backpack), PulseIndex(port));
}

bool begins_in_mid_stream(const ModuleSpec& spec, std::span<const PinChange> changes, PinSet unwired) {
  const PulseIndex signals(changes);
  if (signals.moving().any(Pin::reset)) return false;
  const Score score = score_as_wired(spec, signals, unwired);
  return score.bits() >= least_correct && score.is_clean() && !score.starts_up;
}

std::optional<WiringFault> find_backpack_fault(const ModuleSpec& spec, const PulseIndex& signals) {
  const BackpackWiring own = spec.defaults.build.backpack.value_or(BackpackWiring{});
  const Score score = score_as_wired(spec, signals, {});
  if (score.bits() > 20 && score.is_clean()) return std::nullopt;
  const auto guess = !own.kind().is_i2c()
                         ? guess_map(port_of(spec, signals), own.expander)
                         : guess_i2c_backpack(read_i2c(signals.changes(), Pin::scl, Pin::sda), std::nullopt,
                                              spec.defaults.build.address);
  if (!guess || !guess->score.is_clean() || guess->bits < std::max(score.bits(), 0.0) + least_map_gain)
    return std::nullopt;
  if (own.kind().is_on_chip || guess->wiring.kind().is_on_chip) {
    if (own == guess->wiring) return std::nullopt;
    return WiringFault{
        .explanation = {fmt::format("The host's I2C bytes are meant for the {}, but this module has the {}.",
                                    guess->wiring.kind().name, own.kind().name),
                        "Use a driver for the chip that you have, or leave out --module and --set backpack."},
        .fixed_bits = guess->score.bits(),
        .proof = Proof::symptom};
  }
  const std::string map = to_string(guess->wiring);
  return WiringFault{
      .explanation =
          {fmt::format("The host writes for a backpack with the pin map {}, but this one has {}.", map,
                       to_string(own)),
           fmt::format("Give the driver this board's pin map, or use --set backpack={} if that is the board "
                       "you have.",
                       map)},
      .fixed_bits = guess->score.bits(),
      .backpack = guess->wiring,
      .proof = Proof::replay};
}

// Pulses one sample long are no fault in themselves: it takes a sign that some were lost.
std::optional<Explanation> find_undersampling(const ModuleSpec& spec, const PulseIndex& signals,
                                              PinSet unwired, SamplePeriod period) {
  if (period == SamplePeriod{}) return std::nullopt;
  const std::vector<Reading> readings =
      spec.pinout.is_backpack()
          ? std::vector{Reading{.serial = true, .strobe = Pin::scl, .active_high = false}}
          : AsWired(spec, signals, unwired).readings;
  for (const Reading& bus : readings) {
    const PulseTrain& train = signals.pulses(bus.strobe, bus.active_high);
    double share = train.share_of_single_samples(period);
    if (bus.serial)
      share = std::max(share, signals.pulses(bus.strobe, !bus.active_high).share_of_single_samples(period));
    if (share < (bus.serial ? 0.3 : 0.9)) continue;
    const Score score = score_as_wired(spec, signals, unwired);
    const bool is_correct = score.bits() >= least_correct && score.is_clean();
    // Reads move the data lines by themselves, so there only the score can tell.
    const bool has_reads =
        std::ranges::count_if(train.pulses, [&](const Pulse& pulse) { return !bus.passes(pulse); }) * 20 >
        std::ssize(train.pulses);
    const bool misses_polls =
        std::ranges::max(polled_shares(bus, signals), polled_shares(bus.rs_for_rw(), signals), {},
                         &PolledShares::lesser)
            .misses_some();
    if (bus.serial  ? is_correct && !has_broken_bytes(bus, train)
        : has_reads ? is_correct && !misses_polls
                    : !has_lost_strobes(bus, train) && !has_double_gaps(bus, train))
      continue;
    const Hertz rate = sample_rate(period);
    return Explanation{
        fmt::format("At {}, {:.0f}% of the pulses of {} last a single sample, and some seem to be missing, "
                    "so the bytes cannot be trusted.",
                    to_string(rate), share * 100,
                    bus.serial ? "the clock" : spec.pinout.names_of(bus.strobe)),
        fmt::format("Sample at {} or more, so that each pulse gets several samples, or slow the host down.",
                    to_string(rate * 5))};
  }
  return std::nullopt;
}

}  // namespace lcdsim
