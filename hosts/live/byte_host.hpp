#pragma once

#include "hosts/live/live_module.hpp"
#include "sim/bus_master.hpp"

namespace lcdsim {

/// Whole bytes at the fastest legal timing, on whichever bus the module's pins have chosen.
class ByteHost final : private PinSink {
 public:
  explicit ByteHost(LiveModule& live);

  void write(bool data, std::uint8_t byte);
  void write_nibble(bool data, std::uint8_t nibble);
  std::uint8_t read(bool data);
  void reset();
  /// The user sets pins, between calls of ours.
  void set_own_pins(PinSet pins, Pins levels);

  void select_chips(unsigned chips);
  void use_nibbles(bool on);
  /// Whether to wait out the power-on and execution times.
  bool waits = true;

 private:
  void set(Time time, Pins pins) override;
  std::optional<Pins> sample(Time time) override;

  void take_over();
  void note_wait(bool is_automatic);
  void require_nibble_bus() const;
  void hand_back(Duration wait);
  Duration execution_time(bool data, std::uint8_t byte) const;

  LiveModule& live_;
  BusMaster master_;
  /// The mode pins, the supply and the build for which the master was set up.
  std::optional<std::tuple<Pins, Volts, Build>> mode_;
  std::optional<bool> nibbles_;
};

}  // namespace lcdsim
