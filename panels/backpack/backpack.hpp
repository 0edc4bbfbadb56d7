#pragma once

#include "devices/port_expander.hpp"
#include "panels/backpack/pin_maps.hpp"
#include "sim/bus_state.hpp"
#include "sim/i2c_port.hpp"
#include "sim/i2c_tally.hpp"
#include "sim/shift_register.hpp"

namespace lcdsim {

/// A port expander between a host's two or three wires and a display's pins; or a controller's own I2C port.
class Backpack {
 public:
  /// What the display must do after a step.
  enum class Need : std::uint8_t {
    nothing,
    /// Take `display_pins`.
    new_levels,
    /// Say what it drives, through `supply_lines`.
    output,
    /// Check `recorded_answer`.
    recorded_answer,
  };

  struct Config {
    BackpackWiring wiring;
    /// Nothing for the usual one, or in a capture the first that acknowledges.
    std::optional<std::uint8_t> address;
    /// Its place among the module's chips.
    std::uint8_t chip;
    Start start;
    Host host;
    Sampling sampling;
  };

  Backpack(const Config& config, Pins first);
  void set_supply(Volts vdd);
  /// Parts on its spare lines pull these low.
  void hold_low(PortBits lines) { held_low_ = lines & config_.wiring.spare_bits(); }

  Need step(const PinChange& change, Observer& observer) {
    const Pins before = pins_;
    pins_ = change.pins;
    const Reporter reporter(observer, checker_.sampling(), change.time, config_.chip);
    if (config_.wiring.expander == Expander::hc595) return shift(before, reporter, observer);
    const I2cPort::Event event = port_.step(change.time, before, pins_, checker_, reporter);
    return event == I2cPort::Event::none ? Need::nothing : follow(event, change.time, observer);
  }

  Pins display_pins() const;
  void supply_lines(Pins display_output);
  /// DB as a capture shows it was read, and when that was.
  const PinChange& recorded_answer() const { return answer_; }
  /// What it drives on SDA.
  Pins output() const { return port_.pulls_sda_low() ? Pins().drive(Pin::sda, false) : Pins(); }

  const BackpackWiring& wiring() const { return config_.wiring; }
  const ExpanderKind& kind() const { return config_.wiring.kind(); }
  std::optional<std::uint8_t> address() const { return config_.address; }
  /// Of write transfers, by address.
  const AddressTallies& tallies() const { return tallies_; }
  std::uint64_t bytes_taken() const { return bytes_taken_; }
  std::vector<TimingRow> timing() const { return checker_.rows(); }
  Inspection inspect() const;

  static std::string describe(const Cycle& cycle);

 private:
  bool is_addressed(std::optional<std::uint8_t> own) const {
    return port_.address() == own && (!port_.is_read() || kind().can_be_read());
  }
  Need follow(I2cPort::Event event, Time now, Observer& observer);
  Need follow_address(Cycle& cycle, Observer& observer);
  Need follow_read(Cycle& cycle);
  Need shift(Pins before, const Reporter& reporter, Observer& observer);
  Need ask_for_lines(Time now);

  Config config_;
  Pins pins_;
  TimingChecker checker_;
  I2cPort port_;
  PortExpander expander_;
  /// The display's pins that its lines reach.
  PinSet wired_;
  PortBits held_low_ = 0;
  AddressTallies tallies_{};
  std::uint64_t bytes_taken_ = 0;
  /// The byte being sent to the host, and the lines whose levels it holds.
  std::uint8_t sent_ = 0xFF;
  PortBits sent_lines_ = 0;
  PinChange answer_{never, {}};

  ShiftRegister shifted_;
  Time shift_rise_ = never;
  Time shift_fall_ = never;
  Time shift_data_change_ = never;
  Time latch_rise_ = never;
};

}  // namespace lcdsim
