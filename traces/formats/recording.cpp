#include "traces/formats/recording.hpp"

#include <utility>

#include "sim/error.hpp"
#include "sim/units.hpp"

namespace lcdsim {

Recording::Recording(Input input) : input_(std::move(input)), batch_(new PinChange[batch_size + 1]) {
  info_.name = input_.name();
  info_.is_stream = input_.is_stream();
}

void Recording::connect(const TraceTarget& target, const TraceOptions& options) {
  const Ties ties(options.ties, *target.pinout);
  const Wiring wiring =
      at_place(info_.name, [&] { return wire(signals_, *target.pinout, options.pins, ties); });
  inverted_ = wiring.inverted;
  info_.unwired = wiring.unwired;
  info_.connections = wiring.connections;
  info_.remarks.insert(info_.remarks.end(), wiring.remarks.begin(), wiring.remarks.end());
  info_.sample_period = options.resolution.value_or(info_.sample_period);
  use(wiring);

  const bool must_infer = time_quantum_ && !options.resolution && info_.sample_period == SamplePeriod{};
  keep_repeats_ = must_infer;
  do {
    ended_ = !fill();
  } while (!ended_ && room() > 0 && (must_infer || count_ == 0));
  keep_repeats_ = false;
  if (count_ == 0) refuse("{}: the trace holds no values", info_.name);
  if (must_infer) infer_period();
  primed_ = true;
}

void Recording::infer_period() {
  info_.sample_period = infer_sample_period({batch_.get(), count_}, time_quantum_.value_or(Duration{1}));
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
