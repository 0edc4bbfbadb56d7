#include "devices/parts.hpp"

#include <algorithm>

#include "devices/kinds.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"

namespace lcdsim {

/// When a bouncing contact changes again, as parts of its bounce time. The count is even, so that it ends
/// where it was sent.
constexpr std::array bounce_edges{0.08, 0.2, 0.35, 0.55, 0.8, 1.0};

Parts::Parts(std::vector<PartSpec> specs, Volts supply)
    : specs_(std::move(specs)), supply_(supply), detents_(specs_.size()) {
  for (const PartSpec& part : specs_) {
    at_place("--part " + part.name, [&] { check_sharing(part); });
    std::unique_ptr<Device> device = part.kind->make(part, supply);
    for (const ValueSpec& value : part.kind->values) device->values.push_back(value.usual);
    device->update({});
    netlist_.add(std::move(device), part.lines);
  }
  for (std::size_t part = 0; part < specs_.size(); ++part) {
    for (const std::string& assignment : specs_[part].settings)
      at_place("--part " + specs_[part].name, [&] { set(part, assignment, {}); });
  }
  netlist_.settle({});
}

void Parts::check_sharing(const PartSpec& part) const {
  const auto may_share = [](const PartSpec& each, std::size_t line) {
    const bool is_bus = each.kind->address && (line == each.lines[0] || line == each.lines[1]);
    return each.kind->shares_pins || is_bus || (each.kind->own_lines > 0 && line >= most_host_lines);
  };
  for (const PartSpec* other = specs_.data(); other <= &part; ++other) {
    const bool is_same = other == &part;
    if (is_same && part.kind == &hc_sr04_kind) continue;
    if (!is_same && other->name == part.name) refuse("two parts have that name");
    if (!is_same && part.kind->address && other->kind->address && part.address == other->address &&
        part.lines[0] == other->lines[0])
      refuse("{} has the address 0x{:02X} already", other->name, part.address);
    for (std::size_t pin = 0; pin < part.lines.size(); ++pin) {
      const std::size_t line = part.lines[pin];
      if (std::ranges::count(other->lines, line) > (is_same ? 1 : 0) &&
          (is_same || !(may_share(part, line) || may_share(*other, line))))
        refuse("pin {} {}", part.line_names[pin],
               is_same ? "is named twice, but each of this part's pins needs its own"
                       : "already has a part on it");
    }
  }
}

std::vector<std::string> Parts::key_names(std::size_t part) const {
  const PartSpec& spec = specs_[part];
  if (spec.kind == &button_kind) return {spec.name};
  std::vector<std::string> names;
  names.reserve(spec.keys.size());
  for (const std::string& key : spec.keys) names.push_back(fmt::format("{}.{}", spec.name, key));
  return names;
}

Contact Parts::find_key(std::string_view typed) const {
  const std::string name = plain_signs(typed);
  std::vector<std::string> all;
  std::vector<Contact> by_key;
  for (std::size_t part = 0; part < specs_.size(); ++part) {
    const std::vector<std::string> names = key_names(part);
    for (std::size_t index = 0; index < names.size(); ++index) {
      if (names[index] == name) return {part, index};
      if (!specs_[part].keys.empty() && specs_[part].keys[index] == name) by_key.push_back({part, index});
      all.push_back(names[index]);
    }
  }
  if (by_key.size() == 1) return by_key[0];
  if (all.empty()) refuse("there is no button {}; add one with --part NAME=button:PIN", quote(name));
  refuse("{} is not one of the buttons, which are {}", quote(name), join_list(all, "and"));
}

std::size_t Parts::find_part(std::string_view name, const DeviceKind* kind) const {
  const auto found = std::ranges::find(specs_, name, &PartSpec::name);
  if (found == specs_.end()) {
    refuse("there is no part {}; add it with --part NAME={}", quote(name),
           kind != nullptr ? fmt::format("{}:{}", kind->name, kind->example) : "KIND:PINS");
  }
  if (kind != nullptr && found->kind != kind)
    refuse("{} is of the kind {}, not {}", quote(name), found->kind->name, kind->name);
  return found - specs_.begin();
}

void Parts::set(std::size_t part, std::string_view assignment, Time time) {
  const std::size_t equals = assignment.find('=');
  if (equals == assignment.npos) refuse("{} is not of the form NAME=VALUE", quote(assignment));
  const std::string name = lower_case(trim(assignment.substr(0, equals)));
  const std::string_view text = trim(assignment.substr(equals + 1));
  const DeviceKind& kind = *specs_[part].kind;
  Device& device = netlist_.device(part);
  if (const auto value = std::ranges::find(kind.values, name, &ValueSpec::name); value != kind.values.end()) {
    const double number =
        at_place(name, [&] { return value->is_voltage() ? parse_volts(text).value : parse_real(text); });
    if (number < value->least || number > most_of(*value))
      refuse("{}: {} is outside {} range of {} to {}", name, quote(text),
             value->is_voltage() ? "the host's" : "its", value->least, most_of(*value));
    device.values[value - kind.values.begin()] = number;
    device.update(time);
  } else if (!at_place(printable(name), [&] { return device.set(name, text, time); })) {
    std::vector<std::string> names;
    for (const ValueSpec& each : kind.values) names.emplace_back(each.name);
    refuse("{} is of the kind {}, which has no {}{}", specs_[part].name, kind.name, quote(name),
           names.empty() ? "" : "; it has " + join_list(names, "and"));
  }
  netlist_.settle(time);
}

void Parts::move(Contact contact, bool closed, Time time) {
  // What is left of its last bounce gives way.
  for (auto later = moves_.upper_bound(time); later != moves_.end();)
    later = later->second.contact == contact ? moves_.erase(later) : std::next(later);
  moves_.emplace(time, Move{contact, closed});
  const Duration bounce = specs_[contact.part].bounce;
  if (bounce == Duration{}) return;
  for (const double edge : bounce_edges) {
    closed = !closed;
    moves_.emplace(time + scale(bounce, edge), Move{contact, closed});
  }
}

void Parts::turn(std::size_t part, int detents, Time time) {
  detents_[part] += detents;
  const std::size_t leading = detents > 0 ? 0 : 1;
  for (int phase = 0; phase < 4 * std::abs(detents); ++phase)
    move({part, leading ^ (phase & 1)}, phase % 4 < 2, time + detent_time / 4 * phase);
}

void Parts::advance(Time time) {
  for (Time due; (due = next_change()) <= time;) {
    if (netlist_.next_event() == due) netlist_.act();
    if (next_move() != due) continue;
    for (; next_move() == due; moves_.erase(moves_.begin())) {
      const auto& [contact, closed] = moves_.begin()->second;
      const std::uint64_t bit = std::uint64_t{1} << contact.index;
      Device& device = netlist_.device(contact.part);
      device.closed = closed ? device.closed | bit : device.closed & ~bit;
      device.update(due);
    }
    netlist_.settle(due);
  }
}

bool Parts::set_host(std::size_t port, std::uint8_t outputs, std::uint8_t levels, Time time) {
  const LineSet before = netlist_.high();
  advance(time);
  netlist_.set_host(port, outputs, levels);
  netlist_.settle(time);
  return !((before ^ netlist_.high()) & (netlist_.lines() - netlist_.host_outputs())).empty();
}

std::optional<Volts> Parts::voltage(std::size_t line) const {
  return netlist_.lines().has(line) ? netlist_.voltage(line, supply_) : std::nullopt;
}

}  // namespace lcdsim
