#include "engine/resolve/resolve.hpp"

#include <filesystem>

#include "engine/resolve/steps.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/wait_setting.hpp"

namespace lcdsim {
namespace {

std::shared_ptr<const ModuleSpec> module_in(const SourceHints& hints, const std::string& input) {
  if (hints.module.empty())
    refuse("say which module it drives, with --module ID ('lcdsim modules' lists them)");
  if (!hints.description.empty())
    return at_place("its module", [&] { return make_module_spec(hints.description, true); });
  const std::filesystem::path folder = std::filesystem::path(input).parent_path();
  return load_module(names_module_file(hints.module) ? (folder / hints.module).string() : hints.module);
}

ScriptTarget target_of(const Setup& setup) {
  const ModuleSpec& spec = *setup.spec;
  return {
      .pinout = &spec.pinout,
      .has_nibble_bus = spec.display_pinout.has_nibble_bus,
      .chips = spec.chip_count,
      .layout = [spec = setup.spec,
                 settings = setup.settings](Pins pins) { return spec->layout(pins, settings); },
      .execution_time = [spec = setup.spec, settings = setup.settings](
                            bool data, std::uint8_t byte) { return spec->wait_after(data, byte, settings); },
      .asks_wait_margin = spec.asks_wait_margin,
      .power_on_wait = spec.power_on_wait,
      .reset_wait = spec.reset_wait,
      .character = spec.character};
}

Wiring wire_by_names(Setup& setup, const SetupOptions& options, const Source& source) {
  const SignalList* signals = source.signals();
  if (signals == nullptr) {
    if (!options.wiring.pins.empty()) refuse("a script names the pins itself, so --pin does not apply");
    return wire_script(setup.spec->pinout, Ties(options.wiring.ties, setup.spec->pinout));
  }
  Candidate named = match_names(*signals, setup.spec->pinout, options.wiring);
  if (!named.wiring) refuse("{}", named.lack);
  setup.remarks = named.remarks;
  const auto reads = std::ranges::find(signals->signals, host_read_name, &Signal::name);
  if (source.info().hints.live && reads != signals->signals.end())
    named.wiring->taps.push_back({Pin::host_read, &*reads});
  for (const Tap& tap : named.taps) {
    if (tap.inverted) setup.remap = setup.remap.value_or(Remap::unchanged()).feed(tap.pin, tap.pin, true);
  }
  return *named.wiring;
}

Setup connect(const SetupOptions& options, Prefix& prefix) {
  Source& source = prefix.source();
  const SourceInfo& info = source.info();
  if (source.signals() != nullptr && info.hints.module.empty()) {
    const auto candidates = at_place(info.name, [&] {
      return candidates_for(options, [&](const Pinout& pinout) {
        return match_names(*source.signals(), pinout, options.wiring);
      });
    });
    const Candidate& first = candidates.front();
    const bool has_better_connector = std::ranges::any_of(candidates, [&](const Candidate& other) {
      return other.wiring && other.sure_taps.size() > first.sure_taps.size();
    });
    const bool names_settle_it = !options.module.empty() && first.wiring && first.names_are_sure() &&
                                 !has_better_connector &&
                                 first.spec->defaults.build == resolve(options).settings.build;
    if (!names_settle_it) return detect_setup(options, prefix, candidates);
  }
  Setup setup = resolve(options, info.hints);
  const Wiring wiring = at_place(info.name, [&] { return wire_by_names(setup, options, source); });
  source.connect(wiring, options.wiring.resolution, target_of(setup));
  describe_source(setup, wiring, info);
  return setup;
}

}  // namespace

Setup with_settings(const ModuleSpec& spec, const SetupOptions& options, const SourceHints& hints) {
  const std::optional<Start> start = options.start ? options.start : hints.start;
  Setup setup{.settings = spec.defaults,
              .bus = {.start = start.value_or(Start::power_on), .host = Host::live},
              .start_is_given = start.has_value()};
  const auto set = [&](const std::string& assignment, const std::string& place) {
    at_place(place, [&] { spec.set(setup.settings, assignment); });
    setup.assignments.push_back(assignment);
  };
  for (const SourceHints::Setting& hint : hints.settings) set(hint.assignment, hint.place);
  if (is_given(options, wait_setting)) refuse("--set: no module has a setting {}", quote(wait_setting));
  for (const std::string& assignment : options.settings) set(assignment, "--set");
  setup.spec = spec.built_for(setup.settings);
  setup.first_changes = {{Time{}, setup.spec->pinout.rest_levels(setup.spec->pinout.all())}};
  return setup;
}

bool is_given(const SetupOptions& options, std::string_view setting) {
  return std::ranges::count(options.settings, assigned_name(setting), assigned_name) > 0;
}

void describe_source(Setup& setup, const Wiring& wiring, const SourceInfo& info) {
  if (!setup.start_is_given && info.from_analyser) setup.bus.start = Start::idle;
  setup.bus.host = info.hints.live ? Host::live : info.is_script ? Host::scripted : Host::recorded;
  setup.settings.wait_is_automatic = info.is_script;
  setup.bus.sample_period = info.sample_period;
  setup.bus.unwired = wiring.unwired;
  setup.connections = wiring.connections;
}

void assign(Setup& setup, std::string_view assignment) {
  Settings settings = setup.settings;
  setup.spec->set(settings, assignment);
  setup.spec = setup.spec->built_for(settings);
  setup.settings = settings;
  setup.assignments.emplace_back(assignment);
}

Setup resolve(const SetupOptions& options, const SourceHints& hints) {
  const auto hinted = [&] { return module_in(hints, options.input); };
  const auto spec = !options.module.empty() ? load_module(options.module)
                    : options.input.empty() ? hinted()
                                            : at_place(printable(options.input), hinted);
  return with_settings(*spec, options, hints);
}

Setup resolve(const SetupOptions& options, Prefix& prefix, Lookahead lookahead) {
  Setup setup = connect(options, prefix);
  const SourceInfo& info = prefix.source().info();
  const Remap remap = setup.remap.value_or(Remap::unchanged());
  const bool may_wait = lookahead == Lookahead::enough || !info.is_stream;
  const auto take_first = [&](std::size_t count) {
    remap.apply(prefix.view(count, all_pins - remap.lines_of(all_pins - lamp_pins)), setup.first_changes);
  };
  take_first(may_wait ? fewest_changes_to_assess : 1);
  if (!may_wait) return setup;
  const std::size_t count = changes_to_assess(*setup.spec, setup.first_changes, setup.bus.unwired);
  const bool has_more = count > fewest_changes_to_assess;
  if (has_more) take_first(count);

  // A live run's wiring is not judged, so neither is its recording's.
  if (info.hints.live) return setup;
  // A converted script has no wires that could be exchanged, until --pin gives it some.
  BusSetup bus = setup.bus;
  if (!options.wiring.pins.empty() && !setup.spec->pinout.is_backpack()) bus.host = Host::recorded;
  setup.assessment = assess(*setup.spec, setup.first_changes, prefix.unbroken_part(setup.first_changes), bus,
                            has_more, info.from_analyser && !setup.start_is_given);
  if (setup.assessment.in_mid_stream) setup.bus.start = Start::running;
  if (setup.assessment.address) {
    setup.settings.build.address = setup.assessment.address;
    setup.spec = setup.spec->built_for(setup.settings);
  }
  return setup;
}

}  // namespace lcdsim
