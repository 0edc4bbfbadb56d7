#pragma once

#include "devices/device.hpp"
#include "devices/line_set.hpp"

namespace lcdsim {

/// Devices on numbered lines, and the levels that they and a host make there. The host's outputs overpower
/// any device, and a device's resistor overpowers the host's pull-up. A copy continues as the original would.
class Netlist {
 public:
  void add(std::unique_ptr<Device> device, std::vector<std::size_t> lines);

  const Device& device(std::size_t index) const { return *members_[index].device; }
  /// Call `settle` after changing it.
  Device& device(std::size_t index) { return *members_[index].device; }

  /// For an input, a level of 1 is the pull-up. Call `settle` after this too.
  void set_host(std::size_t port, std::uint8_t outputs, std::uint8_t levels);
  /// Whether `set_host` would, on a line that has a device.
  bool would_change(std::size_t port, std::uint8_t outputs, std::uint8_t levels) const {
    return (((host_outputs_.port(port) ^ outputs) | (host_levels_.port(port) ^ levels)) &
            lines().port(port)) != 0;
  }
  /// Lets the devices answer one another.
  void settle(Time now);
  Time next_event() const { return next_event_; }
  /// Does what is due at next_event().
  void act();

  /// Those that have a device on them.
  const LineSet& lines() const { return lines_; }
  const LineSet& high() const { return high_; }
  /// By the host or a device, and not just by a resistor.
  const LineSet& driven() const { return driven_; }
  const LineSet& host_outputs() const { return host_outputs_; }
  /// Nothing if the line floats. `supply` is a high level's.
  std::optional<Volts> voltage(std::size_t line, Volts supply) const;

 private:
  /// Gives a device value semantics.
  struct DeviceValue : std::unique_ptr<Device> {
    explicit DeviceValue(std::unique_ptr<Device> owned) : std::unique_ptr<Device>(std::move(owned)) {}
    DeviceValue(const DeviceValue& other) : DeviceValue(other->clone()) {}
    DeviceValue(DeviceValue&&) noexcept = default;
    DeviceValue& operator=(DeviceValue other) noexcept {
      swap(other);
      return *this;
    }
    ~DeviceValue() = default;
  };

  struct Member {
    DeviceValue device;
    /// In the order of its pins, and as a set.
    std::vector<std::size_t> lines;
    LineSet line_set;
    /// Its drive as it was last seen, and the same by lines.
    Drive drive;
    LineSet low, high, pulled_up, pulled_down;
    std::optional<Nets> nets;

    /// False if its drive is as it was.
    bool take_drive();
  };

  /// The lines to which one does something, and those to which several do.
  struct Tally {
    LineSet once;
    LineSet twice;

    void add(const LineSet& lines) {
      twice = twice | (once & lines);
      once = once | lines;
    }
    LineSet without(const LineSet& own) const { return twice | (once - own); }
  };

  /// Returns the lines on which anything has changed.
  LineSet combine();
  void tell(Member& member, Time now) const;

  std::vector<Member> members_;
  LineSet lines_;
  LineSet host_outputs_;
  LineSet host_levels_;
  /// Those whose direction the devices have yet to hear of.
  LineSet turned_;
  Tally lows_;
  Tally offers_;
  LineSet high_;
  LineSet driven_;
  LineSet pulled_down_;
  Time next_event_ = no_event;
};

}  // namespace lcdsim
