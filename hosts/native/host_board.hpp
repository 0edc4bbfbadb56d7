#pragma once

#include <deque>

#include "hosts/live/firmware_run.hpp"

namespace lcdsim {

/// One of a board's lines: the channel of its signal in the owner's list of pin names.
enum class HostLine : std::size_t {};

enum class Pull : std::uint8_t { none, up, down };

struct LineSetting {
  bool output = false;
  /// Kept while the line is an input.
  bool high = false;
  Pull pull = Pull::none;
};

struct LineChange {
  HostLine line;
  bool high;
};

/// Thrown by whichever call was passing time. The owner then calls `finish`.
struct RunEnded {
  /// Empty where the run itself knows why.
  std::string reason;
};

/// Thrown likewise for a scenario's `reset`. The board is as at power-on, but for its EEPROM and the module;
/// the owner starts its program afresh.
struct BoardWasReset {};

/// A microcontroller's pins and ports, for a program that runs natively on simulated time. Only `spend` and
/// `wait` take time. A line that the board lacks ignores writes and reads low. Anything may throw InputError.
class HostBoard {
 public:
  /// Starts at the end of --startup-delay.
  HostBoard(LiveOptions options, FirmwareRun::HostInfo host);

  Time now() const { return now_; }
  /// Since the program started, or was last reset.
  Duration uptime() const { return now_ - started_; }
  void spend(Duration duration);
  /// Like `spend`, but returns early while `take_change` has something.
  void wait(Duration duration);

  /// As a scenario's `reset` does, for a board that resets itself.
  void reset();

  LineSetting setting(HostLine line) const;
  /// Ends the line's PWM.
  void set(HostLine line, LineSetting setting);
  void set_direction(HostLine line, bool output);
  void set_level(HostLine line, bool high);
  /// Makes the line an output. `duty` is 0 to 1. After `length`, a line that was pulsing stays low.
  void set_pwm(HostLine line, Hertz frequency, double duty, Duration length = time_range);
  bool read(HostLine line);
  /// The same for a unit's own use, which is no request of the program's.
  bool level(HostLine line);
  /// Nothing if the line floats.
  std::optional<Volts> read_analog(HostLine line);
  Volts supply() { return run_.circuit().parts.supply(); }

  /// Whether the line's changes are queued for `take_change`.
  void watch(HostLine line, bool watched);
  bool watches_any() const { return !watched_.empty(); }
  /// The oldest.
  std::optional<LineChange> take_change();

  void print(char byte) { run_.print(byte); }
  /// What has arrived at the serial port. The owner removes what its program reads.
  std::deque<std::uint8_t>& serial_input();
  std::span<std::uint8_t> eeprom() { return eeprom_; }

  FirmwareRun& run() { return run_; }
  const LiveOptions& options() const { return run_.options(); }
  /// Reports, and returns the exit status.
  int finish(const std::string& reason = {}, const std::optional<Explanation>& crash = {});
  bool has_begun_report() const { return has_begun_report_; }

 private:
  struct Pwm {
    HostLine line;
    Duration period;
    Duration high_time;
    Time next_edge;
    Time until;
  };

  bool has(HostLine line) const { return static_cast<std::size_t>(line) < lines_.size(); }
  PortState port_state(std::size_t port);
  void drive(HostLine line, LineSetting setting);
  void pass_until(Time until, bool wakes);
  void note_read(HostLine line, bool by_adc = false);
  void make_edge(Pwm& pwm);
  void take_events();
  void notice_changes();

  std::vector<LineSetting> lines_;
  std::array<std::optional<Time>, most_host_lines> released_{};
  FirmwareRun run_;
  Time now_;
  Time started_;
  std::vector<Pwm> pwms_;
  /// Each with its last level.
  std::vector<LineChange> watched_;
  std::deque<LineChange> changes_;
  std::deque<std::uint8_t> serial_input_;
  std::vector<std::uint8_t> eeprom_;
  bool has_begun_report_ = false;
};

}  // namespace lcdsim
