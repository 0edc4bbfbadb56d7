#include "panels/module.hpp"

#include "sim/error.hpp"

namespace lcdsim {
namespace {

constexpr std::array lamp_pins{Pin::backlight, Pin::red, Pin::green, Pin::blue};

std::optional<Backpack> backpack_of(const ModuleSpec& spec, const Hookup& hookup, Pins first) {
  const Build& build = spec.defaults.build;
  if (!build.backpack) return std::nullopt;
  return Backpack({*build.backpack, build.address, static_cast<std::uint8_t>(spec.chip_count), hookup.start,
                   hookup.host, Sampling(hookup.sample_period)},
                  first);
}

/// To the display, a backpack is a live host.
Bus bus_of(const ModuleSpec& spec, const Hookup& hookup) {
  const std::optional<BackpackWiring>& backpack = spec.defaults.build.backpack;
  if (!backpack) return {spec.display_pinout, hookup.host, Sampling(hookup.sample_period), hookup.unwired};
  return {spec.display_pinout, Host::live, Sampling::of_latch(hookup.sample_period),
          spec.display_pinout.all() - backpack->pins()};
}

}  // namespace

Module::Module(const ModuleSpec& spec, const Settings& settings, const Hookup& hookup,
               std::span<const PinChange> opening)
    : spec_(spec.built_for(settings)),
      settings_(settings),
      hookup_(hookup),
      backpack_(backpack_of(*spec_, hookup, opening.front().pins)),
      board_(spec_->make_board(*spec_, {hookup.start, opening.front().time, settings.seed},
                               opening.front().pins)),
      bus_(bus_of(*spec_, hookup)),
      now_(opening.front().time),
      side_pins_(spec.mode_pins | Pin::host_read) {
  const Pins pins = backpack_ ? backpack_->display_pins() : opening.front().pins;
  for (std::size_t lamp = 0; lamp < lamp_pins.size(); ++lamp) {
    const bool has_pin = spec_->display_pinout.find(lamp_pins[lamp]) != nullptr;
    if (has_pin) side_pins_ |= lamp_pins[lamp];
    lamp_meters_[lamp] = PwmMeter(!has_pin || pins.high().any(lamp_pins[lamp]));
  }
  bus_.begin({now_, pins}, configure_board(pins), board_.chips);
  if (hookup.start == Start::running) join_running_host(opening);
}

void Module::join_running_host(std::span<const PinChange> opening) {
  std::vector<PinChange> behind{{now_, bus_.pins()}};
  if (std::optional<Backpack> scout = backpack_) {
    Observer nobody;
    for (const PinChange& change : opening.subspan(1)) {
      if (scout->step(change, nobody) == Backpack::Need::new_levels)
        behind.push_back({change.time, scout->display_pins()});
    }
    opening = behind;
  }
  board_.board->join(opening, bus().unwired);
  bus_.find_serial_phase(opening);
}

void Module::serve_backpack(Backpack& backpack, Backpack::Need need, Observer& observer) {
  if (need == Backpack::Need::new_levels) {
    apply_to_display({now_, backpack.display_pins()}, observer);
  } else if (need == Backpack::Need::output) {
    bus_.judge_sample(now_, Intent::incidental, board_.chips, observer);
    backpack.supply_lines(display_output());
  } else {
    bus_.take_answer(backpack.recorded_answer(), hookup_.host, board_.chips, observer);
  }
}

std::vector<TimingRow> Module::timing() const {
  std::vector<TimingRow> rows = backpack_ ? backpack_->timing() : std::vector<TimingRow>{};
  for (const TimingRow& row : bus_.timing()) rows.push_back(row);
  return rows;
}

void Module::apply(std::span<const PinChange> changes, Observer& observer) {
  for (const PinChange& change : changes) apply(change, observer);
}

BusLayout Module::configure_board(Pins pins) {
  board_.board->configure(settings_, pins);
  for (Chip* chip : board_.chips) {
    if (chip != nullptr) chip->set_strictness(settings_.strictness);
  }
  return spec_->layout(pins, settings_);
}

void Module::follow_side_pins(const PinChange& change, PinSet changed, Observer& observer) {
  if (changed.any(Pin::host_read)) judge_sample(Intent::deliberate, observer);
  for (std::size_t lamp = 0; lamp < lamp_pins.size(); ++lamp) {
    if (changed.any(lamp_pins[lamp]))
      lamp_meters_[lamp].set(change.time, change.pins.high().any(lamp_pins[lamp]));
  }
  if (changed.any(spec_->mode_pins)) bus_.use(configure_board(change.pins));
}

void Module::configure(const Settings& settings) {
  if (settings.build != settings_.build)
    refuse("the chip, ROM, RAM, selects and backpack cannot change once time has advanced");
  settings_ = settings;
  bus_.use(configure_board(bus_.pins()));
}

Pins Module::display_output() const {
  ConstChips chips{};
  std::ranges::copy(board_.chips, chips.begin());
  return bus_.output(now_, chips);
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

std::vector<Inspection> Module::inspect() const {
  std::vector<Inspection> inspections;
  for (const Chip* chip : board_.chips) {
    if (chip != nullptr) inspections.push_back(chip->inspect(now_));
  }
  if (backpack_) inspections.push_back(backpack_->inspect());
  return inspections;
}

}  // namespace lcdsim
