#pragma once

#include <map>
#include <thread>

#include "engine/options/program_options.hpp"
#include "hosts/native/host_buses.hpp"
#include "sim/pinout.hpp"

namespace lcdsim {

/// What Python adds to a HostBoard: its pin names, the cost of its calls, and buses that find the module.
/// Anything here may throw what HostBoard throws.
class PythonBoard {
 public:
  /// A bus's lines as the program named them, if it did.
  struct NamedLines {
    std::optional<HostLine> clock;
    std::optional<HostLine> data;
  };

  PythonBoard(const PythonOptions& options, FindingLog::Origin origin, RunRole role);

  HostBoard& host() { return host_; }
  static std::optional<HostLine> line_named(std::string_view name);

  /// Takes a preset's costs, unless some have been chosen already.
  void assume(std::string_view preset);
  const CallCosts& costs() const { return costs_; }

  HostI2c& i2c(NamedLines named, Hertz clock);
  HostSpi& spi(NamedLines named, std::optional<HostLine> data_in, const SpiFormat& format);

  /// How long the line stays at this level, to the microsecond. Nothing if it outlasts `timeout`.
  std::optional<Duration> time_level(HostLine line, bool high, Duration timeout);
  /// Holds the line low, lets go, and reads it `until_sample` later. The firmware's own drivers do this in C,
  /// so it is free of the cost of a call.
  bool pull_low_and_sample(HostLine line, Duration low, Duration until_sample, Duration rest);

  /// Returns early if `needs_attention`.
  void wait_until(Duration uptime);
  /// Whether a handler is due: a watched line has changed, or the alarm's time has come.
  bool needs_attention();
  std::optional<LineChange> take_change();
  void forget_program();
  void require_own_thread() const;
  bool is_own_thread() const { return std::this_thread::get_id() == thread_; }
  void adopt_this_thread() { thread_ = std::this_thread::get_id(); }
  int finish(const std::string& reason, const std::optional<Explanation>& crash);

  const Duration patience;
  /// In uptime.
  Duration alarm = Duration::max();
  /// While a handler runs, or the program has disabled interrupts.
  bool masked = false;

 private:
  using Lines = std::pair<HostLine, HostLine>;

  static Lines route(NamedLines named, NamedLines wired, const char* own_clock, const char* own_data);
  /// Those that lead to these pins of the module.
  NamedLines lines_of(std::optional<BusPins> pins);

  HostBoard host_;
  std::optional<Duration> call_cost_;
  CallCosts costs_{};
  bool costs_chosen_ = false;
  std::optional<LineChange> change_;
  std::map<Lines, HostI2c> i2c_;
  std::map<std::pair<Lines, std::optional<HostLine>>, HostSpi> spi_;
  std::thread::id thread_ = std::this_thread::get_id();
};

}  // namespace lcdsim
