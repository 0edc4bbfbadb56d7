#include "panels/module.hpp"

#include "sim/error.hpp"

namespace lcdsim {
namespace {

constexpr std::array metered_pins{Pin::backlight, Pin::red, Pin::green, Pin::blue};

std::optional<Backpack> backpack_of(const ModuleSpec& spec, const BusSetup& bus_setup, Pins first) {
  const Build& build = spec.defaults.build;
  if (!build.backpack) return std::nullopt;
  return Backpack({*build.backpack, build.address, static_cast<std::uint8_t>(spec.chip_count),
                   bus_setup.start, bus_setup.host, Sampling(bus_setup.sample_period)},
                  first);
}

/// A live host must have its answer at once, and its edges are clean.
Duration longest_spike(const ModuleSpec& spec, const BusSetup& bus_setup) {
  const std::optional<BackpackWiring>& backpack = spec.defaults.build.backpack;
  return backpack && bus_setup.host != Host::live ? backpack->kind().longest_spike : Duration{};
}

/// To the display, a backpack is a live host.
Bus bus_of(const ModuleSpec& spec, const BusSetup& bus_setup) {
  const std::optional<BackpackWiring>& backpack = spec.defaults.build.backpack;
  if (!backpack)
    return {spec.display_pinout, bus_setup.host, Sampling(bus_setup.sample_period), bus_setup.unwired};
  return {spec.display_pinout, Host::live, Sampling::of_latch(bus_setup.sample_period),
          spec.display_pinout.all() - backpack->pins()};
}

}  // namespace

Module::Module(const ModuleSpec& spec, const Settings& settings, const BusSetup& bus_setup,
               std::span<const PinChange> prefix)
    : spec_(spec.built_for(settings)),
      settings_(settings),
      bus_setup_(bus_setup),
      backpack_(backpack_of(*spec_, bus_setup, prefix.front().pins)),
      spikes_(longest_spike(*spec_, bus_setup), prefix.front().pins),
      board_(spec_->make_board(*spec_, {bus_setup.start, prefix.front().time, settings.seed},
                               prefix.front().pins)),
      bus_(bus_of(*spec_, bus_setup)),
      now_(prefix.front().time),
      side_pins_(spec.mode_pins | Pin::host_read) {
  const Pins pins = backpack_ ? backpack_->display_pins() : prefix.front().pins;
  for (std::size_t lamp = 0; lamp < metered_pins.size(); ++lamp) {
    const bool has_pin = spec_->display_pinout.find(metered_pins[lamp]) != nullptr;
    if (has_pin) side_pins_ |= metered_pins[lamp];
    lamp_meters_[lamp] = PwmMeter(!has_pin || pins.high().any(metered_pins[lamp]));
  }
  bus_.begin({now_, pins}, configure_board(pins), board_.chips);
  if (bus_setup.start == Start::running) join_running_host(prefix);
}

void Module::join_running_host(std::span<const PinChange> prefix) {
  std::vector<PinChange> behind{{now_, bus_.pins()}};
  if (std::optional<Backpack> copy = backpack_) {
    Observer nobody;
    SpikeFilter spikes = spikes_;
    for (const PinChange& change : prefix.subspan(1)) {
      spikes.take(change, [&](const PinChange& edge) {
        if (copy->step(edge, nobody) == Backpack::Need::new_levels)
          behind.push_back({edge.time, copy->display_pins()});
      });
    }
    prefix = behind;
  }
  board_.board->join(prefix, bus().unwired);
  bus_.find_serial_phase(prefix);
}

void Module::take_last_edges(Observer& observer) {
  if (backpack_) spikes_.flush([&](const PinChange& edge) { apply_to_backpack(*backpack_, edge, observer); });
}

void Module::serve_backpack(Backpack& backpack, Backpack::Need need, Time time, Observer& observer) {
  if (need == Backpack::Need::new_levels) {
    apply_to_display({time, backpack.display_pins()}, observer);
  } else if (need == Backpack::Need::output) {
    bus_.judge_sample(time, Intent::incidental, board_.chips, observer);
    backpack.supply_lines(display_output(time));
  } else {
    bus_.take_answer(backpack.recorded_answer(), bus_setup_.host, board_.chips, observer);
  }
}

std::vector<TimingRow> Module::timing() const {
  std::vector<TimingRow> rows = backpack_ ? backpack_->timing() : std::vector<TimingRow>{};
  for (const TimingRow& row : bus_.timing()) rows.push_back(row);
  return rows;
}

std::vector<Wait> Module::waits() const {
  std::vector<Wait> worst(2);
  for (const Chip* chip : board_.chips) {
    for (std::size_t kind = 0; chip != nullptr && kind < worst.size(); ++kind)
      worst[kind] = std::ranges::min(worst[kind], chip->waits()[kind], {}, &Wait::shortest);
  }
  std::erase_if(worst, [](const Wait& wait) { return wait.after.empty(); });
  return worst;
}

void Module::send_command(std::uint8_t code) {
  Observer nobody;
  now_ += 20ms;
  for (Chip* chip : board_.chips) {
    const int strobes = chip == nullptr ? 0 : chip->data_lines() == 0xFF ? 1 : 2;
    for (int strobe = 0; strobe < strobes; ++strobe) {
      Cycle cycle{.start = now_, .end = now_, .value = static_cast<std::uint8_t>(code << 4 * strobe)};
      chip->execute(cycle, Reporter(nobody, bus().checker.sampling(), cycle));
    }
  }
}

void Module::apply(std::span<const PinChange> changes, Observer& observer) {
  for (const PinChange& change : changes) apply(change, observer);
}

BusLayout Module::configure_board(Pins pins) {
  board_.board->configure(settings_, pins);
  if (backpack_) backpack_->set_supply(settings_.vdd);
  for (Chip* chip : board_.chips) {
    if (chip != nullptr) chip->set_strictness(settings_.strictness);
  }
  return spec_->layout(pins, settings_);
}

void Module::follow_side_pins(const PinChange& change, PinSet changed, Observer& observer) {
  if (changed.any(Pin::host_read)) judge_sample(Intent::deliberate, observer);
  for (std::size_t lamp = 0; lamp < metered_pins.size(); ++lamp) {
    if (changed.any(metered_pins[lamp]))
      lamp_meters_[lamp].set(change.time, change.pins.high().any(metered_pins[lamp]));
  }
  if (changed.any(spec_->mode_pins)) bus_.use(configure_board(change.pins));
}

void Module::configure(const Settings& settings) {
  if (settings.build != settings_.build)
    refuse("the chip, ROM, RAM, selects and backpack cannot change once time has advanced");
  if (settings.seed != settings_.seed) refuse("the seed must come before time first advances");
  settings_ = settings;
  bus_.use(configure_board(bus_.pins()));
}

Pins Module::display_output(Time time) const {
  ConstChips chips{};
  std::ranges::copy(board_.chips, chips.begin());
  return bus_.output(time, chips);
}

void Module::conclude(Ending ending, Observer& observer) const {
  const Reporter reporter(observer, bus().checker.sampling(), now_);
  bus_.conclude(reporter);
  for (int chip = 0; chip < most_chips; ++chip) {
    if (board_.chips[chip] != nullptr) board_.chips[chip]->conclude(ending, reporter.about(chip));
  }
}

Dots Module::dots_at(Time time) const {
  Dots dots(spec_->glass.width, spec_->glass.height);
  board().draw(dots, time);
  return dots;
}

std::array<double, 3> Module::lamp_duty() const {
  const double all = lamp_meters_[0].level(now_);
  return {all * lamp_meters_[1].level(now_), all * lamp_meters_[2].level(now_),
          all * lamp_meters_[3].level(now_)};
}

std::string Module::bus_name() const {
  if (backpack_ && backpack_->kind().is_on_chip) return "I2C bus";
  return fmt::format("{} bus{}", to_string(bus().layout.family), backpack_ ? " behind a backpack" : "");
}

std::vector<Inspection> Module::inspect() const {
  std::vector<Inspection> inspections;
  for (const Chip* chip : board_.chips) {
    if (chip != nullptr) inspections.push_back(chip->inspect(now_));
  }
  if (backpack_) inspections.push_back(backpack_->inspect());
  return inspections;
}

}  // namespace lcdsim
