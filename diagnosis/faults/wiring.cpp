// Tries each fault that leaves what the host meant on the bus, and keeps the one whose fix raises the score
// most, if that is by much.

#include "diagnosis/faults/faults.hpp"

namespace lcdsim {
namespace {

// In bits.
constexpr double least_fixed = 14;
constexpr double least_gain = 12;
constexpr double least_gain_in_mid_stream = 20;

constexpr std::string_view loose_probe =
    " If the display works, look for a loose or misplaced probe instead.";

class WiringCheck {
 public:
  WiringCheck(const AsWired& as_wired, const PulseIndex& signals, const BusSetup& bus)
      : wired_(as_wired),
        signals_(signals),
        unwired_(bus.unwired),
        has_wires_(bus.host != Host::scripted),
        bus_(as_wired.readings.front()),
        score_(score_of(as_wired.readings, signals)) {}

  std::optional<WiringFault> find() {
    // Status reads that come before each byte show which line is R/W, better than any score.
    if (has_wires_ && polled_shares(bus_.rs_for_rw(), signals_).polls_each())
      try_exchange(bus_.rs, bus_.filter);
    if (best_) return best_;
    if (!bus_.serial && has_wires_) try_data_lines();
    if (score_.bits() < least_fixed || !score_.is_clean() || wired_.is_stuck(bus_.rs) ||
        signals_.pulses(bus_.strobe, bus_.active_high).idles_active)
      try_control_lines();
    return best_;
  }

 private:
  std::string name(PinSet line) const { return wired_.name(line); }

  /// Whether `fixed` is convincing, and better than any so far.
  bool wins(const Score& fixed) const {
    // Any traffic looks better with its data left out.
    return fixed.bits() >= least_fixed && fixed.is_clean() && (fixed.data > 0 || score_.data == 0) &&
           fixed.bits() - score_.bits() >= (fixed.starts_up ? least_gain : least_gain_in_mid_stream) &&
           (!best_ || fixed.bits() > best_->fixed_bits);
  }

  void accept(const Score& fixed, const std::string& problem, const std::string& fix, const Remap& remap) {
    best_ = WiringFault{
        .explanation = {problem, fix}, .fixed_bits = fixed.bits(), .remap = remap, .proof = Proof::replay};
  }

  void try_exchange(PinSet a, PinSet b) {
    const Score fixed =
        wired_.score_with(signals_, [&](Reading& reading) { reading = reading.exchanged(a, b); });
    if (wins(fixed))
      accept(fixed, fmt::format("{} and {} are exchanged.", name(a), name(b)), "Swap the two wires.",
             Remap::unchanged().feed(a, b).feed(b, a));
  }

  /// `count` lines from DB`first` up.
  void try_reversed(int first, int count) {
    const Score fixed = wired_.score_with(signals_, [&](Reading& reading) {
      std::ranges::reverse(std::span(reading.data).subspan(first, count));
    });
    if (!wins(fixed)) return;
    const int last = first + count - 1;
    Remap remap = Remap::unchanged();
    for (int i = 0; i < count; ++i) remap.feed(data_pin(first + i), data_pin(last - i));
    accept(
        fixed,
        fmt::format("DB{0} to DB{1} are reversed: DB{0} carries what DB{1} should, and so on.", first, last),
        "Turn those wires round.", remap);
  }

  void try_data_lines() {
    try_reversed(4, 4);
    if (bus_.has_eight_lines()) {
      try_reversed(0, 8);
      try_reversed(0, 4);
    }
    // No exchange gives an edge to a line that has none.
    const std::vector<PinSet> lines = lines_of(bus_.data_lines() & signals_.moving());
    for (std::size_t a = 0; a < lines.size(); ++a) {
      for (std::size_t b = a + 1; b < lines.size(); ++b) try_exchange(lines[a], lines[b]);
    }
  }

  void try_control_lines() {
    PinSet control = bus_.rs;
    PinSet must_move = bus_.data_lines() | bus_.rs;
    for (const PortWiring& port : wired_.layout.ports) {
      control |= port.gate | port.strobe | port.direction | port.select_lines();
      must_move |= port.select_lines() & signals_.moving();
    }
    control = control - unwired_;
    for (const PinSet line : lines_of((bus_.filter | bus_.rs) - unwired_)) try_inverted(line);
    try_inverted_strobe();
    for (const PinSet a : lines_of(has_wires_ ? control : PinSet{})) {
      for (const PinSet b : lines_of((control | bus_.data_lines()) - a)) {
        // No fix leaves the data, the register select or the select of one of several chips standing still.
        const auto stills = [&](PinSet pin, PinSet source) {
          return must_move.any(pin) && !signals_.moving().any(source);
        };
        if ((!control.any(b) || a.bits() < b.bits()) && !stills(a, b) && !stills(b, a)) try_exchange(a, b);
      }
    }
  }

  void try_inverted(PinSet line) {
    const Score fixed = wired_.score_with(signals_, [&](Reading& reading) { reading.inverted |= line; });
    if (!wins(fixed) || (line == bus_.rs && wired_.is_stuck(line))) return;
    const Remap remap = Remap::unchanged().feed(line, line, true);
    if (wired_.is_stuck(line)) {
      const bool is_select = wired_.layout.ports[0].gate.any(line);
      accept(fixed,
             fmt::format("{} is stuck {}, so {}.", name(line), wired_.level_of(line),
                         is_select ? "the chip is never selected" : "every strobe is a read"),
             fmt::format("Connect {} to the host, or tie it low.", name(line)), remap);
      best_->stuck = line;
    } else {
      accept(fixed, fmt::format("{} is inverted.", name(line)),
             fmt::format(
                 "Invert it in the firmware; if the probe is before an inverter, use --pin '{}=!SIGNAL'.",
                 wired_.pinout.names_of(line)),
             remap);
    }
  }

  void try_inverted_strobe() {
    // Where samples are missing, the other edge may read better by chance.
    if (!bus_.serial && !signals_.pulses(bus_.strobe, bus_.active_high).idles_active) return;
    const Score fixed =
        wired_.score_with(signals_, [](Reading& reading) { reading.active_high = !reading.active_high; });
    // A strobe of the other polarity is also what the module's other bus has.
    if (!wins(fixed) ||
        (!bus_.serial && !wired_.layout.chosen_by.empty() && score_.commands + score_.data == 0))
      return;
    Remap remap = Remap::unchanged();
    PinSet strobes;
    for (const Reading& reading : wired_.readings) strobes |= reading.strobe & signals_.moving();
    for (const PinSet strobe : lines_of(strobes)) remap.feed(strobe, strobe, true);
    if (bus_.serial) {
      accept(fixed,
             "The host uses the wrong SPI mode, or SCL is inverted: its data is valid as SCL falls, but the "
             "chip takes it as SCL rises.",
             "Use SPI mode 0 or 3.", remap);
    } else {
      accept(
          fixed,
          fmt::format("{} {} {} and pulsing {}.", name(strobes),
                      std::has_single_bit(strobes.bits()) ? "is inverted, resting" : "are inverted, resting",
                      bus_.active_high ? "high" : "low", bus_.active_high ? "low" : "high"),
          fmt::format("A strobe must rest {}. {}", bus_.active_high ? "low" : "high",
                      wired_.layout.other_choices.empty() ? "Look for an inverting buffer."
                                                          : wired_.layout.other_choices),
          remap);
    }
  }

  const AsWired& wired_;
  const PulseIndex& signals_;
  PinSet unwired_;
  /// A script names each pin itself, so none can be in another's place.
  bool has_wires_;
  const Reading& bus_;
  Score score_;
  std::optional<WiringFault> best_;
};

}  // namespace

std::optional<WiringFault> find_wiring_fault(const ModuleSpec& spec, const AsWired& as_wired,
                                             const PulseIndex& signals, const BusSetup& bus) {
  if (as_wired.readings.empty()) return std::nullopt;
  auto fault = WiringCheck(as_wired, signals, bus).find();
  auto dead = find_dead_line(as_wired, signals, bus.sample_period);
  // A short or a dead bus is a fact about the signals, so it outweighs any fix that only reads better.
  if (dead && (!fault || dead->fixed_bits > fault->fixed_bits || !dead->shorted.empty() ||
               dead->stuck.all(high_nibble_pins)))
    fault = std::move(dead);
  if (!fault) fault = find_select_fault(spec, as_wired, signals, bus.unwired);
  if (fault) fault->stuck_high = fault->stuck & as_wired.last.high();
  if (fault && bus.host == Host::recorded) fault->explanation.fix += loose_probe;
  return fault;
}

}  // namespace lcdsim
