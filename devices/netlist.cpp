#include "devices/netlist.hpp"

#include <algorithm>
#include <utility>

namespace lcdsim {

void Netlist::add(std::unique_ptr<Device> device, std::vector<std::size_t> lines) {
  Member& member = members_.emplace_back(Member{DeviceValue(std::move(device)), std::move(lines)});
  for (const std::size_t line : member.lines) member.line_set.add(line);
  lines_ = lines_ | member.line_set;
}

void Netlist::set_host(std::size_t port, std::uint8_t outputs, std::uint8_t levels) {
  turned_.set_port(port, turned_.port(port) | (host_outputs_.port(port) ^ outputs));
  host_outputs_.set_port(port, outputs);
  host_levels_.set_port(port, levels);
}

bool Netlist::Member::take_drive() {
  if (std::exchange(drive, device->drive) == drive) return false;
  const auto lines_of = [this](PinBits pins) {
    LineSet set;
    for (std::size_t pin = 0; pins >> pin != 0; ++pin) {
      if ((pins >> pin & 1) != 0) set.add(lines[pin]);
    }
    return set;
  };
  low = lines_of(drive.low);
  high = lines_of(drive.high);
  pulled_up = lines_of(drive.pulled_up);
  pulled_down = lines_of(drive.pulled_down);
  return true;
}

LineSet Netlist::combine() {
  Tally lows{host_outputs_ - host_levels_};
  Tally offers{host_levels_};
  LineSet device_low;
  LineSet device_high;
  LineSet pulled_up;
  pulled_down_ = {};
  for (const Member& member : members_) {
    lows.add(member.low);
    offers.add(member.high | member.pulled_up);
    device_low = device_low | member.low;
    device_high = device_high | member.high;
    pulled_up = pulled_up | member.pulled_up;
    pulled_down_ = pulled_down_ | member.pulled_down;
  }
  const LineSet as_inputs = (device_high | pulled_up | (host_levels_ - pulled_down_)) - device_low;
  const LineSet high = (host_outputs_ & host_levels_) | (as_inputs - host_outputs_);
  const LineSet changed = (high ^ high_) | (lows.once ^ lows_.once) | (lows.twice ^ lows_.twice) |
                          (offers.once ^ offers_.once) | (offers.twice ^ offers_.twice) |
                          std::exchange(turned_, {});
  driven_ = host_outputs_ | device_low | device_high;
  high_ = high;
  lows_ = lows;
  offers_ = offers;
  return changed;
}

void Netlist::tell(Member& member, Time now) const {
  const LineSet held_low = lows_.without(member.low);
  const LineSet offered_high = offers_.without(member.high | member.pulled_up);
  Nets nets;
  for (std::size_t pin = 0; pin < member.lines.size(); ++pin) {
    const auto bit_of = [&](const LineSet& set) { return set.has(member.lines[pin]) ? 1U << pin : 0; };
    nets.high |= bit_of(high_);
    nets.held_low |= bit_of(held_low);
    nets.offered_high |= bit_of(offered_high);
    nets.host_outputs |= bit_of(host_outputs_);
  }
  if (std::exchange(member.nets, nets) != nets) member.device->sense(now, nets);
}

void Netlist::settle(Time now) {
  // Far more than any chain of parts needs, in case two of them chase each other.
  constexpr int most_rounds = 16;
  for (Member& member : members_) member.take_drive();
  bool has_moved = true;
  for (int round = 0; has_moved && round < most_rounds; ++round) {
    const LineSet changed = combine();
    for (Member& member : members_) {
      if (!member.nets || !(changed & member.line_set).empty()) tell(member, now);
    }
    has_moved = false;
    for (Member& member : members_) has_moved = member.take_drive() || has_moved;
  }
  next_event_ = no_event;
  for (const Member& member : members_) next_event_ = std::min(next_event_, member.device->next_event);
}

void Netlist::act() {
  const Time now = next_event_;
  for (const Member& member : members_) {
    if (member.device->next_event != now) continue;
    member.device->next_event = no_event;
    member.device->act(now);
  }
  settle(now);
}

std::optional<Volts> Netlist::voltage(std::size_t line, Volts supply) const {
  for (const Member& member : members_) {
    if (member.lines[0] == line && !host_outputs_.has(line) && member.device->voltage())
      return member.device->voltage();
  }
  if (high_.has(line)) return supply;
  return driven_.has(line) || pulled_down_.has(line) ? std::optional(Volts{}) : std::nullopt;
}

}  // namespace lcdsim
