// The DS1307 and DS3231 clocks, as a module whose battery has kept the time: running, and at first at noon on
// 1 January 2025. `sqw` is the square-wave pin, which on the DS3231 also carries its alarms. Not modelled:
// the 32 kHz pin, ageing, and the time that a temperature conversion takes.

#include <cmath>
#include <cstdio>

#include "devices/i2c/target.hpp"
#include "devices/kinds.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::uint8_t to_bcd(unsigned number) {
  return static_cast<std::uint8_t>(number / 10 << 4 | number % 10);
}
constexpr unsigned from_bcd(unsigned bcd) { return (bcd >> 4) * 10 + (bcd & 0x0F); }

class RealTimeClock : public RegisterTarget {
 public:
  RealTimeClock(const PartSpec& part, std::size_t count)
      : RegisterTarget(part, count), has_wave_pin_(part.lines.size() > 2) {
    set_time("2025-01-01T12.00.00");
  }

  bool set(std::string_view name, std::string_view text, Time now) final {
    if (name != "time") return false;
    set_time(std::string(text));
    second_began_ = now;
    plan(now);
    return true;
  }

  void update(Time now) override { plan(now); }

  void act(Time now) final {
    if (now - second_began_ >= 1s) {
      second_began_ += 1s;
      count_second();
      after_second();
    }
    plan(now);
  }

 protected:
  enum Register : std::uint8_t { seconds, minutes, hours, weekday, date, month, year };

  virtual bool is_running() const { return true; }
  virtual void after_second() {}
  virtual void after_century() {}
  /// In hertz; or 0, and then the pin is at `resting_level`.
  virtual int wave_rate() const = 0;
  virtual bool resting_level() const = 0;

  // Writing the seconds starts the divider afresh.
  void store(std::uint8_t index, std::uint8_t byte, Time now) override {
    registers_[index] = byte;
    if (index == seconds) second_began_ = now;
    plan(now);
  }

 private:
  void set_time(const std::string& text) {
    int in_year = 0;
    std::array<unsigned, 5> fields{};
    auto& [in_month, day, hour, minute, second] = fields;
    int length = 0;
    std::sscanf(text.c_str(), "%4d-%2u-%2u%*1[Tt]%2u%*1[.:]%2u%*1[.:]%2u%n", &in_year, &in_month, &day, &hour,
                &minute, &second, &length);
    const auto civil = std::chrono::year{in_year} / std::chrono::month{in_month} / std::chrono::day{day};
    if (length != std::ssize(text) || !civil.ok() || in_year / 100 != 20 || hour > 23 || minute > 59 ||
        second > 59)
      refuse("{} is not a time from 2000 to 2099, written as 2025-01-01T12.00.00", quote(text));
    // The weekday's numbering is the user's. RTClib has Monday as 1.
    std::ranges::transform(std::array{second, minute, hour, std::chrono::weekday(civil).iso_encoding(), day,
                                      in_month, static_cast<unsigned>(in_year % 100)},
                           registers_.begin(), to_bcd);
  }

  /// Steps the bits of `mask` through `first` to `last`. True if they wrapped.
  bool step(Register index, std::uint8_t mask, unsigned first, unsigned last) {
    const unsigned value = from_bcd(registers_[index] & mask);
    registers_[index] = (registers_[index] & ~mask) | to_bcd(value >= last ? first : value + 1);
    return value >= last;
  }

  /// True at midnight.
  bool step_hours() {
    constexpr std::uint8_t twelve_hours = 0x40;
    constexpr std::uint8_t afternoon = 0x20;
    if ((registers_[hours] & twelve_hours) == 0) return step(hours, 0x3F, 0, 23);
    step(hours, 0x1F, 1, 12);
    if ((registers_[hours] & 0x1F) != 0x12) return false;
    registers_[hours] ^= afternoon;
    return (registers_[hours] & afternoon) == 0;
  }

  void count_second() {
    if (!step(seconds, 0x7F, 0, 59) || !step(minutes, 0x7F, 0, 59) || !step_hours()) return;
    step(weekday, 0x07, 1, 7);
    const auto last_day = std::chrono::year{2000 + static_cast<int>(from_bcd(registers_[year]))} /
                          std::chrono::month{std::clamp(from_bcd(registers_[month] & 0x1F), 1U, 12U)} /
                          std::chrono::last;
    if (step(date, 0x3F, 1, static_cast<unsigned>(last_day.day())) && step(month, 0x1F, 1, 12) &&
        step(year, 0xFF, 0, 99))
      after_century();
  }

  // The wave falls as each second begins.
  void plan(Time now) {
    const std::int64_t edges_a_second = has_wave_pin_ && is_running() ? 2 * wave_rate() : 0;
    next_event = is_running() ? second_began_ + 1s : no_event;
    bool is_high = resting_level();
    if (edges_a_second > 0) {
      const std::int64_t edges = (now - second_began_) * edges_a_second / 1s;
      is_high = edges % 2 != 0;
      next_event =
          second_began_ + (Duration{1s} * (edges + 1) + Duration{edges_a_second - 1}) / edges_a_second;
    }
    if (has_wave_pin_) drive_other_pins({.low = is_high ? 0U : 1U, .pulled_up = 1});
  }

  bool has_wave_pin_;
  Time second_began_;
};

class Ds1307 final : public DeviceOf<Ds1307, RealTimeClock> {
 public:
  explicit Ds1307(const PartSpec& part) : DeviceOf(part, 0x40) { registers_[control] = 0x03; }

 private:
  static constexpr std::size_t control = 7;

  bool is_running() const override { return (registers_[seconds] & 0x80) == 0; }
  int wave_rate() const override {
    return (registers_[control] & 0x10) != 0 ? std::array{1, 4096, 8192, 32768}[registers_[control] & 3] : 0;
  }
  bool resting_level() const override { return (registers_[control] & 0x80) != 0; }
};

class Ds3231 final : public DeviceOf<Ds3231, RealTimeClock> {
 public:
  explicit Ds3231(const PartSpec& part) : DeviceOf(part, 0x13) {
    registers_[control] = 0x1C;
    registers_[status] = 0x08;
  }

  void update(Time now) override {
    const long quarters = std::lround(values[0] * 4);
    registers_[temperature] = static_cast<std::uint8_t>(quarters >> 2);
    registers_[temperature + 1] = static_cast<std::uint8_t>(quarters << 6);
    RealTimeClock::update(now);
  }

 private:
  enum OwnRegister : std::uint8_t {
    alarm1 = 0x07,
    alarm2 = 0x0B,
    control = 0x0E,
    status = 0x0F,
    temperature = 0x11
  };

  void store(std::uint8_t index, std::uint8_t byte, Time now) override {
    constexpr std::uint8_t flags = 0x83;
    constexpr std::uint8_t convert = 0x20;
    if (index >= temperature) return;
    // A flag can only be cleared.
    if (index == status) byte = (byte & 0x08) | (byte & registers_[status] & flags);
    RealTimeClock::store(index, index == control ? byte & ~convert : byte, now);
  }

  /// An alarm has a register for each field from `first` to the day, with bit 7 set where any value will do.
  bool is_due(std::size_t alarm, std::size_t first) const {
    for (std::size_t field = first; field <= weekday; ++field) {
      const std::uint8_t wanted = registers_[alarm + field - first];
      const bool is_day = field == weekday;
      const std::uint8_t present = registers_[is_day && (wanted & 0x40) == 0 ? std::size_t{date} : field];
      if ((wanted & 0x80) == 0 && (wanted & (is_day ? 0x3F : 0x7F)) != present) return false;
    }
    return true;
  }

  void after_century() override { registers_[month] ^= 0x80; }

  void after_second() override {
    if (is_due(alarm1, seconds)) registers_[status] |= 1;
    if (registers_[seconds] == 0 && is_due(alarm2, minutes)) registers_[status] |= 2;
  }

  int wave_rate() const override {
    return (registers_[control] & 0x04) == 0 ? std::array{1, 1024, 4096, 8192}[registers_[control] >> 3 & 3]
                                             : 0;
  }
  bool resting_level() const override { return (registers_[control] & registers_[status] & 3) == 0; }
};

constexpr std::array ds3231_values{ValueSpec{"celsius", -40, 85, 22, 0.25}};

}  // namespace

const DeviceKind ds1307_kind{.name = "ds1307", .make = Ds1307::make, .address = 0x68, .optional_pin = "sqw"};
const DeviceKind ds3231_kind{
    .name = "ds3231", .make = Ds3231::make, .values = ds3231_values, .address = 0x68, .optional_pin = "sqw"};

}  // namespace lcdsim
