#include "hosts/live/firmware_run.hpp"

#include <filesystem>
#include <numeric>
#include <utility>

#include "engine/options/command_line.hpp"
#include "engine/resolve/resolve.hpp"
#include "hosts/eeprom_file.hpp"
#include "reports/frame_writer.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr Duration default_length = 5s;
/// How often the user is listened for.
constexpr Duration tick = 10ms;

Job job_of(const LiveOptions& options) {
  Job job = options;
  if (!options.scenario.empty() && job.expect.empty()) job.update = false;
  return job;
}

/// Whether --eeprom and --save-eeprom name one file, which need not exist yet.
bool keeps_eeprom(const LiveOptions& options) {
  return !options.eeprom.empty() && !options.save_eeprom.empty() &&
         same_file(options.eeprom, options.save_eeprom);
}

}  // namespace

FirmwareRun::FirmwareRun(LiveOptions options, HostInfo host)
    : options_(std::move(options)),
      host_(std::move(host)),
      program_{host_.lines, host_.names_ports, host_.supply},
      requests_(host_.origin),
      console_(is_standard_output(options_.vcd) ? stderr
                                                : console_for({static_cast<const Job*>(&options_), 1})),
      job_(job_of(options_)),
      checker_(job_, guard_),
      live_(make_setup(), host_.origin,
            Duration{std::gcd(std::gcd(host_.grain.count(), options_.startup_delay.count()),
                              Duration{100ns}.count())}),
      screen_checks_({.scenario = options_.scenario,
                      .update = options_.update,
                      .may_write = options_.update || options_.origin_of(options_.scenario).may_write,
                      .scale = options_.scale,
                      .artifacts = options_.artifacts},
                     guard_),
      runner_({.scenario = options_.scenario,
               .can_reset = host_.can_reset,
               .has_serial_input = host_.has_serial_input,
               .look = [this](Time time) -> const Module& {
                 catch_up(time);
                 return live_.module();
               }},
              circuit().parts, screen_checks_),
      controls_(options_, host_.role.owns_process, circuit().parts, runner_),
      end_(options_.run_for.value_or(
          options_.watch || options_.at || runner_.is_scripted() ? time_range : default_length)),
      end_reason_("its time was up (--for)") {
  if (!options_.at && !runner_.is_scripted() && !is_dry() && end_ < Time{time_range - 1s})
    redraw_wait_.emplace(end_);
  if (options_.at && *options_.at < Time{}) refuse("--at: a run begins at 0");
  if (options_.at) stop_at(*options_.at, "its time was up (--at)");
  check_limits();
  reserve_files();
  if (!options_.vcd.empty()) live_.record({options_.vcd, FileKind::vcd()}, guard_);
  if (options_.watch) live_.watch();
  live_.follow_parts({});
  if (options_.list) live_.simulation().watch(&listing_.emplace(live_.spec().vocabulary, console_));
  plan_pictures(live_.simulation(), job_, guard_);
}

Setup FirmwareRun::make_setup() {
  if (host_.role.dry_runs) program_.dry_run = std::bind_front(&DryRuns::run, host_.role.dry_runs.get());
  Setup setup = is_dry() ? resolve_dry_run(options_, program_, host_.role.recorder->backpack())
                         : resolve(options_, program_);
  LineSet used;
  for (const HostWire& wire : setup.wires) used.add(wire.line);
  for (const PartSpec& part : setup.parts) {
    for (const std::size_t line : part.lines) used.add(line);
  }
  for (std::size_t line = 0; line < most_host_lines; ++line) {
    if (!used.has(line)) open_lines_.add(line);
  }
  if (is_dry()) host_.role.recorder->add_stand_ins(setup, host_.lines);
  return setup;
}

bool FirmwareRun::set_port_of_parts(std::size_t port, PortState state, Time time) {
  Parts& parts = circuit().parts;
  const bool has_changed = parts.set_host(port, state.outputs, state.levels, time);
  if (circuit().shared_lines(port) == 0) live_.drive_port(port, state, time);
  live_.follow_parts(time);
  if (is_dry()) host_.role.recorder->record(circuit(), port, time);
  next_event_ = std::min(next_event_, parts.next_change());
  return has_changed;
}

void FirmwareRun::note_read(std::size_t line, UnmetRequests::Read read, Time time) {
  // A driver may read all eight data lines where only four are wired.
  if (circuit().module.output().floating().all(data_pins)) requests_.note_read(line, read, time);
}

void FirmwareRun::note_i2c(std::uint8_t address, bool was_acknowledged, std::size_t scl, std::size_t sda,
                           Time time) {
  requests_.note_i2c(address, was_acknowledged, scl, sda, time);
  if (!was_acknowledged && options_.watch)
    controls_.notify(fmt::format("Nobody answers at I2C address 0x{:02X}; --part adds a chip.", address));
}

void FirmwareRun::note_spi(std::size_t clock, Time time) {
  if (!circuit().is_wired(clock) || live_.pins().high().any(Pin::cs1)) requests_.note_spi(time);
}

void FirmwareRun::check_limits() {
  const Duration longest = end_.time_since_epoch();
  // Firmware may halt sooner, but nothing says so in advance.
  const Duration planned = runner_.is_scripted()  ? std::min(longest, runner_.least_length())
                           : longest < time_range ? longest
                                                  : Duration{};
  if (!job_.frames.empty()) check_frame_count(job_.fps, planned);
  checker_.check_picture_sizes(live_.spec());
}

void FirmwareRun::reserve_files() {
  guard_.protect(options_.scenario);
  for (const std::string& path : screen_checks_.files_read()) guard_.protect(path);
  saved_eeprom_ = output_of(options_, options_.save_eeprom,
                            {"an EEPROM's image", std::bind_front(is_eeprom_image, options_.save_eeprom)});
  if (keeps_eeprom(options_)) {
    // It is read as an EEPROM's image, however short it is.
    saved_eeprom_.kind.holds = [](std::string_view /*head*/) { return true; };
  } else {
    guard_.protect(options_.eeprom);
  }
  reserve_job_files({&job_, 1}, guard_);
  guard_.reserve(output_of(options_, options_.vcd, FileKind::vcd()));
  guard_.reserve(saved_eeprom_);
  if (options_.init) first_settings_.emplace(options_, guard_);
  for (const Output& output : screen_checks_.files_written(live_.module())) guard_.reserve(output);
  screen_checks_.remove_earlier_differences();
}

void FirmwareRun::catch_up(Time time) { live_.advance_to(std::max(live_.now(), std::min(time, end_))); }

void FirmwareRun::stop_at(Time time, std::string reason) {
  if (time > end_) return;
  redraw_wait_.reset();
  end_ = time;
  end_reason_ = std::move(reason);
}

void FirmwareRun::act_until(Time time, Events& events) {
  Parts& parts = circuit().parts;
  for (Time due; !events.reset &&
                 (due = std::min(runner_.next_event(), parts.next_change())) <= std::min(time, end_);) {
    const bool is_parts_turn = parts.next_change() == due;
    parts.advance(due);
    const ScenarioRunner::Effects effects =
        is_parts_turn ? ScenarioRunner::Effects{.inputs = true} : runner_.act();
    if (effects.inputs) live_.follow_parts(due);
    events.inputs = events.inputs || effects.inputs;
    events.serial = events.serial || effects.serial;
    events.reset = effects.reset;
    if (runner_.is_over())
      stop_at(due, runner_.has_failed() ? "a step of the scenario failed" : "the scenario ended");
  }
}

FirmwareRun::Events FirmwareRun::advance(Time now) {
  Events events;
  if (now < next_event_ && !was_interrupted()) return events;
  if (eeprom_.empty() && !(options_.eeprom.empty() && options_.save_eeprom.empty()))
    refuse("--eeprom and --save-eeprom: this machine has no EEPROM");
  if (now >= next_tick_) {
    const Time this_tick{now.time_since_epoch() / tick * tick};
    next_tick_ = this_tick + tick;
    if (options_.watch) catch_up(this_tick);
    if (WindowLink* window = live_.window()) controls_.exchange(*window, this_tick);
  }
  act_until(now, events);
  if (now >= end_ && redraw_wait_ && !was_interrupted()) {
    catch_up(now);
    if (redraw_wait_->goes_on(live_.simulation(), now)) end_ = now + RedrawWait::step;
  }
  if (is_dry() && host_.role.recorder->has_enough(now)) stop_at(now, "it had shown enough");
  if (now < end_ && (was_interrupted() || console_.has_failed() || live_.window_was_closed())) {
    // Closing the window is how a run with no other end is meant to stop.
    is_cut_short_ = !live_.window_was_closed() || was_interrupted() || end_ < Time{time_range};
    stop_at(now, was_interrupted()       ? Interruption::reason()
                 : console_.has_failed() ? console_.failure()
                                         : "the window was closed");
  }
  events.stop = now >= end_ && !events.reset;
  next_event_ = std::min({runner_.next_event(), circuit().parts.next_change(), next_tick_, end_});
  return events;
}

std::optional<Time> FirmwareRun::wait_for_reset(Time now) {
  const bool user_may_reset = options_.watch && host_.can_reset && !circuit().parts.specs().empty();
  if (!runner_.is_scripted() && !user_may_reset) return std::nullopt;
  for (;;) {
    now = std::max(now, next_event_);
    const Events events = advance(now);
    if (events.reset) return now;
    if (events.stop) return std::nullopt;
  }
}

void FirmwareRun::attach_eeprom(std::span<std::uint8_t> memory) {
  eeprom_ = memory;
  if (options_.eeprom.empty()) return;
  std::error_code error;
  const bool is_first_run = keeps_eeprom(options_) && !std::filesystem::exists(options_.eeprom, error);
  if (!is_first_run) load_eeprom(options_.eeprom, memory);
}

void FirmwareRun::perform(std::string_view statement, Time now) {
  runner_.add(parse_step(statement), now);
  next_event_ = std::min(next_event_, runner_.next_event());
}

void FirmwareRun::raise(Rule rule, std::string_view cause, const Explanation& explanation, Time time) {
  catch_up(time);
  live_.simulation().raise(rule, cause, explanation, host_.origin ? host_.origin(time) : "");
  if (options_.watch) controls_.notify(fmt::format("{} [{}]", explanation.problem, to_string(rule)));
}

void FirmwareRun::print(char byte) {
  runner_.take_printed(byte);
  if (options_.watch) controls_.print(byte);
  constexpr std::size_t longest_line = 4096;
  if (byte != '\n' && byte != '\r')
    line_ += byte == '\t' ? std::string(8 - line_.size() % 8, ' ') : std::string(1, byte);
  if (byte == '\n' || line_.size() >= longest_line) flush_line();
}

void FirmwareRun::flush_line() {
  constexpr std::size_t longest_log = 1 << 16;
  const std::string line = printable(std::exchange(line_, {})) + '\n';
  if (serial_log_.size() > 2 * longest_log) serial_log_.erase(0, serial_log_.find('\n', longest_log) + 1);
  serial_log_ += line;
  console_.print(line);
  console_.flush();
}

}  // namespace lcdsim
