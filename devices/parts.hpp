#pragma once

#include <map>

#include "devices/netlist.hpp"

namespace lcdsim {

/// An encoder passes through its four phases in this time.
inline constexpr Duration detent_time = 20ms;

/// One switch: a button, one of a part's keys, or an encoder's A (0) or B (1).
struct Contact {
  std::size_t part = 0;
  std::size_t index = 0;

  friend auto operator<=>(Contact, Contact) = default;
};

/// The devices on a host's lines, as a user names them and works them. Line n is bit n % 8 of port n / 8.
class Parts {
 public:
  /// Throws InputError for a name or a line that is used twice, or a bad setting.
  Parts(std::vector<PartSpec> specs, Volts supply);

  const std::vector<PartSpec>& specs() const { return specs_; }
  const Device& device(std::size_t part) const { return netlist_.device(part); }
  int detents(std::size_t part) const { return detents_[part]; }
  Volts supply() const { return supply_; }
  double most_of(const ValueSpec& value) const { return value.is_voltage() ? supply_.value : value.most; }

  // These throw InputError that says what there is.
  /// "ok", "pad.5", or a key's name alone where no other has it.
  Contact find_key(std::string_view typed) const;
  /// With `kind`, it must be of that.
  std::size_t find_part(std::string_view name, const DeviceKind* kind = nullptr) const;
  /// "NAME=VALUE"
  void set(std::size_t part, std::string_view assignment, Time time);

  /// As find_key() takes it.
  std::vector<std::string> key_names(std::size_t part) const;
  /// Moves a contact at `time`, which advance() has yet to reach. It then bounces, alike on every run.
  void move(Contact contact, bool closed, Time time);
  /// A closes first when `detents` is positive.
  void turn(std::size_t part, int detents, Time time);

  Time next_change() const { return std::min(next_move(), netlist_.next_event()); }
  void advance(Time time);
  /// For an input, a level of 1 is the pull-up. True if levels() changed on any input.
  bool set_host(std::size_t port, std::uint8_t outputs, std::uint8_t levels, Time time);
  std::uint8_t lines(std::size_t port) const { return netlist_.lines().port(port); }
  std::uint8_t levels(std::size_t port) const { return netlist_.high().port(port); }
  const Netlist& netlist() const { return netlist_; }
  std::optional<Volts> voltage(std::size_t line) const;

 private:
  struct Move {
    Contact contact;
    bool closed;
  };

  void check_sharing(const PartSpec& part) const;
  Time next_move() const { return moves_.empty() ? no_event : moves_.begin()->first; }

  std::vector<PartSpec> specs_;
  Volts supply_;
  Netlist netlist_;
  std::vector<int> detents_;
  std::multimap<Time, Move> moves_;
};

}  // namespace lcdsim
