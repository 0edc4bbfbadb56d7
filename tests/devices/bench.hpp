// Parts on a 5 V host with the lines 0 to 15, of which 0 and 1 are SCL and SDA.

#pragma once

#include "devices/parts.hpp"
#include "engine/resolve/parse_part.hpp"
#include "sim/i2c_master.hpp"

namespace lcdsim::testing {

using Bytes = std::vector<std::uint8_t>;

inline Parts parts_of(const std::vector<std::string>& texts) {
  SignalList lines{.signals = {{.name = "SCL", .channel = 0}, {.name = "SDA", .channel = 1}}};
  for (std::size_t line = 0; line < 16; ++line)
    lines.signals.push_back({.name = std::to_string(line), .channel = line});
  return {parse_parts(texts, lines), Volts{5}};
}

/// Works the lines 0 to 7 by hand.
class Bench final : private I2cLines {
 public:
  explicit Bench(const std::vector<std::string>& texts) : parts(parts_of(texts)) {}

  void put(int line, bool high) {
    change(outputs_ | 1U << line, high ? levels_ | 1U << line : levels_ & ~(1U << line));
  }
  void release(int line) { change(outputs_ & ~(1U << line), levels_ & ~(1U << line)); }
  bool get(int line) const { return (parts.levels(0) >> line & 1) != 0; }
  void wait(Duration duration) override { parts.advance(now += duration); }
  /// Until the line changes, or for a second at most.
  Duration wait_for_edge(int line) {
    const Time start = now;
    for (const bool level = get(line); get(line) == level && now < start + 1s;)
      wait(std::min(parts.next_change(), start + 1s) - now);
    return now - start;
  }

  void write(std::uint8_t address, const std::vector<std::uint8_t>& bytes) { i2c.write(address, bytes); }
  std::vector<std::uint8_t> read(std::uint8_t address, std::uint8_t first, std::size_t count) {
    std::vector<std::uint8_t> bytes(count);
    i2c.write(address, {&first, 1}, false);
    i2c.read(address, bytes);
    return bytes;
  }

  Parts parts;
  Time now;
  I2cMaster i2c{*this, Hertz{100e3}};

 private:
  void change(unsigned outputs, unsigned levels) {
    parts.set_host(0, outputs_ = static_cast<std::uint8_t>(outputs),
                   levels_ = static_cast<std::uint8_t>(levels), now);
  }
  void set(bool scl, bool sda) override { change((outputs_ & ~3U) | (scl ? 0 : 1) | (sda ? 0 : 2), levels_); }
  bool sda() override { return get(1); }

  std::uint8_t outputs_ = 0;
  std::uint8_t levels_ = 0;
};

}  // namespace lcdsim::testing
