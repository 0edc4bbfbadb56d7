// A square wave, as from a flow meter or a tachometer. At 0 Hz it rests low.

#include "devices/kinds.hpp"

namespace lcdsim {
namespace {

class Pulses final : public DeviceOf<Pulses> {
 public:
  void update(Time now) override {
    constexpr double slowest = 1e-3;
    half_period_ = values[0] < slowest ? Duration{} : scale(500ms, 1 / values[0]);
    if (half_period_ == Duration{} || drive == Drive{}) drive = {.low = 1};
    next_event = half_period_ == Duration{} ? no_event : std::min(next_event, now + half_period_);
  }

  void act(Time now) override {
    std::swap(drive.low, drive.high);
    next_event = now + half_period_;
  }

 private:
  Duration half_period_{};
};

constexpr std::array pulses_values{ValueSpec{"hertz", 0, 100'000, 10}};

}  // namespace

const DeviceKind pulses_kind{
    .name = "pulses", .example = "5:hertz=120", .make = Pulses::make, .values = pulses_values};

}  // namespace lcdsim
