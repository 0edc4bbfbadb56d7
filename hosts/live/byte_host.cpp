#include "hosts/live/byte_host.hpp"

#include "sim/error.hpp"
#include "sim/wait_setting.hpp"

namespace lcdsim {
namespace {

/// Longer than any module's hold time, cycle time or reset pulse.
constexpr Duration settling = 2us;

}  // namespace

ByteHost::ByteHost(LiveModule& live)
    : live_(live),
      master_(*this, live.spec().layout(live.pins(), live.settings()), live.now(), live.pins()) {}

void ByteHost::set(Time time, Pins pins) {
  live_.advance_to(time);
  live_.set(all_pins, pins);
}

std::optional<Pins> ByteHost::sample(Time time) {
  live_.advance_to(time);
  return live_.sample(Intent::deliberate);
}

void ByteHost::take_over() {
  const ModuleSpec& spec = live_.spec();
  const bool disturbed = live_.pins() != master_.pins();
  master_.resume(live_.now(), live_.pins());
  const std::tuple mode{Pins().take(spec.mode_pins, live_.pins()), live_.settings().vdd,
                        live_.settings().build};
  if (mode != mode_ || disturbed) {
    master_.use(spec.layout(live_.pins(), live_.settings()));
    if (live_.now() > Time{}) master_.wait(settling);
    master_.go_idle();
    master_.wait(settling);
  }
  mode_ = mode;
  master_.nibble_mode = nibbles_.value_or(master_.layout().has_only_nibbles());
  if (waits && master_.now() < Time{spec.power_on_wait})
    master_.wait(Time{spec.power_on_wait} - master_.now());
}

void ByteHost::note_wait(bool is_automatic) {
  if (live_.spec().asks_wait_margin && is_automatic != live_.settings().wait_is_automatic)
    live_.configure(wait_assignment(is_automatic));
}

void ByteHost::set_own_pins(PinSet pins, Pins levels) {
  const Pins before = live_.pins();
  live_.set(pins, levels);
  if (live_.settings().wait_is_automatic && live_.spec().pinout.ends_cycle(before, live_.pins()))
    note_wait(false);
}

void ByteHost::hand_back(Duration wait) {
  note_wait(waits);
  master_.wait(wait);
  live_.advance_to(master_.now());
}

Duration ByteHost::execution_time(bool data, std::uint8_t byte) const {
  return waits ? live_.spec().wait_after(data, byte, live_.settings()) : Duration{};
}

void ByteHost::write(bool data, std::uint8_t byte) {
  take_over();
  master_.write(data, byte);
  hand_back(execution_time(data, byte));
}

void ByteHost::write_nibble(bool data, std::uint8_t nibble) {
  require_nibble_bus();
  if (nibble > 0x0F) refuse("0x{:02X} is more than a nibble", nibble);
  take_over();
  master_.write_nibble(data, nibble);
  hand_back(execution_time(data, static_cast<std::uint8_t>(nibble << 4)));
}

std::uint8_t ByteHost::read(bool data) {
  take_over();
  const std::uint8_t byte = master_.read(data);
  hand_back(data ? execution_time(true, byte) : Duration{});
  return byte;
}

void ByteHost::reset() {
  if (live_.spec().pinout.find(Pin::reset) == nullptr) refuse("the {} has no reset pin", live_.spec().id);
  take_over();
  master_.pulse_reset(std::max(settling, limit_for(master_.layout().limits, Interval::reset_pulse)));
  hand_back(std::max({settling, execution_time(false, 0), waits ? live_.spec().reset_wait : Duration{}}));
}

void ByteHost::select_chips(unsigned chips) {
  const int count = live_.spec().chip_count;
  if (chips == 0 || chips >= 1U << count)
    refuse("the {} has {}", live_.spec().id,
           count == 1   ? "only chip 1"
           : count == 2 ? "chips 1 and 2"
                        : fmt::format("chips 1 to {}", count));
  master_.chips = chips;
}

void ByteHost::require_nibble_bus() const {
  if (!live_.spec().display_pinout.has_nibble_bus) refuse("the {} has no 4-bit bus", live_.spec().id);
}

void ByteHost::use_nibbles(bool on) {
  if (on) require_nibble_bus();
  nibbles_ = on;
}

}  // namespace lcdsim
