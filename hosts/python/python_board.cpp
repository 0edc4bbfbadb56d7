#include "hosts/python/python_board.hpp"

#include <utility>

#include "hosts/boards.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

const SignalList& line_names() {
  static const SignalList names = [] {
    SignalList list;
    add_pin_names(list, python_board());
    return list;
  }();
  return names;
}

bool is_numbered(HostLine line) { return line < HostLine{python_board().numbered_pins}; }

}  // namespace

PythonBoard::PythonBoard(const PythonOptions& options, FindingLog::Origin origin, RunRole role)
    : patience(options.patience),
      host_(options, {.description = "Python program",
                      .lines = line_names(),
                      .grain = Duration{1},
                      .origin = std::move(origin),
                      .supply = python_board().supply,
                      .role = std::move(role)}),
      call_cost_(options.call_cost) {
  assume(options.preset != nullptr ? options.preset->preset : "micropython");
  costs_chosen_ = options.preset != nullptr;
}

std::optional<HostLine> PythonBoard::line_named(std::string_view name) {
  const std::vector<Signal>& signals = line_names().signals;
  const auto found = std::ranges::find(signals, name, &Signal::name);
  if (found == signals.end() || found->indexed) return std::nullopt;
  return HostLine{found->channel};
}

void PythonBoard::assume(std::string_view preset) {
  if (std::exchange(costs_chosen_, true)) return;
  costs_ = CallCosts::named(preset);
  costs_.call = call_cost_.value_or(costs_.call);
}

// Only where both the program and the wiring give a line's number can the two miss each other.
PythonBoard::Lines PythonBoard::route(NamedLines named, NamedLines wired, const char* own_clock,
                                      const char* own_data) {
  const auto choose = [](std::optional<HostLine> line, std::optional<HostLine> other, const char* own) {
    if (other && (!line || !is_numbered(*line) || !is_numbered(*other))) return *other;
    return line ? *line : line_named(own).value();
  };
  return {choose(named.clock, wired.clock, own_clock), choose(named.data, wired.data, own_data)};
}

PythonBoard::NamedLines PythonBoard::lines_of(std::optional<BusPins> pins) {
  NamedLines lines;
  for (const HostWire& wire : host_.run().live().setup().wires) {
    if (pins && wire.pin == pins->clock) lines.clock = HostLine{wire.line};
    if (pins && wire.pin == pins->data) lines.data = HostLine{wire.line};
  }
  return lines;
}

HostI2c& PythonBoard::i2c(NamedLines named, Hertz clock) {
  NamedLines wired = lines_of(i2c_pins(host_.run().live().spec().pinout));
  for (const PartSpec& part : host_.run().circuit().parts.specs()) {
    if (part.kind->address && !wired.clock) wired = {HostLine{part.lines[0]}, HostLine{part.lines[1]}};
  }
  const Lines lines = route(named, wired, "SCL", "SDA");
  HostI2c& bus = i2c_.try_emplace(lines, host_, lines.first, lines.second, clock).first->second;
  bus.set_clock(clock);
  return bus;
}

HostSpi& PythonBoard::spi(NamedLines named, std::optional<HostLine> data_in, const SpiFormat& format) {
  const bool is_parallel = std::ranges::count(host_.run().live().setup().wires, Pin::db0, &HostWire::pin) > 0;
  const Lines lines =
      route(named, lines_of(is_parallel ? std::nullopt : spi_pins(host_.run().live().spec().pinout)), "SCK",
            "MOSI");
  HostSpi& bus = spi_.try_emplace({lines, data_in}, host_, HostSpi::Wires{lines.first, lines.second, data_in})
                     .first->second;
  bus.configure(format);
  host_.set_direction(lines.first, true);
  host_.set_direction(lines.second, true);
  return bus;
}

std::optional<Duration> PythonBoard::time_level(HostLine line, bool high, Duration timeout) {
  const Time start = host_.now();
  for (bool level = host_.read(line); level == high; level = host_.level(line)) {
    if (host_.now() - start >= timeout) return std::nullopt;
    host_.spend(1us);
  }
  return host_.now() - start;
}

bool PythonBoard::pull_low_and_sample(HostLine line, Duration low, Duration until_sample, Duration rest) {
  host_.set(line, {true, false, Pull::up});
  host_.spend(low);
  host_.set(line, {false, true, Pull::up});
  host_.spend(until_sample);
  const bool high = host_.read(line);
  host_.spend(rest);
  return high;
}

void PythonBoard::wait_until(Duration uptime) {
  if (masked) return host_.spend(uptime - host_.uptime());
  if (!change_) host_.wait(std::min(uptime, alarm) - host_.uptime());
}

bool PythonBoard::needs_attention() {
  if (masked) return false;
  if (!change_ && host_.watches_any()) change_ = host_.take_change();
  return change_ || host_.uptime() >= alarm;
}

std::optional<LineChange> PythonBoard::take_change() {
  return change_ ? std::exchange(change_, std::nullopt) : host_.take_change();
}

void PythonBoard::forget_program() {
  alarm = Duration::max();
  masked = false;
  change_.reset();
  i2c_.clear();
  spi_.clear();
}

void PythonBoard::require_own_thread() const {
  if (!is_own_thread()) refuse("a second thread used time or a pin, and only `lcdsim run` simulates threads");
}

int PythonBoard::finish(const std::string& reason, const std::optional<Explanation>& crash) {
  host_.run().remark(
      fmt::format("each call took {} ({})", to_string(costs_.call),
                  call_cost_ ? "--call-cost" : fmt::format("an estimate for {}", costs_.preset)));
  return host_.finish(reason, crash);
}

}  // namespace lcdsim
