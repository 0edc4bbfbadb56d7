// The DHT11 and the DHT22 (AM2302), on a board with its pull-up. The host holds the line low and lets go; the
// sensor answers with 40 bits. Not modelled: the second that it needs after power-on, the pause between
// readings, and that a reading is the one measured at the request before.

#include <cmath>
#include <deque>

#include "devices/kinds.hpp"

namespace lcdsim {
namespace {

class Dht final : public DeviceOf<Dht> {
 public:
  explicit Dht(const PartSpec& part) : is_dht11_(part.kind == &dht11_kind) { drive.pulled_up = 1; }

  void sense(Time now, const Nets& nets) override {
    // The datasheets ask for 18 ms and 1 ms. A margin is assumed, since drivers wait just that long.
    const Duration least_request = is_dht11_ ? 15000us : 500us;
    if (nets.held_low != 0) {
      if (low_since_ == no_event) low_since_ = now;
      return;
    }
    if (now - low_since_ >= least_request && levels_.empty()) answer(now);
    low_since_ = no_event;
  }

  void act(Time now) override {
    drive.low ^= 1;
    if (levels_.empty()) return;
    next_event = now + levels_.front();
    levels_.pop_front();
  }

 private:
  std::array<std::uint8_t, 4> reading() const {
    const auto byte = [](long number) { return static_cast<std::uint8_t>(number); };
    const long celsius = std::lround(std::abs(values[0]) * 10);
    const long humidity = std::lround(values[1] * 10);
    if (is_dht11_) return {byte((humidity + 5) / 10), 0, byte(celsius / 10), byte(celsius % 10)};
    return {byte(humidity >> 8), byte(humidity), byte(celsius >> 8 | (values[0] < 0 ? 0x80 : 0)),
            byte(celsius)};
  }

  void answer(Time now) {
    next_event = now + 30us;
    levels_ = {80us, 80us};
    const auto send = [&](std::uint8_t byte) {
      for (int bit = 7; bit >= 0; --bit)
        levels_.insert(levels_.end(), {50us, (byte >> bit & 1) != 0 ? 70us : 26us});
    };
    std::uint8_t sum = 0;
    for (const std::uint8_t byte : reading()) {
      send(byte);
      sum += byte;
    }
    send(sum);
    levels_.emplace_back(50us);
  }

  bool is_dht11_;
  Time low_since_ = no_event;
  /// How long each is yet to last: low, high, low and so on.
  std::deque<Duration> levels_;
};

constexpr std::array dht11_values{ValueSpec{"celsius", 0, 50, 22, 0.1}, ValueSpec{"humidity", 20, 90, 45}};
constexpr std::array dht22_values{ValueSpec{"celsius", -40, 80, 22, 0.1},
                                  ValueSpec{"humidity", 0, 100, 45, 0.1}};

}  // namespace

const DeviceKind dht11_kind{.name = "dht11", .example = "7", .make = Dht::make, .values = dht11_values};
const DeviceKind dht22_kind{.name = "dht22", .example = "7", .make = Dht::make, .values = dht22_values};

}  // namespace lcdsim
