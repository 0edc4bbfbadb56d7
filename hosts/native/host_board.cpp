#include "hosts/native/host_board.hpp"

#include "sim/error.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t eeprom_size = 1024;
constexpr std::size_t most_changes_queued = 256;

std::size_t index_of(HostLine line) { return static_cast<std::size_t>(line); }
std::size_t port_of(HostLine line) { return index_of(line) / 8; }

/// In whole ports.
std::size_t count_lines(const SignalList& names) {
  std::size_t count = 0;
  for (const Signal& signal : names.signals) count = std::max(count, signal.channel + signal.width);
  return (count + 7) / 8 * 8;
}

}  // namespace

HostBoard::HostBoard(LiveOptions options, FirmwareRun::HostInfo host)
    : lines_(count_lines(host.lines)), run_(std::move(options), std::move(host)), eeprom_(eeprom_size, 0xFF) {
  run_.attach_eeprom(eeprom_);
  started_ = Time{run_.options().startup_delay};
  while (run_.next_event() < started_ && !run_.advance(run_.next_event()).stop) continue;
  now_ = started_ = std::min(started_, run_.end());
}

void HostBoard::spend(Duration duration) { pass_until(now_ + std::clamp(duration, {}, time_range), false); }
void HostBoard::wait(Duration duration) { pass_until(now_ + std::clamp(duration, {}, time_range), true); }

void HostBoard::pass_until(Time until, bool wakes) {
  while (!wakes || changes_.empty()) {
    const auto pwm = std::ranges::min_element(pwms_, {}, &Pwm::next_edge);
    const Time next_edge = pwm != pwms_.end() ? pwm->next_edge : no_event;
    const Time next_event = std::max(now_, run_.next_event());
    now_ = std::min({until, next_edge, next_event});
    if (now_ == next_event) {
      take_events();
    } else if (now_ == next_edge) {
      make_edge(*pwm);
    } else {
      return;
    }
  }
}

void HostBoard::make_edge(Pwm& pwm) {
  if (now_ >= pwm.until) return set_level(pwm.line, false);
  LineSetting toggled = setting(pwm.line);
  toggled.high = !toggled.high;
  pwm.next_edge = std::min(pwm.until, now_ + (toggled.high ? pwm.high_time : pwm.period - pwm.high_time));
  drive(pwm.line, toggled);
}

void HostBoard::take_events() {
  const FirmwareRun::Events events = run_.advance(now_);
  if (events.stop) throw RunEnded{};
  if (events.reset) {
    reset();
    throw BoardWasReset{};
  }
  if (events.inputs) notice_changes();
}

void HostBoard::reset() {
  started_ = now_;
  pwms_.clear();
  watched_.clear();
  changes_.clear();
  serial_input_.clear();
  std::ranges::fill(lines_, LineSetting{});
  for (std::size_t port = 0; port < lines_.size() / 8; ++port) run_.set_port(port, {}, now_);
}

LineSetting HostBoard::setting(HostLine line) const {
  return has(line) ? lines_[index_of(line)] : LineSetting{};
}

PortState HostBoard::port_state(std::size_t port) {
  PortState state;
  std::uint8_t pull_downs = 0;
  for (unsigned i = 0; i < 8; ++i) {
    const LineSetting each = setting(HostLine{port * 8 + i});
    if (each.output) state.outputs |= 1U << i;
    if (each.output ? each.high : each.pull == Pull::up) state.levels |= 1U << i;
    if (each.pull == Pull::down) pull_downs |= 1U << i;
  }
  return run_.circuit().with_pull_downs(port, state, pull_downs);
}

void HostBoard::drive(HostLine line, LineSetting setting) {
  if (!has(line)) return;
  if (!setting.output && lines_[index_of(line)].output) released_[index_of(line)] = now_;
  lines_[index_of(line)] = setting;
  run_.set_port(port_of(line), port_state(port_of(line)), now_);
  notice_changes();
}

void HostBoard::set(HostLine line, LineSetting setting) {
  std::erase_if(pwms_, [&](const Pwm& pwm) { return pwm.line == line; });
  drive(line, setting);
}

void HostBoard::set_direction(HostLine line, bool output) {
  drive(line, {output, setting(line).high, setting(line).pull});
}
void HostBoard::set_level(HostLine line, bool high) {
  set(line, {setting(line).output, high, setting(line).pull});
}

void HostBoard::set_pwm(HostLine line, Hertz frequency, double duty, Duration length) {
  if (!(frequency >= Hertz{1e-3} && frequency <= Hertz{1e8}))
    refuse("{} is not a usable PWM frequency", to_string(frequency));
  const Duration period = scale(1s, 1 / frequency.value);
  const Duration high_time = duty > 0 ? scale(period, std::min(duty, 1.0)) : Duration{};
  const Time until = now_ + std::clamp(length, {}, time_range);
  const auto running = std::ranges::find(pwms_, line, &Pwm::line);
  if (high_time == Duration{} || high_time == period || !has(line)) {
    set(line, {true, high_time == period, setting(line).pull});
  } else if (running != pwms_.end()) {
    *running = {line, period, high_time, std::min({running->next_edge, now_ + period, until}), until};
  } else {
    drive(line, {true, true, setting(line).pull});
    pwms_.push_back({line, period, high_time, std::min(now_ + high_time, until), until});
  }
}

void HostBoard::note_read(HostLine line, bool by_adc) {
  const LineSetting each = setting(line);
  if (!has(line) || each.output || (run_.open_lines(port_of(line)) >> index_of(line) % 8 & 1) == 0) return;
  run_.note_read(
      index_of(line),
      {.by_adc = by_adc, .is_pulled = each.pull != Pull::none, .released = released_[index_of(line)]}, now_);
}

bool HostBoard::read(HostLine line) {
  note_read(line);
  return level(line);
}

bool HostBoard::level(HostLine line) {
  if (!has(line)) return false;
  return run_.live().read_line(index_of(line), port_state(port_of(line)), Intent::deliberate, now_,
                               setting(line).pull == Pull::down);
}

std::optional<Volts> HostBoard::read_analog(HostLine line) {
  if (!has(line)) return std::nullopt;
  note_read(line, true);
  return run_.circuit().voltage(index_of(line), port_state(port_of(line)));
}

std::deque<std::uint8_t>& HostBoard::serial_input() {
  while (run_.has_serial_input())
    serial_input_.push_back(static_cast<std::uint8_t>(run_.take_serial_input()));
  return serial_input_;
}

void HostBoard::watch(HostLine line, bool watched) {
  const auto is_line = [&](const LineChange& each) { return each.line == line; };
  std::erase_if(watched_, is_line);
  std::erase_if(changes_, is_line);
  if (watched) watched_.push_back({line, read(line)});
}

void HostBoard::notice_changes() {
  for (LineChange& last : watched_) {
    if (level(last.line) == last.high) continue;
    last.high = !last.high;
    if (changes_.size() < most_changes_queued) changes_.push_back(last);
  }
}

std::optional<LineChange> HostBoard::take_change() {
  if (changes_.empty()) return std::nullopt;
  const LineChange change = changes_.front();
  changes_.pop_front();
  return change;
}

int HostBoard::finish(const std::string& reason, const std::optional<Explanation>& crash) {
  has_begun_report_ = true;
  // A program that passes no time has not let the run see the signal yet.
  if (!crash && FirmwareRun::was_interrupted()) run_.advance(now_);
  return run_.finish(now_, reason, crash);
}

}  // namespace lcdsim
