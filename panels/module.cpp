#include "panels/module.hpp"

#include "panels/diagnosis.hpp"

namespace lcdsim {
namespace {

constexpr std::array lamp_pins{Pin::backlight, Pin::red, Pin::green, Pin::blue};

}  // namespace

Module::Module(const ModuleSpec& spec, const Settings& settings, const Hookup& hookup,
               std::span<const PinChange> opening)
    : spec_(&spec),
      settings_(settings),
      start_(hookup.start),
      board_(spec.make_board({hookup.start, opening.front().time, settings.seed}, opening.front().pins)),
      bus_(spec.pinout, hookup.host, Sampling(hookup.sample_period), hookup.unwired),
      now_(opening.front().time),
      side_pins_(spec.mode_pins | Pin::host_read) {
  const Pins pins = opening.front().pins;
  for (std::size_t lamp = 0; lamp < lamp_pins.size(); ++lamp) {
    const bool has_pin = spec.pinout.find(lamp_pins[lamp]) != nullptr;
    if (has_pin) side_pins_ |= lamp_pins[lamp];
    lamp_meters_[lamp] = PwmMeter(!has_pin || pins.high().any(lamp_pins[lamp]));
  }
  bus_.begin(opening.front(), configure_board(pins), board_.chips);
  if (hookup.start != Start::running) return;
  board_.board->join(opening, hookup.unwired);
  bus_.find_serial_phase(opening);
}

void Module::apply(std::span<const PinChange> changes, Observer& observer) {
  for (const PinChange& change : changes) apply(change, observer);
}

BusLayout Module::configure_board(Pins pins) {
  board_.board->configure(settings_, pins);
  for (Chip* chip : board_.chips) {
    if (chip != nullptr) chip->set_strictness(settings_.strictness);
  }
  BusLayout layout = spec_->layout(pins, settings_);
  layout.strictness = settings_.strictness;
  return layout;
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
  settings_ = settings;
  bus_.use(configure_board(pins()));
}

Pins Module::output() const {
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
  diagnose(*this, reporter);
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
  return inspections;
}

}  // namespace lcdsim
