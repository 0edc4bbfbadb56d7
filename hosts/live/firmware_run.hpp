#pragma once

#include "engine/interruption.hpp"
#include "engine/options/live_options.hpp"
#include "hosts/live/launch.hpp"
#include "hosts/live/live_module.hpp"
#include "hosts/live/redraw_wait.hpp"
#include "hosts/live/unmet_requests.hpp"
#include "hosts/live/window_controls.hpp"
#include "reports/checker.hpp"
#include "reports/first_settings.hpp"
#include "reports/screen_checks.hpp"
#include "reports/text_report.hpp"

namespace lcdsim {

/// All that surrounds a microcontroller, whatever simulates it: the module, the parts, the scenario, the
/// console, and the report at the end. Everything here throws InputError. A machine's loop is:
///
///     run until next_event(), calling set_port() and reading pins as the firmware does
///     const Events events = run.advance(now);
///     if (events.stop) return run.finish(now);
///     if (events.reset) ...;  if (events.inputs) ...;  if (events.serial) ...;
class FirmwareRun {
 public:
  struct HostInfo {
    /// For the report: "atmega328p at 16 MHz".
    std::string description;
    /// Line n is bit n % 8 of port n / 8. A part's pin is any one-bit signal, by name; an input that is only
    /// analog needs a line of its own.
    SignalList lines;
    /// A step that all its times are multiples of.
    Duration grain;
    FindingLog::Origin origin;
    Volts supply{5};
    /// Without these, a scenario that needs them is refused.
    bool can_reset = true;
    bool has_serial_input = true;
    /// If set, may add what the machine knows to the findings, just before the report.
    std::function<void(std::vector<Finding>&, bool cut_short)> amend;
    /// Its user says PB0, and not 8.
    bool names_ports = false;
    RunRole role;
  };

  struct Events {
    /// The run is over: call finish().
    bool stop = false;
    /// Start the firmware again, with every line an input and the EEPROM as it is.
    bool reset = false;
    /// The parts may have moved.
    bool inputs = false;
    /// There is more for take_serial_input().
    bool serial = false;
  };

  FirmwareRun(LiveOptions options, HostInfo host);

  const LiveOptions& options() const { return options_; }

  /// A signal has asked the run to end, which the next advance() does. Safe to call from any thread.
  static bool was_interrupted() { return Interruption::caught() != 0; }

  /// When advance() is next due: at most 10 ms ahead, and never after end(). A part may
  /// bring it forward during set_port().
  Time next_event() const { return next_event_; }
  /// Does what is due by `now`, once the machine has passed on its pin changes up to then. A machine that
  /// comes late misses the edges in between.
  Events advance(Time now);
  /// When the run stops. A scenario's end, or the user, brings it forward during advance(), and a redraw may
  /// put it off.
  Time end() const { return end_; }
  /// For firmware that has halted: lets the scenario or the window go on. The time of the reset that wakes
  /// it, or nothing if it is time to finish().
  std::optional<Time> wait_for_reset(Time now);

  /// The firmware has written a port. True if that changed what the parts give on any port, as a key matrix
  /// does.
  bool set_port(std::size_t port, PortState state, Time time) {
    if (circuit().parts.lines(port) != 0 && concerns_parts(port, state))
      return set_port_of_parts(port, state, time);
    live_.drive_port(port, state, time);
    return false;
  }

  // What the firmware asks of its surroundings.
  /// The lines of a port that lead to nothing.
  std::uint8_t open_lines(std::size_t port) const { return open_lines_.port(port); }
  void note_read(std::size_t line, UnmetRequests::Read read, Time time);
  void note_i2c(std::uint8_t address, bool was_acknowledged, std::size_t scl, std::size_t sda, Time time);
  /// A byte on the SPI bus whose clock is this line.
  void note_spi(std::size_t clock, Time time);

  /// Nothing that it writes, prints or finds is kept.
  bool is_dry() const { return host_.role.recorder.has_value(); }

  /// A byte from the firmware's serial port.
  void print(char byte);
  /// Bytes wait here for the first serial port, which takes them at its own baud rate once it is listening.
  bool has_serial_input() const { return runner_.has_serial_input(); }
  char take_serial_input() { return runner_.take_serial_input(); }

  /// The machine's own EEPROM, as the firmware file leaves it. It is overwritten now from --eeprom, and read
  /// by finish() for --save-eeprom.
  void attach_eeprom(std::span<std::uint8_t> memory);

  /// Queues a scenario statement that works a part, sends or resets, such as "press ok", from `now` on.
  void perform(std::string_view statement, Time now);

  /// A finding of the machine's own. Those with one rule and `cause`, a literal, are folded.
  void raise(Rule rule, std::string_view cause, const Explanation& explanation, Time time);
  /// A fault that need do no harm. It is the cause if the program crashes or shows nothing.
  void suspect(Finding finding) { suspicion_ = std::move(finding); }
  /// A line for the report's remarks.
  void remark(std::string text) { remarks_.push_back(std::move(text)); }
  LiveModule& live() { return live_; }
  Circuit& circuit() { return live_.circuit(); }

  /// Before finish(), where the program would have gone on but for something that is not simulated.
  void cut_short() { is_cut_short_ = true; }
  /// Reports, and returns the exit status. `reason` is needed only if the machine stops by itself: "the
  /// firmware halted". `crash` says what went wrong, if anything did.
  int finish(Time time, const std::string& reason = {}, const std::optional<Explanation>& crash = {});

 private:
  Setup make_setup();
  /// A display's control lines are often on the port that has the I2C bus.
  bool concerns_parts(std::size_t port, PortState state) {
    return circuit().shared_lines(port) != 0 || is_dry() ||
           circuit().parts.netlist().would_change(port, state.outputs, state.levels);
  }
  bool set_port_of_parts(std::size_t port, PortState state, Time time);
  void reserve_files();
  void check_limits();
  void catch_up(Time time);
  void act_until(Time time, Events& events);
  void stop_at(Time time, std::string reason);
  void flush_line();
  std::optional<Module> judge_surroundings(Ending ending, bool has_stopped, bool has_crashed);
  void write_report(Report& report);

  LiveOptions options_;
  HostInfo host_;
  ProgramSource program_;
  UnmetRequests requests_;
  LineSet open_lines_;
  Console console_;
  OutputGuard guard_;
  /// The options, less those that are for the scenario alone.
  Job job_;
  Checker checker_;
  LiveModule live_;
  std::optional<Listing> listing_;
  ScreenChecks screen_checks_;
  ScenarioRunner runner_;
  WindowControls controls_;
  Time end_;
  std::string end_reason_;
  bool is_cut_short_ = false;
  /// Only while the end is one that the clock alone has set.
  std::optional<RedrawWait> redraw_wait_;
  std::optional<Finding> suspicion_;
  Time next_event_;
  Time next_tick_;
  std::span<std::uint8_t> eeprom_;
  Output saved_eeprom_;
  std::optional<FirstSettings> first_settings_;
  std::string line_;
  /// The last of what it has printed.
  std::string serial_log_;
  std::vector<std::string> remarks_;
  pid_t process_ = getpid();
  Interruption interruption_{Interruption::CtrlC::may_wait};
};

}  // namespace lcdsim
