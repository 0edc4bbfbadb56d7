#pragma once

#include <optional>

#include "sim/backpack_master.hpp"
#include "sim/bus_layout.hpp"
#include "sim/cycle.hpp"

namespace lcdsim {

/// The shape of a host's cycle, in order of time.
struct CycleTiming {
  /// From the address, and a write's data, to the strobe. Serial: from the select to the first bit.
  Duration setup;
  /// Serial: the clock's high time.
  Duration pulse;
  Duration read_pulse;
  /// From the end of the strobe to the next change.
  Duration hold;
  /// Idle time after that. Serial: the clock's low time.
  Duration gap;
};

/// The fastest cycle that meets every limit. `headroom` stretches each part of it.
CycleTiming legal_timing(const BusLayout& layout, double headroom = 1);

/// Where a BusMaster's pin changes go.
class PinSink {
 public:
  /// May be called several times for one timestamp; the last call counts.
  virtual void set(Time time, Pins pins) = 0;
  /// The pins as a read finds them, if there is a chip to answer.
  virtual std::optional<Pins> sample(Time /*time*/) { return std::nullopt; }

 protected:
  ~PinSink() = default;
};

/// Makes the pin changes of whole bus cycles, as a host would.
class BusMaster final : private BackpackLines {
 public:
  BusMaster(PinSink& sink, const BusLayout& layout, Time now, Pins pins);

  /// Also resets the timing to the layout's legal one.
  void use(const BusLayout& layout);
  /// Drives the control pins to their idle levels.
  void go_idle();
  /// Takes over after someone else has moved the pins or the time.
  void resume(Time now, Pins pins);

  void wait(Duration duration) override;
  using BackpackLines::set;
  void set(PinSet pins, Level level) { take(pins, Pins().set(pins, level)); }
  void take(PinSet pins, Pins levels);
  void pulse_reset(Duration length);
  void write(bool data, std::uint8_t byte);
  /// One strobe of a 4-bit bus.
  void write_nibble(bool data, std::uint8_t nibble);
  /// The bits of `recorded` within `mask` are put on DB in the chip's place, as in a capture.
  std::uint8_t read(bool data, std::optional<std::uint8_t> recorded = {}, std::uint8_t mask = 0xFF);

  Time now() const { return now_; }
  Pins pins() const { return backpack_ ? Pins().take(backpack_pins, pins_) : pins_; }
  const BusLayout& layout() const { return layout_; }

  CycleTiming timing{};
  /// The chips addressed, one bit a chip.
  unsigned chips = 1;
  bool nibble_mode = false;

 private:
  std::uint8_t strobe(Transfer transfer, std::optional<std::uint8_t> byte, PinSet lines,
                      std::uint8_t mask = 0xFF);
  /// With none wanted, coded selects that always choose a chip go high.
  void select_chips(const PortWiring& port, unsigned wanted);
  void set_strobes(bool reading, bool active);
  void shift_out(bool data, std::uint8_t byte);
  void select_gates();
  void emit();
  std::uint8_t sample_data(Pins recorded);
  void drive(PinSet pins, Pins levels) override;
  bool sda() override;

  PinSink* sink_;
  BusLayout layout_;
  Time now_;
  /// With a backpack, both its pins and the display's.
  Pins pins_;
  std::optional<BackpackMaster> backpack_;
};

}  // namespace lcdsim
