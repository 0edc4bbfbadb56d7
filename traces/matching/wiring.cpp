#include "traces/matching/wiring.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {
namespace {

/// The signals that `name` can mean, by the strictest spelling that finds any, and in the outermost scope.
std::vector<const Signal*> signals_named(const SignalList& list, std::string_view name) {
  using Spelling = std::string (*)(std::string_view);
  const Spelling as_typed = [](std::string_view text) { return std::string(text); };
  const Spelling loosely = [](std::string_view text) {
    std::string result = lower_case(text);
    std::erase_if(result, [](char c) { return c == ' ' || c == '_'; });
    return result;
  };
  std::vector<const Signal*> found;
  for (const Spelling spell : {as_typed, loosely}) {
    const std::string wanted = "." + spell(name);
    for (const Signal& signal : list.signals) {
      if (("." + spell(list.path(signal))).ends_with(wanted)) found.push_back(&signal);
    }
    if (!found.empty()) break;
  }
  const auto depth = [&](const Signal* signal) { return list.depth(*signal); };
  if (const Signal* numbered = found.empty() ? list.numbered(name) : nullptr) return {numbered};
  if (found.empty()) return found;
  const auto outermost = depth(*std::ranges::min_element(found, {}, depth));
  std::erase_if(found, [&](const Signal* signal) { return depth(signal) > outermost; });
  return found;
}

Tap bit_of(const SignalList& list, const std::vector<const Signal*>& signals, int index) {
  constexpr int widest_number = 64;
  // A lone column may be a packed word, but CH[0] beside CH[1] is one bit.
  const bool is_alone = signals.size() == 1;
  std::optional<Tap> found;
  for (const Signal* signal : signals) {
    const int position = signal->left >= signal->right ? index - signal->right : signal->right - index;
    if (position < 0 || position >= (signal->open_ended && is_alone ? widest_number : signal->width))
      continue;
    if (found && found->signal->channel != signal->channel) {
      refuse("it could be {} or {}; give one of those", list.bit_name(*found->signal, found->position),
             list.bit_name(*signal, position));
    }
    found = Tap{Pin::db0, signal, position};
  }
  if (!found) refuse("{} has no bit {}", quote(list.path(*signals.front())), index);
  return *found;
}

/// The bits that "name", "name[3]" or "name[7:4]" stands for, the leftmost first.
std::vector<Tap> bits_named(const SignalList& list, std::string_view text) {
  std::vector<const Signal*> signals = signals_named(list, text);
  std::optional<IndexRange> range;
  if (std::string_view stem = text; signals.empty() && (range = take_range(stem)))
    signals = signals_named(list, stem);
  if (signals.empty()) refuse("there is no signal {}; the signals are {}", quote(text), list.listing());
  if (!range) {
    // Some simulators declare a vector one bit at a time.
    range = IndexRange{signals.front()->left, signals.front()->right};
    for (const Signal* signal : signals) {
      if (signal->width == 1)
        range = IndexRange{std::max(range->left, signal->left), std::min(range->right, signal->left)};
    }
  }
  const int count = std::abs(range->left - range->right) + 1;
  if (count > 8)
    refuse("{} has {} bits; choose some, as in {}[7:0]", quote(text), count, printable(signals[0]->name));
  std::vector<Tap> bits;
  bits.reserve(count);
  for (int i = 0; i < count; ++i)
    bits.push_back(bit_of(list, signals, range->left + (range->left >= range->right ? -i : i)));
  return bits;
}

std::vector<Tap> taps_of(const SignalList& list, const Pinout& pinout, std::string_view assignment) {
  const auto equals = assignment.find('=');
  if (equals == std::string_view::npos) refuse("it is not of the form PIN=SIGNAL");
  std::vector<Pin> pins = parse_pins(assignment.substr(0, equals), pinout);
  std::string_view source = trim(assignment.substr(equals + 1));
  const bool inverted =
      (source.starts_with('!') || source.starts_with('~')) && signals_named(list, source).empty();
  std::vector<Tap> taps = bits_named(list, source.substr(inverted ? 1 : 0));
  if (pins.size() == 8 && taps.size() == 4 && pinout.has_nibble_bus) pins.resize(4);
  if (pins.size() != taps.size()) refuse("it joins {} pins to {} bits", pins.size(), taps.size());
  for (std::size_t i = 0; i < taps.size(); ++i)
    taps[i] = {pins[i], taps[i].signal, taps[i].position, inverted};
  return taps;
}

void check_essentials(const SignalList& list, const Pinout& pinout, PinSet tapped, PinSet wired) {
  std::vector<std::string> missing;
  std::vector<std::string> examples;
  const auto lack = [&](std::string_view what, PinSet pins, std::string_view joining) {
    missing.push_back(fmt::format("{} ({})", what, pinout.names_of(pins, joining)));
    examples.push_back(
        fmt::format("{}=SIGNAL", pinout.name_of(std::ranges::find_if(pinout.pins, [&](const PinSpec& spec) {
                                                  return pins.any(spec.pin) && spec.pin != Pin::rw;
                                                })->pin)));
  };
  if (pinout.is_backpack()) {
    for (const PinSpec& spec : pinout.pins) {
      if (!tapped.any(spec.pin)) lack("backpack's pin", spec.pin, "and");
    }
  }
  const bool serial = pinout.is_backpack() || (pinout.has_serial_bus && wired.all({Pin::db6, Pin::db7}) &&
                                               (!wired.any(Pin::db0) || wired.any(Pin::ps)));
  if (!serial && !tapped.any(pinout.strobes)) lack("strobe", pinout.strobes, "or");
  if (!pinout.is_backpack() && !wired.any(Pin::rs)) lack("register select", Pin::rs, "or");
  const PinSet lines = (pinout.has_nibble_bus ? high_nibble_pins : data_pins) - wired;
  if (!serial && !lines.empty()) lack("data lines", lines, "and");
  if (missing.empty()) return;
  refuse("no signal was found for the {}. The signals are {}. Wire them with --pin {}",
         join_list(missing, "or"), list.listing(), fmt::join(examples, ","));
}

Connection fixed_connection(const PinSpec& spec, const Wiring& wiring) {
  if (wiring.tied.any(spec.pin)) return {spec.pin, Connection::Kind::tied, "", wiring.initial[spec.pin]};
  return {spec.pin, Connection::Kind::assumed, std::string(spec.rest_meaning), wiring.initial[spec.pin]};
}

}  // namespace

Ties::Ties(const std::vector<std::string>& assignments, const Pinout& pinout) {
  for (const std::string& assignment : assignments) {
    at_place(fmt::format("--tie {}", printable(assignment)), [&] {
      const PinSet tied = assign_levels(assignment, pinout, levels);
      if (levels.undefined().any(tied)) refuse("a pin can be tied only to 0 or 1");
      if (pins.any(tied)) refuse("{} is tied twice", pinout.names_of(pins & tied));
      pins |= tied;
    });
  }
}

std::vector<Tap> assigned_taps(const SignalList& signals, const Pinout& pinout,
                               const std::vector<std::string>& assignments, const Ties& ties) {
  std::vector<Tap> taps;
  PinSet tapped;
  for (const std::string& assignment : assignments) {
    at_place(fmt::format("--pin {}", printable(assignment)), [&] {
      for (const Tap& tap : taps_of(signals, pinout, assignment)) {
        if ((tapped | ties.pins).any(tap.pin)) refuse("{} is wired twice", pinout.name_of(tap.pin));
        tapped |= tap.pin;
        taps.push_back(tap);
      }
    });
  }
  return taps;
}

Wiring wire_script(const Pinout& pinout, const Ties& ties) {
  Wiring wiring{.initial = pinout.rest_levels(pinout.all()).take(ties.pins, ties.levels), .tied = ties.pins};
  for (const PinSpec& spec : pinout.pins) {
    if (ties.pins.any(spec.pin)) wiring.connections.push_back(fixed_connection(spec, wiring));
  }
  return wiring;
}

Wiring wire(const SignalList& signals, const Pinout& pinout, const std::vector<Tap>& taps, const Ties& ties) {
  Wiring wiring{.taps = taps, .tied = ties.pins};
  PinSet tapped;
  for (const Tap& tap : taps) tapped |= tap.pin;
  const PinSet wired = tapped | ties.pins;
  check_essentials(signals, pinout, tapped, wired);

  wiring.unwired = pinout.all() - wired;
  wiring.initial = pinout.rest_levels(wired).take(ties.pins, ties.levels).set(tapped, Level::unknown);
  for (const PinSpec& spec : pinout.pins) {
    const auto tap = std::ranges::find(wiring.taps, spec.pin, &Tap::pin);
    wiring.connections.push_back(
        tap == wiring.taps.end()
            ? fixed_connection(spec, wiring)
            : Connection{spec.pin, Connection::Kind::signal,
                         (tap->inverted ? "!" : "") + signals.bit_name(*tap->signal, tap->position)});
  }
  return wiring;
}

}  // namespace lcdsim
