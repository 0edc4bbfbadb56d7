#include "hosts/live/live_module.hpp"

#include "engine/resolve/resolve.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// How often the window is told the time.
constexpr Duration pacing_step = 10ms;

}  // namespace

LiveModule::LiveModule(Setup setup, FindingLog::Origin origin, Duration grain)
    : simulation_(std::move(setup), std::move(origin)), grain_(grain), pins_(simulation_.module().pins()) {}

void LiveModule::restart(Setup setup) {
  setup.first_changes = {{now_, pins_}};
  simulation_.restart(std::move(setup));
}

void LiveModule::require_unstarted(std::string_view what) const {
  if (started_) refuse("{} must come before time first advances", what);
}

void LiveModule::set_start(Start start) {
  require_unstarted("the start state");
  Setup changed = setup();
  changed.bus.start = start;
  restart(std::move(changed));
}

void LiveModule::record(const Output& output, const OutputGuard& guard) {
  require_unstarted("recording");
  file_ = guard.open(output);
}

void LiveModule::watch() {
  require_unstarted("watching");
  wants_window_ = true;
  next_check_ = now_;
}

void LiveModule::configure(std::string_view assignment) {
  if (started_) {
    simulation().configure(assignment);
    const SettingChange change{now_, std::string(assignment)};
    if (recorder_) recorder_->write_setting(change);
    if (window_) window_->write_setting(change);
    return;
  }
  Setup changed = setup();
  assign(changed, assignment);
  const Pinout& pinout = changed.spec->pinout;
  if (pinout.all() != spec().pinout.all()) pins_ = pinout.rest_levels(pinout.all());
  restart(std::move(changed));
}

VcdPlan LiveModule::vcd_plan() const {
  VcdPlan plan{.pinout = &spec().pinout,
               .pins = spec().pinout.all() - setup().bus.unwired,
               .tick = 1us,
               .source = {.hints = setup().hints()}};
  while (grain_ % plan.tick != Duration{}) plan.tick /= 10;
  return plan;
}

[[gnu::noinline]] void LiveModule::begin() {
  started_ = true;
  restart(setup());
  if (file_) recorder_.emplace(vcd_plan(), [this](std::string_view text) { file_->write(text); });
  if (wants_window_) window_.emplace(vcd_plan());
  is_recorded_ = recorder_ || window_;
  record_pins();
}

// Every edge comes this way, so it is made one function.
[[gnu::flatten]] void LiveModule::apply_pins() {
  if (!started_) [[unlikely]]
    return begin();
  simulation_.apply({now_, pins_});
  if (is_recorded_) record_pins();
}

[[gnu::noinline]] void LiveModule::record_pins() {
  const PinChange change{now_, Pins(pins_).drive(Pin::host_read, read_mark_)};
  if (recorder_) recorder_->write(change);
  if (window_) window_->write(change);
}

void LiveModule::check_time(Time time) {
  if (time < now_) refuse("time cannot run backwards, from {} to {}", to_string(now_), to_string(time));
  if (time > Time{time_range}) refuse("time would pass its range of 20 days");
  flush();
  for (; window_ && window_->is_open() && next_check_ < time; next_check_ += pacing_step)
    window_->pace({next_check_, Pins(pins_).drive(Pin::host_read, read_mark_)});
  if (!window_ || !window_->is_open()) next_check_ = Time{time_range};
}

Pins LiveModule::sample(Intent intent) {
  flush();
  simulation_.advance(now_);
  if (simulation_.judge_sample(intent) && is_recorded_) {
    read_mark_ = !read_mark_;
    record_pins();
  }
  return simulation_.module().output().take((data_pins - pins_.floating()) | (pins_.low() & backpack_pins),
                                            pins_);
}

inline void LiveModule::advance_port_to(Time time) {
  if (circuit().release_time() <= time) {
    advance_to(std::max(now_, circuit().release_time()));
    pins_ = circuit().release(pins_);
  }
  advance_to(std::max(now_, time));
}

void LiveModule::drive_port(std::size_t port, PortState host, Time time) {
  if (!circuit().is_new(port, host)) return;
  advance_port_to(time);
  pins_ = circuit().drive(port, host, now_, pins_);
  // At once, so that a finding can name the code that caused it; but the first instant is left open.
  if (now_ > Time{}) flush();
}

std::uint8_t LiveModule::sample_port(std::size_t port, Intent intent, Time time) {
  advance_port_to(time);
  return circuit().answer(port, sample(intent));
}

void LiveModule::follow_parts(Time time) {
  circuit().follow_spare_lines();
  for (std::size_t port = 0; port < circuit().wired_ports(); ++port) {
    if (circuit().shared_lines(port) != 0) drive_port(port, circuit().with_parts(port), time);
  }
}

bool LiveModule::read_line(std::size_t line, PortState host, Intent intent, Time time, bool pulls_down) {
  const std::size_t port = line / 8;
  const unsigned bit = 1U << line % 8;
  if ((circuit().data_lines(port) & ~host.outputs & bit) == 0)
    return (circuit().levels(port, host) & bit) != 0;
  advance_port_to(time);
  // A line that has a part on it is also read for that part's sake.
  Pins bus = sample((circuit().shared_lines(port) & bit) != 0 ? Intent::incidental : intent);
  // Of these chips, only the one with a 4-bit bus has pull-ups of its own.
  if (pulls_down && !spec().display_pinout.has_nibble_bus) bus.drive(bus.floating(), false);
  return (circuit().answer(port, bus) & bit) != 0;
}

Simulation& LiveModule::simulation() {
  // Looking does not end the first instant, so the host may still set it up.
  if (started_) {
    flush();
  } else if (pins_ != simulation_.module().pins()) {
    restart(setup());
  }
  simulation_.advance(now_);
  return simulation_;
}

void LiveModule::stop(Ending ending) {
  flush();
  record_pins();
  if (window_) window_->write_end(ending, simulation_.host_findings());
  if (!recorder_) return;
  recorder_->write_end(ending, simulation_.host_findings());
  recorder_->flush();
  recorder_.reset();
  file_->commit();
}

void LiveModule::wait_for_window() {
  if (window_) window_->wait_until_closed();
}

}  // namespace lcdsim
