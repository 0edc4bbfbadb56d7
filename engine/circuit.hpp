#pragma once

#include "devices/parts.hpp"
#include "engine/setup.hpp"

namespace lcdsim {

/// Eight of a microcontroller's lines, as an AVR port holds them. Line n is bit n % 8 of port n / 8.
struct PortState {
  std::uint8_t outputs = 0;
  /// For an input, 1 is the pull-up.
  std::uint8_t levels = 0;
};

/// A module, the parts, and the nets that join them to a host's lines. A copy continues as the original
/// would.
class Circuit {
 public:
  /// Throws InputError.
  explicit Circuit(const Setup& setup);

  /// The lines of a port that lead to the module; and of those, the ones on which it answers: DB, SCL and
  /// SDA.
  std::uint8_t wired_lines(std::size_t port) const { return port < ports_.size() ? ports_[port].lines : 0; }
  bool is_wired(std::size_t line) const { return (wired_lines(line / 8) >> line % 8 & 1) != 0; }
  std::uint8_t data_lines(std::size_t port) const {
    return port < ports_.size() ? ports_[port].data_lines : 0;
  }
  /// Whether the host has left any of DB to the module.
  bool host_listens() const { return (wired_ - outputs_).any(data_pins); }

  // From the host to the module. Each takes the module's pins, and returns them as they then are.

  /// Whether `drive` would change anything.
  bool is_new(std::size_t port, PortState host) const {
    if (port >= ports_.size()) return false;
    const auto& pins = ports_[port].pins;
    return (outputs_ & pins[0xFF]) != pins[host.outputs] || (high_ & pins[0xFF]) != pins[host.levels];
  }
  Pins drive(std::size_t port, PortState host, Time now, Pins pins) {
    const auto& behind = ports_[port].pins;
    outputs_ = (outputs_ - behind[0xFF]) | behind[host.outputs];
    high_ = (high_ - behind[0xFF]) | behind[host.levels];
    pins = with_host_levels(pins);
    const PinSet pulled_up = (high_ - outputs_) & data_pins;
    if (!pulled_up.empty() && module.would_read(pins)) {
      chip_drives_ = true;
      release_time_ = no_event;
    } else if (chip_drives_ && release_time_ == no_event) {
      release_time_ = now + bus_release;
    }
    return chip_drives_ ? pins.set(pulled_up, Level::floating) : pins;
  }
  /// When the host's pull-ups get the data lines back after a read, for which `release` is then due.
  Time release_time() const { return release_time_; }
  Pins release(Pins pins);
  /// The lines of a port that lead both to the module and to a part.
  std::uint8_t shared_lines(std::size_t port) const { return wired_lines(port) & parts.lines(port); }
  std::size_t wired_ports() const { return ports_.size(); }
  /// What the host and the parts together do to a port that has shared lines.
  PortState with_parts(std::size_t port) const {
    return {parts.netlist().driven().port(port), parts.levels(port)};
  }
  /// Shows the backpack what the parts do to its spare lines.
  void follow_spare_lines() {
    if (has_spare_lines_)
      module.hold_spare_lines_low(on_spare_lines(parts.netlist().driven() - parts.netlist().high()));
  }
  /// A pull-down holds its line low, unless the module or a part can drive the line.
  PortState with_pull_downs(std::size_t port, PortState host, std::uint8_t pull_downs) const {
    host.outputs |= pull_downs & ~(data_lines(port) | parts.lines(port));
    return host;
  }

  // To the host.

  /// What a port reads from its own outputs and pull-ups, and from the parts.
  std::uint8_t levels(std::size_t port, PortState host) const {
    const std::uint8_t lines = parts.lines(port);
    return lines == 0 ? host.levels : (host.levels & ~lines) | (parts.levels(port) & lines);
  }
  /// For a line with a part on it: by the host or a part, and not just by a resistor.
  bool is_held_low(std::size_t line) const {
    const Netlist& nets = parts.netlist();
    return nets.lines().has(line) && nets.driven().has(line) && !nets.high().has(line);
  }
  /// What data_lines() read while the module's pins are at `bus`.
  std::uint8_t answer(std::size_t port, Pins bus) const;
  /// That of a part on the line, or else of the host's output or pull-up. Nothing if the line floats.
  std::optional<Volts> voltage(std::size_t line, PortState host) const;

  Module module;
  Parts parts;

 private:
  struct Port {
    std::uint8_t lines = 0;
    std::uint8_t data_lines = 0;
    /// The pins behind each combination of lines.
    std::array<PinSet, 256> pins{};
  };

  /// No chip holds the bus for longer than this after a read.
  static constexpr Duration bus_release = 200ns;

  static PortBits on_spare_lines(const LineSet& lines) {
    constexpr std::size_t port = first_spare_line / 8;
    return static_cast<PortBits>(lines.port(port) | lines.port(port + 1) << 8);
  }

  Pins with_host_levels(Pins pins) const {
    const PinSet floating = wired_ - outputs_ - high_;
    return pins.take(
        wired_, Pins::from_planes((high_.bits() ^ inverted_.bits()) & ~floating.bits(), floating.bits()));
  }

  std::vector<Port> ports_;
  /// The backpack's, with a part on one of them.
  bool has_spare_lines_ = false;
  PinSet wired_;
  PinSet inverted_;
  PinSet outputs_;
  PinSet high_;
  /// The host's pull-ups give way to the chip during a read, and until `release_time_` after it.
  bool chip_drives_ = false;
  Time release_time_ = no_event;
};

}  // namespace lcdsim
