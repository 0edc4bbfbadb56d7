// What --part adds. A device takes levels at a time, drives levels, and says when it next acts. It knows no
// host.

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/error.hpp"
#include "sim/units.hpp"

namespace lcdsim {

/// One bit for each of a device's pins, in their order.
using PinBits = std::uint32_t;

/// What a device finds on its pins.
struct Nets {
  /// With its own drive. A line that floats is low.
  PinBits high = 0;
  /// What the host and the other devices do: pull it low, or drive it or pull it up.
  PinBits held_low = 0;
  PinBits offered_high = 0;
  PinBits host_outputs = 0;

  friend bool operator==(const Nets&, const Nets&) = default;
};

/// What a device does to its pins. A low wins over a high, and either over a resistor.
struct Drive {
  PinBits low = 0;
  PinBits high = 0;
  PinBits pulled_up = 0;
  PinBits pulled_down = 0;

  friend bool operator==(const Drive&, const Drive&) = default;
};

/// A quantity that an option, a scenario or a slider sets.
struct ValueSpec {
  std::string_view name;
  double least;
  /// For a voltage, the host's supply takes its place.
  double most;
  double usual;
  /// Of a slider.
  double step = 1;

  bool is_voltage() const { return name == "volts"; }
};

struct PartSpec;
class Device;

struct DeviceKind {
  std::string_view name;
  /// What follows the kind in an example of --part.
  std::string_view example;
  std::unique_ptr<Device> (*make)(const PartSpec& part, Volts supply);
  /// The host's pins that --part names, and how to say which they are.
  std::size_t pin_count = 1;
  std::string_view pins = "one pin";
  std::span<const ValueSpec> values{};
  /// Set for an I2C chip, whose first two pins are SCL and SDA.
  std::optional<std::uint8_t> address{};
  /// An option that names one more pin, which then comes last.
  std::string_view optional_pin{};
  /// An expander's lines, which come last and take other parts.
  std::size_t own_lines = 0;
  /// Whether another part may be on its pins.
  bool shares_pins = false;
};

/// One --part.
struct PartSpec {
  std::string name;
  const DeviceKind* kind = nullptr;
  /// Its place among the parts, from 0.
  std::size_t number = 0;
  /// The line under each pin, and its name as typed. A matrix has its rows first.
  std::vector<std::size_t> lines;
  std::vector<std::string> line_names;
  std::size_t rows = 0;
  /// The names of the keys of a keypad shield, or of a matrix row by row.
  std::vector<std::string> keys;
  /// Its contacts close to VCC against a pull-down, and not to ground against a pull-up.
  bool to_vcc = false;
  Duration bounce{};
  std::uint8_t address = 0;
  /// Each is "NAME=VALUE", as a scenario's `set` would give it.
  std::vector<std::string> settings;
};

class Device {
 public:
  virtual ~Device() = default;
  virtual std::unique_ptr<Device> clone() const = 0;

  /// At the start, and whenever something on its pins has changed.
  virtual void sense(Time /*now*/, const Nets& /*nets*/) {}
  /// At `next_event`, which has been cleared.
  virtual void act(Time /*now*/) {}
  /// After `values` or `closed` have changed, and once at the start.
  virtual void update(Time /*now*/) {}
  /// A setting that is no number. False if it has none of that name. Throws InputError.
  virtual bool set(std::string_view /*name*/, std::string_view /*text*/, Time /*now*/) { return false; }

  /// On its first pin, where that is more than a level.
  virtual std::optional<Volts> voltage() const { return std::nullopt; }
  /// For an output that can be watched.
  virtual std::optional<bool> is_on(Time /*now*/) const { return std::nullopt; }

  Drive drive;
  Time next_event = no_event;
  /// In the order of its kind's.
  std::vector<double> values;
  /// One bit a contact.
  std::uint64_t closed = 0;
};

/// Makes `Self` copyable through its base.
template <class Self, class Base = Device>
class DeviceOf : public Base {
 public:
  using Base::Base;

  std::unique_ptr<Device> clone() const final {
    return std::make_unique<Self>(static_cast<const Self&>(*this));
  }
  static std::unique_ptr<Device> make(const PartSpec& part, Volts supply) {
    if constexpr (std::is_constructible_v<Self, const PartSpec&, Volts>) {
      return std::make_unique<Self>(part, supply);
    } else if constexpr (std::is_constructible_v<Self, const PartSpec&>) {
      return std::make_unique<Self>(part);
    } else {
      return std::make_unique<Self>();
    }
  }
};

}  // namespace lcdsim
