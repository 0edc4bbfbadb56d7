// The setup of a running program: its wires, its parts, and what a dry run shows of those that were left
// unsaid.

#include <bit>

#include "devices/kinds.hpp"
#include "devices/parts.hpp"
#include "diagnosis/detect/detector.hpp"
#include "engine/resolve/driven_lines.hpp"
#include "engine/resolve/parse_part.hpp"
#include "engine/resolve/steps.hpp"
#include "engine/simulation.hpp"
#include "panels/backpack/pin_maps.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

std::size_t line_of(const Tap& tap) { return tap.signal->channel + tap.position; }

/// A backpack's SCL and SDA go to the board's own, unless the user says otherwise.
void add_usual_taps(std::vector<Tap>& taps, const SignalList& lines, const Pinout& pinout, PinSet tied) {
  for (const Pin pin : {Pin::scl, Pin::sda}) {
    if (pinout.find(pin) == nullptr || tied.any(pin) || std::ranges::count(taps, pin, &Tap::pin) > 0)
      continue;
    const auto usual = std::ranges::find(lines.signals, pinout.name_of(pin), &Signal::name);
    if (usual != lines.signals.end()) taps.push_back({pin, &*usual});
  }
}

void add_wire(Setup& setup, const Tap& tap, const SignalList& lines) {
  const HostWire wire{tap.pin, line_of(tap), tap.inverted};
  for (const HostWire& other : setup.wires) {
    // One line may serve two chip selects through an inverter.
    if (other.line != wire.line || other.inverted != wire.inverted) continue;
    refuse("--pin: {} is wired twice, to {} and to {}", lines.bit_name(*tap.signal, tap.position),
           setup.spec->pinout.name_of(other.pin), setup.spec->pinout.name_of(tap.pin));
  }
  setup.wires.push_back(wire);
  setup.first_changes.front().pins.set(tap.pin, Level::floating);
}

void check_against_module(const PartSpec& part, const Setup& setup) {
  for (const HostWire& wire : setup.wires) {
    const auto pin = std::ranges::find(part.lines, wire.line) - part.lines.begin();
    if (pin == std::ssize(part.lines) || part.kind == &led_kind) continue;
    const bool is_bus = part.kind->address && pin < 2;
    if (is_bus ? wire.pin == (pin == 0 ? Pin::scl : Pin::sda) : data_pins.any(wire.pin)) continue;
    refuse("pin {} is the module's {}; a part may share only the display's data lines", part.line_names[pin],
           setup.spec->pinout.name_of(wire.pin));
  }
  const Build& build = setup.settings.build;
  if (part.kind->address && i2c_pins(setup.spec->pinout) && build.backpack &&
      part.address == build.address.value_or(build.backpack->kind().usual_address))
    refuse("the {} has the address 0x{:02X} already", build.backpack->kind().noun(), part.address);
  const PortBits spare = build.backpack ? build.backpack->spare_bits() : 0;
  const bool is_on_backpack = std::ranges::any_of(part.lines, [&](std::size_t line) {
    return line >= first_spare_line &&
           line - first_spare_line < static_cast<std::size_t>(std::bit_width(spare));
  });
  if (is_on_backpack && part.kind != &button_kind && part.kind != &encoder_kind)
    refuse("a backpack's spare lines take only buttons and encoders");
}

/// I2C chips share a backpack's bus, wherever that is.
void add_parts(Setup& setup, const std::vector<std::string>& texts, SignalList lines) {
  for (const HostWire& wire : i2c_pins(setup.spec->pinout) ? setup.wires : std::vector<HostWire>{}) {
    lines.signals.insert(lines.signals.begin(),
                         {.name = std::string(setup.spec->pinout.name_of(wire.pin)), .channel = wire.line});
  }
  const auto& backpack = setup.settings.build.backpack;
  for (unsigned rest = backpack ? backpack->spare_bits() : 0; rest != 0; rest &= rest - 1) {
    const int bit = std::countr_zero(rest);
    lines.signals.push_back({.name = name_of_spare_line(bit), .channel = first_spare_line + bit});
  }
  setup.parts = parse_parts(texts, lines);
  // The user's own parts take the place of the board's.
  for (const PartSpec& own :
       setup.wires.empty() ? std::vector<PartSpec>{} : parse_parts(setup.spec->own_parts, lines)) {
    const auto clashes = [&](const PartSpec& part) {
      return part.name == own.name || (own.kind->address ? part.kind->address && part.address == own.address
                                                         : std::ranges::count(part.lines, own.lines[0]) > 0);
    };
    if (std::ranges::none_of(setup.parts, clashes)) setup.parts.push_back(own);
  }
  for (const PartSpec& part : setup.parts)
    at_place("--part " + part.name, [&] { check_against_module(part, setup); });
}

/// Those that the options give, and a backpack's usual ones.
std::vector<Tap> given_taps(const Pinout& pinout, const WiringOptions& options, const SignalList& lines) {
  const Ties ties(options.ties, pinout);
  std::vector<Tap> taps = assigned_taps(lines, pinout, options.pins, ties);
  add_usual_taps(taps, lines, pinout, ties.pins);
  return taps;
}

Setup wired_as_given(const SetupOptions& options, const SignalList& lines) {
  Setup setup = resolve(options);
  const Pinout& pinout = setup.spec->pinout;
  const std::vector<Tap> taps = given_taps(pinout, options.wiring, lines);
  const Wiring wiring = wire(lines, pinout, taps, Ties(options.wiring.ties, pinout));
  setup.bus.unwired = wiring.unwired;
  setup.connections = wiring.connections;
  setup.first_changes = {{Time{}, wiring.initial}};
  for (const Tap& tap : taps) add_wire(setup, tap, lines);
  return setup;
}

/// Whether the options give the module, and all the pins that it needs.
bool is_complete(const SetupOptions& options, const SignalList& lines) {
  if (options.module.empty()) return false;
  const Setup setup = resolve(options);
  const Pinout& pinout = setup.spec->pinout;
  const std::vector<Tap> taps = given_taps(pinout, options.wiring, lines);
  try {
    wire(lines, pinout, taps, Ties(options.wiring.ties, pinout));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// A module with no wire to the host.
Setup unwired(SetupOptions options) {
  options.wiring = {};
  if (options.module.empty()) options.module = "16x2";
  Setup setup = resolve(options);
  setup.bus.unwired = setup.spec->pinout.all();
  return setup;
}

/// A dry run's traffic, and the setup that it shows.
struct Detected {
  Prefix prefix;
  Setup setup;
};

/// The lines that --pin names, whichever module it is for.
std::vector<std::size_t> given_lines(const SetupOptions& options, const SignalList& lines) {
  std::vector<std::size_t> found;
  candidates_for(options, [&](const Pinout& pinout) {
    Candidate candidate{.ties = Ties(options.wiring.ties, pinout)};
    candidate.taps = assigned_taps(lines, pinout, options.wiring.pins, candidate.ties);
    for (const Tap& tap : candidate.taps) found.push_back(line_of(tap));
    return candidate;
  });
  return found;
}

Detected detect_in(std::unique_ptr<DrivenLines> source, const SetupOptions& options,
                   const SignalList& lines) {
  const SignalList& driven = *source->signals();
  // A host's names for its pins say nothing of what is on them.
  const std::vector<Candidate> candidates = candidates_for(options, [&](const Pinout& pinout) {
    Candidate candidate{.ties = Ties(options.wiring.ties, pinout)};
    for (const Tap& tap : assigned_taps(lines, pinout, options.wiring.pins, candidate.ties))
      candidate.taps.push_back(
          {tap.pin, &*std::ranges::find(driven.signals, line_of(tap), &Signal::channel), 0, tap.inverted});
    candidate.sure_taps = candidate.taps;
    candidate.wire_up(driven, pinout);
    return candidate;
  });
  Detected detected{Prefix(std::move(source)), {}};
  Setup& setup = detected.setup = detect_setup(options, detected.prefix, candidates);
  // The channels are the signals, in their order.
  const Remap& remap = setup.remap.value();
  setup.first_changes = {{Time{}, remap(Pins())}};
  for (const PinSpec& pin : setup.spec->pinout.pins) {
    const PinSet channel = remap.lines_of(pin.pin);
    if (channel.empty()) continue;
    const bool is_inverted = remap(Pins().drive(channel, true)).low().any(pin.pin);
    setup.wires.push_back(
        {pin.pin, driven.signals.at(std::countr_zero(channel.bits())).channel, is_inverted});
  }
  return detected;
}

/// Reads the run of the program alone, and then tries it with each backpack that it seemed to look for.
/// Nothing if it drove no display because it had trouble of another kind.
std::optional<Detected> detect_by_dry_runs(const SetupOptions& options, const ProgramSource& program,
                                           const DryRun& alone) {
  constexpr std::size_t fewest_bus_lines = 3;
  constexpr std::size_t fewest_bus_changes = 64;
  const std::vector<std::size_t> wanted = given_lines(options, program.lines);
  const auto source_of = [&](DryRun run) {
    return std::make_unique<DrivenLines>(std::move(run), program, printable(options.input), wanted);
  };
  std::unique_ptr<DrivenLines> source = source_of(alone);
  const bool drives_bus =
      source->moving_lines() >= fewest_bus_lines && alone.changes.size() >= fewest_bus_changes;
  const std::string moving = source->signals()->listing();
  try {
    Detected detected = detect_in(std::move(source), options, program.lines);
    if (!i2c_pins(detected.setup.spec->pinout) || alone.wanted_backpacks.empty()) return detected;
  } catch (const OtherChip&) {
    throw;
  } catch (const InputError&) {
    // A backpack may yet show it.
  }
  // A driver that reads its expander goes astray on the wrong one, and its bytes may then suit some odd map.
  std::optional<Detected> with_odd_map;
  for (const TrialBackpack& backpack : alone.wanted_backpacks) {
    try {
      Detected detected = detect_in(source_of(program.dry_run({backpack})), options, program.lines);
      const auto& map = detected.setup.settings.build.backpack;
      if (!map || std::ranges::count(named_backpacks(), *map, &NamedBackpack::wiring) > 0) return detected;
      if (!with_odd_map) with_odd_map.emplace(std::move(detected));
    } catch (const InputError&) {
      continue;
    }
  }
  if (with_odd_map) return with_odd_map;
  // A driver may poll before it has ever driven its data lines, and a program may wait for a key.
  if (alone.wanted_backpacks.empty() && !alone.trouble.empty()) {
    try {
      return detect_in(source_of(program.dry_run({.moves_all_inputs = true})), options, program.lines);
    } catch (const InputError&) {
      // The first run says more of what is wrong.
    }
  }
  if (!drives_bus && !alone.trouble.empty()) return std::nullopt;
  const std::string_view advice =
      options.module.empty() ? "--module ID ('lcdsim modules' lists them) and --pin" : "--pin";
  if (drives_bus) {
    refuse(
        "{}: cannot tell from a dry run how it drives a display; the pins that move are {}. Say so with {}{}",
        printable(options.input), moving, advice,
        alone.trouble.empty() ? "" : ". This may be why: " + alone.trouble);
  }
  refuse("{}: it drove no display in a dry run of {}, with no input. If it starts one later, give {}{}",
         printable(options.input), brief(alone.end.time_since_epoch()),
         alone.end < Time{longest_dry_run} ? "a longer --for, or " : "", advice);
}

Setup detected_setup(const LiveOptions& options, const ProgramSource& program) {
  // A mistake among the parts would only look like a program that drives nothing.
  const Setup trial = resolve_dry_run(options, program, std::nullopt);
  const Parts checked(trial.parts, trial.host_supply);
  const DryRun alone = program.dry_run({});
  std::optional<Detected> detected = detect_by_dry_runs(options, program, alone);
  if (!detected) {
    const bool names_backpack = is_given(options, "backpack");
    SetupOptions assumed = options;
    if (assumed.module.empty()) assumed.module = "16x2";
    Setup setup = names_backpack ? wired_as_given(assumed, program.lines) : unwired(assumed);
    setup.remarks.push_back(
        fmt::format("a dry run showed no display's traffic, so {} stands in for one",
                    names_backpack ? "the " + setup.spec->id : "an unwired " + setup.spec->id));
    setup.remarks.push_back("what the dry run met: " + alone.trouble);
    setup.is_stand_in = true;
    return setup;
  }
  Setup setup = std::move(detected->setup);
  setup.remap.reset();
  setup.bus.host = Host::live;
  setup.bus.sample_period = {};
  setup.wires_are_detected = true;
  return setup;
}

std::string numbers_of(const Setup& setup, PinSet pins, const ProgramSource& program) {
  std::vector<std::string> names;
  for (const HostWire& wire : setup.wires) {
    if (pins.any(wire.pin)) names.push_back(program.name_of(wire.line));
  }
  return join_list(names, "and");
}

/// Says how the given wires differ from the driven ones, if they do.
std::optional<std::string> compare_wires(const Setup& given, const Setup& driven,
                                         const ProgramSource& program) {
  const auto line_in = [](const Setup& setup, Pin pin) -> std::optional<std::size_t> {
    const auto found = std::ranges::find(setup.wires, pin, &HostWire::pin);
    return found == setup.wires.end() ? std::nullopt : std::optional(found->line);
  };
  std::vector<HostWire> wrong = driven.wires;
  std::erase_if(wrong, [&](const HostWire& wire) { return line_in(given, wire.pin) == wire.line; });
  if (wrong.empty()) return std::nullopt;
  PinSet pins;
  bool is_mirrored = true;
  bool is_by_header = true;
  for (std::size_t i = 0; i < wrong.size(); ++i) {
    const std::optional<std::size_t> line = line_in(given, wrong[i].pin);
    const auto header =
        std::ranges::find(program.lines.signals, fmt::format("BOARD{}", line.value_or(0)), &Signal::name);
    pins |= wrong[i].pin;
    is_mirrored = is_mirrored && line == wrong[wrong.size() - 1 - i].line;
    is_by_header = is_by_header && header != program.lines.signals.end() && header->channel == wrong[i].line;
  }
  const std::string names = driven.spec->pinout.names_of(pins);
  const std::string drives =
      fmt::format("The program drives {} on {} {}", names, wrong.size() == 1 ? "pin" : "pins",
                  numbers_of(driven, pins, program));
  if (is_by_header)
    return drives + ", by their GPIO (BCM) numbers, but --pin has their places on the header (BOARD).";
  if (is_mirrored)
    return fmt::format("{}, but --pin has them {}.", drives, wrong.size() == 2 ? "exchanged" : "reversed");
  const std::string numbers = numbers_of(given, pins, program);
  return fmt::format("{}, but --pin has {}.", drives, numbers.empty() ? "no wire there" : numbers);
}

}  // namespace

Setup resolve(const LiveOptions& options, const ProgramSource& program) {
  const bool needs_detection = !is_complete(options, program.lines) && program.dry_run;
  if (options.module.empty() && !needs_detection)
    refuse("say which module the firmware drives, with --module ID ('lcdsim modules' lists them)");
  Setup setup = needs_detection ? detected_setup(options, program) : wired_as_given(options, program.lines);
  setup.host_supply = setup.settings.host_vdd.value_or(program.supply);
  add_parts(setup, options.parts, program.lines);
  if (!options.found_settings.empty())
    setup.remarks.push_back("options were taken from " + printable(options.found_settings));
  return setup;
}

Setup resolve_dry_run(const LiveOptions& options, const ProgramSource& program,
                      const std::optional<TrialBackpack>& backpack) {
  SetupOptions trial{.module = "16x2", .start = options.start};
  std::ranges::copy_if(options.settings, std::back_inserter(trial.settings), [](const std::string& setting) {
    return assigned_name(setting) == assigned_name("host-vdd");
  });
  if (backpack) {
    const ModuleSpec& spec = usual_module_behind(backpack->expander);
    trial.module = spec.id;
    if (spec.has_setting("backpack"))
      trial.settings.push_back("backpack=" + to_string(usual_wiring(backpack->expander)));
    trial.settings.push_back(fmt::format("address={}", backpack->address));
    trial.wiring.pins = {"SCL=" + program.name_of(backpack->scl), "SDA=" + program.name_of(backpack->sda)};
  }
  Setup setup = backpack ? wired_as_given(trial, program.lines) : unwired(trial);
  setup.host_supply = setup.settings.host_vdd.value_or(program.supply);
  add_parts(setup, options.parts, program.lines);
  return setup;
}

std::optional<WrongPins> find_wrong_pins(const LiveOptions& options, const Setup& given,
                                         const ProgramSource& program) try {
  if (!program.dry_run || given.wires.empty() || given.wires_are_detected || given.spec->pinout.is_backpack())
    return std::nullopt;
  SetupOptions without_pins = options;
  without_pins.wiring.pins.clear();
  std::optional<Detected> detected = detect_by_dry_runs(without_pins, program, program.dry_run({}));
  if (!detected || detected->setup.spec->pinout.is_backpack()) return std::nullopt;
  const Setup& driven = detected->setup;
  const std::optional<std::string> problem = compare_wires(given, driven, program);
  if (!problem) return std::nullopt;

  Simulation replay(driven);
  for (Batch batch; !(batch = detected->prefix.read(driven.remap)).empty();) replay.play(batch);
  const Report report = replay.finish({}, Ending::interrupted);
  if (report.is_blank() ||
      (report.cause && report.findings[report.cause->finding].layer <= Layer::wrong_bytes))
    return std::nullopt;
  return WrongPins{
      {*problem, fmt::format("Use{}, or leave --pin out. If your board is wired as --pin says, change the "
                             "program's pins instead.",
                             wiring_options(driven))},
      report.module.value()};
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace lcdsim
