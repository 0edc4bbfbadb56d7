// Detects what the user left unsaid about a recording: its pins, its module, its backpack and its straps.

#include <fmt/format.h>

#include "diagnosis/detect/detector.hpp"
#include "diagnosis/detect/panel_choice.hpp"
#include "diagnosis/signals/facts.hpp"
#include "diagnosis/signals/glitches.hpp"
#include "engine/resolve/steps.hpp"
#include "panels/backpack/pin_maps.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"

namespace lcdsim {
namespace {

/// 4 MB, which holds a whole frame on any bus, and so shows the panel. The pins alone take less.
constexpr std::size_t changes_to_find_panel = 1 << 18;
constexpr std::size_t changes_to_find_pins = 1 << 16;
/// A panel that fits this little worse is worth naming.
constexpr double close_cost = 6;

/// One module that the detected bus could belong to.
struct Fit {
  Setup setup;
  /// The settings that were detected.
  std::vector<std::string> settings;
  PanelFit panel{};

  double cost() const { return panel.cost; }
  void take(const std::string& assignment) {
    assign(setup, assignment);
    settings.push_back(assignment);
  }
};

std::string as_option(std::string_view name, const std::vector<std::string>& values) {
  if (values.empty()) return "";
  const std::string text = fmt::format("{}", fmt::join(values, ","));
  const bool is_plain =
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789=,._:+/-") ==
      text.npos;
  return fmt::format(" --{} {}", name, is_plain ? text : shell_quote(text));
}

/// The options that would give the same with no detection.
std::string as_options(const Fit& fit) {
  return (fit.setup.module_is_detected ? " --module " + fit.setup.spec->id : "") +
         as_option("set", fit.settings) + wiring_options(fit.setup);
}

/// Text needs no smaller panel than 16x2, and one with more chips only if they are used.
bool is_eligible(const ModuleSpec& spec, const PinPlan& plan) {
  if (spec.family() == ChipFamily::ks0108)
    return spec.chip_count == (plan.constraints[Pin::chip3].empty() ? std::max(plan.chips, 2) : 3);
  if (spec.family() != ChipFamily::hd44780) return true;
  return spec.chip_count == (plan.constraints[Pin::e2].empty() ? 1 : 2) && spec.glass.width >= 80 &&
         spec.glass.height >= 16;
}

class Detection {
 public:
  Detection(const SetupOptions& options, const Channels& channels, std::span<const Candidate> candidates)
      : options_(options), channels_(channels), candidates_(candidates) {}

  Setup run(Prefix& prefix) {
    const SourceInfo& info = prefix.source().info();
    period_ = info.sample_period;
    const DetectedBus bus = at_place(info.name, [&] { return find_bus(prefix); });
    std::vector<Fit> fits = at_place(info.name, [&] { return fits_for(bus, info); });
    if (fits.size() > 1 || !is_named()) {
      for (Fit& fit : fits) fit.panel = judge(fit.setup, bus, info, fit_panel);
      std::ranges::stable_sort(fits, {}, &Fit::cost);
    }
    const std::vector<std::string> assumed = is_named() ? std::vector<std::string>{} : assume(fits.front());
    // With nothing but its commands to speak for a reading, what it breaks counts against it.
    const auto doubt_about = [&](Module module, std::span<const PinChange> changes) {
      return why_implausible(std::move(module), changes, bus.has_start_up, !labelled().empty());
    };
    const std::string_view doubt =
        !is_named() && labelled_bus().empty() ? judge(fits.front().setup, bus, info, doubt_about) : "";
    if (!doubt.empty()) {
      refuse("{}: cannot tell which display this is for: {}its nearest reading {}. If that is right, give{}",
             info.name, bus.has_start_up ? "" : "it has no start-up, and ", doubt, as_options(fits.front()));
    }

    std::vector<std::string> others;
    Setup& best = fits.front().setup;
    for (const Fit& other : fits) {
      const std::string& id = other.setup.spec->id;
      if (id != best.spec->id && other.cost() < fits.front().cost() + close_cost &&
          std::ranges::count(others, id) == 0)
        others.push_back(id);
    }
    best.remarks = {"worked out from the traffic:" + as_options(fits.front())};
    if (!others.empty())
      best.remarks.push_back("the panel cannot be seen on the bus; it could also be " +
                             join_list(others, "or"));
    best.remarks.insert(best.remarks.end(), assumed.begin(), assumed.end());
    if (best.spec->chip_count > 1 &&
        (labelled() & (bus.plan.constraints[Pin::cs2] | bus.plan.constraints[Pin::e2])).empty())
      best.remarks.emplace_back("the order of the chips is assumed to be that of their pins or channels");
    if (bus.plan.polarity_is_assumed && !is_given(options_, "selects")) {
      best.remarks.push_back(fmt::format(
          "the traffic does not show the selects' polarity, so {} is assumed; the other exchanges the halves",
          best.settings.build.selects));
    }
    if (bus.is_out_of_order && info.from_analyser)
      best.remarks.emplace_back(
          "the data lines are not in order; if your probes are, it is the wires that are exchanged");
    best.remarks.insert(best.remarks.end(), bus.remarks.begin(), bus.remarks.end());
    const PinSet moving = PulseIndex(changes_).moving();
    const PinSet used = best.remap.value().lines_of(all_pins);
    if (const PinSet dropped = (labelled() & moving) - used; !dropped.empty())
      best.remarks.push_back("labelled and moving, but no pin of this module: " +
                             channels_.names_of(dropped));
    if (!(clocks_ - used).empty())
      best.remarks.push_back("left out as a clock or PWM: " + channels_.names_of(clocks_ - used));
    return best;
  }

 private:
  bool is_named() const { return !options_.module.empty(); }

  PinSet labelled() const {
    PinSet lines;
    for (const Candidate& candidate : candidates_) lines |= candidate.constraints(channels_, true).taken();
    return lines;
  }

  /// The lines that labels give to a whole parallel bus.
  PinSet labelled_bus() const {
    PinSet lines;
    for (const Candidate& candidate : candidates_) {
      if (!candidate.has_labelled_parallel_bus()) continue;
      for (const Tap& tap : candidate.taps)
        lines |= lamp_pins.any(tap.pin) ? PinSet{} : channels_.line_of(tap);
    }
    return lines;
  }

  DetectedBus detect(std::span<const PinChange> changes) const {
    return detect_bus(channels_, changes, period_, candidates_, is_named());
  }

  /// With no evidence, if it finds nothing.
  DetectedBus try_to_detect(std::span<const PinChange> changes) const try {
    return detect(changes);
  } catch (const OtherChip&) {
    throw;
  } catch (const InputError&) {
    return {};
  }

  /// Leaves in `changes_` the traffic in which it was found. A refusal says what the signals show.
  DetectedBus find_bus(Prefix& prefix) {
    // A clock would fill the view by itself, and once it is left out another may.
    for (;;) {
      changes_ = prefix.view(is_named() ? changes_to_find_pins : changes_to_find_panel, clocks_);
      PinSet more = free_running(changes_) - labelled_bus();
      if (!more.empty()) more = more - bus_lines_among(more);
      if (more.empty()) break;
      clocks_ |= more;
    }
    if (const Glitches glitches = find_glitches(changes_, period_); glitches.any()) {
      std::vector<PinChange> clean = without(glitches, changes_);
      DetectedBus bus = try_to_detect(clean);
      if (bus.bits > beyond_doubt || reads_as_well(bus.bits, try_to_detect(changes_).bits)) {
        changes_ = std::move(clean);
        return bus;
      }
    }
    try {
      return detect(changes_);
    } catch (const OtherChip&) {
      throw;
    } catch (const InputError& error) {
      // A gap may leave the bytes after it out of step.
      const std::span<const PinChange> unbroken = prefix.unbroken_part(changes_);
      if (DetectedBus bus = unbroken.size() < changes_.size() ? try_to_detect(unbroken) : DetectedBus{};
          bus.bits > 0)
        return bus;
      const std::vector<std::string> facts = signal_facts(channels_, changes_, period_, labelled(), clocks_);
      if (facts.empty()) throw;
      refuse("{}. The signals show that {}", error.what(), fmt::join(facts, "; "));
    }
  }

  /// A host that refreshes its display without a pause ticks like a clock. Its lines are those that the
  /// traffic reads much better with than without.
  PinSet bus_lines_among(PinSet ticking) const {
    constexpr double least_gain = 4;
    const auto detect_without = [&](PinSet lines) -> DetectedBus {
      std::vector<PinChange> rest;
      Remap::unchanged().tie(lines, true).apply(changes_, rest);
      return try_to_detect(rest);
    };
    DetectedBus best = detect_without({});
    // A host that polls moves RW and E as evenly, and without RW its status reads may pass for commands.
    const Constraints& all = best.plan.constraints;
    const PinSet polling =
        best.has_start_up && !all[Pin::rw].empty() ? all[Pin::rw] | all[Pin::e1] : PinSet{};
    for (const PinSet line : lines_of(ticking)) {
      if (DetectedBus bus = detect_without(line); bus.bits > best.bits + least_gain) best = std::move(bus);
    }
    if (best.bits < detect_without(ticking).bits + least_gain) return polling;
    return polling | best.plan.constraints.taken();
  }

  /// Takes up what the panel's fit rests on, unless the user has said otherwise. Returns the remarks on that.
  std::vector<std::string> assume(Fit& fit) const {
    std::vector<std::string> remarks;
    for (const Assumption& assumption : fit.panel.assumptions) {
      if (std::ranges::any_of(assumption.assignments,
                              [&](const std::string& each) { return is_given(options_, each); }))
        continue;
      for (const std::string& assignment : assumption.assignments) fit.take(assignment);
      remarks.push_back(assumption.remark);
    }
    return remarks;
  }

  /// Nothing if the module lacks a setting that the user gave, or one that the traffic needs.
  std::optional<Fit> with_detected_settings(const ModuleSpec& spec, const DetectedBus& bus) const try {
    Fit fit{with_settings(spec, options_)};
    const auto take = [&](std::string_view name, const std::string& value) {
      if (!is_given(options_, name) && setting_spec(name).show(fit.setup.settings) != value)
        fit.take(fmt::format("{}={}", name, value));
    };
    if (bus.backpack) take("backpack", to_string(*bus.backpack));
    if (bus.address) take("address", hex_byte(*bus.address));
    if (!bus.plan.selects.empty()) take("selects", bus.plan.selects);
    fit.setup.module_is_detected = !is_named();
    return fit;
  } catch (const InputError& error) {
    if (is_named()) refuse("the traffic does not suit this module: {}", error.what());
    return std::nullopt;
  }

  std::vector<Fit> fits_for(const DetectedBus& bus, const SourceInfo& info) const {
    const Constraints& found = bus.plan.constraints;
    const ChipFamily family = bus.candidate->spec->family();
    const auto named = is_named() ? load_module(options_.module) : nullptr;
    std::vector<Fit> fits;
    for (const ModuleSpec& spec : named ? ModuleList{*named} : modules_of(family)) {
      const auto fit =
          named || is_eligible(spec, bus.plan) ? with_detected_settings(spec, bus) : std::nullopt;
      if (!fit) continue;
      const Pinout& pinout = fit->setup.spec->pinout;
      PinSet used = found.ties.pins;
      std::vector<Tap> taps;
      for (int index = 0; index < pin_count; ++index) {
        const auto pin = static_cast<Pin>(index);
        if (found[pin].empty()) continue;
        used |= pin;
        if (pinout.find(pin) != nullptr)
          taps.push_back(channels_.tap(pin, found[pin], found.inverted_lines.any(found[pin])));
      }
      if (!named && !pinout.all().all(used)) continue;

      // The cell width is a strap that only the picture shows.
      std::vector<Ties> straps{found.ties};
      if (pinout.find(Pin::fs) != nullptr && !used.any(Pin::fs)) {
        straps.emplace_back(found.ties).add(Pin::fs, false);
        straps.front().add(Pin::fs, true);
      }
      for (const Ties& ties : straps) {
        const Wiring wiring = wire(channels_.signals(), pinout, taps, ties);
        Setup& setup = fits.emplace_back(*fit).setup;
        setup.remap = channels_.remap_for(wiring);
        describe_source(setup, wiring, info);
      }
    }
    if (fits.empty())
      refuse("the traffic is for the {} family, but none of its modules takes these options",
             to_string(family));
    return fits;
  }

  /// Hands `measure` the setup's module, and the changes on its pins.
  template <std::invocable<Module, std::span<const PinChange>> Measure>
  auto judge(const Setup& setup, const DetectedBus& detected, const SourceInfo& info, Measure measure) const
      -> std::invoke_result_t<Measure, Module, std::span<const PinChange>> {
    std::vector<PinChange> pins;
    setup.remap.value().apply(changes_, pins);
    if (detected.fix) detected.fix->apply(std::vector(pins), pins);
    BusSetup bus = setup.bus;
    if (!setup.start_is_given && info.from_analyser && begins_in_mid_stream(*setup.spec, pins, bus.unwired))
      bus.start = Start::running;
    return measure(Module(*setup.spec, setup.settings, bus, pins), pins);
  }

  const SetupOptions& options_;
  const Channels& channels_;
  std::span<const Candidate> candidates_;
  SamplePeriod period_{};
  PinSet clocks_;
  std::vector<PinChange> changes_;
};

}  // namespace

std::string wiring_options(const Setup& setup) {
  return as_option("pin", setup.assignments_of(Connection::Kind::signal)) +
         as_option("tie", setup.assignments_of(Connection::Kind::tied));
}

Setup detect_setup(const SetupOptions& options, Prefix& prefix, std::span<const Candidate> candidates) {
  std::vector<Tap> named;
  for (const Candidate& candidate : candidates)
    named.insert(named.end(), candidate.taps.begin(), candidate.taps.end());
  Source& source = prefix.source();
  const Channels channels(*source.signals(), named);
  source.connect(channels.wiring(), options.wiring.resolution);
  return Detection(options, channels, candidates).run(prefix);
}

}  // namespace lcdsim
