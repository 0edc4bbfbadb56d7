#include "traces/formats/recording.hpp"

#include <utility>

#include "sim/error.hpp"
#include "sim/units.hpp"
#include "traces/limits.hpp"

namespace lcdsim {

Recording::Recording(Input input)
    : input_(std::move(input)), batch_(new PinChange[batch_size + batch_slack]) {
  info_.name = input_.name();
  info_.is_stream = input_.is_stream();
}

void Recording::connect(const TraceTarget& target, const TraceOptions& options) {
  const Ties ties(options.ties, *target.pinout);
  Wiring wiring = at_place(info_.name, [&] { return wire(signals_, *target.pinout, options.pins, ties); });
  const auto reads = std::ranges::find(signals_.signals, host_read_name, &Signal::name);
  if (info_.hints.live && reads != signals_.signals.end()) wiring.taps.push_back({Pin::host_read, &*reads});
  strobes_ = target.pinout->strobes;
  // On a 6800 bus, WR is the R/W line.
  if (target.layout && target.layout(wiring.initial).family == Family::mpu6800) strobes_ = strobes_ - Pin::wr;
  start(wiring, options.resolution);
}

void Recording::probe(std::span<const Tap> taps, std::optional<SamplePeriod> resolution) {
  Wiring wiring{.taps = {taps.begin(), taps.end()}};
  for (const Tap& tap : taps) {
    wiring.initial.set(tap.pin, Level::unknown);
    if (tap.inverted) wiring.inverted |= tap.pin;
  }
  start(wiring, resolution);
}

void Recording::start(const Wiring& wiring, std::optional<SamplePeriod> resolution) {
  inverted_ = wiring.inverted;
  info_.unwired = wiring.unwired;
  info_.connections = wiring.connections;
  info_.remarks.insert(info_.remarks.end(), wiring.remarks.begin(), wiring.remarks.end());
  info_.sample_period = resolution.value_or(info_.sample_period);
  use(wiring);

  const bool must_infer = time_quantum_ && !resolution && info_.sample_period == SamplePeriod{};
  keep_repeats_ = must_infer;
  do {
    ended_ = !fill();
  } while (!ended_ && room() > 0 && (must_infer || count_ == 0));
  keep_repeats_ = false;
  if (count_ == 0) refuse("{}: the trace holds no values", info_.name);
  if (must_infer) infer_period();
  primed_ = true;
}

// No one saw the edges in a gap, so they are given the order and the spacing that a sound host would: the
// strobes let go, the other lines move, and the strobes take their new levels.
void Recording::end_gap(Time time, Pins pins) {
  constexpr Duration longer_than_any_limit = 2us;
  if (!gap_) return;
  const Time from = gap_->from;
  gap_->to = time;
  if (time > from && info_.gaps.size() < limits::gaps) info_.gaps.push_back(std::move(*gap_));
  gap_.reset();
  const Duration step = std::min((time - from) / 4, longer_than_any_limit);
  if (pins == added_ || step == Duration{}) return;
  add(from + step, Pins(added_).set(strobes_, Level::floating));
  add(from + (time - from) / 2, Pins(pins).set(strobes_, Level::floating));
  add(time - step, pins);
}

void Recording::infer_period() {
  std::vector<PinChange> recorded(batch_.get(), batch_.get() + count_);
  for (const Gap& gap : info_.gaps) {
    std::erase_if(recorded,
                  [&](const PinChange& change) { return change.time > gap.from && change.time < gap.to; });
  }
  info_.sample_period = infer_sample_period(recorded, time_quantum_.value_or(Duration{1}));
  info_.remarks.push_back(fmt::format(
      "the file states no sample rate; {} was inferred from its timestamps (--resolution overrides it)",
      to_string(sample_rate(info_.sample_period))));
}

std::span<const PinChange> Recording::read() {
  if (!std::exchange(primed_, false)) {
    count_ = 0;
    while (!ended_ && latest_ == handed_out_) ended_ = !fill();
  }
  // Says how far the recording has come, even if no pin has moved.
  if (latest_ > (count_ > 0 ? batch_[count_ - 1].time : handed_out_)) batch_[count_++] = {latest_, added_};
  handed_out_ = latest_;

  const std::span<PinChange> changes(batch_.get(), count_);
  if (inverted_.empty()) return changes;
  for (PinChange& change : changes) {
    const std::uint32_t undefined = change.pins.undefined_plane();
    change.pins = Pins::from_planes(change.pins.value_plane() ^ (inverted_.bits() & ~undefined), undefined);
  }
  return changes;
}

}  // namespace lcdsim
